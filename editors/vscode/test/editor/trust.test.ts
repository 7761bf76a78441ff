import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Editor, onPath } from "./editor";
import { eventually, User } from "./user";

/** A folder's settings that name a program which is not there. */
function naming(program: string): Record<string, string> {
  return { ".vscode/settings.json": JSON.stringify({ "domc.server.path": program }) };
}

test("an untrusted folder gets highlighting and the preview, but cannot choose the program", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  const files = naming(join(editor.folder, "domc"));
  const settings = { "editor.semanticHighlighting.enabled": false };
  const user = new User(await editor.start({ trust: "untrusted", files, settings }));

  await user.page.locator(".statusbar").getByText("Restricted Mode").waitFor();
  await user.open("sensor-yard.domain");
  await eventually(async () => {
    const colours = await user.text
      .locator("[class^=mtk]")
      .evaluateAll((tokens) => tokens.map((token) => token.classList[0]));
    assert.ok(new Set(colours).size >= 5);
  });
  // If the folder's setting counted, there would be no server, and so no picture.
  await user.openPreview();
});

test("a missing server gets a message that says what to do, and starts once it is there", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  const program = join(editor.folder, "domc");
  const user = new User(await editor.start({ trust: "trusted", files: naming(program) }));
  const status = user.page.locator(".statusbar");

  await user.open("sensor-yard.domain");
  await status.getByText("domc: no server").waitFor();
  await user.page
    .locator(".notifications-toasts")
    .getByText("Give the full path of domc, or clear the setting")
    .waitFor();

  symlinkSync(onPath("domc"), program);
  await status.getByText("domc: no server").click();
  await status.getByText(/\d+ nodes · recursive/).waitFor();
});
