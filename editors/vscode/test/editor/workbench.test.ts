/** The extension among VS Code's other parts: files, dialogs, diffs, panels, completion and settings. */

import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { REPOSITORY } from "../../scripts/bundle";
import { Editor } from "./editor";
import { eventually, User } from "./user";

const BOUNDS: [number, number] = [40, 30];
const FILES = {
  "a.domain": `bounds (0, 0) to (40, 30)
let w = 4
obstacle shed = rect (10, 10) to (10 + w, 16)
obstacle barn = rect (20, 11) to (28, 20)
point dock = (w, 24)
point dock2 = (35, 5)
`,
  "b.domain": "",
  "c.domain": "",
  "d.domain": 'image "../outside.png" from (0, 0) to (9, 9)\n',
  "e.domain": "nonsense\n",
  ".vscode/settings.json": "{}",
};

const editor = new Editor();
let user: User;

before(async () => {
  user = new User(await editor.start({ trust: "trusted", files: FILES }));
  copyFileSync(join(REPOSITORY, "tests/maps/alpha.png"), join(editor.folder, "../outside.png"));
});
afterEach(({ name }) => user.photograph(name));
after(() => editor.stop());

const at = (x: number, y: number) => user.place([x, y], BOUNDS);
const view = () => user.preview.locator("#site").getAttribute("transform");
const witnesses = () => user.preview.locator("#site .witness");

test("witnesses are drawn only for the warning at the cursor, or the one that is clicked", async () => {
  await user.open("a.domain");
  await user.openPreview();
  const row = user.preview.locator("#legend").getByText("shared-x");
  await row.waitFor();
  assert.equal(await witnesses().count(), 0);
  await user.goTo(3, 24);
  await witnesses().first().waitFor({ state: "attached" });
  await user.goTo(1, 1);
  await witnesses().first().waitFor({ state: "detached" });
  await row.click();
  await witnesses().first().waitFor({ state: "attached" });
  await user.goTo(1, 1);
});

test("a drag across a shape that is not selected pans", async () => {
  const [before, text] = [await view(), await user.sortedLines()];
  await user.drag(await at(24, 15), await at(25, 15));
  await eventually(async () => {
    assert.notEqual(await view(), before);
  });
  assert.deepEqual(await user.sortedLines(), text);
});

test("a point with a computed x slides in y", async () => {
  await user.page.mouse.click(...(await at(4, 24)));
  await user.drag(await at(4, 24), await at(5, 27));
  await user.sees(/^point dock = \(w, 27\)$/m);
});

test("dragging away and back leaves no move, and Ctrl+S then saves", async () => {
  await user.page.mouse.click(...(await at(12, 13)));
  await user.drag(await at(12, 13), await at(7, 8));
  await user.sees(/\(10 \+ w, 16\) move \(-5, -5\)$/m);
  await user.selects("shed");
  await user.drag(await at(7, 8), await at(12, 13));
  await user.sees(/\(10 \+ w, 16\)$/m);
  await user.page.keyboard.press("Control+s");
  await eventually(() => {
    const saved = readFileSync(join(editor.folder, "a.domain"), "utf8");
    assert.equal(saved, FILES["a.domain"].replace("(w, 24)", "(w, 27)"));
  });
});

test("a drag warns of an overlap, and the banner then offers the fix", async () => {
  await user.selects("shed");
  await user.hold(await at(12, 13), await at(21, 13));
  await user.preview
    .locator("#hint")
    .getByText(/shed and barn meet/)
    .waitFor();
  await user.page.mouse.up();
  await user.state("invalid");
  await user.photograph("a fix on offer");
  await user.preview.locator("#banner .fix", { hasText: "touching = merge" }).click();
  await user.sees(/^param touching = merge$/m);
  await user.state("ready");
});

test("Enter after a whole word starts a new line", async () => {
  await user.goTo(8, 1);
  for (const [start, word] of [
    ["param shapes = ", "simple"],
    ["query q = route dock2 -> ", "dock"],
  ] as const) {
    await user.page.keyboard.insertText(start);
    await user.page.keyboard.type(word, { delay: 50 });
    const row = user.page.locator(".suggest-widget.visible .monaco-list-row.focused");
    await row.getByText(word, { exact: true }).first().waitFor();
    await user.page.keyboard.press("Enter");
  }
  await user.page.keyboard.insertText("let z = 1");
  await user.sees(/^(?=[^]*= simple$)(?=[^]*-> dock$)(?=[^]*^let z = 1$)/m);
});

test("with the panel open, and with a route open too, the plan keeps most of the pane", async () => {
  const share = async () => {
    const [plan, pane] = [
      await user.canvas.boundingBox(),
      await user.preview.locator("body").boundingBox(),
    ];
    assert.ok(plan && pane && pane.height < 600);
    return plan.height / pane.height;
  };
  await user.preview.locator("#legend").getByText("dock2 → dock").click();
  await user.preview.locator("#stepper li").first().waitFor();
  await user.command("View: Toggle Panel Visibility");
  await eventually(async () => {
    assert.ok((await share()) > 0.55);
  });
  await user.photograph("the panel");
  await user.preview.getByRole("button", { name: "✕" }).click();
  await eventually(async () => {
    assert.ok((await share()) > 0.78);
  });
  await user.command("View: Toggle Panel Visibility");
});

test("the preview follows the active file, and a template fills an empty one", async () => {
  await user.page.keyboard.press("Escape");
  await user.focusText();
  await user.open("b.domain");
  await user.page.getByRole("tab", { name: "Preview b.domain" }).waitFor();
  await user.preview.locator("#welcome").getByText("Room", { exact: true }).click();
  await user.sees(/^floor room = /m);
  await user.preview.locator('#routes [data-name="fetch"] .route').waitFor();
  await user.state("ready");
});

test("a command starts from a level, which is drawn and edited with y downward", async () => {
  await user.focusText();
  await user.open("c.domain");
  await user.command("domc: Import a Map…");
  await user.choosePath(join(editor.folder, "dungeon.tmx"));
  await user.sees(/^param y_axis = down/m);
  await user.preview.locator("#site [data-kind]").first().waitFor({ state: "attached" });
  await user.command("Notifications: Clear All Notifications");

  const pane = (await user.canvas.boundingBox()) ?? assert.fail();
  const [x, y] = [pane.x + pane.width / 2, pane.y + pane.height / 2];
  await user.tool("Rectangle");
  await user.drag([x - 30, y - 30], [x + 30, y + 30]);
  await user.selects("box1");
  const top = async () => Number(/box1 = rect \(.*?, (.*?)\)/.exec(await user.lines())?.[1]);
  const [before, drawn] = [await top(), (await user.shape("box1").boundingBox()) ?? assert.fail()];
  assert.ok(Math.abs(drawn.y - (y - 30)) < 10, "it is drawn where it was dragged");
  await user.page.keyboard.press("ArrowUp");
  await eventually(async () => {
    const moved = (await user.shape("box1").boundingBox()) ?? assert.fail();
    assert.ok((await top()) < before && moved.y < drawn.y);
  });
});

test("a command starts a new file from a template", async () => {
  await user.command("domc: New Site…");
  await user.page.locator(".quick-input-widget").getByText("Game", { exact: true }).click();
  await user.choosePath(join(editor.folder, "level.domain"));
  await user.page.getByRole("tab", { name: "Preview level.domain" }).waitFor();
  await user.preview.locator('#routes [data-name="loot"] .route').waitFor();
  assert.match(readFileSync(join(editor.folder, "level.domain"), "utf8"), /^# A level/);
});

test("an image outside the workspace is not loaded, and a missing one is a warning", async () => {
  await user.focusText();
  await user.open("d.domain");
  await user.preview.locator("#hint").getByText("outside the workspace").waitFor();
  assert.equal(await user.preview.locator("#backdrop").getAttribute("href"), null);
  await user.goTo(1, 8);
  await user.page.keyboard.insertText("gone/x/");
  await user.preview.locator("#legend").getByText("no such file").waitFor();
  await user.page.locator(".squiggly-warning").first().waitFor();
});

test("the old side of a diff gets no diagnostics", async () => {
  await user.open("e.domain");
  await user.page.locator(".squiggly-error").first().waitFor();
  await user.goTo(1, 1);
  await user.page.keyboard.insertText("#");
  await user.state("ready");
  await user.command("File: Compare Active File with Saved");
  const diff = user.page.locator(".monaco-diff-editor");
  await diff.locator(".line-delete").first().waitFor({ state: "attached" });
  // The server answers in order, so by this error it would have told of the old side's too.
  await user.page.keyboard.press("Control+End");
  await user.page.keyboard.insertText("let = 1");
  await diff.locator(".modified .squiggly-error").first().waitFor();
  assert.equal(await diff.locator(".original .squiggly-error").count(), 0);
  await user.page
    .locator("#status\\.problems")
    .getByText(/^\s*1\s/)
    .waitFor();
});

test("a change of setting restarts the server", async () => {
  const status = user.page.locator(".statusbar");
  await user.open("sensor-yard.domain");
  await status.getByText(/\d+ nodes · recursive · /).waitFor();
  await user.command("Preferences: Open Workspace Settings (JSON)");
  await user.page.locator('.monaco-editor.focused[data-uri$="settings.json"]').waitFor();
  await user.page.keyboard.press("Control+a");
  await user.page.keyboard.press("Delete");
  await user.page.keyboard.insertText('{ "domc.server.memory": "1K" }');
  await user.page.keyboard.press("Control+s");
  await user.preview
    .locator("#banner")
    .getByText(/memory|budget/)
    .waitFor();
});
