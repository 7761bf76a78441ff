/** The file behind a domain's `image`. The text chooses its path, so it must lie in an allowed folder. */

import { readFile, realpath, stat } from "node:fs/promises";
import { isAbsolute, relative, sep } from "node:path";

/** As in `domc` itself, which warns of a file that is missing, larger or of another kind. */
const MOST_BYTES = 32 << 20;
const SIGNATURES = ["89504e470d0a1a0a", "ffd8ff"];

/** Whether a file lies in one of the folders, once all links are followed. */
export async function isWithin(file: string, folders: string[]): Promise<boolean> {
  const real = await realpath(file);
  const paths = await Promise.all(folders.map((folder) => realpath(folder).catch(() => undefined)));
  return paths.some((folder) => {
    const path = folder === undefined ? ".." : relative(folder, real);
    return !isAbsolute(path) && path.split(sep)[0] !== "..";
  });
}

/** Changes whenever the file does, and is empty while there is none. */
export async function stampOf(file: string): Promise<string> {
  const found = await stat(file).catch(() => undefined);
  return found ? `${file} ${found.size} ${found.mtimeMs}` : "";
}

/** The contents of a PNG or a JPEG, and nothing of any other file. */
export async function readImage(file: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  try {
    const found = await stat(file);
    if (!found.isFile() || found.size > MOST_BYTES) return undefined;
    const bytes = await readFile(file);
    const start = bytes.toString("hex", 0, 8);
    return SIGNATURES.some((it) => start.startsWith(it)) ? new Uint8Array(bytes) : undefined;
  } catch {
    return undefined;
  }
}
