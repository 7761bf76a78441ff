import assert from "node:assert/strict";
import { test } from "node:test";
import { exportArguments, FORMATS, withEnding } from "../../src/host/formats";

test("an export passes paths as they are, and gives a picture its ending", () => {
  assert.deepEqual(
    exportArguments(FORMATS["domc.exportGeoJson"], "-a $(b).domain", "--c.geojson", ["--confine"]),
    ["export", "--lonlat", "--output=--c.geojson", "--confine", "--", "-a $(b).domain"],
  );
  const named = ["plan", "plan.PNG", "plan.domain"].map((it) =>
    withEnding(it, FORMATS["domc.exportPng"]),
  );
  assert.deepEqual(named, ["plan.png", "plan.PNG", "plan.domain.png"]);
});
