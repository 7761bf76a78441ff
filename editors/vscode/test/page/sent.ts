/** A page that `domc render` wrote, open from disk in a real browser. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";

export type Place = [name: string, x: number, y: number, level: number];

/** The part of the page's data that tells where to click. */
interface Data {
  levelNames: string[];
  levels: { frame: { left: number; top: number; scale: number; yDown: boolean } }[];
  nodes: (Place | null)[];
}

/** A line of `domc route --json`. */
export interface Route {
  reachable: boolean;
  length: number | null;
  hops: { node: string; level: string; link?: string; table?: string }[];
}

export interface Setup {
  text: string;
  name?: string;
  /** For `build` and `render` alike. */
  flags?: string[];
  renderFlags?: string[];
  files?: Record<string, Buffer>;
  device?: BrowserContextOptions;
}

export class Sent {
  private constructor(
    readonly page: Page,
    readonly data: Data,
    /** Errors, dialogs, breaches of the page's policy, and requests for anything but the file. */
    readonly faults: string[],
    private readonly site: string,
    private readonly flags: string[],
  ) {}

  static async open(browser: Browser, home: string, setup: Setup): Promise<Sent> {
    const { text, name = "plan", flags = [], renderFlags = [], files = {}, device } = setup;
    const folder = mkdtempSync(join(home, "site-"));
    const [site, file] = [join(folder, `${name}.domain`), join(folder, "plan.html")];
    writeFileSync(site, text);
    for (const [path, bytes] of Object.entries(files)) writeFileSync(join(folder, path), bytes);
    try {
      domc(["render", site, "-o", file, ...flags, ...renderFlags]);
    } catch (error) {
      // A site with errors is drawn too.
      if ((error as { status: number }).status !== 1) throw error;
    }

    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...device });
    const [faults, address] = [[] as string[], pathToFileURL(file).href];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("request", (it) => it.url() === address || faults.push(it.url()));
    await page.goto(address);
    await page.waitForSelector("#plan[transform]", { state: "attached" });
    const data = JSON.parse((await page.textContent("#data")) ?? "") as Data;
    return new Sent(page, data, faults, site, flags);
  }

  get nodes(): Place[] {
    return this.data.nodes.filter((node) => node !== null);
  }

  node(name: string): Place {
    return this.nodes.find((node) => node[0] === name) ?? assert.fail(`no node ${name}`);
  }

  /** Where the plan's corner is in the window, and its zoom, once the page has drawn. */
  view(): Promise<{ x: number; y: number; zoom: number }> {
    return this.page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      const matrix = document.querySelector<SVGGElement>("#plan")?.getScreenCTM();
      return { x: matrix?.e ?? NaN, y: matrix?.f ?? NaN, zoom: matrix?.a ?? NaN };
    });
  }

  /** Where a position of the site is in the window. */
  async pixel(x: number, y: number): Promise<[number, number]> {
    const [view, { frame }] = [await this.view(), this.data.levels[0] ?? assert.fail("no level")];
    const [scale, down] = [frame.scale * view.zoom, frame.yDown ? y - frame.top : frame.top - y];
    return [view.x + (x - frame.left) * scale, view.y + down * scale];
  }

  /** Goes to a node's level, and clicks it. */
  async click(name: string): Promise<void> {
    const [, x, y, level] = this.node(name);
    if (this.data.levels.length > 1)
      await this.page.selectOption("#level", { label: this.data.levelNames[level] ?? "" });
    await this.page.mouse.click(...(await this.pixel(x, y)));
  }

  async status(): Promise<string> {
    return (await this.page.textContent("#status")) ?? "";
  }

  steps(): Promise<string[]> {
    return this.page.locator("#steps li").allTextContents();
  }

  /** What the page says when each pair is typed into its fields. */
  typed(pairs: string[][]): Promise<{ status: string; steps: string[] }[]> {
    return this.page.evaluate((pairs) => {
      const fields = [...document.querySelectorAll("input")];
      return pairs.map((pair) => {
        fields.forEach((field, index) => (field.value = pair[index] ?? ""));
        fields[1]?.dispatchEvent(new Event("change"));
        const steps = [...document.querySelectorAll("#steps li")].map((it) => it.textContent);
        return { status: document.querySelector("#status")?.textContent ?? "", steps };
      });
    }, pairs);
  }

  /** What `domc route` says of each pair. */
  routes(pairs: string[][]): Route[] {
    const bundle = `${this.site}.routes`;
    domc(["build", this.site, "-o", bundle, ...this.flags]);
    const input = pairs.map((pair) => `${pair.join(" ")}\n`).join("");
    const lines = domc(["route", bundle, "--pairs", "-", "--json"], input).trimEnd().split("\n");
    return lines.map((line) => JSON.parse(line) as Route);
  }

  /** Fails unless the page's words are those of this route. */
  assertShows(route: Route, shown: { status: string; steps: string[] }): void {
    const steps = route.hops.map(({ node, link, level }) => {
      const on = this.data.levelNames.length > 1 ? ` · ${level}` : "";
      return `${node}${link ? `, then by ${link}` : ""}${on}`;
    });
    assert.deepEqual(shown.steps, steps, shown.status);
    if (route.length === null) assert.match(shown.status, /no route$/);
    else {
      const length = Number(/ · length (\S+)/.exec(shown.status)?.[1]);
      assert.ok(Math.abs(length - route.length) < 0.00051, `${shown.status}: ${route.length}`);
    }
  }
}

export function domc(flags: string[], input = ""): string {
  return execFileSync("domc", flags, { input, encoding: "utf8", stdio: "pipe", maxBuffer: 1e9 });
}
