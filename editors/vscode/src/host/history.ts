/** Which pictures of a text are recent enough to draw in. */

/**
 * A picture of an older text must not be edited: its shapes may be elsewhere by now. The preview's
 * own edits are the exception, or a key that is held down would work only once for each picture.
 */
export class History {
  /** The versions before and after the preview's latest unbroken run of edits. */
  private run = { from: NaN, to: NaN };

  /** The preview has taken the text from one version to another. */
  record(from: number, to: number): void {
    this.run = { from: from === this.run.to ? this.run.from : from, to };
  }

  allows(picture: number, text: number): boolean {
    return picture === text || (text === this.run.to && picture >= this.run.from);
  }
}
