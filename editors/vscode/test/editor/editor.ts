/** A real VS Code in a browser, with the packaged extension installed and a folder of its own. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { EXTENSION, REPOSITORY } from "../../scripts/bundle";

/** Every wait is for a condition, so this only bounds how long a failure takes to show. */
export const PATIENCE = Number(process.env.DOMC_PATIENCE ?? 120) * 1000;

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.colorTheme": "Default Dark Modern",
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.autoUpdate": false,
  "extensions.autoCheckUpdates": false,
  "security.workspace.trust.startupPrompt": "never",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  // They would be mixed into the text that the tests read.
  "editor.inlayHints.enabled": "off",
};

export interface Setup {
  trust: "trusted" | "untrusted";
  /** Files to put beside the samples, by path. */
  files?: Record<string, string>;
  /**
   * The user's settings. To VS Code this is a remote window, where they cannot hold a setting of
   * the machine, such as `domc.server.path`: put that in `.vscode/settings.json`.
   */
  settings?: Record<string, unknown>;
  deviceScaleFactor?: number;
}

export class Editor {
  private readonly home = mkdtempSync(join(tmpdir(), "domc-editor-"));
  readonly folder = join(this.home, "samples");
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  async start(setup: Setup): Promise<Page> {
    cpSync(join(REPOSITORY, "samples"), this.folder, {
      recursive: true,
      filter: (path) => !path.endsWith(".routes"),
    });
    for (const [path, text] of Object.entries(setup.files ?? {}))
      write(join(this.folder, path), text);
    write(
      join(this.home, "data/User/settings.json"),
      JSON.stringify({ ...SETTINGS, ...setup.settings }),
    );
    write(join(this.home, "config.yaml"), "auth: none\n");
    const address = await this.serve(setup);

    this.browser = await chromium.launch({
      executablePath: onPath("chromium"),
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const { deviceScaleFactor } = setup;
    const page = await this.browser.newPage({
      viewport: { width: 1500, height: 900 },
      deviceScaleFactor,
    });
    page.setDefaultTimeout(PATIENCE);
    await page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    return page;
  }

  /** Halts everything behind the browser, the language server included, for good. */
  freeze(): void {
    process.kill(-(this.server?.pid ?? assert.fail("not started")), "SIGSTOP");
  }

  /** Halts the language server alone for a while, as a large file would. */
  async withoutServer(meanwhile: () => Promise<void>): Promise<void> {
    const servers = domcsIn(this.server?.pid ?? assert.fail("not started"));
    assert.notDeepEqual(servers, []);
    for (const server of servers) process.kill(server, "SIGSTOP");
    try {
      await meanwhile();
    } finally {
      for (const server of servers) process.kill(server, "SIGCONT");
    }
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid !== undefined && this.server.exitCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  /** Installs the extension, starts code-server, and returns its address. */
  private serve({ trust }: Setup): Promise<string> {
    const env = { ...process.env, HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    const common = [
      process.env.CODE_SERVER ?? assert.fail("CODE_SERVER is not set: see .ci/steps/50-editors.sh"),
      `--config=${join(this.home, "config.yaml")}`,
      `--user-data-dir=${join(this.home, "data")}`,
      `--extensions-dir=${join(this.home, "extensions")}`,
    ];
    execFileSync(
      process.execPath,
      [...common, "--install-extension", join(EXTENSION, "domc.vsix")],
      { env, stdio: "pipe" },
    );

    const flags = [
      "--bind-addr=127.0.0.1:0",
      "--disable-telemetry",
      "--disable-update-check",
      "--disable-proxy",
    ];
    if (trust === "trusted") flags.push("--disable-workspace-trust");
    const server = spawn(process.execPath, [...common, ...flags], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    this.server = server;
    return new Promise((resolve, reject) => {
      let output = "";
      server.stdout.on("data", (chunk: Buffer) => {
        output += chunk.toString();
        const address = /listening on (http:\S+)\s/.exec(output)?.[1];
        if (address) resolve(address);
      });
      server.on("exit", () => {
        reject(new Error(`code-server ended:\n${output}`));
      });
    });
  }
}

/** The processes named `domc` in a process group. */
function domcsIn(group: number): number[] {
  const isOne = (id: string) => {
    try {
      return (
        /^\d+ \(domc\) \S \d+ (\d+) /.exec(readFileSync(`/proc/${id}/stat`, "utf8"))?.[1] ===
        String(group)
      );
    } catch {
      // It has ended since it was listed.
      return false;
    }
  };
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && isOne(name))
    .map(Number);
}

function write(path: string, text: string): void {
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

export function onPath(program: string): string {
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
  return places.find((place) => existsSync(place)) ?? assert.fail(`${program} is not on PATH`);
}
