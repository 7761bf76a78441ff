/** The switches for layers, and the buttons for the view. */

import type { Layer } from "../protocol";
import type { Canvas } from "./canvas";
import { button, html } from "./dom";
import { LevelSlider } from "./slider";

/** Which layers are on. `sight` shows what the node last clicked sees. */
export interface Choices {
  layers: (Layer | "sight")[];
  level: number;
  /** What is shown of linked maps unless it is turned off. */
  hidden?: MapPart[];
}

export type MapPart = "source" | "panel";

const MAP_PARTS: [MapPart, label: string, title: string][] = [
  ["source", "Source", "The map's scan or tiles, or the layers that are left out"],
  ["panel", "Layers", "Choose the map's layers and its unit"],
];

const LAYERS: [Choices["layers"][number], label: string, title: string][] = [
  ["faces", "Faces", "Splitters, and the faces that they cut free space into"],
  ["separators", "Separators", "The separator tree, level by level"],
  ["centres", "Centres", "The nodes that packets are routed through"],
  ["sight", "Sight", "What the selected node sees, or reaches by radio"],
  ["table-sizes", "Table sizes", "How many entries each node stores"],
  ["load", "Load", "The share of all routes that each node passes on"],
];

/** These show how the scheme `recursive` works, and mean nothing for another. */
const OF_RECURSIVE: Choices["layers"] = ["faces", "separators", "centres"];

export class Toolbar {
  readonly element = html("nav");
  private readonly slider: LevelSlider;
  private readonly recursiveToggles: HTMLElement[] = [];
  private isRecursive = true;
  private readonly mapToggles = new Map<MapPart, HTMLElement>();

  constructor(
    private readonly choices: Choices,
    canvas: Canvas,
    onChange: () => void,
  ) {
    this.slider = new LevelSlider((level) => {
      choices.level = level;
      onChange();
    });
    for (const [part, label, title] of MAP_PARTS) {
      const toggle = button(label, title, () => {
        const others = (choices.hidden ?? []).filter((other) => other !== part);
        choices.hidden = this.shows(part) ? [...others, part] : others;
        toggle.ariaPressed = String(this.shows(part));
        onChange();
      });
      toggle.ariaPressed = String(this.shows(part));
      toggle.hidden = true;
      this.mapToggles.set(part, toggle);
      this.element.append(toggle);
    }
    for (const [layer, label, title] of LAYERS) {
      const toggle = button(label, title, () => {
        const others = choices.layers.filter((other) => other !== layer);
        choices.layers = choices.layers.includes(layer) ? others : [...others, layer];
        toggle.ariaPressed = String(choices.layers.includes(layer));
        onChange();
      });
      toggle.ariaPressed = String(choices.layers.includes(layer));
      if (OF_RECURSIVE.includes(layer)) this.recursiveToggles.push(toggle);
      this.element.append(toggle, ...(layer === "separators" ? [this.slider.element] : []));
    }
    this.element.append(
      html(
        "span",
        { class: "actions" },
        button("−", "Zoom out (-)", canvas.zoomOut),
        button("+", "Zoom in (+)", canvas.zoomIn),
        button("Find", "Zoom to the selection (Z)", canvas.zoomToSelection.bind(canvas)),
        button("Fit", "Show everything (F)", canvas.fit.bind(canvas)),
        button("Legend", "Show or hide the list of routes and problems", () => {
          const isShown = document.querySelector("#legend")?.checkVisibility();
          document.body.dataset.legend = isShown ? "off" : "on";
        }),
      ),
    );
  }

  /** The layers to ask the server for. */
  get layers(): Layer[] {
    const applies = (layer: Layer) => this.isRecursive || !OF_RECURSIVE.includes(layer);
    const layers = this.choices.layers.filter((layer) => layer !== "sight").filter(applies);
    return this.shows("source") ? [...layers, "source"] : layers;
  }

  /** Says whether that changes the layers. An older server names no scheme. */
  setScheme(scheme = "recursive"): boolean {
    const before = this.layers.length;
    this.isRecursive = scheme === "recursive";
    for (const toggle of this.recursiveToggles) toggle.hidden = !this.isRecursive;
    return this.layers.length !== before;
  }

  shows(part: MapPart): boolean {
    return !this.choices.hidden?.includes(part);
  }

  /** Says which switches have anything to show. */
  offer(parts: Record<MapPart, boolean>): void {
    for (const [part, toggle] of this.mapToggles) toggle.hidden = !parts[part];
  }

  /** While the levels are unknown the slider stays, or an error in the text would shift the picture. */
  setLevels(levels: number | undefined): void {
    if (levels !== undefined || !this.layers.includes("separators"))
      this.slider.show(this.choices.level, levels ?? 0);
  }
}
