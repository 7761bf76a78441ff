/** What the language server sends and takes beyond standard LSP: see docs/protocol.md. */

export type Pair = readonly [x: number, y: number];

/** A range of the text, as in LSP. */
export type Range = Record<"start" | "end", { line: number; character: number }>;

/** Something that is both in the text and in the picture. */
export interface Target {
  kind: "obstacle" | "node" | "query" | "link" | "problem";
  name: string;
}

/** The two ends of a route. Each is a node's name, or a position such as `(3, 4) on upper`. */
export interface Ends {
  from: string;
  to: string;
}

export type Layer = "faces" | "separators" | "centres" | "table-sizes" | "load" | "source";

/** What to draw. */
export interface Options {
  theme: "light" | "dark";
  layers: Layer[];
  /** Of the separator tree. */
  level: number;
  /** The level of the site. */
  on?: string;
  /** The links that routes must not take. */
  closed?: string[];
  seenFrom?: string;
  route?: Ends;
  /** The key of the `Source` that the client has. */
  knownSource?: string;
}

/** Where the plan lies in the domain: its top left corner, its pixels a unit, its size in pixels. */
export interface Frame {
  left: number;
  top: number;
  scale: number;
  width: number;
  height: number;
  /** Whether `top` is the least y. An older server leaves it out. */
  yDown?: boolean;
}

/** A glyph pinned to a pixel of the plan, which shows from one zoom until another. */
export type Mark = readonly [
  x: number,
  y: number,
  glyph: number,
  from: number,
  until: number | null,
];

export interface Place {
  name: string;
  at: Pair;
}

export type Role = "obstacle" | "floor" | "wall" | "opening";

/** As a target, a shape of any role has the kind "obstacle". */
export interface Shape {
  name: string;
  role?: Role;
  vertices: Pair[];
  /** The nodes that are named after it, but lie on none of its vertices. */
  corners?: Place[];
  /** Whether it is a `rect`, and whether a `circle`. */
  rect?: boolean;
  round?: boolean;
  /** Whether it comes from a map, and so cannot be changed here. */
  linked?: boolean;
  /** A wall's middle. Each point has the name of a vertex beside it, which moves it. */
  line?: { width: number; points: Place[] };
}

/** One stop of a link. It is `typed` if the link gives its position, and does not name a point. */
export interface Stop extends Place {
  level: string;
  typed: boolean;
}

export interface Link {
  name: string;
  closed: boolean;
  stops: Stop[];
}

export interface LegendRow {
  /** SVG, 28 by 16 pixels round its origin. */
  swatch: string;
  title: string;
  detail: string;
  target: Target | null;
  ends: Ends | null;
  /** The colours of a scale. Each swatch is SVG, 16 by 16 pixels round its origin. */
  bands?: { swatch: string; label: string }[];
}

/** A packet's stay at one node, and the table entry that sent it on. */
export interface Step {
  node: string;
  at: Pair;
  reason: string;
  level?: string | null;
}

/** The route that `Options.route` asked for. It has no steps until the tables are built. */
export interface Itinerary extends Ends {
  summary: string;
  steps: Step[];
}

/** One layer of a linked map, and the option that takes it, if one does. */
export interface MapLayer {
  name: string;
  count: number;
  likely: "wall" | "furniture" | "floor" | "door" | "other";
  taken: "layer" | "floor" | null;
}

/** A `map` statement. It has no size while it cannot be read. */
export interface LinkedMap {
  name: string;
  path: string;
  layers: MapLayer[];
  size: Pair | null;
  sizeUnit: "metre" | "foot" | null;
  isDrawing: boolean;
  hasDoors: boolean;
  /** The values of those options, if the statement has them. */
  unit: string | null;
  doors: string | null;
}

/** What linked maps show beneath the plan: SVG, and its transform to the plan's pixels. */
export interface Source {
  key: string;
  transform: string;
  /** It is left out if `key` is the `knownSource`. */
  markup?: string;
}

export interface Picture {
  style: string;
  frame: Frame;
  /** These three are SVG in the plan's pixels, from the bottom up. */
  ground: string;
  site: string;
  routes: string;
  /** SVG in screen pixels. */
  glyphs: string[];
  marks: Mark[];
  deepestZoom: number;
  obstacles: Shape[];
  points: Place[];
  legend: LegendRow[];
  itinerary: Itinerary | null;
  /** How many levels the separator tree has, if that layer is on. */
  levels: number;
  /** The file that belongs between `ground` and `site`, and its least and greatest corner. */
  image?: { path: string; from: Pair; to: Pair } | null;
  clearance?: number;
  maps?: LinkedMap[];
  source?: Source | null;
  /** The level that is drawn, and all levels in order. */
  on?: string | null;
  levelNames?: string[];
  /** The links of all levels. */
  links?: Link[];
}

export type State = "broken" | "invalid" | "building" | "ready";

/** How the tables are made. The figures are there once they are built. */
export interface Tables {
  scheme: string;
  maxStretch?: number;
  stretchBound?: number;
  entriesMean?: number;
  bytesMax?: number;
}

export interface PictureResult {
  version: number;
  state: State;
  /** The first error, and where it is. */
  message?: string | null;
  range?: Range | null;
  /** The titles of that error's fixes. */
  fixes?: string[];
  tables?: Tables;
  /** The symbol of the domain's unit, if a map or the `crs` tells it. */
  unit?: string;
  picture: Picture;
}

export type Figure =
  | { kind: "rect"; from: Pair; to: Pair }
  | { kind: "polygon"; points: Pair[] }
  | { kind: "circle"; centre: Pair; radius: number }
  | { kind: "line"; points: Pair[]; width: number };

/** One edit of the text, and one step of undo. */
export type Action =
  | { do: "add"; role: Role; figure: Figure }
  | { do: "addPoint"; at: Pair }
  | { do: "move" | "duplicate"; targets: Target[]; by: Pair }
  | { do: "rotate"; targets: Target[]; degrees: number }
  | { do: "delete"; targets: Target[] }
  | { do: "addVertex"; shape: string; at: Pair }
  | { do: "setParam"; name: string; value: string }
  | { do: "placeImage"; path: string; from: Pair; to: Pair }
  | { do: "scaleImage"; from: Pair; to: Pair; length: number }
  | { do: "deleteImage" }
  | { do: "setMapOptions"; map: string; options: Record<string, string[]> }
  | { do: "addMap"; path: string }
  | { do: "addLevel"; name: string }
  | { do: "addLink"; stops: string[]; stem?: string; oneWay?: boolean; cost?: number }
  | ({ do: "addQuery" } & Ends)
  | ({ do: "reroute"; query: string } & Partial<Ends>)
  | { do: "paste"; text: string; at: Pair; step: number }
  | { do: "fix"; title: string };

/** What an action would lead to, or why it cannot be done. */
export type Trial =
  | {
      problems: { severity: string; code: string; message: string }[];
      along?: "x" | "y";
      carried?: Target[];
    }
  | { locked: string };

export interface Status {
  uri: string;
  version: number;
  state: State;
  nodes: number;
  obstacles: number;
  scheme: string;
  entriesMean?: number | null;
}
