/** What a user does in the editor and sees in the preview. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { PATIENCE } from "./editor";

/** Repeats `attempt` until it no longer throws. */
export async function eventually<T>(attempt: () => Promise<T> | T): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}

/** For a step inside `eventually`, which is tried again if it fails. */
export const BRIEFLY = { timeout: 5000 };

export class User {
  readonly preview: FrameLocator;
  readonly canvas: Locator;
  readonly text: Locator;

  constructor(readonly page: Page) {
    this.preview = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    this.canvas = this.preview.locator("#canvas");
    this.text = page.locator(".editor-instance .view-lines").first();
  }

  async open(file: string): Promise<void> {
    await eventually(async () => {
      await this.page.getByRole("treeitem", { name: file, exact: true }).dblclick(BRIEFLY);
      await this.page.locator(`.monaco-editor[data-uri$="${file}"]`).waitFor(BRIEFLY);
    });
  }

  async openPreview(): Promise<void> {
    await this.page.getByRole("button", { name: "Open Preview to the Side" }).first().click();
    await this.state("ready");
  }

  /** Runs a command from the palette. */
  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async focusText(): Promise<void> {
    await eventually(async () => {
      await this.page.locator(".tabs-container .tab.active").first().click(BRIEFLY);
      await this.page.locator(".editor-instance .monaco-editor.focused").waitFor(BRIEFLY);
    });
  }

  /** Puts the cursor before a column of a line, both from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.focusText();
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`).waitFor();
  }

  async state(state: string): Promise<void> {
    await this.preview.locator(`body[data-state="${state}"]`).waitFor();
  }

  /** The lines of the file that are on screen, in no order. */
  async lines(): Promise<string> {
    return (await this.text.locator(".view-line").allTextContents())
      .join("\n")
      .replaceAll("\u00a0", " ");
  }

  async sortedLines(): Promise<string[]> {
    return (await this.lines()).split("\n").sort();
  }

  async tool(name: string): Promise<void> {
    await this.preview.locator("#tools").getByRole("button", { name }).click();
  }

  /** Waits until just these shapes or points are selected, in the picture of the text as it is. */
  async selects(...names: string[]): Promise<void> {
    await eventually(async () => {
      assert.equal(await this.canvas.getAttribute("aria-description"), names.join(", "));
      assert.equal(await this.preview.locator("#overlay .selected").count(), names.length);
      assert.equal(await this.canvas.getAttribute("aria-busy"), "false");
    });
  }

  async previewHasFocus(): Promise<void> {
    await eventually(async () => {
      assert.ok(await this.preview.locator("body").evaluate(() => document.hasFocus()));
    });
  }

  /** Answers a dialog that opens or saves a file. */
  async choosePath(path: string): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    await widget.locator(".monaco-list-row", { hasText: ".." }).first().waitFor();
    await eventually(async () => {
      if (!(await widget.isVisible())) return;
      await widget.locator("input[type=text]").fill(path, BRIEFLY);
      await this.page.keyboard.press("Enter");
      await widget.waitFor({ state: "hidden", ...BRIEFLY });
    });
  }

  /** Keeps a screenshot, if `DOMC_SCREENSHOTS` names a folder for them. */
  async photograph(name: string): Promise<void> {
    const folder = process.env.DOMC_SCREENSHOTS;
    if (folder)
      await this.page.screenshot({ path: join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  }

  async sees(pattern: RegExp): Promise<void> {
    await eventually(async () => {
      assert.match(await this.lines(), pattern);
    });
  }

  shape(name: string): Locator {
    return this.preview.locator(`#site [data-kind="obstacle"][data-name="${name}"]`);
  }

  /** Where a point of the domain is on the page, given the domain's bounds from the origin. */
  async place(
    [x, y]: [number, number],
    [width, height]: [number, number],
  ): Promise<[number, number]> {
    const floor =
      (await this.preview.locator("#ground .floor").boundingBox()) ?? assert.fail("no plan");
    return [floor.x + (x / width) * floor.width, floor.y + (1 - y / height) * floor.height];
  }

  /** Drags, and keeps the button down. */
  async hold(from: [number, number], to: [number, number]): Promise<void> {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 5 });
  }

  async drag(from: [number, number], to: [number, number]): Promise<void> {
    await this.hold(from, to);
    await this.page.mouse.up();
  }

  /** How many labels the preview shows, and which of them overlap. */
  labels(): Promise<{ count: number; overlaps: string[] }> {
    return this.preview.locator("#marks").evaluate((marks) => {
      const labels = [...marks.querySelectorAll("text")].map((label) => ({
        text: label.textContent,
        box: label.getBoundingClientRect(),
      }));
      // A line's box is higher than its letters, hence the two pixels.
      const overlaps = labels.flatMap(({ text, box: a }, index) =>
        labels
          .slice(0, index)
          .filter(
            ({ box: b }) =>
              Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top) > 2,
          )
          .map((other) => `${text} and ${other.text}`),
      );
      return { count: labels.length, overlaps };
    });
  }

  private async pick(input: string, row: string): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await widget.locator("input[type=text]").fill(input, BRIEFLY);
      await widget.locator(".monaco-list-row", { hasText: row }).first().click(BRIEFLY);
    });
  }
}
