/** One sitting with the packaged extension. Each test goes on from where the last one stopped. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Editor } from "./editor";
import { BRIEFLY, eventually, User } from "./user";

const SAMPLE = "sensor-yard.domain";
const BOUNDS: [number, number] = [160, 100];

const editor = new Editor();
let user: User;

before(async () => {
  const town = execFileSync("domc", ["generate", "--nodes", "1000"], { encoding: "utf8" });
  user = new User(await editor.start({ trust: "trusted", files: { "town.domain": town } }));
});
after(() => editor.stop());

/** The line and column at which some text stands in the sample as it was saved. */
function find(text: string): [number, number] {
  const lines = readFileSync(join(editor.folder, SAMPLE), "utf8").split("\n");
  const line = lines.findIndex((line) => line.includes(text));
  return [line + 1, (lines[line] ?? assert.fail(`the sample has no ${text}`)).indexOf(text) + 1];
}

const route = (query: string) =>
  user.preview.locator(`#routes [data-name="${query}"] .route`).getAttribute("d");
const view = () => user.preview.locator("#site").getAttribute("transform");
const at = (x: number, y: number) => user.place([x, y], BOUNDS);

test("a sample opens with its routes, its figures and a status item", async () => {
  await user.open(SAMPLE);
  await user.openPreview();
  assert.match((await route("uplink")) ?? "", /^M.+L.+L/);
  await user.preview
    .locator("#legend")
    .getByText(/inlet → gateway · length [\d.]+ .* stretch 1\.\d+/)
    .waitFor();
  await user.page
    .locator(".statusbar")
    .getByText(/\d+ nodes · recursive · [\d.]+ entries/)
    .waitFor();
});

test("the page may run only its own script and load nothing", async () => {
  const policy = await user.preview
    .locator("meta[http-equiv=Content-Security-Policy]")
    .getAttribute("content");
  assert.match(policy ?? "", /^default-src 'none';.*script-src 'nonce-[\w-]+'$/);
  assert.doesNotMatch(policy ?? "", /unsafe|http|\*/);
});

test("the cursor highlights its shape, and a click jumps to the source", async () => {
  await user.goTo(...find("pumps ="));
  await eventually(async () => {
    const shape = await user.shape("pumps").boundingBox();
    const highlight = await user.preview.locator("#overlay .selected").boundingBox(BRIEFLY);
    assert.ok(shape && highlight && Math.hypot(shape.x - highlight.x, shape.y - highlight.y) < 8);
  });
  await user.page.mouse.click(...(await at(130, 51)));
  await user.page
    .locator(".active-line-number")
    .getByText(String(find("tower =")[0]), { exact: true })
    .waitFor();
});

test("a typed dent shows in text and picture, and its fix removes it", async () => {
  await user.goTo(...find("(38, 9)"));
  await user.page.keyboard.insertText("(26, 20), ");
  await user.state("invalid");
  await user.page.locator(".squiggly-error").first().waitFor();
  await user.preview.locator("#marks .error").getByText("not-convex").waitFor();
  await user.preview.locator("#legend code").getByText("office", { exact: true }).waitFor();
  const ring = (await user.preview.locator("#marks .error .ring").boundingBox()) ?? assert.fail();
  const [x, y] = await at(26, 20);
  assert.ok(
    Math.hypot(ring.x + ring.width / 2 - x, ring.y + ring.height / 2 - y) < 3,
    "the ring is on the dent",
  );

  await user.goTo(find("(38, 9)")[0], find("(38, 9)")[1] + 2);
  await eventually(async () => {
    await user.page.keyboard.press("Control+.");
    await user.page.locator(".action-widget .monaco-list-row.action.focused").waitFor(BRIEFLY);
  });
  await user.page.keyboard.press("Enter");
  await user.state("ready");
  await user.page.locator(".squiggly-error").first().waitFor({ state: "detached" });
  await user.preview.locator("#marks .error").first().waitFor({ state: "detached" });
});

test("broken text keeps the last picture, marked as old, and the view stays put", async () => {
  const fitted = await view();
  await user.preview.getByRole("button", { name: "−" }).click();
  await eventually(async () => {
    assert.notEqual(await view(), fitted);
  });
  const zoomed = await view();

  await user.goTo(find("obstacle office")[0], 1);
  await user.page.keyboard.insertText("?");
  await user.state("broken");
  await user.preview.locator("#banner").getByText("Old picture").waitFor();
  assert.equal(await user.shape("office").count(), 1);

  const paper = () =>
    user.preview.locator("#canvas > .paper").evaluate((paper) => getComputedStyle(paper).fill);
  const dark = await paper();
  const switchTheme = () =>
    user.preview.locator("body").evaluate((body) => body.classList.toggle("vscode-light"));
  await switchTheme();
  await eventually(async () => {
    assert.notEqual(await paper(), dark, "an old picture follows the theme");
  });
  await switchTheme();

  await user.page.keyboard.press("Backspace");
  await user.state("ready");
  assert.equal(await view(), zoomed);
});

test("the banner gives the error's line and message, and a click goes there", async () => {
  const [line, column] = find("(6, 38)");
  await user.goTo(line, column + 1);
  await user.page.keyboard.insertText("<");
  const banner = user.preview.locator("#banner");
  await banner.getByText(new RegExp(`^Old picture\\. Line ${line}: expected [^\`]+$`)).waitFor();
  await banner.locator("code").getByText("<", { exact: true }).waitFor();

  await user.goTo(1, 1);
  await banner.click();
  await user.page
    .locator(".statusbar")
    .getByText(`Ln ${line}, Col ${column + 1}`)
    .waitFor();
  await user.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  await user.page.keyboard.press("Delete");
  await user.state("ready");
});

test("dragging an obstacle changes text and route, and one undo restores both", async () => {
  const original = /obstacle pond = hull \[\(14, 74\), \(24, 67\),.*\(22, 89\)\]$/m;
  const before = await route("level");
  await user.page.mouse.click(...(await at(32, 80)));
  await user.drag(await at(32, 80), await at(36, 76));
  await user.sees(/obstacle pond = hull \[\(1[78](\.\d+)?, (69|70)(\.\d+)?\)/);
  await eventually(async () => {
    assert.notEqual(await route("level"), before);
  });

  await user.page.keyboard.press("Control+z");
  await user.sees(original);
  await eventually(async () => {
    assert.equal(await route("level"), before);
  });
});

test("after a drag the keys still belong to the preview, and undo and redo reach the text", async () => {
  const [original, moved] = [/point gauge = \(100, 94\)$/m, /point gauge = \(10[345]/];
  await user.page.mouse.click(...(await at(100, 94)));
  await user.drag(await at(100, 94), await at(104, 94));
  await user.sees(moved);
  const steps = [
    ["f", moved],
    ["Control+z", original],
    ["Control+y", moved],
    ["Control+z", original],
  ] as const;
  for (const [key, text] of steps) {
    await user.page.keyboard.press(key);
    await user.sees(text);
    await user.previewHasFocus();
  }
  await user.state("ready");
});

test("a point can be dragged too, and a pan is not taken for a click", async () => {
  await user.selects("gauge");
  await user.drag(await at(100, 94), await at(104, 94));
  await user.sees(/^point gauge = \(10[34](\.\d+)?, 94\)/m);

  // A click on the ground would clear this selection.
  await user.page.mouse.click(...(await at(130, 51)));
  await user.preview.locator("#overlay .selected").waitFor();
  const before = await view();
  await user.drag(await at(80, 4), await at(84, 4));
  await eventually(async () => {
    assert.notEqual(await view(), before);
  });
  await user.preview.locator("#overlay .selected").waitFor();
});

test("a computed vertex says why it cannot be dragged", async () => {
  await user.page.mouse.click(...(await at(64, 54)));
  await user.selects("basin1");
  await user.drag(await at(75, 52), await at(79, 52));
  await user.preview
    .locator("#hint.refusal")
    .getByText(/regular/)
    .waitFor();
});

test("two clicks show a route hop by hop, and it can be kept as a query", async () => {
  await user.tool("Route");
  await user.page.mouse.click(...(await at(6, 38)));
  await user.page.mouse.click(...(await at(126, 6)));
  const current = user.preview.locator("#stepper [aria-current]");
  await current.getByText("gateway", { exact: true }).waitFor();
  assert.match(await current.innerText(), /ρ¹ entry \d+/);
  await user.preview.getByRole("button", { name: "›" }).click();
  await current.getByText(/^\w+\[\d+\]$/).waitFor();

  await user.preview.getByRole("button", { name: "Keep as query" }).click();
  await user.sees(/^query \w+ = route gateway -> meter/m);
  await user.preview.locator("#legend [data-row=query]").getByText("gateway → meter").waitFor();
});

test("from a click on the ground, a route follows the pointer until the next", async () => {
  await user.page.mouse.click(...(await at(4, 4)));
  const asked = user.preview.locator("#legend").getByText(/^\([\d.]+, [\d.]+\) → \(/);
  await user.page.mouse.move(...(await at(30, 4)));
  await asked.getByText(/→ \((29|30)[\d.]*, /).waitFor();
  await user.page.mouse.move(...(await at(60, 4)));
  await asked.getByText(/→ \((59|60)[\d.]*, /).waitFor();
  await user.page.mouse.click(...(await at(60, 4)));
  await user.preview
    .locator("#stepper [aria-current]")
    .getByText(/^straight to/)
    .waitFor();
  await user.preview.getByRole("button", { name: "✕" }).click();
});

test("a query's code lens opens its hops", async () => {
  await eventually(async () => {
    await user.page
      .locator(".codelens-decoration a", { hasText: "stretch" })
      .first()
      .click(BRIEFLY);
    await user.preview.locator("#stepper [aria-current]").waitFor(BRIEFLY);
  });
});

test("an open route and the legend are both in sight, however wide the pane", async () => {
  const box = async (selector: string) =>
    (await user.preview.locator(selector).boundingBox(BRIEFLY)) ?? assert.fail(`no ${selector}`);
  for (const width of [1000, 2600, 1500]) {
    const before = (await box("footer")).width;
    await user.page.setViewportSize({ width, height: 900 });
    await eventually(async () => {
      const [footer, legend, hops] = [
        await box("footer"),
        await box("#legend"),
        await box("#stepper ol"),
      ];
      assert.notEqual(footer.width, before);
      assert.ok(legend.y + legend.height <= hops.y || legend.x + legend.width <= hops.x);
      for (const part of [legend, hops]) {
        assert.ok(part.width > 250 && part.height > 80, JSON.stringify(part));
        assert.ok(part.y + part.height <= footer.y + footer.height + 1);
      }
    });
  }
  await user.preview.getByRole("button", { name: "✕" }).click();
});

test("each layer can be switched on", async () => {
  await user.tool("Select");
  await user.page.mouse.click(...(await at(6, 38)));
  for (const layer of ["Faces", "Separators", "Centres", "Sight", "Table sizes", "Load"]) {
    await user.preview.locator("nav").getByRole("button", { name: layer }).click();
    await user.preview
      .locator("#legend b")
      .getByText(layer.toLowerCase(), { exact: true })
      .waitFor();
  }
});

test("the key to table sizes gives each colour's entries", async () => {
  const key = user.preview.locator("#legend .row", { hasText: "table sizes" });
  await key.locator(".band .heat4").waitFor();
  const bands = await key.locator(".band").allTextContents();
  assert.match(bands.join(" "), /^(\d+(–\d+)? ?){5}$/);
});

test("the slider says which level of the separator tree is on show", async () => {
  const level = user.preview.locator("#level");
  await level.getByText(/^0 of 0–[1-9]$/).waitFor();
  await level.getByRole("slider").press("ArrowRight");
  await level.getByText(/^1 of 0–[1-9]$/).waitFor();
  await user.preview
    .locator("#legend")
    .getByText(/^level 1 of \d levels/)
    .waitFor();
});

test("Find goes to an error that is only a point", async () => {
  const [line, column] = find("(153, 70)");
  await user.goTo(line, column + "(153, 70)".length);
  await user.page.keyboard.insertText("\npoint twin = (153, 70)");
  await user.preview.locator("#legend").getByText("point-on-node").click();
  assert.ok(await user.preview.locator("#level").isVisible(), "the slider outlasts an error");
  await user.preview.getByRole("button", { name: "Find" }).click();
  await eventually(async () => {
    const pane = (await user.canvas.boundingBox()) ?? assert.fail();
    const [x, y] = await at(153, 70);
    assert.ok(Math.hypot(pane.x + pane.width / 2 - x, pane.y + pane.height / 2 - y) < 8);
  });
  await user.goTo(line + 1, 1);
  await user.page.keyboard.insertText("#");
  await user.state("ready");
});

test("the build command writes the bundle", async () => {
  await user.focusText();
  await user.command("Build Routing Tables");
  await eventually(() => {
    assert.ok(existsSync(join(editor.folder, "sensor-yard.routes")));
  });
});

test("a large site zooms without the server, and its labels never overlap", async () => {
  await user.command("View: Close All Editors");
  await user.canvas.waitFor({ state: "detached" });
  await user.open("town.domain");
  await user.openPreview();
  editor.freeze();

  let labels = 0;
  for (let step = 0; step < 7; step++) {
    const before = await view();
    await user.preview.getByRole("button", { name: "+" }).dispatchEvent("click");
    await eventually(async () => {
      assert.notEqual(await view(), before);
    });
    const { count, overlaps } = await user.labels();
    assert.deepEqual(overlaps, []);
    labels += count;
  }
  assert.ok(labels > 100, `only ${labels} labels`);
});
