// The picture, and moving the view of it.
/* global document, DOMParser, HTMLSelectElement, requestAnimationFrame, ResizeObserver */

/** @import {Mark, Pixel, Place} from "./data.js" */
import { data, find, html, levelName, nodes, svg, withUnit } from "./data.js";

/** With more nodes than this in view, dots would bury the plan. */
const MOST_DOTS = 400;
/** A mark whose anchor is this many pixels outside the view may still reach into it. */
const OVERHANG = 150;

export const view = svg("view");
export const [levelChoice, queryChoice] = [
  find("level", HTMLSelectElement),
  find("query", HTMLSelectElement),
];

export let level = data.levels[0];
/** Where the plan's corner is in the view, its zoom, and the view's size. */
export let [left, top, zoom, width, height] = [0, 0, 1, 0, 0];
let [isFitted, isDue] = [true, false];
/** The chosen ends, and the route between them. @type {{place: Place, link?: string}[]} */
export let route = [];
let isDelivered = false;
/** @type {Map<Mark, Element>} */
const shown = new Map();

/**
 * Only the renderer's markup comes here, in which it has escaped all text.
 * @param {string} markup
 */
function drawn(markup, tag = "g") {
  const text = `<${tag} xmlns="http://www.w3.org/2000/svg">${markup}</${tag}>`;
  return document.adoptNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
}

/** @param {string} tag @param {(string | Node)[]} children */
export function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** @type {(place: Place) => Pixel} */
export const pixel = ([, x, y]) => {
  const { frame } = level;
  const down = frame.yDown ? y - frame.top : frame.top - y;
  return [left + (x - frame.left) * frame.scale * zoom, top + down * frame.scale * zoom];
};
/** @type {(at: Pixel, margin: number) => boolean} */
export const isInView = ([x, y], margin) =>
  x > -margin && x < width + margin && y > -margin && y < height + margin;
export const isHere = (/** @type {Place} */ place) => place[3] === level.index;

/** @param {typeof route} steps @param {boolean} isWhole */
export function showRoute(steps, isWhole) {
  [route, isDelivered] = [steps, isWhole];
  redraw();
}

function redraw() {
  if (!isDue) requestAnimationFrame(draw);
  isDue = true;
}

function draw() {
  isDue = false;
  svg("plan").setAttribute("transform", `translate(${left} ${top}) scale(${zoom})`);
  drawMarks();
  drawRoute();
  const dots = nodes
    .filter(isHere)
    .map(pixel)
    .filter((at) => isInView(at, 0));
  const few = dots.length > MOST_DOTS ? [] : dots;
  svg("nodes").setAttribute("d", few.map(([x, y]) => `M${x} ${y}h0`).join(""));

  const least = 50 / (level.frame.scale * zoom);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
  html("scale").textContent = withUnit(String(Number(step.toPrecision(1))));
  html("scale").style.width = `${step * level.frame.scale * zoom}px`;
}

/** The renderer has said at which zooms each mark has room, and its order says what lies on top. */
function drawMarks() {
  /** @type {Element | undefined} */
  let previous;
  for (const mark of level.marks) {
    const [x, y] = [left + mark[0] * zoom, top + mark[1] * zoom];
    let element = shown.get(mark);
    if (zoom < mark[3] || zoom >= (mark[4] ?? Infinity) || !isInView([x, y], OVERHANG)) {
      element?.remove();
      shown.delete(mark);
      continue;
    }
    if (!element) {
      shown.set(mark, (element = drawn(data.glyphs[mark[2]] ?? "")));
      filterQueries(element);
      if (previous) previous.after(element);
      else svg("marks").prepend(element);
    }
    element.setAttribute("transform", `translate(${x} ${y})`);
    previous = element;
  }
}

function drawRoute() {
  let [lines, ends] = ["", ""];
  /** @type {string[]} */
  const captions = [];
  route.forEach(({ place, link }, index) => {
    if (!isHere(place)) return;
    const [before, next] = [route[index - 1]?.place, route[index + 1]?.place];
    const [x, y] = pixel(place);
    if (next && isHere(next)) {
      const kind = !isDelivered ? "witness" : link ? "ride" : "route";
      lines += `<path class="${kind}" d="M${x} ${y}L${pixel(next).join(" ")}"/>`;
    }
    const radius = before && next ? 3 : 7;
    ends += `<circle class="${before ? "hollow" : "solid"}" cx="${x}" cy="${y}" r="${radius}"/>`;
    const other = [next, before].find((it) => it && !isHere(it));
    if (other && isDelivered) {
      ends += `<text class="strong" x="${x}" y="${y + 22}" text-anchor="middle"/>`;
      captions.push(`${other === next ? "to" : "from"} ${levelName(other)}`);
    }
  });
  svg("route").replaceChildren(drawn(lines));
  svg("ends").replaceChildren(drawn(ends));
  svg("ends")
    .querySelectorAll("text")
    .forEach((text, index) => (text.textContent = captions[index] ?? ""));
}

/** The options are all queries, none, and then each. */
export const chosenQuery = () => data.queries[queryChoice.selectedIndex - 2];

/** @param {Element} part */
export function filterQueries(part) {
  for (const element of part.querySelectorAll('[data-kind="query"], .asked')) {
    const isChosen = (element.getAttribute("data-name") ?? "") === chosenQuery()?.name;
    element.classList.toggle("off", queryChoice.selectedIndex > 0 && !isChosen);
  }
}

/** Does nothing for a level that the page does not hold. @param {number} index */
export function showLevel(index) {
  level = data.levels.find((it) => it.index === index) ?? level;
  levelChoice.selectedIndex = data.levels.indexOf(level);
  shown.clear();
  svg("marks").replaceChildren();
  svg("plan").replaceChildren(drawn(level.plan));
  filterQueries(view);
  const swatch = (/** @type {string} */ markup) => {
    const element = drawn(markup, "svg");
    const attributes = { class: "domc", width: "28", height: "16", viewBox: "-14 -8 28 16" };
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  const rows = level.legend.map(({ title, detail, bands = [], ...row }) => {
    const scale = bands.flatMap((band) => [swatch(band.swatch), band.label]);
    return make("li", swatch(row.swatch), make("b", title), ` ${detail}`, ...scale);
  });
  fill("legend", "key", rows);
  redraw();
}

/**
 * Fills a list, and hides its section if it is empty.
 * @type {(id: string, section: string, items: Node[]) => void}
 */
export const fill = (id, section, items) => {
  html(id).replaceChildren();
  for (const item of items) html(id).append(item);
  html(section).hidden = items.length === 0;
};

// Moving the view.

const fittingZoom = () =>
  Math.max(Math.min((width - 48) / level.frame.width, (height - 48) / level.frame.height), 0.01);

export function fit() {
  zoom = fittingZoom();
  [left, top] = [(width - level.frame.width * zoom) / 2, (height - level.frame.height * zoom) / 2];
  isFitted = true;
  redraw();
}

/**
 * Zooms by `factor`, and brings what is at `from` to `to`.
 * @type {(factor: number, from?: Pixel, to?: Pixel) => void}
 */
export const move = (factor, from = [width / 2, height / 2], to = from) => {
  const next = Math.min(Math.max(zoom * factor, fittingZoom() / 2), data.deepestZoom);
  left = to[0] - ((from[0] - left) * next) / zoom;
  top = to[1] - ((from[1] - top) * next) / zoom;
  [zoom, isFitted] = [next, false];
  html("tip").hidden = true;
  redraw();
};

new ResizeObserver(() => {
  ({ width, height } = view.getBoundingClientRect());
  if (isFitted) fit();
  else redraw();
}).observe(view);
