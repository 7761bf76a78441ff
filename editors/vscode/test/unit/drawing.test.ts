import assert from "node:assert/strict";
import { test } from "node:test";
import type { Pair } from "../../src/protocol";
import { cornersOf } from "../../src/webview/geometry";
import { parseNumber } from "../../src/webview/numbers";
import { Site } from "../../src/webview/site";
import { Snapper } from "../../src/webview/snapping";

const line = (...points: Pair[]) => ({
  width: 0.2,
  points: points.map((at, k) => ({ name: `screen[${k}]`, at })),
});
const SITE = new Site({
  obstacles: [
    { name: "rack[0]", vertices: cornersOf([1.03, 1.03], [2.07, 5.07]) },
    { name: "rack[1]", vertices: cornersOf([4.03, 1.03], [5.07, 5.07]) },
    { name: "screen", vertices: cornersOf([9.9, 0], [10.1, 8]), line: line([10, 0], [10, 8]) },
  ],
  points: [{ name: "dock", at: [7, 7] }],
});
/** At 50 pixels a unit, round numbers are tenths. */
const SNAPPER = new Snapper(SITE, 50, true);

test("a position snaps to a corner, else along an edge, else to a round number", () => {
  const snapped = (at: Pair) => SNAPPER.position(at, { shapes: "outlines" });
  assert.deepEqual(snapped([2.12, 5.14]), { at: [2.07, 5.07], to: "corner" });
  assert.deepEqual(snapped([2.12, 3.02]), { at: [2.07, 3], to: "edge" });
  assert.deepEqual(snapped([2.52, 3.02]), { at: [2.5, 3], to: "grid" });
  assert.deepEqual(
    new Snapper(SITE, 50, false).position([2.123, 5.14], { shapes: "outlines" }).at,
    [2.12, 5.14],
  );
});

test("a wall snaps to another's middle, and stays level with its last corner", () => {
  assert.deepEqual(SNAPPER.position([9.93, 4.02], { shapes: "outlines" }).at, [9.9, 4]);
  assert.deepEqual(
    SNAPPER.position([9.93, 4.02], { shapes: "middles", guides: [[2.07, 4.07]] }).at,
    [10, 4.07],
  );
});

test("a moved shape snaps to others, but not to its own copies", () => {
  const [corners, except] = [cornersOf([4.03, 1.03], [5.07, 5.07]), new Set(["rack"])];
  assert.deepEqual(
    SNAPPER.offset(corners, [4.79, 0.51], { shapes: "outlines", except }).by,
    [4.83, 0.5],
  );
  assert.deepEqual(
    SNAPPER.offset(corners, [-1.94, 0], { shapes: "outlines", except }).by,
    [-1.9, 0],
  );
});

test("a box takes the statements that have a copy wholly in it", () => {
  const names = SITE.within({ left: 3, right: 11, bottom: 1, top: 9 }).map(({ name }) => name);
  assert.deepEqual(names, ["rack[1]", "dock"]);
  assert.equal(SITE.copiesOf({ kind: "obstacle", name: "rack[1]" }).length, 2);
});

test("a typed length may have a decimal comma, unless that is ambiguous", () => {
  const typed = [" 4.5 ", "4,5", ".5", "0,125", "1,250", "-1", "4 m", ""];
  assert.deepEqual(typed.map(parseNumber), [
    4.5,
    4.5,
    0.5,
    0.125,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
