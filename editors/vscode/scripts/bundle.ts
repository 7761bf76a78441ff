/** Fills dist/ with all that the extension runs, but for the server. */

import { build } from "esbuild";
import { copyFile, rm } from "node:fs/promises";
import { join } from "node:path";

export const EXTENSION = join(__dirname, "..");
export const REPOSITORY = join(EXTENSION, "..", "..");
export const DIST = join(EXTENSION, "dist");

export async function bundle(): Promise<void> {
  const common = { absWorkingDir: EXTENSION, bundle: true, minify: true, target: "es2022" };
  await rm(DIST, { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: ["src/host/extension.ts"],
    outdir: DIST,
    platform: "node",
    external: ["vscode"],
  });
  await build({
    ...common,
    entryPoints: ["src/webview/main.ts", "src/webview/style.css"],
    outdir: join(DIST, "webview"),
  });
  const grammar = "domain.tmLanguage.json";
  await copyFile(join(REPOSITORY, "grammar", grammar), join(DIST, grammar));
}
