/** Finding the domc program. */

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";

export const PROGRAM_NAME = process.platform === "win32" ? "domc.exe" : "domc";

export interface Places {
  /** The value of `domc.server.path` in the user's own settings, and with the folder's on top. */
  setting: { own: string; merged: string };
  /** The copy inside the extension. */
  bundled: string;
  /** The value of `PATH`. */
  searchPath: string;
  /** Whether the user trusts what is open. */
  trusted: boolean;
  folder: string | undefined;
}

export type Found = { program: string } | { problem: string };

/** The program that the setting names, or else the bundled one, or else the one on `PATH`. */
export function findProgram(places: Places): Found {
  // The manifest's limits on a setting can take effect after we start, so they are not relied on.
  const setting = (places.trusted ? places.setting.merged : places.setting.own).trim();
  const candidates = setting ? named(setting, places) : [places.bundled, ...named("domc", places)];
  const program = candidates.find(isProgram);
  if (program) return { program };
  return {
    problem: setting
      ? "The setting domc.server.path names no program. Give the full path of domc, or clear the setting."
      : "The domc program was not found. Install it (cargo install --locked --path crates/domc, in its repository), or give its path in the setting domc.server.path.",
  };
}

function named(name: string, { searchPath, trusted, folder }: Places): string[] {
  if (isAbsolute(name)) return [name];
  if (/^~[/\\]/.test(name)) return [join(homedir(), name.slice(2))];
  if (basename(name) !== name) return trusted && folder ? [join(folder, name)] : [];
  // A relative entry of PATH would let whichever folder is open supply the program.
  const entries = searchPath.split(delimiter).filter((entry) => isAbsolute(entry));
  return entries.map((entry) => join(entry, name === "domc" ? PROGRAM_NAME : name));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
