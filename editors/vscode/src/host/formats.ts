/** The files that a domain can be exported as, and the `domc` command that writes each. */

export const FORMATS = {
  "domc.exportSvg": { name: "SVG picture", ending: "svg", command: ["render"] },
  "domc.exportHtml": { name: "Web page", ending: "html", command: ["render"] },
  "domc.exportPng": { name: "PNG picture", ending: "png", command: ["render"] },
  "domc.exportGeoJson": { name: "GeoJSON", ending: "geojson", command: ["export", "--lonlat"] },
} as const;

export type Format = (typeof FORMATS)[keyof typeof FORMATS];

/** `domc render` tells the format by the ending, so a path that lacks it is given one. */
export function withEnding(path: string, { ending }: Format): string {
  return path.toLowerCase().endsWith(`.${ending}`) ? path : `${path}.${ending}`;
}

/** No shell reads these, and neither path can be taken for a flag. */
export function exportArguments(
  { command }: Format,
  domain: string,
  output: string,
  flags: string[],
): string[] {
  return [...command, `--output=${output}`, ...flags, "--", domain];
}
