import assert from "node:assert/strict";
import { test } from "node:test";
import { History } from "../../src/host/history";

test("a picture may lag behind the preview's own edits, but not behind typing", () => {
  const history = new History();
  assert.deepEqual([history.allows(1, 1), history.allows(1, 2)], [true, false]);
  history.record(2, 3);
  history.record(3, 4);
  assert.deepEqual(
    [1, 2, 3].map((picture) => history.allows(picture, 4)),
    [false, true, true],
  );
  assert.equal(history.allows(4, 5), false);
  history.record(5, 6);
  assert.deepEqual(
    [4, 5].map((picture) => history.allows(picture, 6)),
    [false, true],
  );
});
