/** The picture in its pane. Panning and zooming happen here alone, without the server. */

import type { Frame, Pair, Picture, Target } from "../protocol";
import { Backdrop } from "./backdrop";
import { drawn, svg } from "./dom";
import { Grid } from "./grid";
import { Marks } from "./marks";
import { Overlay } from "./overlay";
import { Site } from "./site";
import { Underlay } from "./underlay";
import { type Box, boxOf, boxOnPlan, type Camera, View } from "./view";

const LEAST_ZOOM = 0.05;
const ZOOM_STEP = 1.5;
/** What an empty plan shows: about a room, in metres. */
const FIRST_VIEW: Box = { left: 0, right: 20, bottom: 0, top: 14 };

/** A part of a picture, with the frame that it was drawn in. */
class Sheet {
  readonly element: SVGGElement;
  private frame: Frame | undefined;
  private markup = "";

  constructor(id: string) {
    this.element = svg("g", { id, class: "sheet" });
  }

  set(frame: Frame, markup: string): void {
    this.frame = frame;
    if (markup !== this.markup) this.element.replaceChildren(drawn(markup));
    this.markup = markup;
  }

  clear(): void {
    this.element.replaceChildren();
    this.markup = "";
  }

  draw(view: View): void {
    if (!this.frame) return;
    const { x, y, zoom } = view.placement(this.frame);
    this.element.setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
  }
}

export class Canvas {
  readonly view = new View();
  readonly overlay = new Overlay();
  readonly backdrop = new Backdrop();
  readonly underlay = new Underlay();
  readonly element = svg("svg", {
    id: "canvas",
    class: "domc",
    tabindex: 0,
    "aria-label": "Site plan",
  });
  site = new Site({ obstacles: [], points: [] });
  picture: Picture | undefined;
  /** The symbol of the domain's unit, if that is known. */
  unit: string | undefined;
  /** Whether the view is as `fit` left it, in which case it follows the pane's size. */
  fitted = true;

  private readonly sheets = {
    ground: new Sheet("ground"),
    site: new Sheet("site"),
    oldRoutes: new Sheet("old-routes"),
    routes: new Sheet("routes"),
  };
  private readonly grid = new Grid();
  private readonly marks = new Marks();
  private readonly style = new CSSStyleSheet();
  private rules = "";

  /** The last picture that had routes from tables. */
  private routed: Picture | undefined;
  private drawRequested = false;

  constructor(private readonly onDraw: () => void) {
    const { ground, site, oldRoutes, routes } = this.sheets;
    this.element.append(
      svg("rect", { class: "paper", width: "100%", height: "100%" }),
      ...[ground.element, this.underlay.element, this.backdrop.element, this.grid.lines],
      ...[site.element, oldRoutes.element, routes.element],
      ...[this.marks.element, this.overlay.element, this.overlay.labels, this.grid.rulers],
    );
    document.adoptedStyleSheets = [this.style];

    new ResizeObserver(() => {
      this.resize();
    }).observe(this.element);
  }

  /** Whether there is a picture, with nothing in it. */
  get isEmpty(): boolean {
    const { picture, site } = this;
    return (
      picture !== undefined &&
      site.isEmpty &&
      !picture.image &&
      !picture.maps?.length &&
      (picture.levelNames ?? []).length < 2 &&
      picture.site + picture.routes === ""
    );
  }

  /** Forgets the last document. The next is seen through `camera`, or else fitted. */
  reset(camera: Camera | undefined): void {
    this.picture = this.routed = undefined;
    this.site = new Site({ obstacles: [], points: [] });
    for (const sheet of Object.values(this.sheets)) sheet.clear();
    this.marks.set(undefined);
    this.backdrop.load(undefined);
    this.element.classList.add("blank");
    if (camera) this.view.camera = camera;
    this.fitted = !camera;
  }

  /** Shows a picture. While it has no routes from tables, the last such routes stay, faded. */
  show(picture: Picture, routes: "current" | "pending"): void {
    const first = !this.picture || this.isEmpty;
    const up = picture.frame.yDown ? -1 : 1;
    // Routes that were drawn the other way up no longer fit, nor do those of another level.
    if (up !== this.view.up || picture.on !== this.routed?.on) this.routed = undefined;
    this.view.up = up;
    if (routes === "current") this.routed = picture;
    this.picture = picture;
    this.site = new Site(picture);
    this.element.classList.remove("blank");
    for (const part of ["ground", "site", "routes"] as const)
      this.sheets[part].set(picture.frame, picture[part]);
    if (this.isEmpty) this.sheets.ground.set(picture.frame, "");
    const old = routes === "pending" ? this.routed : undefined;
    this.sheets.oldRoutes.set((old ?? picture).frame, old?.routes ?? "");
    this.marks.set(picture);
    if (first && this.fitted) this.fit();
    this.draw();
  }

  setStyle(rules: string): void {
    if (rules !== this.rules) this.style.replaceSync(rules);
    this.rules = rules;
  }

  /** What the renderer named an element after. */
  targetOf(element: Element | null): Target | undefined {
    const named = element?.closest<SVGElement>("[data-kind]")?.dataset;
    return named && { kind: named.kind as Target["kind"], name: named.name ?? "" };
  }

  pan(by: Pair): void {
    this.view.pan(by);
    this.moved();
  }

  zoom(factor: number, about: Pair = [this.view.width / 2, this.view.height / 2]): void {
    if (!this.picture) return;
    const { frame, deepestZoom } = this.picture;
    // An edit may have left the view beyond a limit, which must not make it jump.
    const now = this.view.camera.scale / frame.scale;
    const [least, most] = [Math.min(LEAST_ZOOM, now), Math.max(deepestZoom, now)];
    this.view.zoom(Math.min(Math.max(now * factor, least), most) * frame.scale, about);
    this.moved();
  }

  readonly zoomIn = (): void => {
    this.zoom(ZOOM_STEP);
  };

  readonly zoomOut = (): void => {
    this.zoom(1 / ZOOM_STEP);
  };

  fit(): void {
    const frame = this.picture?.frame;
    if (frame) this.view.fit(this.isEmpty ? FIRST_VIEW : boxOnPlan(frame, frame), Infinity);
    this.fitted = true;
    this.requestDraw();
  }

  /** Brings the selection to the middle, with some of its surroundings. */
  zoomToSelection(): void {
    const box = this.extent(this.overlay.selected);
    if (!box || !this.picture) return;
    const { frame, deepestZoom } = this.picture;
    const isPoint = box.left === box.right && box.bottom === box.top;
    this.view.fit(
      box,
      isPoint ? Math.max(this.view.camera.scale, 4 * frame.scale) : deepestZoom * frame.scale,
    );
    this.zoom(isPoint ? 1 : 0.6);
  }

  /** Pans to a point if it is out of sight. */
  bringIntoView([x, y]: Pair): void {
    if (this.view.shows([x, y])) return;
    this.view.camera = { ...this.view.camera, x, y };
    this.moved();
  }

  /** Makes a change that resizes the pane, and leaves the plan where it is on the screen. */
  keepStill(change: () => void): void {
    change();
    this.resize("still");
  }

  requestDraw(): void {
    if (this.drawRequested) return;
    this.drawRequested = true;
    requestAnimationFrame(() => {
      this.drawRequested = false;
      this.draw();
    });
  }

  private extent(targets: Target[]): Box | undefined {
    const [[target], outline] = [targets, targets.flatMap((it) => this.site.outline(it))];
    if (outline.length > 0) return boxOf(outline);
    if (!target) return undefined;
    const element = this.element.querySelector<SVGGElement>(
      `:is(#site, #routes) ${selector(target)}`,
    );
    if (!element?.hasChildNodes() || !this.picture) return undefined;
    return boxOnPlan(this.picture.frame, element.getBBox());
  }

  private moved(): void {
    this.fitted = false;
    this.requestDraw();
  }

  private showsAll(): boolean {
    const frame = this.picture?.frame;
    const box = frame && boxOnPlan(frame, frame);
    return (
      !!box && this.view.shows([box.left, box.top]) && this.view.shows([box.right, box.bottom])
    );
  }

  /** The top left corner stays in place, unless that would cut off a plan that was wholly in sight. */
  private resize(plan?: "still"): void {
    const { view } = this;
    const { width, height } = this.element.getBoundingClientRect();
    if (width === 0 || height === 0 || (width === view.width && height === view.height)) return;
    const showedAll = this.showsAll();
    if (this.picture) view.pan([(view.width - width) / 2, (view.height - height) / 2]);
    [view.width, view.height] = [width, height];
    if (!plan && (this.fitted || (showedAll && !this.showsAll()))) this.fit();
    this.draw();
  }

  private draw(): void {
    if (this.picture) this.drawPicture(this.picture);
    this.onDraw();
  }

  private drawPicture(picture: Picture): void {
    const { view, overlay } = this;
    for (const part of [...Object.values(this.sheets), this.marks]) part.draw(view);
    this.grid.draw(view, this.unit);
    overlay.draw(view, this.site);
    this.backdrop.draw(view, picture);
    this.underlay.draw(view, picture);
    const query = overlay.selected.find(({ kind }) => kind === "query");
    const chosen = query && selector(query);
    for (const route of this.sheets.routes.element.querySelectorAll("[data-kind=query]")) {
      route.classList.toggle("chosen", chosen !== undefined && route.matches(chosen));
    }
  }
}

function selector({ kind, name }: Target): string {
  return `[data-kind="${kind}"][data-name="${CSS.escape(name)}"]`;
}
