/** The column beside the plan that says how each linked map is read: its unit and its layers. */

import type { Action, LinkedMap, MapLayer } from "../protocol";
import { html } from "./dom";

const UNITS: [value: string, label: string][] = [
  ["", "as it says"],
  ["mm", "millimetres"],
  ["cm", "centimetres"],
  ["m", "metres"],
  ["in", "inches"],
  ["ft", "feet"],
];
const ROLES: [value: string, label: string][] = [
  ["layer", "blocks"],
  ["floor", "is floor"],
];
const SYMBOLS = { metre: " m", foot: " ft" };

type SetOptions = (options: Record<string, string[]>) => void;

export class MapPanel {
  readonly element = html("aside", { id: "maps", "aria-label": "Linked maps", hidden: "" });
  private shown = "[]";

  constructor(private readonly act: (action: Action) => void) {}

  /** Whether some map has anything to choose. */
  get hasChoices(): boolean {
    return this.element.hasChildNodes();
  }

  show(maps: LinkedMap[]): void {
    const now = JSON.stringify(maps);
    if (now === this.shown) return;
    this.shown = now;
    const [{ scrollTop }, focused] = [this.element, document.activeElement?.ariaLabel];
    const sections = maps
      .filter(({ isDrawing, layers }) => isDrawing || layers.length > 0)
      .map((map) =>
        section(map, (options) => {
          this.act({ do: "setMapOptions", map: map.name, options });
        }),
      );
    this.element.replaceChildren(...sections);
    this.element.scrollTop = scrollTop;
    const controls = [...this.element.querySelectorAll<HTMLElement>("input, select")];
    controls.find(({ ariaLabel }) => ariaLabel === focused)?.focus({ preventScroll: true });
  }
}

function section(map: LinkedMap, set: SetOptions): HTMLElement {
  const lengths = map.size?.map((length) => String(Number(length.toPrecision(3))));
  const size = lengths ? lengths.join(" × ") + (map.sizeUnit ? SYMBOLS[map.sizeUnit] : "") : "";
  const element = html(
    "section",
    {},
    html("h2", { title: map.path }, map.path),
    html("p", { class: "size" }, size || "Tick the layers that block."),
  );
  if (map.isDrawing) {
    const unit = select(`Unit of ${map.name}`, UNITS, map.unit ?? "");
    unit.addEventListener("change", () => {
      set({ unit: unit.value ? [unit.value] : [] });
    });
    element.append(html("label", { title: "Correct it if the size is wrong" }, "Drawn in", unit));
  }
  if (map.hasDoors) {
    const doors = checkbox(`Open the doors of ${map.name}`, map.doors === "open");
    doors.addEventListener("change", () => {
      set({ doors: [doors.checked ? "open" : "closed"] });
    });
    element.append(html("label", { title: "Leave out door swings" }, doors, "Doors are open"));
  }
  element.append(layerList(map.layers, set));
  return element;
}

/** The likely layers come first, so that no row moves when it is ticked. */
function layerList(layers: MapLayer[], set: SetOptions): HTMLElement {
  const isOther = (layer: MapLayer) => Number(layer.likely === "other");
  const rows = layers
    .toSorted((a, b) => isOther(a) - isOther(b))
    .map(({ name, count, likely, taken }) => {
      const tick = checkbox(name, taken !== null);
      const role = select(`${name} is`, ROLES, taken ?? (likely === "floor" ? "floor" : "layer"));
      role.hidden = taken === null;
      const label = html("label", { title: name }, tick, html("span", {}, name));
      const item = html("li", {}, label, role, html("small", {}, String(count)));
      return { name, tick, role, item };
    });
  const list = html("ul", {}, ...rows.map(({ item }) => item));
  list.addEventListener("change", () => {
    const taken = (option: string) =>
      rows.filter(({ tick, role }) => tick.checked && role.value === option).map((it) => it.name);
    set({ floor: taken("floor"), layer: taken("layer") });
  });
  return list;
}

function checkbox(label: string, isChecked: boolean): HTMLInputElement {
  const element = html("input", { type: "checkbox", "aria-label": label });
  element.checked = isChecked;
  return element;
}

function select(label: string, choices: [string, string][], chosen: string): HTMLSelectElement {
  const options = choices.map(([value, text]) => html("option", { value }, text));
  const element = html("select", { "aria-label": label }, ...options);
  element.value = chosen;
  return element;
}
