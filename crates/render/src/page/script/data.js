// What `data.rs` tells the page, and the elements of `body.html`.
/* global document, HTMLElement, SVGElement */

/**
 * @typedef {[x: number, y: number]} Pixel
 * @typedef {[name: string, x: number, y: number, level: number]} Place
 * @typedef {[x: number, y: number, glyph: number, from: number, until: number | null]} Mark
 * @typedef {Record<"left" | "top" | "scale" | "width" | "height", number> & {yDown: boolean}} Frame
 * @typedef {{kind: string, name: string}} Target
 * @typedef {{swatch: string, label: string}} Band
 * @typedef {{swatch: string, title: string, detail: string, target: Target | null, bands?: Band[]}} Row
 * @typedef {{index: number, frame: Frame, plan: string, marks: Mark[], legend: Row[]}} Level
 * @typedef {object} Data
 * @property {number} deepestZoom
 * @property {string | null} unit
 * @property {string[]} levelNames
 * @property {[Level, ...Level[]]} levels
 * @property {string[]} glyphs
 * @property {{name: string, summary: string, stops: Place[]}[]} queries
 * @property {(Place | null)[]} nodes
 * @property {[name: string, node: number][]} aliases
 * @property {[from: number, to: number, link: string, cost: number][]} rides
 * @property {string[]} closed
 */

/** @type {<T>(id: string, kind: new () => T) => T} */
export const find = (id, kind) => {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${id}`);
};
export const html = (/** @type {string} */ id) => find(id, HTMLElement);
export const svg = (/** @type {string} */ id) => find(id, SVGElement);

/** @type {unknown} */
const parsed = JSON.parse(html("data").textContent);
export const data = /** @type {Data} */ (parsed);
export const nodes = data.nodes.filter((node) => node !== null);
export const levelName = (/** @type {Place} */ place) => data.levelNames[place[3]] ?? "";
export const figure = (/** @type {number} */ number) => String(Number(number.toFixed(3)));
export const withUnit = (/** @type {string} */ length) =>
  data.unit ? `${length} ${data.unit}` : length;
