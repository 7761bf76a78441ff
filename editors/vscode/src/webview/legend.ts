/** The list of routes, problems and layers under the picture. */

import type { LegendRow } from "../protocol";
import { drawn, html, svg } from "./dom";

export function legendRows(rows: LegendRow[], onChoose: (row: LegendRow) => void): HTMLElement[] {
  return rows.map((row) => {
    const element = html(
      row.target ? "button" : "div",
      { class: "row", "data-row": row.target?.kind ?? "key" },
      svg(
        "svg",
        { class: "domc", viewBox: "-14 -8 28 16", width: 28, height: 16 },
        drawn(row.swatch),
      ),
      html("b", {}, row.title),
      html("span", {}, row.detail),
    );
    element.addEventListener("click", () => {
      onChoose(row);
    });
    return element;
  });
}
