/** From a drawing to a route with the pointer alone, and a plan that follows its map. */

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { Editor } from "./editor";
import { eventually, User } from "./user";

const editor = new Editor();
let user: User;

before(async () => {
  user = new User(await editor.start({ trust: "trusted" }));
});
afterEach(({ name }) => user.photograph(name));
after(() => editor.stop());

const panel = () => user.preview.locator("#maps");
const layer = (name: string) => panel().getByRole("checkbox", { name, exact: true });
const shapes = () => user.preview.locator('#site [data-kind="obstacle"]');

test("a drawing becomes a linked site, with its likely layers ticked", async () => {
  await user.open("sensor-yard.domain");
  await user.command("domc: Import a Map…");
  const dialog = user.page.locator(".quick-input-widget");
  await dialog.locator(".monaco-list-row", { hasText: "office.dxf" }).click();
  await eventually(async () => {
    assert.match(await dialog.locator("input[type=text]").inputValue(), /office\.domain$/);
  });
  await dialog.getByRole("button", { name: "OK" }).click();

  await user.state("ready");
  await user.sees(/^map office = "office\.dxf" floor "A-AREA" layer /m);
  assert.equal(await panel().locator(".size").textContent(), "10 × 6 m");
  await user.preview
    .locator("#canvas > .caption")
    .getByText(/^\d+ m$/)
    .waitFor();
  const ticks = ["A-AREA", "A-WALL", "A-FURN"].map((name) => layer(name).isChecked());
  assert.deepEqual(await Promise.all(ticks), [true, true, true]);
});

test("the plan follows the layers and the unit", async () => {
  const all = await shapes().count();
  await layer("A-FURN").uncheck();
  await eventually(async () => {
    assert.ok((await shapes().count()) < all);
  });
  await user.preview.locator("#source:not([hidden]) .left-out").waitFor({ state: "attached" });
  await user.photograph("a layer that is left out is faint");
  await layer("A-FURN").check();
  await eventually(async () => {
    assert.equal(await shapes().count(), all);
  });

  const unit = panel().getByRole("combobox", { name: "Unit of office" });
  await unit.selectOption("cm");
  await panel().getByText("100 × 60 m").waitFor();
  await unit.selectOption("");
  await panel().getByText("10 × 6 m").waitFor();
});

test("two clicks give a route, and a map's shape says why it stays", async () => {
  await user.state("ready");
  await user.tool("Route");
  await user.page.mouse.click(...(await user.place([1, 1], [10, 6])));
  await user.page.mouse.click(...(await user.place([9, 1], [10, 6])));
  await user.preview.getByRole("button", { name: /Keep/ }).click();
  await user.sees(/^query route1 = route /m);
  await user.preview.locator('#routes [data-name="route1"] .route').waitFor({ state: "attached" });

  await user.tool("Select");
  const desk = await user.place([7.1, 1.8], [10, 6]);
  await user.page.mouse.click(...desk);
  await user.preview.locator("#overlay .selected").waitFor({ state: "attached" });
  await user.hold(desk, [desk[0] + 30, desk[1] + 30]);
  await user.preview.getByText("comes from the map office.dxf").waitFor();
  await user.page.mouse.up();
});

test("a pillar painted into the scan changes the route in the open preview", async () => {
  await user.focusText();
  await user.open("lab.domain");
  await user.page.getByRole("tab", { name: "Preview lab.domain" }).waitFor();
  await user.preview.locator("#source:not([hidden]) .scan").waitFor({ state: "attached" });
  const route = user.preview.locator('#routes [data-name="fetch"] .route').first();
  const before = await route.getAttribute("d");
  await user.photograph("the scan lies under the plan");

  const scan = join(editor.folder, "lab.pgm");
  const words = readFileSync(scan, "utf8").replace(/#.*/g, "").trim().split(/\s+/);
  // After the header's four words come the rows, from the top.
  words[4 + 6 * Number(words[1]) + 7] = "0";
  writeFileSync(scan, words.join("\n"));
  await eventually(async () => {
    assert.notEqual(await route.getAttribute("d"), before);
  });
  await user.state("ready");
});
