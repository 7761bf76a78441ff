/** Building elements. Strings given as children become text, never markup. */

const SVG = "http://www.w3.org/2000/svg";

type Attributes = Record<string, string | number>;
type Child = Node | string;

function fill<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElementNS(SVG, tag), attributes, children);
}

export function button(label: string, title: string, action: () => void): HTMLButtonElement {
  const element = html("button", { title }, label);
  element.addEventListener("click", action);
  return element;
}

/** A group of what the server's renderer drew. The renderer escapes the user's text. */
export function drawn(markup: string): SVGGElement {
  const parsed = new DOMParser().parseFromString(
    `<g xmlns="${SVG}">${markup}</g>`,
    "image/svg+xml",
  );
  return svg("g", {}, ...parsed.documentElement.children);
}
