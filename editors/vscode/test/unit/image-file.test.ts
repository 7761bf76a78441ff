import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { isWithin, readImage } from "../../src/host/image-file";

const home = mkdtempSync(join(tmpdir(), "domc-image-"));
const site = join(home, "site");
const JPEG = Buffer.from("ffd8ffe0", "hex");
mkdirSync(site);
mkdirSync(`${site}2`);
for (const path of ["site/..plan.jpg", "site2/plan.jpg"]) writeFileSync(join(home, path), JPEG);
writeFileSync(join(site, "notes.png"), "no picture");
symlinkSync(join(home, "site2/plan.jpg"), join(site, "link.jpg"));
after(() => {
  rmSync(home, { recursive: true });
});

test("a file is within a folder only if it is so after all links", async () => {
  const folders = [join(home, "gone"), site];
  assert.ok(await isWithin(join(site, "..plan.jpg"), folders));
  assert.ok(!(await isWithin(join(site, "../site2/plan.jpg"), folders)));
  assert.ok(!(await isWithin(join(site, "link.jpg"), folders)));
  assert.ok(await isWithin(join(site, "link.jpg"), [home]));
});

test("only a PNG or a JPEG is read", async () => {
  assert.deepEqual(await readImage(join(site, "..plan.jpg")), new Uint8Array(JPEG));
  for (const name of ["notes.png", "gone.png", "."])
    assert.equal(await readImage(join(site, name)), undefined);
});
