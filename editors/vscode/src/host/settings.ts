/** The settings that decide what is run. */

/** The part of VS Code's `WorkspaceConfiguration` that is read here. */
export interface Configuration {
  get(key: string): unknown;
  inspect(key: string): { globalValue?: unknown } | undefined;
}

/** A number above 0, with a unit. */
const SIZE = /^(?=[\d.]*[1-9])\d{1,9}(\.\d+)? ?[KMGT](i?B)?$/i;

export interface Settings {
  path: string;
  /** What every command that builds tables is given. */
  flags: string[];
  /** What to tell the user of a setting that is passed over. */
  warning?: string;
}

/**
 * An untrusted folder has no say. The manifest tells VS Code so too, but its limits on a setting can
 * take effect after the extension has started.
 */
export function readSettings(configuration: Configuration, isTrusted: boolean): Settings {
  const read = (key: string): string => {
    const value = isTrusted ? configuration.get(key) : configuration.inspect(key)?.globalValue;
    return typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  };
  const [path, memory] = [read("path"), read("memory")];
  if (!memory) return { path, flags: [] };
  if (SIZE.test(memory)) return { path, flags: [`--memory=${memory}`] };
  const warning = "The setting domc.server.memory is ignored. Give a size such as 512M or 8G.";
  return { path, flags: [], warning };
}
