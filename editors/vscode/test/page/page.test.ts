/** The page that `domc render -o plan.html` writes, in Chromium. `domc` must be on PATH. */

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { type Browser, chromium } from "playwright-core";
import { REPOSITORY } from "../../scripts/bundle";
import { onPath } from "../editor/editor";
import { domc, type Route, Sent, type Setup } from "./sent";

const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };
const sample = (name: string) =>
  readFileSync(join(REPOSITORY, "samples", `${name}.domain`), "utf8");
const CLINIC = sample("clinic");

const home = mkdtempSync(join(tmpdir(), "domc-page-"));
const opened: Sent[] = [];
let browser: Browser;

before(async () => {
  browser = await chromium.launch({
    executablePath: onPath("chromium"),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND"],
  });
});
afterEach(async () => {
  for (const sent of opened.splice(0)) {
    await sent.page.close();
    assert.deepEqual(sent.faults, []);
  }
});
after(async () => {
  await browser.close();
  rmSync(home, { recursive: true, force: true });
});

async function open(setup: Setup): Promise<Sent> {
  const sent = await Sent.open(browser, home, setup);
  opened.push(sent);
  return sent;
}

/** Compares all pairs, or about 2,500 that are spread evenly, and returns their routes. */
async function compare(setup: Setup): Promise<Route[]> {
  const sent = await open(setup);
  const names = sent.nodes.map((node) => node[0]);
  const all = names.flatMap((from) => names.map((to) => [from, to]));
  const stride = Math.ceil(all.length / 2500);
  const pairs = all.filter((_, index) => index % stride === 0);
  const [routes, shown] = [sent.routes(pairs), await sent.typed(pairs)];
  assert.equal(routes.length, pairs.length);
  routes.forEach((route, index) => {
    sent.assertShows(route, shown[index] ?? assert.fail());
  });
  return routes;
}

const hopsOf = (routes: Route[]) => routes.flatMap((route) => route.hops);

for (const [scheme, parts] of [
  ["recursive", ["rho2", "rho3"]],
  ["runs", ["hops"]],
  ["cones", ["hops"]],
] as const) {
  test(`routes by ${scheme} are those of domc route`, async () => {
    const text = domc(["generate", "--nodes", "300", "--seed", "7", "-o", "-"]);
    const routes = await compare({ text, flags: ["--scheme", scheme, "--epsilon", "1"] });
    const used = new Set(hopsOf(routes).flatMap((hop) => hop.table ?? []));
    assert.deepEqual([...used].sort(), parts);
  });

  test(`islands have no route between them by ${scheme}`, async () => {
    const text = `param islands = allow
floor room = rect (0, 0) to (9, 6) repeat 2 by (12, 1)
obstacle desk = polygon [(3, 2), (6, 2.5), (4, 4)] repeat 2 by (12, 1)`;
    const routes = await compare({ text, flags: ["--scheme", scheme] });
    assert.equal(routes.filter((route) => route.reachable).length, routes.length / 2);
  });
}

test("routes in a radio network with spare numbers are those of domc route", async () => {
  const text = `param range = 7\nparam nodes = points\nparam cost = hops\nparam spare = 0.25
param islands = allow
obstacle barn = polygon [(7, 1), (8, 12), (6, 11)]
point node = (0, 0) repeat 6 by (5, 0.1) repeat 4 by (0.2, 5)\npoint far = (60, 0)`;
  const routes = await compare({ text });
  assert.ok(routes.some((route) => route.hops.length > 6));
  assert.ok(routes.some((route) => !route.reachable));
});

test("routes across levels are those of domc route", async () => {
  const links = new Set(hopsOf(await compare({ text: CLINIC })).flatMap((hop) => hop.link ?? []));
  assert.deepEqual([...links].sort(), ["chute", "lift", "pharmacy_door", "stairs"]);
});

test("two clicks on two levels show their route", async () => {
  const sent = await open({ text: CLINIC });
  const { page } = sent;
  await sent.click("entrance");
  assert.equal(await sent.status(), "Now choose the other end.");
  await sent.click("bed_2");
  const [route = assert.fail()] = sent.routes([["entrance", "bed_2"]]);
  sent.assertShows(route, { status: await sent.status(), steps: await sent.steps() });
  await sent.view();
  const onWards = route.hops.filter((hop) => hop.level === "wards").length;
  assert.equal(await page.locator("#route .route").count(), onWards - 1);
  assert.equal(await page.textContent("#ends text"), "from main");

  await page.click("#itinerary summary");
  await page.click("#steps button >> nth=0");
  assert.equal(await page.inputValue("#level"), "main");
  await page.fill("#to", "bed_9");
  await page.press("#to", "Enter");
  assert.equal(await sent.status(), "No node is called bed_9.");
});

test("a node answers to each of its names", async () => {
  const text = `floor room = rect (0, 0) to (9, 6)
floor stage = rect (0, 0) to (2, 2)
point a = (3, 4)`;
  const [shown] = await (await open({ text })).typed([["stage[0]", "a"]]);
  assert.deepEqual(shown, { status: "stage[0] → a · length 5 · 1 hop", steps: ["room[0]", "a"] });
});

test("levels and queries are switched", async () => {
  const sent = await open({ text: CLINIC });
  const { page } = sent;
  const visible = async (kind: string) => {
    await sent.view();
    const names = await page
      .locator(`#view [data-kind="${kind}"]:visible`)
      .evaluateAll((all) => all.map((it) => it.getAttribute("data-name")));
    return [...new Set(names)].sort();
  };
  assert.deepEqual(await visible("query"), ["night", "visit", "wheelchair"]);
  await page.selectOption("#query", "wheelchair");
  assert.deepEqual(await visible("query"), ["wheelchair"]);
  assert.match(await sent.status(), /^entrance → bed_2 · length .* by lift$/);
  assert.ok((await visible("obstacle")).includes("desk"));
  await page.selectOption("#level", "wards");
  assert.deepEqual(await visible("query"), ["wheelchair"]);
  const shapes = await visible("obstacle");
  assert.ok(shapes.includes("partition") && !shapes.includes("desk"));
  await page.selectOption("#query", "No query");
  assert.deepEqual(await visible("query"), []);
});

test("what is under the pointer is named", async () => {
  const sent = await open({ text: CLINIC });
  for (const [x, y, name] of [
    [11, 8, "desk"],
    [27, 15, "medicines (27, 15)"],
    [16, 17, "hall"],
  ] as const) {
    await sent.page.mouse.move(...(await sent.pixel(x, y)));
    assert.equal(await sent.page.textContent("#tip"), name);
  }
});

function assertNear(actual: number[], expected: number[]): void {
  const isNear = actual.every((value, index) => Math.abs(value - (expected[index] ?? NaN)) < 0.01);
  assert.ok(isNear, `${actual.join()} is not ${expected.join()}`);
}

test("the mouse, the wheel and the keys pan and zoom", async () => {
  const sent = await open({ text: CLINIC });
  const { mouse, keyboard } = sent.page;
  const start = await sent.view();
  const shift = async () => {
    const { x, y, zoom } = await sent.view();
    return [x - start.x, y - start.y, zoom / start.zoom];
  };
  const [x, y] = await sent.pixel(1, 9);
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + 50, y + 30, { steps: 3 });
  await mouse.up();
  assertNear(await shift(), [50, 30, 1]);
  assert.equal(await sent.page.inputValue("#from"), "", "a drag is no click");
  await keyboard.press("ArrowRight");
  assertNear(await shift(), [-10, 30, 1]);
  await keyboard.press("+");
  assertNear((await shift()).slice(2), [1.5]);
  await keyboard.press("0");
  assertNear(await shift(), [0, 0, 1]);

  await mouse.move(400, 300);
  await mouse.wheel(0, -300);
  await sent.page.waitForFunction(
    (zoom) => (document.querySelector<SVGGElement>("#plan")?.getCTM()?.a ?? 0) > zoom * 1.5,
    start.zoom,
  );
  assertNear(await shift(), [start.x - 400, start.y - 300, 2]);
  await keyboard.press("PageUp");
  assert.equal(await sent.page.inputValue("#level"), "wards");
});

test("on a phone it fits, and takes taps, drags and pinches", async () => {
  const sent = await open({ text: CLINIC, device: PHONE });
  const { page } = sent;
  const overhangs = await page
    .locator("h1, select, input, button:visible, #plan")
    .evaluateAll((all) => all.filter((it) => it.getBoundingClientRect().right > 375).length);
  assert.equal(overhangs, 0);
  for (const name of ["entrance", "medicines"]) {
    const [x, y] = await sent.pixel(sent.node(name)[1], sent.node(name)[2]);
    await page.touchscreen.tap(x + 8, y - 6);
  }
  assert.match(await sent.status(), /^entrance → medicines · .* by pharmacy_door$/);

  const session = await page.context().newCDPSession(page);
  const gesture = async (...moments: number[][][]) => {
    for (const [index, fingers] of [...moments, []].entries()) {
      const type = index === 0 ? "touchStart" : fingers.length > 0 ? "touchMove" : "touchEnd";
      const touchPoints = fingers.map(([x = 0, y = 0], id) => ({ x, y, id }));
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    const { x, y, zoom } = await sent.view();
    return [x, y, zoom];
  };
  const { x, y, zoom } = await sent.view();
  assertNear(await gesture([[100, 200]], [[140, 260]]), [x + 40, y + 60, zoom]);
  const fingers = (apart: number) => [-1, 1].map((side) => [200 + side * apart, 300]);
  const pinched = [200 + 3 * (x + 40 - 200), 300 + 3 * (y + 60 - 300), 3 * zoom];
  assertNear(await gesture(fingers(30), fingers(60), fingers(90)), pinched);
  assert.equal(await page.inputValue("#to"), "medicines", "a gesture is no tap");
});

test("lengths have the site's unit, where it is known", async () => {
  const text = 'crs "EPSG:4326" origin (4, 52)\npoint a = (0, 0)\npoint b = (3, 4)';
  const sent = await open({ name: "yard", text });
  await sent.click("a");
  await sent.click("b");
  assert.equal(await sent.status(), "a → b · length 5 m · 1 hop");
  assert.match((await sent.page.textContent("#scale")) ?? "", /^[\d.]+ m$/);
});

test("users' text stays text", async () => {
  const name = "<!--<script>&amp;<img src=x>'$&";
  // A warning quotes the name of the row without coordinates.
  const row = "</script><!--<script>";
  const table = `name,x,y\n${row},,\n門,1000,1000\ngröße,1003,1004\n`;
  const sent = await open({
    name,
    text: 'map m = "m.csv"',
    files: { "m.csv": Buffer.from(table) },
  });
  assert.equal(await sent.page.title(), name);
  assert.equal(await sent.page.textContent("h1"), name);
  assert.ok((await sent.page.textContent("#legend"))?.includes(row));
  assert.equal(await sent.page.locator("script").count(), 3);
  await sent.click("m.門");
  await sent.click("m.größe");
  assert.equal(await sent.status(), "m.門 → m.größe · length 5 · 1 hop");
});

test("an image is in the page, and the policy lets no other script run", async () => {
  const text = `${CLINIC}image "plan.png" from (0, 0) to (9, 9)`;
  const files = { "plan.png": readFileSync(join(REPOSITORY, "tests/maps/alpha.png")) };
  const sent = await open({ text, files });
  await sent.page.locator("#plan image").evaluate((it: HTMLImageElement) => it.decode());
  assert.deepEqual(sent.faults, []);
  await Promise.all([
    sent.page.waitForEvent("console"),
    sent.page.evaluate(() => {
      const script = document.createElement("script");
      script.textContent = "document.title = 'ran'";
      document.body.append(script);
    }),
  ]);
  assert.equal(await sent.page.title(), "plan");
  assert.match(sent.faults.splice(0).join(), /Content Security Policy/);
});

test("a site with errors is shown without routes", async () => {
  const text = "obstacle a = rect (0, 0) to (4, 4)\nobstacle b = rect (2, 2) to (6, 6)";
  const sent = await open({ text });
  assert.match(await sent.status(), /no tables/);
  assert.equal(await sent.page.isVisible("#from"), false);
  await sent.page.mouse.move(...(await sent.pixel(3.5, 2.5)));
  assert.match((await sent.page.textContent("#tip")) ?? "", /^obstacles-meet: `a` and `b` meet/);
});

test("a route says where it takes a closed link, also off the one level shown", async () => {
  const renderFlags = ["--close", "stairs", "--on", "main"];
  const [shown] = await (await open({ text: CLINIC, renderFlags })).typed([["foot", "head"]]);
  assert.deepEqual(shown?.steps, ["foot, then by stairs (closed) · main", "head · wards"]);
});
