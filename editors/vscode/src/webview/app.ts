/** The preview's state, and what each message and key does to it. */

import type { ToHost, ToWebview } from "../messages";
import type { Ends, LegendRow, Layer, PictureResult } from "../protocol";
import { Banner } from "./banner";
import { Canvas } from "./canvas";
import { Desk } from "./desk";
import { html } from "./dom";
import { Editing } from "./editing";
import { Fields } from "./fields";
import { spell } from "./geometry";
import { Legend } from "./legend";
import { MapPanel } from "./map-panel";
import { Prompt } from "./prompt";
import { prose } from "./prose";
import { Selection } from "./selection";
import { Stepper } from "./stepper";
import { type Choices, Toolbar } from "./toolbar";
import { RouteTool } from "./tools/route";
import { SelectTool } from "./tools/select";
import { placeImage } from "./tracing";
import type { Camera } from "./view";
import { welcome } from "./welcome";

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

export class App {
  readonly canvas: Canvas;
  readonly stepper: Stepper;
  readonly editing: Editing;
  private readonly desk: Desk;
  private readonly selection: Selection;
  private readonly routeTool: RouteTool;
  private readonly toolbar: Toolbar;
  private readonly banner: Banner;
  private readonly legend: Legend;
  private readonly fields: Fields;
  private readonly maps: MapPanel;
  private readonly welcome: HTMLElement;
  private readonly footer = html("footer");
  private readonly help = html("span", { id: "help" });
  private readonly position = html("span", { id: "position" });
  private readonly hint = html("p", { id: "hint", class: "refusal", role: "alert" });

  /** The result whose picture is on show. */
  private shown: PictureResult | undefined;
  /** The version of the text after the preview's last command. */
  private version = 0;
  /** The first picture of this version or a later one is fitted to the pane. */
  private fitFrom = Infinity;
  private route: Ends | undefined;
  private seenFrom: string | undefined;
  private imageRefusal: string | undefined;
  /** Where each document that the preview has followed was left. */
  private readonly cameras = new Map<string | undefined, Camera | undefined>();

  constructor(
    private readonly host: Host,
    private readonly saved: Saved,
  ) {
    const post = (message: ToHost) => {
      host.postMessage(message);
    };
    const canvas = (this.canvas = new Canvas(this.drawn));
    const desk = (this.desk = new Desk(canvas, post));
    const prompt = new Prompt(canvas.element);
    this.selection = new Selection(desk, prompt, this.selected);
    this.routeTool = new RouteTool(desk, this.requestPicture, this.setRoute);
    this.editing = new Editing(desk, this.selection, prompt, {
      select: new SelectTool(desk, this.selection, () => this.showsSight),
      route: this.routeTool,
      onScaled: () => {
        this.fitNext();
        this.editing.use(canvas.site.isEmpty ? "floor" : "select");
      },
    });
    this.toolbar = new Toolbar(saved.choices, canvas, this.requestPicture);
    this.banner = new Banner(
      (range) => {
        post({ type: "edit", range });
      },
      (title) => {
        post({ type: "act", action: { do: "fix", title } });
      },
    );
    this.legend = new Legend(this.choose);
    this.stepper = new Stepper({
      hop: (places, view) => {
        canvas.overlay.hop = places;
        if (places[0] && view === "follow") canvas.bringIntoView(places[0]);
        canvas.requestDraw();
      },
      keep: this.keep,
      close: this.closeRoute,
    });
    this.fields = new Fields(desk);
    this.maps = new MapPanel((action) => {
      this.fitNext();
      post({ type: "act", action });
    });
    this.welcome = welcome(this.editing.choose, post);
    this.footer.append(this.legend.element, this.stepper.element);
    const cards = [this.fields, this.banner, prompt, this.editing.context].map((it) => it.element);
    document.body.append(
      this.editing.palette.element,
      html("p", { id: "status" }, this.help, this.position),
      html(
        "div",
        { id: "panes" },
        html("main", {}, canvas.element, this.welcome, this.hint, ...cards),
        this.maps.element,
      ),
      this.toolbar.element,
      this.footer,
    );
  }

  receive(message: ToWebview): void {
    const { desk, canvas } = this;
    switch (message.type) {
      case "document":
        this.open(message.uri);
        break;
      case "picture":
        this.show(message.result, message.route);
        break;
      case "failure":
        this.banner.show({ state: "broken", message: message.message }, "current");
        break;
      case "highlight":
        this.selection.set(message.target ? [message.target] : []);
        break;
      case "showRoute":
        this.setRoute(
          this.queries().find(({ title }) => title === message.query)?.ends ?? undefined,
        );
        break;
      case "locked":
        desk.refusal = message.reason;
        this.fitFrom = Infinity;
        break;
      case "tried":
        desk.hear(message.trial);
        break;
      case "changed":
        this.version = message.version;
        // An action that changed nothing brings no picture to fit.
        if (message.version < this.fitFrom) this.fitFrom = Infinity;
        if (message.added) this.selection.set(message.added);
        break;
      case "image":
        canvas.backdrop.load(message.bytes);
        this.imageRefusal = message.refusal;
        break;
      case "imageChosen":
        void this.trace(message.path, message.bytes);
        break;
      case "started":
        if ((this.shown?.version ?? 0) >= message.version) canvas.fit();
        else this.fitFrom = message.version;
    }
    canvas.requestDraw();
  }

  readonly requestPicture = (): void => {
    const { layers, level } = this.saved.choices;
    const isLight = /vscode-(high-contrast-)?light/.test(document.body.className);
    this.host.setState(this.saved);
    this.host.postMessage({
      type: "options",
      options: {
        theme: isLight ? "light" : "dark",
        layers: [
          ...layers.filter((layer): layer is Layer => layer !== "sight"),
          ...(this.toolbar.shows("source") ? ["source" as const] : []),
        ],
        level,
        seenFrom: this.showsSight ? this.seenFrom : undefined,
        route: this.routeTool.trial ?? this.route,
      },
    });
  };

  readonly keep = (): void => {
    if (!this.route || this.isQuery(this.route)) return;
    this.host.postMessage({ type: "keep", ends: this.route });
    this.closeRoute();
  };

  /** Gives up one thing: what is half drawn, or else the tool, or else the selection and the route. */
  readonly escape = (): void => {
    this.desk.refusal = undefined;
    if (this.editing.cancel()) return;
    if (this.editing.name === "select") this.closeRoute();
    else this.editing.use("select");
  };

  private get showsSight(): boolean {
    return this.saved.choices.layers.includes("sight");
  }

  private open(uri: string): void {
    this.cameras.set(this.saved.uri, this.saved.camera);
    this.saved.uri = uri;
    this.saved.camera = this.cameras.get(uri);
    this.shown = this.seenFrom = this.imageRefusal = undefined;
    this.fitFrom = Infinity;
    this.version = 0;
    this.desk.wallWidth = undefined;
    this.canvas.reset(this.saved.camera);
    this.maps.show([]);
    this.editing.use("select");
    this.selection.set([]);
    this.setRoute(undefined);
  }

  private show(result: PictureResult, asked: Ends | undefined): void {
    const { state, picture, version } = result;
    const isOld = state === "broken" && this.shown !== undefined && this.shown.state !== "broken";
    this.desk.isOld = isOld;
    this.banner.show(result, isOld ? "old" : "current");
    // Even an old picture follows the theme.
    this.canvas.setStyle(picture.style);
    this.showMaps(result);
    if (isOld) return;
    this.shown = result;
    this.toolbar.setLevels(state === "invalid" ? undefined : picture.levels);
    this.legend.show(picture.legend);
    const { route } = this;
    const isChosen = route && asked?.from === route.from && asked.to === route.to;
    const itinerary = isChosen ? picture.itinerary : null;
    this.stepper.show(itinerary, itinerary && this.isQuery(itinerary) ? "query" : "clicks");
    this.footer.classList.toggle("with-route", itinerary !== null);
    if (isChosen && !itinerary && state === "ready") {
      this.desk.refusal = `There is no route from ${route.from} to ${route.to}: an end is blocked, gone or no device.`;
      this.route = undefined;
    }
    this.canvas.show(picture, state === "ready" ? "current" : "pending");
    if (version >= this.version) this.selection.prune();
    if (version >= this.fitFrom) {
      this.canvas.fit();
      this.fitFrom = Infinity;
    }
    if (!picture.image && this.editing.name === "picture" && this.fitFrom === Infinity)
      this.editing.use("select");
  }

  /** A map without layers breaks the text, and is mended here. So this follows broken text too. */
  private showMaps({ state, picture: { maps = [], source }, version }: PictureResult): void {
    this.canvas.underlay.keep(source);
    if (version >= this.version && (state !== "broken" || maps.length > 0)) this.maps.show(maps);
    const hasSource = !!source || (maps.length > 0 && !this.toolbar.shows("source"));
    if (state !== "broken" || maps.length > 0)
      this.toolbar.offer({ source: hasSource, panel: this.maps.hasChoices });
    this.maps.element.hidden = !this.maps.hasChoices || !this.toolbar.shows("panel");
  }

  private fitNext(): void {
    this.fitFrom = (this.shown?.version ?? 0) + 1;
  }

  private async trace(path: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    if (await placeImage(this.desk, path, bytes)) {
      this.fitNext();
      this.editing.use("picture");
    }
    this.canvas.element.focus();
    this.canvas.requestDraw();
  }

  private readonly choose = ({ target, ends }: LegendRow): void => {
    if (target) this.selection.choose(target);
    if (ends) this.setRoute(ends);
  };

  private readonly selected = (): void => {
    const [target] = this.selection.targets;
    if (target?.kind !== "node" || target.name === this.seenFrom) return;
    this.seenFrom = target.name;
    if (this.showsSight) this.requestPicture();
  };

  private readonly setRoute = (ends: Ends | undefined): void => {
    this.route = ends;
    if (!ends) {
      this.stepper.show(null, "clicks");
      this.footer.classList.remove("with-route");
    }
    this.requestPicture();
  };

  private readonly closeRoute = (): void => {
    this.selection.set([]);
    if (this.route) this.setRoute(undefined);
  };

  private queries(): LegendRow[] {
    return this.shown?.picture.legend.filter(({ target }) => target?.kind === "query") ?? [];
  }

  private isQuery({ from, to }: Ends): boolean {
    return this.queries().some(({ ends }) => ends?.from === from && ends.to === to);
  }

  private readonly drawn = (): void => {
    const { overlay, view, fitted, isEmpty } = this.canvas;
    const { desk, editing } = this;
    const { pointer } = editing;
    const at =
      pointer &&
      (overlay.aim ?? desk.snapper({ isFree: true }).position(pointer.at, { shapes: "none" })).at;
    this.help.textContent = editing.tool.hint();
    this.position.textContent = at ? spell(at) : "";
    this.hint.replaceChildren(...prose(desk.doubt ?? desk.refusal ?? this.imageRefusal ?? ""));
    this.welcome.hidden = !isEmpty || editing.name !== "select" || this.shown?.state === "broken";
    this.fields.element.hidden = !this.welcome.hidden;
    this.fields.show(editing.name);
    const { element } = this.canvas;
    element.ariaDescription = overlay.selected.map(({ name }) => name).join(", ");
    element.ariaBusy = String((this.shown?.version ?? 0) < this.version);

    const camera = fitted ? undefined : view.camera;
    if (camera === this.saved.camera) return;
    this.saved.camera = camera;
    this.host.setState(this.saved);
  };
}
