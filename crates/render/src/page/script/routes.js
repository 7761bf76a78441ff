// The chosen route or query, in words.
/* global HTMLInputElement */

/** @import {Place} from "./data.js" */
import { data, figure, find, html, levelName, nodes, withUnit } from "./data.js";
import { forward } from "./forward.js";
import {
  chosenQuery,
  fill,
  filterQueries,
  fit,
  height,
  isHere,
  isInView,
  make,
  move,
  pixel,
  queryChoice,
  showLevel,
  showRoute,
  view,
  width,
} from "./picture.js";

export const [fromField, toField] = [find("from", HTMLInputElement), find("to", HTMLInputElement)];
const numbers = new Map(data.aliases);
data.nodes.forEach((node, number) => node && numbers.set(node[0], number));
const rides = new Map(
  data.rides.map(([from, to, link, cost]) => [`${from} ${to}`, { link, cost }]),
);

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
export function findRoute() {
  const names = [fromField.value.trim(), toField.value.trim()];
  const unknown = names.find((name) => name && !numbers.has(name));
  const [from, to] = names.map((name) => numbers.get(name));
  const visited = from === undefined || to === undefined ? [] : forward(from, to);
  const isDelivered = visited.length > 0;
  let length = 0;
  const route = (isDelivered ? visited : [from, to]).flatMap((node = -1, index) => {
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
      `${ends} · length ${withUnit(figure(length))} · ${hops} ${hops === 1 ? "hop" : "hops"}${by}`,
      route.map(({ place: [name, ...at], link }) => [
        link ? `${name}, then by ${link}` : name,
        ...at,
      ]),
    );
  }
  showRoute(route, isDelivered);
}

/** A chosen route takes the place of the queries. @param {string} from @param {string} to */
export function setEnds(from, to) {
  [fromField.value, toField.value] = [from, to];
  if (from || to) queryChoice.selectedIndex = 1;
  view.classList.toggle("one-query", queryChoice.selectedIndex > 0);
  filterQueries(view);
  findRoute();
}

export function showQuery() {
  setEnds("", "");
  const query = chosenQuery();
  if (!query) return;
  report(query.summary, query.stops);
  if (!query.stops.some(isHere)) showLevel(query.stops[0]?.[3] ?? 0);
  if (!query.stops.some((stop) => isHere(stop) && isInView(pixel(stop), 0))) fit();
}
