/** Makes the pictures in docs/images. It needs what the editor's tests need, and domc.vsix. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { Editor } from "../test/editor/editor";
import { FloorPlan } from "../test/editor/floor-plan";
import { User } from "../test/editor/user";
import { REPOSITORY } from "./bundle";

const SITE = `# A shop, drawn over a picture of its floor. Units are metres.
param clearance = 0.4 # the robot's radius
param scheme = runs
param max_stretch = 1
param general_position = allow

image "plan.png" from (0, 0) to (25, 16)
floor shop = rect (2, 2) to (22, 14)
wall screen = line [(15, 2), (15, 14)] width 0.2
opening door = rect (14.8, 10) to (15.2, 12)

obstacle shelf = rect (5, 5) to (6, 14)
obstacle rack = rect (9, 2) to (10, 11)
obstacle bench = rect (16.5, 6.5) to (20, 8) rotate 15

point pick = (3.5, 12)
point dock = (20, 3.5)

query fetch = route pick -> dock expect length <= 40
`;
const IMAGES = join(REPOSITORY, "docs", "images");

async function main(): Promise<void> {
  for (const [sample, picture] of [
    ["walled-warehouse.domain", "routes.svg"],
    ["clinic.domain", "levels.svg"],
  ] as const) {
    const source = join(REPOSITORY, "samples", sample);
    execFileSync("domc", ["render", source, "--theme=auto", "-o", join(IMAGES, picture)]);
  }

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
      await editor.start({
        trust: "trusted",
        settings,
        files: { "shop.domain": SITE },
        deviceScaleFactor: 1.5,
      }),
    );
    const plan = new FloorPlan(user);
    await plan.save(join(editor.folder, "plan.png"));
    await user.open("shop.domain");
    await user.command("View: Toggle Primary Side Bar Visibility");
    await user.openPreview();
    await user.preview.locator("#backdrop.pale").waitFor();
    await plan.click(5.5, 7);
    await user.selects("shelf");
    await user.page.locator(".codelens-decoration a").first().waitFor();
    await user.page.screenshot({ path: join(IMAGES, "preview.png") });
  } finally {
    await editor.stop();
  }
}

void main();
