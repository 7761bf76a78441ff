/** Round numbers, for the grid and for drags. */

/** The step of the coordinate grid. */
export const RESOLUTION = 1e-6;

/** The least of 1, 2 and 5 times a power of ten that is at least `length`. */
export function roundStep(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return ([1, 2, 5].find((k) => k * power >= length) ?? 10) * power;
}

/** The nearest multiple of `step`, on the coordinate grid and free of float noise. */
export function snap(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toFixed(6)) + 0;
}

/** A typed length of 0 or more. Its decimals may follow a comma, unless that could mark thousands. */
export function parseNumber(text: string): number | undefined {
  const isPlain = /^\s*(\d+[.,]?\d*|[.,]\d+)\s*$/.test(text) && !/[1-9]\d*,\d{3}\s*$/.test(text);
  return isPlain ? Number(text.replace(",", ".")) : undefined;
}

/** A length with the symbol of its unit, if that is known. */
export function withUnit(length: number, unit: string | undefined): string {
  return unit ? `${length} ${unit}` : String(length);
}
