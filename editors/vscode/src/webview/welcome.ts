/** What an empty plan offers. */

import type { Request } from "../messages";
import { TEMPLATES } from "../templates";
import { html } from "./dom";
import type { ToolName } from "./palette";

export function welcome(
  use: (tool: ToolName) => void,
  post: (message: Request) => void,
): HTMLElement {
  const choice = (title: string, detail: string, action: () => void) => {
    const element = html("button", {}, html("b", {}, title), html("span", {}, detail));
    element.addEventListener("click", action);
    return element;
  };
  return html(
    "section",
    { id: "welcome", class: "card", hidden: "" },
    html("h2", {}, "Start a site"),
    choice("Draw a floor", "Then add walls, obstacles and points", use.bind(null, "floor")),
    choice("Trace a picture…", "A PNG or JPEG of your floor plan", use.bind(null, "picture")),
    choice(
      "Import a map…",
      "DXF, ROS, Tiled, GeoJSON and more",
      post.bind(null, { type: "start", from: "map" }),
    ),
    html("h2", {}, "Or change an example"),
    ...TEMPLATES.map(({ name, title, detail }) =>
      choice(title, detail, post.bind(null, { type: "start", from: name })),
    ),
  );
}
