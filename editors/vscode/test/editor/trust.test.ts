import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor } from "./editor";
import { eventually, User } from "./user";

const SETTINGS_FILE = ".vscode/settings.json";
const files = { [SETTINGS_FILE]: JSON.stringify({ "domc.server.path": "/no/such/domc" }) };

test("an untrusted folder gets highlighting and the preview, but cannot choose the program", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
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

test("a missing server gets a message that says what to do, and doing it helps", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  const user = new User(await editor.start({ trust: "trusted", files }));
  const status = user.page.locator(".statusbar");

  await user.open("sensor-yard.domain");
  await status.getByText("domc: no server").waitFor();
  await user.page
    .locator(".notifications-toasts")
    .getByText("Give the full path of domc, or clear the setting")
    .waitFor();

  await user.command("Open Workspace Settings (JSON)");
  await user.page.locator(`.monaco-editor.focused[data-uri$="${SETTINGS_FILE}"]`).waitFor();
  await user.page.keyboard.press("Control+a");
  await user.page.keyboard.press("Delete");
  await user.page.keyboard.press("Control+s");
  await user.open("sensor-yard.domain");
  await status.getByText(/\d+ nodes · recursive/).waitFor();
});
