import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { after, test } from "node:test";
import { findProgram, type Places, PROGRAM_NAME } from "../../src/host/program";

const root = mkdtempSync(join(tmpdir(), "domc-program-"));
after(() => {
  rmSync(root, { recursive: true });
});

function install(folder: string): string {
  const program = join(root, folder, PROGRAM_NAME);
  mkdirSync(join(root, folder));
  writeFileSync(program, "", { mode: 0o755 });
  return program;
}

const [bundled, onPath, inFolder] = [install("extension"), install("bin"), install("project")];
const find = (places: Partial<Places>) =>
  findProgram({
    setting: "",
    bundled,
    searchPath: join(root, "bin"),
    trustedFolder: root,
    ...places,
  });

test("the setting comes first, then the bundled program, then PATH", () => {
  assert.deepEqual(find({ setting: inFolder }), { program: inFolder });
  assert.deepEqual(find({ setting: "domc" }), { program: onPath });
  assert.deepEqual(find({}), { program: bundled });
  assert.deepEqual(find({ bundled: join(root, "gone") }), { program: onPath });
});

test("a setting that names no program is reported, not passed over", () => {
  assert.match(JSON.stringify(find({ setting: root })), /problem.*clear the setting/);
});

test("a relative path counts only in a trusted folder", () => {
  const setting = join("project", PROGRAM_NAME);
  assert.deepEqual(find({ setting }), { program: inFolder });
  assert.ok("problem" in find({ setting, trustedFolder: undefined }));
});

test("a relative entry of PATH is ignored, and the message says how to install", () => {
  const searchPath = relative(process.cwd(), join(root, "project"));
  assert.match(JSON.stringify(find({ bundled: "", searchPath })), /problem.*cargo install/);
});
