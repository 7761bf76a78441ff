import assert from "node:assert/strict";
import { test } from "node:test";
import { readSettings } from "../../src/host/settings";

const configuration = (own: Record<string, unknown>, folder: Record<string, unknown>) => ({
  get: (key: string) => folder[key] ?? own[key],
  inspect: (key: string) => ({ globalValue: own[key] }),
});

test("only a trusted folder's settings count", () => {
  const both = configuration({ path: "/own" }, { path: "/folder", memory: "8G" });
  assert.deepEqual(readSettings(both, true), { path: "/folder", flags: ["--memory=8G"] });
  assert.deepEqual(readSettings(both, false), { path: "/own", flags: [] });
});

test("a setting that is not text counts as empty", () => {
  const odd = configuration({ path: null, memory: ["8G"] }, {});
  assert.deepEqual(readSettings(odd, true), { path: "", flags: [] });
});

test("a size that the server would refuse is passed over, with a warning", () => {
  const read = (memory: unknown) => readSettings(configuration({ memory }, {}), true);
  assert.deepEqual(read("0.5 GiB").flags, ["--memory=0.5 GiB"]);
  for (const memory of ["lots", "1.2.3G", "0G", "0.0G", 4096]) {
    assert.deepEqual(read(memory).flags, []);
    assert.match(read(memory).warning ?? "", /domc\.server\.memory/);
  }
});
