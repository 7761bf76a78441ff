/** Makes the pictures in docs/images. It needs what the editor's tests need, and domc.vsix. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { Editor } from "../test/editor/editor";
import { User } from "../test/editor/user";
import { REPOSITORY } from "./bundle";

const SAMPLE = "sensor-yard.domain";
const IMAGES = join(REPOSITORY, "docs", "images");

async function main(): Promise<void> {
  const source = join(REPOSITORY, "samples", "walled-warehouse.domain");
  execFileSync("domc", ["render", source, "--theme=auto", "-o", join(IMAGES, "routes.svg")]);

  const editor = new Editor();
  try {
    const settings = {
      "workbench.activityBar.location": "hidden",
      "breadcrumbs.enabled": false,
      "editor.fontSize": 13,
      "editor.scrollBeyondLastLine": false,
      "editor.wordWrap": "on",
      "editor.stickyScroll.enabled": false,
      "editor.inlayHints.enabled": "on",
    };
    const user = new User(
      await editor.start({ trust: "trusted", settings, deviceScaleFactor: 1.5 }),
    );
    await user.open(SAMPLE);
    await user.command("View: Toggle Primary Side Bar Visibility");
    await user.openPreview();
    await user.preview.locator("#legend").getByText("billing").click();
    await user.preview.locator("#stepper li").nth(2).click();
    await user.goTo(31, 10);
    await user.preview.locator("#overlay .selected").waitFor();
    await user.page.mouse.move(0, 0);
    await user.page.locator(".codelens-decoration a").first().waitFor();
    await user.page.screenshot({ path: join(IMAGES, "preview.png") });
  } finally {
    await editor.stop();
  }
}

void main();
