/** The preview's state, and what each message and key does to it. */

import type { Request, ToHost, ToWebview } from "../messages";
import type { Ends, LegendRow, PictureResult } from "../protocol";
import { Banner } from "./banner";
import { Canvas } from "./canvas";
import { Desk } from "./desk";
import { html } from "./dom";
import { Editing } from "./editing";
import { Fields } from "./fields";
import { spell } from "./geometry";
import { Legend } from "./legend";
import { Levels } from "./levels";
import { MapPanel } from "./map-panel";
import { Prompt } from "./prompt";
import { prose } from "./prose";
import { Routes } from "./routes";
import { Selection } from "./selection";
import { type Choices, Toolbar } from "./toolbar";
import { SelectTool } from "./tools/select";
import { placeImage } from "./tracing";
import type { Camera } from "./view";
import { welcome } from "./welcome";

/** What outlives a restart of the editor. */
export interface Saved {
  uri?: string;
  camera?: Camera;
  level?: string;
  choices: Choices;
}

export interface Host {
  postMessage(message: ToHost): void;
  setState(state: Saved): void;
}

export class App {
  readonly canvas: Canvas;
  readonly routes: Routes;
  readonly levels: Levels;
  readonly editing: Editing;
  private readonly desk: Desk;
  private readonly selection: Selection;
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
  private seenFrom: string | undefined;
  private imageRefusal: string | undefined;
  /** Where each document that the preview has followed was left. */
  private readonly views = new Map<string | undefined, Pick<Saved, "camera" | "level">>();

  constructor(
    private readonly host: Host,
    private readonly saved: Saved,
  ) {
    const { post } = this;
    const canvas = (this.canvas = new Canvas(this.drawn));
    const desk = (this.desk = new Desk(canvas, post));
    const prompt = new Prompt(canvas.element);
    this.selection = new Selection(desk, prompt, this.selected);
    const levels = (this.levels = new Levels(desk, prompt, () => {
      if (!this.editing.tool.spansLevels) this.editing.cancel();
      saved.level = levels.wanted;
      this.requestPicture();
    }));
    const routes = (this.routes = new Routes(desk, {
      changed: this.requestPicture,
      listed: (isListed) => {
        canvas.keepStill(() => this.footer.classList.toggle("with-route", isListed));
      },
      reached: levels.go.bind(levels),
      dismissed: this.selection.set.bind(this.selection, []),
    }));
    this.editing = new Editing(desk, this.selection, prompt, routes, {
      select: new SelectTool(desk, this.selection, routes, () => this.showsSight),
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
    this.fields = new Fields(desk);
    this.maps = new MapPanel((action) => {
      this.fitNext();
      post({ type: "act", action });
    });
    this.welcome = welcome(this.editing.choose, post);
    this.footer.append(this.legend.element, routes.stepper.element);
    const cards = [this.fields, levels, this.banner, prompt, this.editing.context].map(
      (it) => it.element,
    );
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
        if (message.on !== undefined) this.levels.go(message.on);
        this.selection.set(message.target ? [message.target] : []);
        break;
      case "showRoute":
        this.routes.open(canvas.site.queries.get(message.query));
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
        desk.notice = message.notice;
        break;
      case "focus":
        window.focus();
        canvas.element.focus();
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

  readonly post = (request: Request): void => {
    this.host.postMessage({ ...request, uri: this.saved.uri });
  };

  readonly requestPicture = (): void => {
    const isLight = /vscode-(high-contrast-)?light/.test(document.body.className);
    this.host.setState(this.saved);
    this.post({
      type: "options",
      options: {
        theme: isLight ? "light" : "dark",
        layers: this.toolbar.layers,
        level: this.saved.choices.level,
        on: this.levels.wanted,
        closed: [...this.routes.closed],
        seenFrom: this.showsSight ? this.seenFrom : undefined,
        route: this.routes.wanted,
      },
    });
  };

  /** Gives up one thing: what is half drawn, or else the tool, or else the selection and the route. */
  readonly escape = (): void => {
    this.desk.refusal = this.desk.notice = undefined;
    if (this.editing.cancel()) return;
    if (this.editing.name === "select") this.routes.dismiss();
    else this.editing.use("select");
  };

  private get showsSight(): boolean {
    return this.saved.choices.layers.includes("sight");
  }

  /** Nothing of the last document stays on show, since a large one takes seconds to draw. */
  private open(uri: string): void {
    const { saved, desk } = this;
    this.views.set(saved.uri, { camera: saved.camera, level: saved.level });
    const { camera, level } = this.views.get(uri) ?? {};
    Object.assign(saved, { uri, camera, level });
    this.shown = this.seenFrom = this.imageRefusal = desk.version = desk.notice = undefined;
    this.fitFrom = Infinity;
    this.version = 0;
    desk.settings = {};
    this.canvas.reset(camera);
    this.banner.wait();
    this.legend.show([]);
    this.maps.show([]);
    this.fields.cost.forget();
    this.levels.wanted = level;
    this.editing.use("select");
    this.selection.set([]);
    this.routes.closed.clear();
    this.routes.open(undefined);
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
    this.desk.version = version;
    this.canvas.unit = result.unit;
    if (this.toolbar.setScheme(result.tables?.scheme)) this.requestPicture();
    this.toolbar.setLevels(state === "invalid" ? undefined : picture.levels);
    this.editing.palette.offerClose(!!picture.links?.length);
    this.fields.hear(result.tables);
    this.levels.show(picture);
    this.legend.show(picture.legend);
    this.canvas.show(picture, state === "ready" ? "current" : "pending");
    this.routes.show(result, asked);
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
    if (ends) this.routes.open(ends);
  };

  private readonly selected = (): void => {
    const [target] = this.selection.targets;
    if (target?.kind !== "node" || target.name === this.seenFrom) return;
    this.seenFrom = target.name;
    if (this.showsSight) this.requestPicture();
  };

  private readonly drawn = (): void => {
    const { overlay, view, fitted, isEmpty } = this.canvas;
    const { desk, editing } = this;
    const { pointer } = editing;
    const at =
      pointer &&
      (overlay.aim ?? desk.snapper({ isFree: true }).position(pointer.at, { shapes: "none" })).at;
    this.help.textContent = editing.tool.hint();
    this.position.textContent = at ? spell(at) : "";
    this.hint.replaceChildren(
      ...prose(desk.doubt ?? desk.refusal ?? desk.notice ?? this.imageRefusal ?? ""),
    );
    this.welcome.hidden = !isEmpty || editing.name !== "select" || this.shown?.state === "broken";
    this.fields.element.hidden = this.levels.element.hidden = !this.welcome.hidden || !this.shown;
    this.fields.show(editing.name);
    const { element } = this.canvas;
    element.ariaDescription = overlay.selected.map(({ name }) => name).join(", ");
    element.ariaBusy = String(!this.shown || this.shown.version < this.version);

    const camera = fitted ? undefined : view.camera;
    if (camera === this.saved.camera) return;
    this.saved.camera = camera;
    this.host.setState(this.saved);
  };
}
