/** A picture of a floor, 25 by 16 metres, and the pointer's way over it in the preview. */

import assert from "node:assert/strict";
import type { User } from "./user";

type Pair = [number, number];

const [WIDTH, HEIGHT] = [25, 16];

/** In metres, with y upward. */
const DRAWING = `<body style="margin:0"><svg viewBox="0 -16 25 16" width="1000" height="640">
<g transform="scale(1 -1)" fill="none" stroke="#222" stroke-width=".06">
<path stroke-width=".25" d="M2 2h20v12h-20zM15 2v8M15 12v2"/>
<path d="M5 5h1v9h-1zM9 2h1v9h-1zM15 10h2a2 2 0 0 1-2 2M2 1.3v-.6v.3h20v.3v-.6"/></g>
<g font-size=".6" font-family="sans-serif" fill="#222" text-anchor="middle">
<text x="12" y="-.3">20 m</text><text x="12.5" y="-4">STORE</text><text x="19" y="-12">PACKING</text>
</g></svg>`;

export class FloorPlan {
  constructor(private readonly user: User) {}

  async save(path: string): Promise<void> {
    const browser = this.user.page.context().browser() ?? assert.fail("no browser");
    const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
    await page.setContent(DRAWING);
    await page.screenshot({ path });
    await page.close();
  }

  /** Where a place in the picture is on the page, whatever scale the domain has given it. */
  async at(x: number, y: number): Promise<Pair> {
    const image = this.user.preview.locator("#backdrop");
    const box = (await image.boundingBox()) ?? assert.fail("no picture");
    return [box.x + (x / WIDTH) * box.width, box.y + (1 - y / HEIGHT) * box.height];
  }

  async move(x: number, y: number): Promise<void> {
    await this.user.page.mouse.move(...(await this.at(x, y)), { steps: 2 });
  }

  async click(x: number, y: number, button: "left" | "right" = "left"): Promise<void> {
    await this.user.page.mouse.click(...(await this.at(x, y)), { button });
  }

  /** Drags, and keeps the button down. */
  async hold(from: Pair, to: Pair): Promise<void> {
    await this.user.hold(await this.at(...from), await this.at(...to));
  }

  async drag(from: Pair, to: Pair): Promise<void> {
    await this.user.drag(await this.at(...from), await this.at(...to));
  }
}
