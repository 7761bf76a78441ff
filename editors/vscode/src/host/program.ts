/** Finding the domc program. */

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";

export const PROGRAM_NAME = process.platform === "win32" ? "domc.exe" : "domc";

export interface Places {
  /** The value of `domc.server.path`. */
  setting: string;
  /** The copy inside the extension. */
  bundled: string;
  /** The value of `PATH`. */
  searchPath: string;
  /** The open folder, only if the user trusts it. */
  trustedFolder: string | undefined;
}

export type Found = { program: string } | { problem: string };

/** The program that the setting names, or else the bundled one, or else the one on `PATH`. */
export function findProgram(places: Places): Found {
  const { setting } = places;
  const candidates = setting ? named(setting, places) : [places.bundled, ...named("domc", places)];
  const program = candidates.find(isProgram);
  if (program) return { program };
  return {
    problem: setting
      ? "The setting domc.server.path names no program. Give the full path of domc, or clear the setting."
      : "The domc program was not found. Install it (cargo install --locked --path crates/domc, in its repository), or give its path in the setting domc.server.path.",
  };
}

function named(name: string, { searchPath, trustedFolder }: Places): string[] {
  if (isAbsolute(name)) return [name];
  if (/^~[/\\]/.test(name)) return [join(homedir(), name.slice(2))];
  if (basename(name) !== name) return trustedFolder ? [join(trustedFolder, name)] : [];
  // A relative entry of PATH would let whichever folder is open supply the program.
  const folders = searchPath.split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name === "domc" ? PROGRAM_NAME : name));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
