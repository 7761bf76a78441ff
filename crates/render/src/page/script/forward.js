// Forwarding by the tables that `tables.rs` packs, as `forward` in domc-tables does it.
/* global atob */

import { html } from "./data.js";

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
export function forward(from, to) {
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
