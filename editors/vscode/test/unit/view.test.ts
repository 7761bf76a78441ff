import assert from "node:assert/strict";
import { test } from "node:test";
import { roundStep, snap } from "../../src/webview/numbers";
import { splitAtCode } from "../../src/webview/prose";
import { ticks } from "../../src/webview/ruler";
import { Site } from "../../src/webview/site";
import { boxOnPlan, View } from "../../src/webview/view";

function fittedView(): View {
  const view = Object.assign(new View(), { width: 472, height: 472 });
  view.fit({ left: 0, right: 100, bottom: 0, top: 50 }, Infinity);
  return view;
}

test("a fitted view has y upward and a margin", () => {
  assert.deepEqual(fittedView().toScreen([0, 0]), [36, 336]);
  assert.deepEqual(fittedView().toScreen([100, 50]), [436, 136]);
});

test("with y down, the least y is at the top, and the plan follows a drag", () => {
  const view = Object.assign(fittedView(), { up: -1 });
  const frame = { left: 0, top: 0, scale: 2, width: 200, height: 100, yDown: true };
  assert.deepEqual(boxOnPlan(frame, frame), { left: 0, right: 100, bottom: 0, top: 50 });
  assert.deepEqual(view.placement(frame), { x: 36, y: 136, zoom: 2 });
  assert.deepEqual(view.toWorld([436, 336]), [100, 50]);
  view.pan([0, 8]);
  assert.deepEqual(view.toScreen([100, 50]), [436, 344]);
});

test("zooming keeps the place under the pointer", () => {
  const view = fittedView();
  view.zoom(16, [436, 136]);
  assert.deepEqual(view.toWorld([436, 136]), [100, 50]);
  assert.deepEqual(view.toWorld([420, 152]), [99, 49]);
});

test("drags move by round decimals", () => {
  assert.deepEqual([0.03, 1, 1.1, 7].map(roundStep), [0.05, 1, 2, 10]);
  assert.deepEqual([snap(0.31, 0.1), snap(-0.01, 0.1)], [0.3, 0]);
});

test("vertices can be picked only once their obstacle is large enough to tell them apart", () => {
  const site = new Site({
    obstacles: [
      {
        name: "shed",
        vertices: [
          [0, 0],
          [10, 0],
          [0, 10],
        ],
      },
    ],
    points: [{ name: "gate", at: [50, 50] }],
  });
  assert.equal(site.nodeNear([10.5, 0], 10)?.name, "shed[1]");
  assert.equal(site.nodeNear([5, 0], 10), undefined);
  assert.equal(site.nodeNear([10.5, 0], 1), undefined);
  assert.equal(site.nodeNear([52, 50], 1)?.name, "gate");
  const shed = { kind: "obstacle", name: "shed" } as const;
  assert.deepEqual([site.handlesOf(shed, 10).length, site.handlesOf(shed, 1).length], [3, 0]);
});

test("a coordinate is left out where the pane's edge would cut it", () => {
  const captions = (end: number) =>
    ticks(100, [0, 300], (x) => x + 17, [16, end]).map(({ caption }) => caption);
  assert.deepEqual(captions(320), [undefined, "100", "200", undefined]);
  assert.deepEqual(captions(330), [undefined, "100", "200", "300"]);
});

test("long coordinates skip lines rather than run together", () => {
  const long = ticks(0.5, [-4e9, -4e9 + 1], (x) => (x + 4e9) * 140, [-99, 999]);
  assert.deepEqual(
    long.map(({ caption }) => caption),
    ["-4000000000", undefined, "-3999999999"],
  );
});

test("code in a message lies between backticks, and may be one", () => {
  assert.deepEqual(splitAtCode("`a` meets `<b>`"), ["", "a", " meets ", "<b>", ""]);
  assert.deepEqual(splitAtCode("found ```, not `,`"), ["found ", "`", ", not ", ",", ""]);
  assert.deepEqual(splitAtCode("a lone ` stays"), ["a lone ` stays"]);
});
