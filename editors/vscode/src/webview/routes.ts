/** The route that is open or being tried, and the links that are closed to all routes. */

import type { Ends, PictureResult, Step } from "../protocol";
import type { Desk } from "./desk";
import { Stepper } from "./stepper";

export interface RoutesListener {
  /** The picture must be drawn again. */
  changed(): void;
  /** A route has been opened or closed, which takes room under the plan or frees it. */
  listed(isListed: boolean): void;
  /** The user has stepped to a hop on this level. */
  reached(level: string): void;
  dismissed(): void;
}

export class Routes {
  readonly stepper: Stepper;
  readonly closed = new Set<string>();
  private chosen: Ends | undefined;
  /** The route that follows the pointer. */
  private trial: Ends | undefined;

  constructor(
    private readonly desk: Desk,
    private readonly listener: RoutesListener,
  ) {
    this.stepper = new Stepper({ hop: this.hop, keep: this.keep, close: this.dismiss });
  }

  /** The one that the picture should have besides the queries. */
  get wanted(): Ends | undefined {
    return this.trial ?? this.chosen;
  }

  isOpen(ends: Ends | undefined): boolean {
    return ends !== undefined && areSame(ends, this.chosen);
  }

  open(ends: Ends | undefined): void {
    [this.chosen, this.trial] = [ends, undefined];
    if (!ends) {
      this.stepper.show(null, "clicks");
      this.listener.listed(false);
    }
    this.listener.changed();
  }

  try(ends: Ends | undefined): void {
    if (areSame(ends, this.trial)) return;
    this.trial = ends;
    this.listener.changed();
  }

  /** Closes a link, or opens it again. */
  toggle(link: string): void {
    if (!this.closed.delete(link)) this.closed.add(link);
    this.listener.changed();
  }

  /** Follows the picture that is on show. `asked` is the route that it was drawn with. */
  show({ state, picture }: PictureResult, asked: Ends | undefined): void {
    // A later link may get the name of one that is gone, and must not start closed.
    const links = new Set(picture.links?.map(({ name }) => name));
    if (state === "ready")
      for (const name of this.closed) if (!links.has(name)) this.closed.delete(name);
    if (this.trial && this.chosen) return;
    const itinerary = this.isOpen(asked) ? picture.itinerary : null;
    this.stepper.show(itinerary, itinerary && this.isQuery(itinerary) ? "query" : "clicks");
    this.listener.listed(itinerary !== null);
    if (asked && this.isOpen(asked) && !itinerary && state === "ready") {
      this.desk.refusal = `There is no route from ${asked.from} to ${asked.to}: an end is blocked, gone or no device.`;
      this.chosen = undefined;
    }
  }

  readonly keep = (): void => {
    if (!this.chosen || this.isQuery(this.chosen)) return;
    this.desk.act({ do: "addQuery", ...this.chosen });
    this.dismiss();
  };

  readonly dismiss = (): void => {
    this.listener.dismissed();
    if (this.chosen) this.open(undefined);
  };

  private isQuery(ends: Ends): boolean {
    return [...this.desk.canvas.site.queries.values()].some((other) => areSame(ends, other));
  }

  private readonly hop = (steps: Step[], view: "follow" | "stay"): void => {
    const [{ canvas }, [here]] = [this.desk, steps];
    const isShown = ({ level }: Step) => !level || level === canvas.site.level;
    canvas.overlay.hop = here && isShown(here) ? steps.filter(isShown).map(({ at }) => at) : [];
    if (here && view === "follow") {
      canvas.bringIntoView(here.at);
      if (here.level) this.listener.reached(here.level);
    }
    canvas.requestDraw();
  };
}

function areSame(a: Ends | undefined, b: Ends | undefined): boolean {
  return a?.from === b?.from && a?.to === b?.to;
}
