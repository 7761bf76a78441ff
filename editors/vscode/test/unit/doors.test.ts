import assert from "node:assert/strict";
import { test } from "node:test";
import type { Pair, Shape } from "../../src/protocol";
import { crossing, doorway, endsAround, usualDoorWidth } from "../../src/webview/doorway";
import { cornersOf, distance, type Edge, nearestOn, rounded } from "../../src/webview/geometry";
import { Site } from "../../src/webview/site";
import { wallNear } from "../../src/webview/walls";

/** An upright wall from y = 0 to 8. */
function wall(x: number, width: number): Shape {
  const points = [0, 8].map((y, k) => ({ name: `w${x}[${k}]`, at: [x, y] as Pair }));
  const vertices = cornersOf([x - width / 2, 0], [x + width / 2, 8]);
  return { name: `w${x}`, role: "wall", vertices, line: { width, points } };
}

function block(from: number, to: number): Shape {
  return { name: `b${from}`, role: "obstacle", vertices: cornersOf([from, 0], [to, 8]) };
}

/** The two faces of the wall that a click at `x` finds. */
function faces(obstacles: Shape[], x: number, unit?: string) {
  const found = wallNear(new Site({ obstacles, points: [] }), [x, 4], 200, unit);
  const middle = found?.edge[0][0] ?? 0;
  return found && rounded([middle - found.width / 2, middle + found.width / 2]);
}

test("a wall of two lines is found whole, from either line or from between them", () => {
  for (const lines of [
    [wall(10, 0.05), wall(10.3, 0.05)],
    [block(9.975, 10.025), block(10.275, 10.325)],
  ])
    for (const x of [9.96, 10.15, 10.3]) assert.deepEqual(faces(lines, x), [9.975, 10.325]);
  assert.deepEqual(faces([wall(10, 0.1), wall(11, 0.1)], 10, "ft"), [9.95, 11.05]);
});

test("a filled wall is found, but not a room, the wall across a corridor or a desk beside it", () => {
  assert.deepEqual(faces([block(10, 10.3)], 10.1), [10, 10.3]);
  assert.equal(faces([block(10, 13)], 10), undefined);
  assert.deepEqual(faces([wall(10, 0.2), wall(11, 0.2), block(9.4, 9.9)], 10.05), [9.9, 10.1]);
  assert.equal(faces([wall(10, 0.2)], 10.3), undefined);
});

const SCREEN =
  wallNear(new Site({ obstacles: [wall(10, 0.2)], points: [] }), [10.2, 4], 50) ?? assert.fail();

test("a door is wide enough for the clearance, and ends with its wall", () => {
  assert.deepEqual([usualDoorWidth(1, 0), usualDoorWidth(1, 1)], [1, 3]);
  assert.deepEqual(doorway(SCREEN, endsAround(SCREEN, [10, 4], 1)), {
    kind: "rect",
    from: [10.2, 3.5],
    to: [9.8, 4.5],
  });
  assert.deepEqual(endsAround(SCREEN, [10, 1], 3), [
    [10, 0],
    [10, 2.5],
  ]);
});

test("a door that can close has a stop beyond the clearance on each side", () => {
  assert.deepEqual(crossing(SCREEN, [10, 4], 0.4), [
    [10.74, 4],
    [9.26, 4],
  ]);
});

test("a door in a slanted wall reaches through it", () => {
  const edge: Edge = [
    [0, 0],
    [7, 3],
  ];
  const slanted = { edge, width: 0.2, metre: 1 };
  const figure = doorway(slanted, endsAround(slanted, [3.5, 1.5], 1));
  assert.equal(figure.kind, "polygon");
  const sides = figure.points.map((at) => Math.sign(at[1] * 7 - at[0] * 3));
  assert.deepEqual(sides, [-1, -1, 1, 1]);
  for (const at of figure.points) assert.ok(distance(nearestOn(edge, at), at) > 0.18);
});
