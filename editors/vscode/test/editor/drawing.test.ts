/** From an empty file to a built plan, by pointer and keys alone. Each test goes on from the last. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { Editor } from "./editor";
import { FloorPlan } from "./floor-plan";
import { BRIEFLY, eventually, User } from "./user";

const editor = new Editor();
let user: User;
let plan: FloorPlan;

before(async () => {
  user = new User(await editor.start({ trust: "trusted", files: { "shop.domain": "" } }));
  plan = new FloorPlan(user);
  await plan.save(join(editor.folder, "plan.png"));
});
afterEach(({ name }) => user.photograph(name));
after(() => editor.stop());

const press = (key: string) => user.page.keyboard.press(key);
const sizes = (text: string) => user.preview.locator("#sizes").getByText(text, { exact: true });

/** Does something, sees its edit, and sees one undo take it back. */
async function undoable(action: () => Promise<void>, edit: RegExp): Promise<void> {
  const before = await user.sortedLines();
  await action();
  await user.sees(edit);
  await press("Control+z");
  await eventually(async () => {
    assert.deepEqual(await user.sortedLines(), before);
  });
  await user.previewHasFocus();
  await user.state("ready");
}

test("an empty file offers ways to start", async () => {
  await user.open("shop.domain");
  await user.openPreview();
  await user.preview.locator("#welcome").getByText("Draw a floor").waitFor();
  assert.equal(await user.preview.locator("#help").innerText(), "Choose a tool above to draw");
});

test("a picture goes under the plan, and two clicks and a length scale it", async () => {
  await user.preview.getByText("Trace a picture…").click();
  await user.page.locator(".quick-input-widget").getByText("plan.png").click();
  await user.sees(/^image "plan.png" from \(0, 0\) to \(20, 12.8\)$/m);
  await user.preview.locator("#help").getByText("Set the scale").waitFor();
  await user.preview.locator("#backdrop").waitFor();
  await plan.click(2, 2);
  await plan.click(22, 2);
  await user.preview.locator("#prompt input:focus").waitFor();
  await user.page.keyboard.type("20 m\n");
  await user.preview.locator("#prompt").getByText("Give just a number").waitFor();
  await user.page.keyboard.type("20\n");
  await user.sees(/^image "plan.png" from \(0, 0\) to \(2(4\.9\d?|5|5\.0\d), 1[56][.\d]*\)$/m);
  await user.preview.locator("[data-tool=floor][aria-pressed=true]").waitFor();
  await user.preview
    .locator("#canvas > .caption")
    .getByText("25", { exact: true })
    .first()
    .waitFor();
});

test("a drag draws the floor, with its size and the pointer's place on show", async () => {
  await plan.hold([2, 2], [22, 14]);
  await sizes("20 × 12").waitFor();
  await user.preview.locator("#position").getByText("(22, 14)").waitFor();
  await user.page.mouse.up();
  await user.sees(/^floor floor1 = rect \(2, 2\) to \(22, 14\)$/m);
});

test("a shelf is drawn, duplicated and nudged", async () => {
  await user.tool("Rectangle");
  await plan.drag([5, 5], [6, 14.2]);
  await user.sees(/^obstacle box1 = rect \(5, 5\) to \(6, 14\)$/m);
  await user.selects("box1");
  await press("Control+d");
  await user.sees(/^obstacle box2 = rect \(8.5, 5\) to \(9.5, 14\)$/m);
  await user.selects("box2");
  for (let step = 0; step < 6; step++) await press("ArrowDown");
  await press("ArrowRight");
  await user.sees(/^obstacle box2 = rect \(9, 2\) to \(10, 11\)$/m);
});

test("a wall gets a door", async () => {
  await press("w");
  await plan.click(15, 2);
  await plan.move(15, 14);
  await sizes("12").waitFor();
  await user.page.mouse.dblclick(...(await plan.at(15, 14)));
  await user.sees(/^wall wall1 = line \[\(15, 2\), \(15, 14\)\] width 0.2$/m);
  await user.selects("wall1");
  await user.tool("Door");
  await plan.drag([15, 10], [15, 12]);
  await user.sees(/^opening door1 = rect \(14.8, 10\) to \(15.2, 12\)$/m);
});

test("two points, a name and a clearance", async () => {
  await user.tool("Point");
  await plan.click(3.5, 12);
  await user.sees(/^point point1 = \(3.5, 12\)$/m);
  await plan.click(20, 4);
  await user.sees(/^point point2 = \(20, 4\)$/m);
  await user.selects("point2");
  await press("F2");
  await user.page.keyboard.type("dock\n");
  await user.sees(/^point dock = \(20, 4\)$/m);
  await user.preview.getByLabel("Clearance").click();
  await user.page.keyboard.type("0.4\n");
  await user.sees(/^param clearance = 0.4$/m);
  await user.preview.locator("#site .margin").waitFor();
});

test("the route goes round the shelves and through the door", async () => {
  await user.tool("Route");
  await plan.click(3.5, 12);
  await plan.click(20, 4);
  await user.preview.locator("#stepper").getByText("point1 → dock").waitFor();
  await eventually(async () => {
    const hops = await user.preview.locator("#stepper li b").allTextContents();
    assert.match(hops.join(" "), /^point1 box1.* box2.* \S*door1.* dock$/);
  });
  await press("Enter");
  await user.sees(/^query route1 = route point1 -> dock$/m);
  await user.preview.locator('#routes [data-name="route1"] .route').waitFor();
});

test("with the focus in the preview, the keys save and the button builds", async () => {
  const file = join(editor.folder, "shop.domain");
  await user.previewHasFocus();
  await press("Control+s");
  await eventually(() => {
    assert.match(readFileSync(file, "utf8"), /query route1/);
  });
  assert.equal(execFileSync("domc", ["check", "--json", file], { encoding: "utf8" }), "");

  const title = user.page.locator(".editor-group-container.active");
  await title.getByRole("button", { name: "Build Routing Tables" }).click();
  await user.page.locator(".notifications-toasts").getByText("Wrote shop.routes").waitFor();
  const bundle = join(editor.folder, "shop.routes");
  assert.ok(existsSync(bundle) && !(await user.page.locator(".part.panel").isVisible()));
  const answer = execFileSync("domc", ["route", bundle, "point1", "dock", "--json"]);
  const { length } = JSON.parse(answer.toString()) as { length: number };
  // By the corners (5, 5), (6, 5), (9, 11), (10, 11) and (15, 10) it is 28.8, without the clearance.
  assert.ok(length > 28.8 && length < 33, String(length));
});

test("the palette has the build command while the preview has the focus", async () => {
  await user.command("Notifications: Clear All Notifications");
  await user.tool("Select");
  await user.command("Build Routing Tables");
  await user.page.locator(".notifications-toasts").getByText("Wrote shop.routes").waitFor();
  await user.command("Notifications: Clear All Notifications");
});

test("a polygon, a circle and a floor of any shape are each one step of undo", async () => {
  await user.tool("Polygon");
  await undoable(async () => {
    for (const [x, y] of [
      [17, 7],
      [20, 7],
      [20, 9],
      [12, 12],
    ] as const)
      await plan.click(x, y);
    await press("Backspace");
    await plan.click(17, 7);
  }, /^obstacle shape1 = polygon \[\(17, 7\), \(20, 7\), \(20, 9\)\]$/m);
  await press("c");
  await undoable(
    () => plan.drag([19, 9], [20, 9]),
    /^obstacle disc1 = circle radius 1 at \(19, 9\)$/m,
  );
  await press("l");
  await undoable(async () => {
    for (const [x, y] of [
      [22, 5],
      [24, 7],
      [22, 9],
    ] as const)
      await plan.click(x, y);
    await press("Enter");
  }, /^floor floor2 = polygon \[\(22, 5\), \(24, 7\), \(22, 9\)\]$/m);
});

test("a drag makes a slanted wall, a click its door, and a handle moves its end", async () => {
  await press("w");
  await plan.drag([16, 5], [21, 8]);
  await user.sees(/^wall wall2 = line \[\(16, 5\), \(21, 8\)\] width 0.2$/m);
  await user.selects("wall2");
  await press("d");
  await undoable(
    () => plan.click(18.5, 6.5),
    /^opening door2 = polygon \[(\([\d., ]+\)(, )?){4}\]$/m,
  );
  await press("v");
  await plan.click(17, 5.6);
  await user.selects("wall2");
  await plan.hold([21, 8], [21.9, 9]);
  await user.photograph("the end of a wall");
  await user.page.mouse.up();
  await user.sees(/^wall wall2 = line \[\(16, 5\), \(22, 9\)\]/m);
  await press("Delete");
  await user.sees(/^(?![^]*wall2)/);
});

test("the ruler measures between corners, and Escape puts it away", async () => {
  await press("m");
  await plan.click(6.1, 5.1);
  await plan.click(8.9, 10.9);
  await sizes("6.71").waitFor();
  await press("Escape");
  await user.preview.locator("[data-tool=select][aria-pressed=true]").waitFor();
  await sizes("6.71").waitFor({ state: "detached" });
});

test("several are selected by a box or with Shift, and move or go as one", async () => {
  await user.page.keyboard.down("Shift");
  await plan.drag([4.3, 14.8], [7, 4.3]);
  await plan.click(9.5, 8);
  await user.page.keyboard.up("Shift");
  await user.selects("box1", "box2");
  await undoable(
    () => plan.drag([9.5, 6], [10.5, 6]),
    /^(?=[^]*box1 = rect \(6, 5\))(?=[^]*box2 = rect \(10, 2\))/,
  );
  await user.selects("box1", "box2");
  await undoable(() => press("Delete"), /^(?![^]*box[12])/);
});

test("a shape is rotated by its knob, by a key and from the menu", async () => {
  await plan.click(9.5, 6);
  await user.selects("box2");
  const knob = await eventually(
    async () =>
      (await user.preview.locator("#overlay .knob").boundingBox(BRIEFLY)) ?? assert.fail(),
  );
  const middle: [number, number] = [knob.x + knob.width / 2, knob.y + knob.height / 2];
  await undoable(
    async () => user.drag(middle, await plan.at(12.5, 9.5)),
    /\(10, 11\) rotate -45$/m,
  );
  await undoable(() => press("["), /\(10, 11\) rotate 15$/m);
  await user.selects("box2");
  await undoable(async () => {
    await plan.click(9.5, 6, "right");
    await user.photograph("the menu");
    await user.preview.getByRole("menuitem", { name: "Rotate left" }).click();
  }, /\(10, 11\) rotate 90$/m);
});

test("a vertex is added, dragged and removed", async () => {
  await user.selects("box2");
  await user.page.mouse.dblclick(...(await plan.at(10, 6)));
  await user.sees(/box2 = polygon \[\(9, 2\), \(10, 2\), \(10, 6\), \(10, 11\), \(9, 11\)\]$/m);
  await eventually(async () => {
    assert.equal(await user.preview.locator("#overlay .handle:not(.knob)").count(), 5);
  });
  await plan.drag([10, 6], [12, 6]);
  await user.sees(/\(10, 2\), \(12, 6\), \(10, 11\)/);
  await eventually(async () => {
    await plan.click(12, 6);
    await user.preview.locator("#overlay circle.selected").waitFor(BRIEFLY);
  });
  await press("Delete");
  await user.sees(/box2 = polygon \[\(9, 2\), \(10, 2\), \(10, 11\), \(9, 11\)\]$/m);
});

test("a drag warns of what it would break, and Escape gives it up", async () => {
  const before = await user.sortedLines();
  await plan.click(20, 4);
  await user.selects("dock");
  await plan.hold([20, 4], [5.5, 9]);
  await user.preview
    .locator("#hint")
    .getByText(/dock.* inside .*box1/)
    .waitFor();
  await user.preview.locator("#overlay .doubtful").waitFor();
  await user.photograph("a doubtful drag");
  await press("Escape");
  await user.page.mouse.up();
  await user.preview.locator("#hint").waitFor({ state: "hidden" });
  await user.state("ready");
  assert.deepEqual(await user.sortedLines(), before);
});

test("a JPEG from elsewhere is copied in to replace the picture, which can then be removed", async () => {
  const [scan, backdrop] = [
    join(editor.folder, "..", "scan.jpg"),
    user.preview.locator("#backdrop"),
  ];
  const before = await backdrop.getAttribute("href");
  await plan.save(scan);
  await user.tool("Picture");
  await user.preview.getByRole("button", { name: "Replace…" }).click();
  await user.page.locator(".quick-input-widget").getByText("Browse…").click();
  await user.choosePath(scan);
  await user.sees(/^image "scan.jpg" from \(0, 0\)/m);
  assert.ok(existsSync(join(editor.folder, "scan.jpg")));
  await eventually(async () => {
    assert.notEqual(await backdrop.getAttribute("href"), before);
    await backdrop.evaluate(({ href }: SVGImageElement) =>
      Object.assign(new Image(), { src: href.baseVal }).decode(),
    );
  });
  await undoable(
    () => user.preview.getByRole("button", { name: "Remove" }).click(),
    /^(?![^]*image)/,
  );
  await user.tool("Select");
});

test("the plan follows the theme", async () => {
  const paper = () =>
    user.preview.locator("#canvas > .paper").evaluate((paper) => getComputedStyle(paper).fill);
  await user.command("Preferences: Toggle between Light/Dark Themes");
  await eventually(async () => {
    assert.equal(await paper(), "rgb(255, 255, 255)");
  });
  await plan.click(9.5, 6);
  await user.selects("box2");
});
