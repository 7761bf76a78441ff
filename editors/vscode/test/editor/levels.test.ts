/** Doors, levels and links, and the traps beside them. Each test goes on from the last. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { Editor } from "./editor";
import { eventually, User } from "./user";

const HOUSE = `param scheme = runs
param max_stretch = 1
floor hall = rect (0, 0) to (20, 10)
wall screen = line [(6, 0), (6, 10)] width 0.2
opening hatch = rect (5.8, 8) to (6.2, 9)
wall near = line [(14, 0), (14, 10)] width 0.05
wall far = line [(14.3, 0), (14.3, 10)] width 0.05
point desk = (2, 2)
`;

const editor = new Editor();
let user: User;

before(async () => {
  const files = { "house.domain": HOUSE, "shed.domain": "floor shed = rect (0, 0) to (4, 3)\n" };
  user = new User(await editor.start({ trust: "trusted", files }));
  await user.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
});
afterEach(({ name }) => user.photograph(name));
after(() => editor.stop());

const press = (key: string) => user.page.keyboard.press(key);
const at = (x: number, y: number) => user.place([x, y], [20, 10]);
const click = async (x: number, y: number) => user.page.mouse.click(...(await at(x, y)));
const view = async () => (await at(3, 7)).map((pixel) => pixel.toFixed(1));
const legend = (text: RegExp) => user.preview.locator("#legend").getByText(text).waitFor();

async function fill(label: string, value: string): Promise<void> {
  await user.preview.getByRole("textbox", { name: label }).click();
  await user.page.keyboard.type(`${value}\n`);
}

async function showsLevel(name: string): Promise<void> {
  await eventually(async () => {
    assert.equal(await user.preview.getByRole("combobox", { name: "Level" }).inputValue(), name);
    assert.equal(await user.canvas.getAttribute("aria-busy"), "false");
  });
}

test("a door goes with its wall", async () => {
  await user.open("house.domain");
  await user.openPreview();
  await click(6, 4);
  await user.selects("screen");
  await user.drag(await at(6, 4), await at(8, 4));
  await user.sees(/^opening hatch = rect \(7.8, 8\) to \(8.2, 9\)$/m);
  await user.selects("screen");
});

test("a door cuts both lines of a wall, as wide as is asked", async () => {
  await user.tool("Door");
  await fill("Width", "2");
  await click(14, 3);
  await user.sees(/^opening door1 = rect \(13.875, 2\) to \(14.425, 4\)$/m);
  await user.selects("door1");
});

test("finishing a route leaves the view, and a kept route's end can be dragged", async () => {
  await press("f");
  await user.tool("Route");
  await click(2, 2);
  const before = await view();
  await click(18, 2);
  await user.preview.locator("#stepper li").getByText(/door1/).first().waitFor();
  assert.deepEqual(await view(), before);
  await press("Enter");
  await user.sees(/^query route1 = route desk -> \(18, 2\)$/m);
  await user.tool("Select");
  await user.preview.locator("#legend").getByText("route1").click();
  await user.preview.locator("#overlay .handle").nth(1).waitFor();
  await user.drag(await at(18, 2), await at(11, 2));
  await user.sees(/^query route1 = route desk -> \(11, 2\)$/m);
  await user.preview.locator("#stepper").getByText("desk → (11, 2)").waitFor();
  await press("Escape");
});

test("the stretch bound is set beside its cost, and the layers of recursive are not offered", async () => {
  await fill("Stretch", "1.5");
  await user.sees(/^param max_stretch = 1.5$/m);
  await user.preview
    .locator("#cost")
    .getByText(/^[\d.]+ entries \(was [\d.]+\)$/)
    .waitFor();
  const offered = await user.preview.locator("nav > button:visible").allTextContents();
  assert.deepEqual(offered, ["Sight", "Table sizes", "Load"]);
});

test("a door that can close is a link, and a click that closes it changes the route", async () => {
  await user.tool("Door");
  await user.preview.getByRole("button", { name: "Can close" }).click();
  await click(8, 2);
  await user.sees(/^link door2 = \(8.3, 2\) <-> \(7.7, 2\)$/m);
  await legend(/length 9\.0+ .* by door2$/);
  await user.tool("Close");
  await click(8, 2);
  await legend(/^desk → .* length 1\d\.\d+ .* hops$/);
  await user.photograph("a closed door");
  await click(8, 2);
  await legend(/by door2$/);
});

test("a second level gets a pasted floor and a stair, and a route goes up it", async () => {
  await user.tool("Select");
  await click(3, 0);
  await user.selects("hall");
  await press("Control+c");
  await user.preview.getByRole("button", { name: "Add a level" }).click();
  await press("Enter");
  await showsLevel("upper");
  await press("Control+v");
  await user.sees(/^floor hall2 = rect \(0, 0\) to \(20, 10\) on upper$/m);
  await user.selects("hall2");
  await user.tool("Rectangle");
  await user.drag(await at(9, 3), await at(11, 7));
  await user.sees(/^obstacle box1 = rect \(9, 3\) to \(11, 7\) on upper$/m);

  await press("PageDown");
  await showsLevel("main");
  await user.tool("Link");
  await fill("Cost", "6");
  await click(18, 7);
  await press("PageUp");
  await showsLevel("upper");
  await click(18, 7);
  await user.sees(/^link stairs1 = \(18, 7\) <-> \(18, 7\) on upper cost 6$/m);

  await press("PageDown");
  await showsLevel("main");
  await user.tool("Route");
  await click(2, 2);
  await press("PageUp");
  await showsLevel("upper");
  await click(3, 5);
  await user.preview
    .locator("#stepper header")
    .getByText(/by door2, stairs1$/)
    .waitFor();
  await user.photograph("a route up the stair");
  await user.preview.locator("#stepper li").nth(1).click();
  await showsLevel("main");
  await user.preview.getByRole("button", { name: "Keep as query" }).click();
  await user.sees(/^query route2 = route desk -> \(3, 5\) on upper$/m);
});

test("a stop is dragged, and deleting a point says what goes with it", async () => {
  await user.tool("Select");
  await click(18, 7);
  await user.selects("stairs1");
  await user.drag(await at(18, 7), await at(17, 6));
  await user.sees(/^link stairs1 = \(17, 6\) <-> \(18, 7\) on upper cost 6$/m);
  await click(2, 2);
  await user.selects("desk");
  await press("Delete");
  await user.preview
    .locator("#hint")
    .getByText("Also deleted the queries route1, route2.")
    .waitFor();
});

test("commands export the plan as a picture, a page and a layer for web maps", async () => {
  await user.focusText();
  await press("Control+Home");
  await user.page.keyboard.insertText('crs "EPSG:4326" origin (4.36, 52.01)\n');
  for (const [command, ending, content] of [
    ["SVG", "svg", /<svg[^]*stairs1/],
    ["Web Page", "html", /^<!doctype html>[^]*stairs1/i],
    ["PNG", "png", /^.PNG[^]*IEND/],
    ["GeoJSON for Web Maps", "geojson", /"FeatureCollection"[^]*\[4\.36\d*, ?52\.01/],
  ] as const) {
    const path = join(editor.folder, `house $(1).${ending}`);
    await user.command(`domc: Export as ${command}…`);
    await user.choosePath(path);
    await eventually(() => {
      assert.match(readFileSync(path, "latin1"), content);
    });
  }
});

test("while another file is being read, the last one's picture is gone and a click edits nothing", async () => {
  await user.tool("Point");
  const place = await at(4, 6);
  await editor.withoutServer(async () => {
    await user.focusText();
    await user.open("shed.domain");
    await user.state("opening");
    assert.equal(await user.preview.locator(".sheet *, #marks *, #legend *").count(), 0);
    await user.tool("Point");
    await user.page.mouse.click(...place);
    await user.preview.locator("#hint").getByText("Wait for the picture").waitFor();
  });
  await user.state("ready");
  await user.shape("shed").waitFor({ state: "attached" });
  assert.doesNotMatch(await user.lines(), /point/);
});
