import assert from "node:assert/strict";
import { test } from "node:test";
import { Editor } from "./editor";
import { eventually, User } from "./user";

test("an untrusted folder gets highlighting and the preview, but cannot choose the program", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  // If this setting counted, there would be no server, and so no picture.
  const files = {
    ".vscode/settings.json": JSON.stringify({ "domc.server.path": "/no/such/domc" }),
  };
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
  await user.openPreview();
});

test("a missing server gets a message that says what to do", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  const user = new User(
    await editor.start({ trust: "trusted", settings: { "domc.server.path": "/no/such/domc" } }),
  );

  await user.open("sensor-yard.domain");
  await user.page
    .locator(".notifications-toasts")
    .getByText("Give the full path of domc")
    .waitFor();
  await user.page.locator(".statusbar").getByText("domc: no server").waitFor();
});
