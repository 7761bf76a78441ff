/**
 * Packages domc.vsix for this platform, with the server inside.
 *
 *   npm run package                      builds a release server with cargo
 *   npm run package -- --server PROGRAM  takes one that is already built
 */

import { createVSIX } from "@vscode/vsce";
import { execFileSync } from "node:child_process";
import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { PROGRAM_NAME } from "../src/host/program";
import { bundle, DIST, EXTENSION, REPOSITORY } from "./bundle";

function buildServer(): string {
  const cargo = (...args: string[]) =>
    execFileSync("cargo", args, {
      cwd: REPOSITORY,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    });
  cargo("build", "--release", "--locked", "--package", "domc");
  const metadata = JSON.parse(cargo("metadata", "--no-deps", "--format-version=1")) as {
    target_directory: string;
  };
  return join(metadata.target_directory, "release", PROGRAM_NAME);
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { server: { type: "string" } } });
  const server = values.server ?? buildServer();
  await bundle();
  await copyFile(server, join(DIST, PROGRAM_NAME));
  await createVSIX({
    cwd: EXTENSION,
    packagePath: join(EXTENSION, "domc.vsix"),
    target: `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}

void main();
