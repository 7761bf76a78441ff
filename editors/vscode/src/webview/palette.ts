/** The row of tools. */

import { html, svg } from "./dom";

/** Each has its key, what it is for, and its icon as a path in a square of 16. */
const TOOLS = {
  select: ["Select", "V", "Select, move and reshape", "M3.5 2v11l3-2.8 2 4.3 2-1-2-4.2h4z"],
  floor: ["Floor", "L", "Draw the area that routes stay on", "M1.5 2.5h8v4h5v7h-13z"],
  rectangle: ["Rectangle", "R", "Draw a rectangular obstacle", "M2 4h12v8H2z"],
  polygon: ["Polygon", "P", "Draw an obstacle corner by corner", "M7 2l7 4-2 8-8-1-2-7z"],
  circle: ["Circle", "C", "Draw a round obstacle", "M2.5 8a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0"],
  wall: ["Wall", "W", "Draw a wall", "M2 14V3h12v3H5v8z"],
  door: ["Door", "D", "Cut a door in a wall", "M1 13h3V4a9 9 0 0 1 9 9h2"],
  point: [
    "Point",
    "N",
    "Add a place where routes start or end",
    "M5 8a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  ],
  link: [
    "Link",
    "K",
    "Join two places by a stair, a lift or a passage",
    "M1.5 13.5h3.5v-3.5h3.5v-3.5h3.5v-3.5h2.5",
  ],
  route: [
    "Route",
    "T",
    "See the route between two places",
    "M2 13l4-7 4 3 4-6M10.5 3.2 14 3l.6 3.5",
  ],
  close: [
    "Close",
    "X",
    "Close a link, and see the routes change",
    "M2.5 8a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0M5 8h6",
  ],
  ruler: ["Ruler", "M", "Measure", "M1 5.5h14v5H1zM4.5 5.5v2M8 5.5v3M11.5 5.5v2"],
  picture: [
    "Picture",
    "I",
    "Put a picture under the plan, or set its scale",
    "M1.5 3h13v10h-13zM2 12l4-5 3 3.5 2-2 3.5 3.5",
  ],
} as const;

export type ToolName = keyof typeof TOOLS;

export function toolWithKey(key: string): ToolName | undefined {
  return (Object.keys(TOOLS) as ToolName[]).find((name) => TOOLS[name][1] === key.toUpperCase());
}

export class Palette {
  readonly element = html("div", { id: "tools", role: "toolbar", "aria-label": "Tools" });

  constructor(onChoose: (name: ToolName) => void) {
    for (const [name, [label, key, purpose, d]] of Object.entries(TOOLS)) {
      const icon = svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d }));
      const attributes = { title: `${purpose} (${key})`, "aria-label": label, "data-tool": name };
      const button = html("button", attributes, icon, html("span", {}, label));
      button.addEventListener("click", () => {
        onChoose(name as ToolName);
      });
      this.element.append(button);
    }
  }

  /** Only a site with links has anything to close. */
  offerClose(hasLinks: boolean): void {
    this.element.querySelector("[data-tool=close]")?.toggleAttribute("hidden", !hasLinks);
  }

  show(chosen: ToolName): void {
    for (const button of this.element.querySelectorAll("button"))
      button.ariaPressed = String(button.dataset.tool === chosen);
  }
}
