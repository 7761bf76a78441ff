/** What a bound on stretch costs in table sizes, in words. */

import type { Tables } from "../protocol";

export class Cost {
  private latest: Tables | undefined;
  /** The mean number of entries under the bound that was in force before. */
  private before: number | undefined;

  forget(): void {
    this.latest = this.before = undefined;
  }

  /** Tables that are not built yet leave the last figures standing. */
  hear(tables: Tables | undefined): void {
    const { latest } = this;
    if (tables?.entriesMean === undefined) return;
    if (latest && latest.maxStretch !== tables.maxStretch) this.before = latest.entriesMean;
    else if (latest?.entriesMean !== tables.entriesMean) this.before = undefined;
    this.latest = tables;
  }

  get summary(): string {
    const mean = this.latest?.entriesMean;
    const was = this.before === undefined ? "" : ` (was ${this.before.toFixed(1)})`;
    return mean === undefined ? "" : `${mean.toFixed(1)} entries${was}`;
  }

  get detail(): string {
    const bytes = this.latest?.bytesMax?.toLocaleString("en");
    return bytes ? `The mean size of a node's table. The largest takes ${bytes} bytes` : "";
  }
}
