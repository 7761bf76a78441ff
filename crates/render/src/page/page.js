// The script of a page that `domc render` writes. `data.rs` and `tables.rs` make what it reads.
/* global atob, document, DOMParser, requestAnimationFrame, ResizeObserver */
/* global HTMLElement, HTMLInputElement, HTMLSelectElement, SVGElement */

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
const find = (id, kind) => {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${id}`);
};
const html = (/** @type {string} */ id) => find(id, HTMLElement);
const svg = (/** @type {string} */ id) => find(id, SVGElement);

/** @type {unknown} */
const parsed = JSON.parse(html("data").textContent);
const data = /** @type {Data} */ (parsed);

// Forwarding, as `forward` in domc-tables does it.

const [HOPS, RHO1, RHO3, LABEL, LISTS] = [0, 1, 2, 3, 4];
/**
 * The actions. The first two go by other names in ρ¹. From `INDEXED` on, one is a node or a gate.
 */
const [UNREACHABLE, FACE, STRAIGHT, DIRECT, INDEXED] = [0, 0, 1, 1, 2];
const bytes = atob(html("tables").textContent);
let cursor = 0;

function read() {
  for (let number = 0, shift = 0; ; shift += 7) {
    const byte = bytes.charCodeAt(cursor++);
    number |= (byte & 127) << shift;
    if (byte < 128) return number;
  }
}

/** Where each list of each table starts. @type {number[]} */
const starts = [];
while (cursor < bytes.length) {
  starts.push(cursor);
  const length = read();
  cursor += length;
}

/** @param {number} node @param {number} part */
function list(node, part) {
  cursor = starts[node * LISTS + part] ?? 0;
  const numbers = [];
  for (const end = read() + cursor; cursor < end;) numbers.push(read());
  return numbers;
}

/**
 * The action for `target`, unless the table lacks that part.
 * @param {number} node
 * @param {number} part
 * @param {number} target
 */
function lookUp(node, part, target) {
  const entries = list(node, part);
  let index = 0;
  for (let first = 0; (first += entries[index] ?? Infinity) <= target;) index += 2;
  return entries[index - 1];
}

/**
 * The nodes that a packet visits, or none if it is not delivered.
 * @param {number} from
 * @param {number} to
 */
function forward(from, to) {
  const [visited, label, states] = [[from], list(to, LABEL), new Set()];
  /** The pseudo-destination. @type {number | undefined} */
  let aim;
  for (let at = from; at !== to; visited.push(at)) {
    if (aim === undefined || aim === at) {
      const approach = lookUp(at, RHO1, to) ?? DIRECT;
      aim = approach === FACE ? undefined : approach === DIRECT ? to : label[approach - INDEXED];
    }
    const action = lookUp(at, aim === undefined ? RHO3 : HOPS, aim ?? to) ?? UNREACHABLE;
    if (action === UNREACHABLE || states.has(`${at} ${aim ?? ""}`)) return [];
    states.add(`${at} ${aim ?? ""}`);
    at = action === STRAIGHT ? (aim ?? to) : action - INDEXED;
  }
  return visited;
}

// The picture.

/** With more nodes than this in view, dots would bury the plan. */
const MOST_DOTS = 400;
/** A mark whose anchor is this many pixels outside the view may still reach into it. */
const OVERHANG = 150;

const view = svg("view");
const [levelChoice, queryChoice] = [
  find("level", HTMLSelectElement),
  find("query", HTMLSelectElement),
];
const [fromField, toField] = [find("from", HTMLInputElement), find("to", HTMLInputElement)];
const nodes = data.nodes.filter((node) => node !== null);
const numbers = new Map(data.aliases);
data.nodes.forEach((node, number) => node && numbers.set(node[0], number));
const rides = new Map(
  data.rides.map(([from, to, link, cost]) => [`${from} ${to}`, { link, cost }]),
);

let level = data.levels[0];
/** Where the plan's corner is in the view, its zoom, and the view's size. */
let [left, top, zoom, width, height] = [0, 0, 1, 0, 0];
let [isFitted, isDue] = [true, false];
/** The chosen ends, and the route between them. @type {{place: Place, link?: string}[]} */
let route = [];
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
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** @type {(place: Place) => Pixel} */
const pixel = ([, x, y]) => {
  const { frame } = level;
  const down = frame.yDown ? y - frame.top : frame.top - y;
  return [left + (x - frame.left) * frame.scale * zoom, top + down * frame.scale * zoom];
};
/** @type {(at: Pixel, margin: number) => boolean} */
const isInView = ([x, y], margin) =>
  x > -margin && x < width + margin && y > -margin && y < height + margin;
const isHere = (/** @type {Place} */ place) => place[3] === level.index;
const levelName = (/** @type {Place} */ place) => data.levelNames[place[3]] ?? "";
const figure = (/** @type {number} */ number) => String(Number(number.toFixed(3)));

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
  html("scale").textContent = String(Number(step.toPrecision(1)));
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
const chosenQuery = () => data.queries[queryChoice.selectedIndex - 2];

/** @param {Element} part */
function filterQueries(part) {
  for (const element of part.querySelectorAll('[data-kind="query"], .asked')) {
    const isChosen = (element.getAttribute("data-name") ?? "") === chosenQuery()?.name;
    element.classList.toggle("off", queryChoice.selectedIndex > 0 && !isChosen);
  }
}

/** Does nothing for a level that the page does not hold. @param {number} index */
function showLevel(index) {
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
const fill = (id, section, items) => {
  html(id).replaceChildren();
  for (const item of items) html(id).append(item);
  html(section).hidden = items.length === 0;
};

// Moving the view.

const fittingZoom = () =>
  Math.max(Math.min((width - 48) / level.frame.width, (height - 48) / level.frame.height), 0.01);

function fit() {
  zoom = fittingZoom();
  [left, top] = [(width - level.frame.width * zoom) / 2, (height - level.frame.height * zoom) / 2];
  isFitted = true;
  redraw();
}

/**
 * Zooms by `factor`, and brings what is at `from` to `to`.
 * @type {(factor: number, from?: Pixel, to?: Pixel) => void}
 */
const move = (factor, from = [width / 2, height / 2], to = from) => {
  const next = Math.min(Math.max(zoom * factor, fittingZoom() / 2), data.deepestZoom);
  left = to[0] - ((from[0] - left) * next) / zoom;
  top = to[1] - ((from[1] - top) * next) / zoom;
  [zoom, isFitted] = [next, false];
  html("tip").hidden = true;
  redraw();
};

// Routes and queries.

/** @param {string} summary @param {Place[]} stops */
function report(summary, stops = []) {
  html("status").textContent = summary;
  const items = stops.map((stop) => {
    const on = data.levelNames.length > 1 ? ` · ${levelName(stop)}` : "";
    const button = make("button", stop[0] + on);
    button.onclick = () => {
      showLevel(stop[3]);
      if (isHere(stop)) move(1, pixel(stop), [width / 2, height / 2]);
    };
    return make("li", button);
  });
  fill("steps", "itinerary", items);
}

/** Shows the route between the nodes that the two fields name. */
function findRoute() {
  const names = [fromField.value.trim(), toField.value.trim()];
  const unknown = names.find((name) => name && !numbers.has(name));
  const [from, to] = names.map((name) => numbers.get(name));
  const visited = from === undefined || to === undefined ? [] : forward(from, to);
  isDelivered = visited.length > 0;
  let length = 0;
  route = (isDelivered ? visited : [from, to]).flatMap((node = -1, index) => {
    const [place, next] = [data.nodes[node], visited[index + 1] ?? -1];
    if (!place) return [];
    const [ride, [, x, y]] = [rides.get(`${node} ${next}`), data.nodes[next] ?? place];
    length += ride?.cost ?? Math.hypot(x - place[1], y - place[2]);
    return [
      { place, link: ride && ride.link + (data.closed.includes(ride.link) ? " (closed)" : "") },
    ];
  });
  const [ends, hops] = [names.join(" → "), route.length - 1];
  if (nodes.length === 0)
    report("The site has errors or no nodes, so there are no tables to route by.");
  else if (unknown) report(`No node is called ${unknown}.`);
  else if (route.length === 0) report("Click two nodes, or type their names, to see their route.");
  else if (!names.every(Boolean)) report("Now choose the other end.");
  else if (!isDelivered) report(`${ends} · no route`);
  else {
    const links = [...new Set(route.flatMap(({ link }) => link ?? []))];
    const by = links.length > 0 ? ` · by ${links.join(", ")}` : "";
    report(
      `${ends} · length ${figure(length)} · ${hops} ${hops === 1 ? "hop" : "hops"}${by}`,
      route.map(({ place: [name, ...at], link }) => [
        link ? `${name}, then by ${link}` : name,
        ...at,
      ]),
    );
  }
  redraw();
}

/** A chosen route takes the place of the queries. @param {string} from @param {string} to */
function setEnds(from, to) {
  [fromField.value, toField.value] = [from, to];
  if (from || to) queryChoice.selectedIndex = 1;
  view.classList.toggle("one-query", queryChoice.selectedIndex > 0);
  filterQueries(view);
  findRoute();
}

function showQuery() {
  setEnds("", "");
  const query = chosenQuery();
  if (!query) return;
  report(query.summary, query.stops);
  if (!query.stops.some(isHere)) showLevel(query.stops[0]?.[3] ?? 0);
  if (!query.stops.some((stop) => isHere(stop) && isInView(pixel(stop), 0))) fit();
}

// The pointer and the keys.

/**
 * The nearest node within `reach` pixels. A point wins over a corner that is a little nearer.
 * @param {Pixel} at
 * @param {number} reach
 */
function nodeAt([x, y], reach) {
  let [nearest, least] = [/** @type {Place | undefined} */ (undefined), Infinity];
  for (const node of nodes.filter(isHere)) {
    const [nodeX, nodeY] = pixel(node);
    const distance = Math.hypot(nodeX - x, nodeY - y);
    const weighed = node[0].endsWith("]") ? distance : distance / 3;
    if (distance <= reach && weighed < least) [nearest, least] = [node, weighed];
  }
  return nearest;
}

/**
 * Names what is at a place in the view, and returns it if it is a node.
 * @param {Pixel} at
 * @param {number} reach
 */
function point(at, reach) {
  const [node, box, tip] = [nodeAt(at, reach), view.getBoundingClientRect(), html("tip")];
  const under = document.elementsFromPoint(box.x + at[0], box.y + at[1]);
  const named = under.map((it) => it.closest("[data-name]")).find(Boolean);
  const [kind, name] = [named?.getAttribute("data-kind"), named?.getAttribute("data-name") ?? ""];
  // Queries, problems and closed links have more to say.
  const row = level.legend.find(({ target }) => target?.name === name && target.kind === kind);
  const other = row ? `${row.title}: ${row.detail}` : name;
  tip.textContent = node ? `${node[0]} (${figure(node[1])}, ${figure(node[2])})` : other;
  tip.hidden = !tip.textContent;
  tip.style.left = `${Math.max(Math.min(at[0] + 12, width - tip.offsetWidth - 4), 0)}px`;
  tip.style.top = `${at[1] < 44 ? at[1] + 20 : at[1] - 40}px`;
  view.classList.toggle("on-node", node !== undefined);
  return node;
}

/** @param {Place | undefined} node */
function choose(node) {
  if (!node) return;
  const [from, to] = [fromField.value, toField.value];
  if (from && !to) setEnds(from, node[0]);
  else setEnds(node[0], from ? "" : to);
}

/** The pointers that are down. @type {Map<number, Pixel>} */
const pointers = new Map();
/** Where a press began, for as long as it may be a click. @type {Pixel | undefined} */
let press;

/** @type {(event: MouseEvent) => Pixel} */
const position = ({ clientX, clientY }) => {
  const box = view.getBoundingClientRect();
  return [clientX - box.x, clientY - box.y];
};
const reachOf = (/** @type {PointerEvent} */ event) => (event.pointerType === "touch" ? 22 : 10);

/** The middle of the first two pointers, and their distance. @returns {[Pixel, number]} */
function grip() {
  const [a = [0, 0], b = a] = pointers.values();
  return [[(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], Math.hypot(a[0] - b[0], a[1] - b[1]) || 1];
}

view.onpointerdown = (/** @type {PointerEvent} */ event) => {
  if (event.button !== 0) return;
  view.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, position(event));
  press = pointers.size === 1 ? position(event) : undefined;
};
view.onpointermove = (/** @type {PointerEvent} */ event) => {
  const at = position(event);
  if (!pointers.has(event.pointerId)) point(at, reachOf(event));
  else if (!press || Math.hypot(at[0] - press[0], at[1] - press[1]) > reachOf(event) / 2) {
    const [from, before] = grip();
    pointers.set(event.pointerId, at);
    const [to, after] = grip();
    press = undefined;
    move(after / before, from, to);
  }
};
view.onpointerup = view.onpointercancel = (/** @type {PointerEvent} */ event) => {
  if (pointers.delete(event.pointerId) && press && event.type === "pointerup")
    choose(point(press, reachOf(event)));
  press = undefined;
};
view.onpointerleave = (/** @type {PointerEvent} */ event) => {
  if (event.pointerType !== "touch") html("tip").hidden = true;
};
view.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as a wheel with the Ctrl key, in small steps.
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30) * (event.ctrlKey ? 4 : 1);
    move(2 ** (-Math.max(Math.min(pixels, 300), -300) / 300), position(event));
  },
  { passive: false },
);

/** @type {(x: number, y: number) => () => void} */
const panning = (x, y) => () => {
  move(1, [x, y], [0, 0]);
};
const zooming = (/** @type {number} */ factor) => () => {
  move(factor);
};
const climbing = (/** @type {number} */ by) => () => {
  showLevel((data.levels[levelChoice.selectedIndex + by] ?? level).index);
};
function clear() {
  queryChoice.selectedIndex = 0;
  showQuery();
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: panning(-60, 0),
  ArrowRight: panning(60, 0),
  ArrowUp: panning(0, -60),
  ArrowDown: panning(0, 60),
  "+": zooming(1.5),
  "=": zooming(1.5),
  "-": zooming(1 / 1.5),
  0: fit,
  PageUp: climbing(1),
  PageDown: climbing(-1),
  Escape: clear,
};
document.onkeydown = (event) => {
  const isForField = event.target instanceof HTMLElement && event.target.closest("footer, select");
  const action = KEYS[event.key];
  if (!action || isForField || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

html("in").onclick = zooming(2);
html("out").onclick = zooming(1 / 2);
html("fit").onclick = fit;
html("clear").onclick = clear;
levelChoice.onchange = climbing(0);
queryChoice.onchange = showQuery;
fromField.onchange = toField.onchange = () => {
  setEnds(fromField.value, toField.value);
  const [first] = route;
  if (first && !route.some(({ place }) => isHere(place))) showLevel(first.place[3]);
};

html("title").textContent = document.title;
for (const { index } of data.levels)
  levelChoice.append(make("option", data.levelNames[index] ?? ""));
for (const { name } of data.queries) queryChoice.append(make("option", name || "The extra route"));
levelChoice.hidden = data.levelNames.length < 2;
queryChoice.hidden = data.queries.length === 0;
html("choice").hidden = nodes.length === 0;
html("key").toggleAttribute("open", document.body.clientWidth >= 900);
showLevel(level.index);
findRoute();
new ResizeObserver(() => {
  ({ width, height } = view.getBoundingClientRect());
  if (isFitted) fit();
  else redraw();
}).observe(view);
