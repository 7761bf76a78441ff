/** The settings that decide what is run. */

/** The part of VS Code's `WorkspaceConfiguration` that is read here. */
export interface Configuration {
  get(key: string): unknown;
  inspect(key: string): { globalValue?: unknown } | undefined;
}

export interface Settings {
  path: string;
  /** What every command that builds tables is given. */
  flags: string[];
}

/**
 * An untrusted folder has no say. The manifest tells VS Code so too, but its limits on a setting can
 * take effect after the extension has started.
 */
export function readSettings(configuration: Configuration, isTrusted: boolean): Settings {
  const read = (key: string): string => {
    const value = isTrusted ? configuration.get(key) : configuration.inspect(key)?.globalValue;
    return typeof value === "string" ? value.trim() : "";
  };
  const memory = read("memory");
  return { path: read("path"), flags: memory ? [`--memory=${memory}`] : [] };
}
