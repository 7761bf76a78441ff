/** What `domc new` can start from. */

export const TEMPLATES = [
  { name: "room", title: "Room", detail: "A robot among shelves, with a wall and a door" },
  { name: "sensors", title: "Sensors", detail: "Sensors among buildings, and a gateway" },
  { name: "game", title: "Game", detail: "A level in pixels, with y downward" },
  { name: "paper", title: "Paper", detail: "Convex obstacles, for the recursive scheme" },
] as const;

export type Template = (typeof TEMPLATES)[number]["name"];
