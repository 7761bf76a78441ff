/** The list of routes, problems and layers under the picture. */

import type { LegendRow } from "../protocol";
import { drawn, html, svg } from "./dom";
import { prose } from "./prose";

export class Legend {
  readonly element = html("section", { id: "legend" });
  private shown = "";

  constructor(private readonly onChoose: (row: LegendRow) => void) {}

  /** Rows that are the same as before stay, and so does the focus on one of them. */
  show(rows: LegendRow[]): void {
    const shown = JSON.stringify(rows);
    if (shown !== this.shown) this.element.replaceChildren(...rows.map((row) => this.row(row)));
    this.shown = shown;
  }

  private row(row: LegendRow): HTMLElement {
    const bands = row.bands?.map((band) =>
      html("span", { class: "band" }, swatch(band.swatch, 16), band.label),
    );
    const element = html(
      row.target ? "button" : "div",
      { class: "row", "data-row": row.target?.kind ?? "key" },
      swatch(row.swatch, 28),
      html("b", {}, row.title),
      html(
        "span",
        {},
        ...prose(row.detail),
        ...(bands ? [html("span", { class: "bands" }, ...bands)] : []),
      ),
    );
    element.addEventListener("click", () => {
      this.onChoose(row);
    });
    return element;
  }
}

function swatch(markup: string, width: number): SVGElement {
  const viewBox = `${-width / 2} -8 ${width} 16`;
  return svg("svg", { class: "domc", viewBox, width, height: 16 }, drawn(markup));
}
