/** The preview's state, and what each message, click and key does to it. */

import type { ToHost, ToWebview } from "../messages";
import type { Ends, LegendRow, Layer, Pair, PictureResult, Target } from "../protocol";
import { Banner } from "./banner";
import { Canvas } from "./canvas";
import { html } from "./dom";
import { Gestures } from "./gestures";
import { Legend } from "./legend";
import { prose } from "./prose";
import { Stepper } from "./stepper";
import { type Choices, Toolbar } from "./toolbar";
import type { Camera } from "./view";

/** What outlives a restart of the editor. */
export interface Saved {
  uri?: string;
  camera?: Camera;
  choices: Choices;
}

export interface Host {
  postMessage(message: ToHost): void;
  setState(state: Saved): void;
}

/** A route's end as a query has it: the node under the pointer, or the position if nothing is. */
function endAt(target: Target | undefined, [x, y]: Pair): string | undefined {
  if (!target) return `(${x}, ${y})`;
  return target.kind === "node" ? target.name : undefined;
}

export class App {
  readonly canvas: Canvas;
  readonly stepper: Stepper;
  private readonly gestures: Gestures;
  private readonly toolbar: Toolbar;
  private readonly banner: Banner;
  private readonly footer = html("footer");
  private readonly hint = html("p", { id: "hint" });
  private readonly legend: Legend;

  /** The result whose picture is on show, and whether the text has since broken. */
  private shown: PictureResult | undefined;
  private isOld = false;
  /** The node or position clicked first, while the second is awaited. */
  private start: string | undefined;
  /** Meanwhile, the route from there to the pointer. */
  private trial: Ends | undefined;
  private route: Ends | undefined;
  private seenFrom: string | undefined;
  private refusal: string | undefined;

  constructor(
    private readonly host: Host,
    private readonly saved: Saved,
  ) {
    this.canvas = new Canvas(saved.camera, this.drawn);
    this.toolbar = new Toolbar(saved.choices, this.canvas, this.requestPicture);
    this.banner = new Banner((range) => {
      host.postMessage({ type: "edit", range });
    });
    this.legend = new Legend(this.choose);
    this.stepper = new Stepper({
      hop: (places, view) => {
        this.canvas.overlay.hop = places;
        if (places[0] && view === "follow") this.canvas.bringIntoView(places[0]);
        this.canvas.requestDraw();
      },
      keep: this.keep,
      close: this.escape,
    });
    this.gestures = new Gestures(this.canvas, {
      click: this.click,
      point: this.point,
      grab: this.grab,
      drop: (drag) => {
        host.postMessage({ type: "move", ...drag });
      },
    });
    this.footer.append(this.legend.element, this.stepper.element);
    document.body.append(
      this.toolbar.element,
      html("main", {}, this.canvas.element, this.banner.element, this.hint),
      this.footer,
    );
  }

  receive(message: ToWebview): void {
    switch (message.type) {
      case "document":
        this.saved.uri = message.uri;
        this.requestPicture();
        break;
      case "picture":
        this.show(message.result);
        break;
      case "failure":
        this.banner.show({ state: "broken", message: message.message }, "current");
        break;
      case "highlight":
        this.select(message.target ?? undefined);
        break;
      case "showRoute":
        this.setRoute(
          this.queries().find(({ title }) => title === message.query)?.ends ?? undefined,
        );
        break;
      case "locked":
        this.refusal = message.reason;
        this.gestures.cancel();
    }
  }

  readonly requestPicture = (): void => {
    const { layers, level } = this.saved.choices;
    const isLight = /vscode-(high-contrast-)?light/.test(document.body.className);
    this.host.setState(this.saved);
    this.host.postMessage({
      type: "options",
      options: {
        theme: isLight ? "light" : "dark",
        layers: layers.filter((layer): layer is Layer => layer !== "sight"),
        level,
        seenFrom: layers.includes("sight") ? this.seenFrom : undefined,
        route: this.trial ?? this.route,
      },
    });
  };

  readonly keep = (): void => {
    if (!this.route || this.isQuery(this.route)) return;
    this.host.postMessage({ type: "keep", ends: this.route });
    this.escape();
  };

  readonly escape = (): void => {
    this.refusal = undefined;
    this.dropStart();
    this.gestures.cancel();
    this.select(undefined);
    if (this.route) this.setRoute(undefined);
  };

  private show(result: PictureResult): void {
    const { state, picture } = result;
    this.isOld = state === "broken" && this.shown !== undefined && this.shown.state !== "broken";
    this.banner.show(result, this.isOld ? "old" : "current");
    // Even an old picture follows the theme.
    this.canvas.setStyle(picture.style);
    if (this.isOld) return;
    this.shown = result;
    this.toolbar.setLevels(state === "invalid" ? undefined : picture.levels);
    this.legend.show(picture.legend);
    const { route } = this;
    const isChosen =
      route && picture.itinerary?.from === route.from && picture.itinerary.to === route.to;
    const itinerary = isChosen ? picture.itinerary : null;
    this.stepper.show(itinerary, itinerary && this.isQuery(itinerary) ? "query" : "clicks");
    this.canvas.show(picture, state === "ready" ? "current" : "pending");
  }

  private readonly click = (target: Target | undefined, at?: Pair): void => {
    const { start } = this;
    const end = at && endAt(target, at);
    this.refusal = undefined;
    this.dropStart();
    if (end !== undefined && start !== undefined && start !== end) {
      this.setRoute({ from: start, to: end });
    } else if (!this.saved.choices.layers.includes("sight")) {
      this.start = end;
    }
    this.select(target);
    // A problem is named by its place in a list that has changed since an old picture was drawn.
    if (this.isOld && target?.kind === "problem") return;
    if (target) this.host.postMessage({ type: "reveal", target });
  };

  private readonly point = (target: Target | undefined, at: Pair): void => {
    const to = endAt(target?.kind === "query" ? undefined : target, at);
    if (this.start === undefined || to === undefined || to === this.trial?.to) return;
    this.trial = { from: this.start, to };
    this.requestPicture();
  };

  private dropStart(): void {
    const hadTrial = this.trial !== undefined;
    this.start = this.trial = undefined;
    if (hadTrial) this.requestPicture();
  }

  private readonly grab = (target: Target): boolean => {
    this.dropStart();
    this.refusal = this.isOld ? "Mend the text first: this picture is old." : undefined;
    if (this.isOld) this.canvas.requestDraw();
    else this.host.postMessage({ type: "grab", target });
    return !this.isOld;
  };

  private readonly choose = ({ target, ends }: LegendRow): void => {
    if (target) this.click(target);
    if (ends) this.setRoute(ends);
  };

  private select(target: Target | undefined): void {
    this.canvas.select(target);
    if (target?.kind !== "node" || target.name === this.seenFrom) return;
    this.seenFrom = target.name;
    if (this.saved.choices.layers.includes("sight")) this.requestPicture();
  }

  private setRoute(ends: Ends | undefined): void {
    this.route = ends;
    this.footer.classList.toggle("with-route", ends !== undefined);
    if (!ends) this.stepper.show(null, "clicks");
    this.requestPicture();
  }

  private queries(): LegendRow[] {
    return this.shown?.picture.legend.filter(({ target }) => target?.kind === "query") ?? [];
  }

  private isQuery({ from, to }: Ends): boolean {
    return this.queries().some(({ ends }) => ends?.from === from && ends.to === to);
  }

  private readonly drawn = (): void => {
    const { overlay, site, view, fitted } = this.canvas;
    const awaitsSight = this.saved.choices.layers.includes("sight") && this.seenFrom === undefined;
    const words = [
      this.start === undefined
        ? ""
        : `Click another node or the ground for the route from ${this.start}`,
      awaitsSight ? "Click a node to see what it sees" : "",
      overlay.describe(site),
    ];
    this.hint.replaceChildren(...prose(this.refusal ?? words.filter(Boolean).join(" · ")));
    this.hint.classList.toggle("refusal", this.refusal !== undefined);

    const camera = fitted ? undefined : view.camera;
    if (camera === this.saved.camera) return;
    this.saved.camera = camera;
    this.host.setState(this.saved);
  };
}
