import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { coalesce } from "../../src/host/coalesce";

test("calls made during a run lead to one more, also after a failure", async () => {
  const errors: unknown[] = [];
  let runs = 0;
  const call = coalesce(
    () => (++runs === 1 ? Promise.reject(new Error("first")) : Promise.resolve()),
    (error) => errors.push(error),
  );
  for (let times = 0; times < 5; times++) call();
  await setImmediate();
  assert.deepEqual([runs, errors.length], [2, 1]);
});
