// From a dropped capture to a verdict: its channels, its crop, and a long one's way through the page.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { browserTest, db, eventually, file, fileUrl, near, scratch } from "./support.mjs";

const SAMPLE_HZ = 4e6;
const TONE_HZ = 1e6;
/** Class B's average limit at the tone. */
const LIMIT_DBUV = 46;
/** Enough for more than one slice of reading, and more than one piece of storage. */
const LONG_SECONDS = 0.15;

/** Each channel gives its peak volts at a time. */
function capture(channels, seconds = 0.025) {
  const rows = Array.from({ length: seconds * SAMPLE_HZ }, (_, index) => {
    const time = index / SAMPLE_HZ;
    // Off the sample rate's quarter, so that the samples take many values.
    const wave = Math.sin(2 * Math.PI * (TONE_HZ + 1013) * time);
    return [time.toFixed(8), ...Object.values(channels).map((peak) => (peak(time) * wave).toFixed(7))].join();
  });
  return `Time (s),${Object.keys(channels).join()}\n${rows.join("\n")}\n`;
}

const STEADY = { "CH1 (V)": () => 0.01, "CH2 (V)": () => 0.002 };
/** Ten times as high for its first 3 ms. */
const STARTING = { "V(lisn_n)": () => 0.002, "V(lisn_l)": (time) => (time < 0.003 ? 0.1 : 0.01) };
const MARGIN_DB = LIMIT_DBUV - db(0.01e6 / Math.SQRT2);

const drop = (app, ...files) => app.transfer("drop", app.page.locator(".filterfit"), files);
const measured = async (app) => (await app.saved()).converter.measured;
const chosen = (field) => field.evaluate((select) => select.selectedOptions[0].label);

/** With plain wires for a filter, the margin is that of the capture itself. */
const withNoFilter = (app) =>
  app.open({ format: 2, converter: { measured: { kind: "offline" } }, filters: [{ circuit: [] }] });

function showsToneMargin(app) {
  return eventually(async () => {
    const [, size] = /ails by (?:at least |about )?([\d.]+) dB/.exec(await app.verdict.locator("strong").innerText());
    near(-size, MARGIN_DB, 0.8);
  }, 60);
}

browserTest("a dropped capture has its verdict after one click, as a scan has", async (app) => {
  await withNoFilter(app);
  await drop(app, file("scope.csv", capture(STEADY)));
  await app.sees("waveform, 100000 samples in 25 ms");
  await app.sees("they were taken in their order");
  assert.equal(await chosen(app.field("Place for the second channel of scope.csv")), "Converter: neutral scan");
  await app.click("Add to the project");
  await showsToneMargin(app);

  await app.unfold("Attenuator and corrections");
  await app.field("Attenuator or limiter to add back").waitFor();
  assert.equal(await app.field("Scan’s detector").count(), 0);
  await app.choose("Channel for Line scan", "CH2");
  const { line, neutral } = await measured(app);
  assert.deepEqual([line.trace, neutral.trace], ["CH2", "CH1"]);
});

browserTest("a simulation's start-up is cut off as it is dropped", async (app) => {
  await withNoFilter(app);
  await drop(app, file("buck.txt", capture(STARTING)));
  await app.field("Start").fill("30 ms");
  await app.sees("This keeps nothing");
  assert.ok(await app.root.getByRole("button", { name: "Add to the project" }).isDisabled());
  await app.field("Start").fill("4 ms");
  await app.sees("Kept: 21 ms at 4 MS/s. It shows up to 1.6 MHz, and 2 half-cycles of 50 Hz mains.");
  await app.click("Add to the project");
  await showsToneMargin(app);
  assert.deepEqual((await measured(app)).line, { file: "buck.txt", trace: "V(lisn_l)", start_s: 0.004 });
});

browserTest("a drag crops both channels once it is confirmed, in one step to undo", async (app, { page }) => {
  await withNoFilter(app);
  await app.field("File for Line scan").setInputFiles(file("scope.csv", capture(STEADY)));
  await app.sees("CH2 is taken as the neutral scan");
  const drag = async () => {
    await app.click("Crop…: Neutral scan (optional)");
    const { x, y, width } = await page.locator(".crop-area .frame").first().boundingBox();
    await page.mouse.move(x + 0.2 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 0.8 * width, y + 20, { steps: 4 });
    await page.mouse.up();
  };
  await drag();
  await app.click("Cancel");
  assert.equal((await measured(app)).line.start_s, undefined);

  await drag();
  await app.click("Show an edge");
  await page.getByRole("dialog").getByRole("button", { name: "Zoom in" }).dblclick();
  await app.sees(/Time after .* \(µs\)/);
  await app.click("Use this stretch");
  const { line, neutral } = await measured(app);
  near(line.start_s, 0.005, 1e-4);
  near(line.stop_s, 0.02, 1e-4);
  assert.deepEqual(neutral, { ...line, trace: "CH2" });
  await app.click("Undo");
  assert.deepEqual((await measured(app)).neutral, { file: "scope.csv", trace: "CH2" });
});

browserTest("two files share a trigger only by a tick", async (app) => {
  await withNoFilter(app);
  await drop(
    app,
    ...Object.entries(STEADY).map(([name, peak], index) => file(`ch${index}.csv`, capture({ [name]: peak }))),
  );
  assert.equal(await app.field("Taken at the same trigger").isChecked(), false);
  await app.field("Taken at the same trigger").check();
  await app.click("Add to the project");
  await showsToneMargin(app);
  assert.equal((await measured(app)).neutral.same_trigger, true);
  await app.field("Both files were taken at the same trigger").uncheck();
  assert.deepEqual((await measured(app)).neutral, { file: "ch1.csv" });
});

function longCapture() {
  const path = join(scratch, "long.csv");
  const text = capture(STEADY, LONG_SECONDS);
  writeFileSync(path, text);
  return { path, text };
}

/** Holds back all of a file but its first slice, until the test lets go. */
function holdSlices() {
  const [{ slice }, held] = [Blob.prototype, new Promise((done) => (window.letGo = done))];
  Blob.prototype.slice = function (start, end) {
    const part = slice.call(this, start, end);
    const fetch = part.arrayBuffer.bind(part);
    return start > 0 ? Object.assign(part, { arrayBuffer: () => held.then(fetch) }) : part;
  };
}

browserTest("Cancel stops the reading of a long capture, and changes nothing", { prepare: holdSlices }, async (app) => {
  const { path } = longCapture();
  await withNoFilter(app);
  await app.field("File for Line scan").setInputFiles(path);
  const task = app.root.locator(".task", { hasText: "Reading files" });
  await task.getByRole("button", { name: "Cancel" }).click();
  await app.page.evaluate(() => window.letGo());
  await task.waitFor({ state: "detached" });

  await app.field("File for Neutral scan (optional)").setInputFiles(file("n.csv", capture({ "CH1 (V)": () => 0.01 })));
  await app.says(/ails by/);
  assert.deepEqual(await measured(app), { kind: "offline", neutral: { file: "n.csv" } });
});

browserTest("a long capture is kept whole, or the page says why not", async (app, { page }) => {
  const { path, text } = longCapture();
  await withNoFilter(app);
  await app.field("File for Line scan").setInputFiles(path);
  await showsToneMargin(app);
  for (const [command, reason] of [
    ["Share link", "too large for a link"],
    ["Embed", "too much to go inside the snippet"],
  ]) {
    await app.menu("Export", command);
    await app.sees(reason);
    await app.click("Close");
  }

  await page.locator("#filterfit-files").waitFor({ state: "attached" });
  await page.evaluate(() => {
    const count = () => (window.rewrites += 1);
    window.rewrites = 0;
    new MutationObserver(count).observe(document.getElementById("filterfit-files"), { childList: true });
  });
  await app.field("Project title").fill("Long");
  await eventually(async () => assert.match(await page.locator("#filterfit-project").textContent(), /Long/));
  assert.equal(await page.evaluate(() => window.rewrites), 0, "an edit leaves the files alone");
  await eventually(async () => assert.match(await page.evaluate(() => localStorage["filterfit:page"]), /Long/));

  const savedPage = join(scratch, "saved-page.html");
  writeFileSync(savedPage, await page.content());
  const saved = await app.download(() => app.click("Save"));
  const copy = await app.download(() => app.menu("Export", "Download offline copy"));
  for (const reopen of [
    () => page.reload(),
    async () => (await app.click("New"), app.field("Open a project").setInputFiles(saved.path)),
    () => page.goto(fileUrl(copy.path)),
    () => page.goto(fileUrl(savedPage)),
  ]) {
    page.once("dialog", (question) => question.accept().catch(() => {}));
    await reopen();
    await showsToneMargin(app);
    assert.ok((await app.saved()).files["long.csv"].text === text);
  }
});
