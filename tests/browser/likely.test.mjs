// The likely range on the screen: it leads, can be narrowed, and is set against a later scan.
import assert from "node:assert/strict";
import { browserTest, eventually, file } from "./support.mjs";

async function openLab(app) {
  await app.menu("Examples", "I failed at the lab");
  await app.says(/As scanned, with the fitted filter/);
  return (await app.saved()).files["lab_scan_line.csv"].text;
}

async function likelyRange(app) {
  const [, low, high] = /Margin likely (\S+) to (\S+) dB/.exec(await app.settled());
  return [low, high].map((end) => Number(end.replace("−", "-")));
}

/** The scan with `change(hz)` decibels added, over the same floor. */
function changed(scan, change) {
  const [heading, ...rows] = scan
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"));
  const row = (text) => {
    const [hz, dbuv] = text.split(",").map(Number);
    return `${hz},${Math.max(dbuv + change(hz), Math.min(dbuv, 23)).toFixed(2)}`;
  };
  return [heading, ...rows.map(row)].join("\n");
}

/** What a larger X capacitor does where DM is all of the noise, up to about 1 MHz. */
const lessDm = (db) => (hz) => -db / (1 + (hz / 9e5) ** 4);

async function dropScan(app, name, text) {
  await app.transfer("drop", app.page.locator(".filterfit"), [file(name, text)]);
  await app.click("Add to the project");
  await app.sees(name);
}

browserTest("the range leads, and the worst case and every assumed range are one click away", async (app, { page }) => {
  await openLab(app);
  const [low] = await likelyRange(app);
  assert.doesNotMatch(await app.verdict.innerText(), /At worst/);
  await app.click("Worst case");
  const [, worst] = /At worst the margin is −([\d.]+) dB/.exec(await app.verdict.innerText());
  assert.ok(-worst < low);
  const legend = page.locator(".legend").first();
  for (const name of ["Likely range", "As scanned", "Predicted"]) await legend.getByText(name).waitFor();
  const before = await app.pixels();
  await legend.getByText("Worst case").click();
  await eventually(async () => assert.notEqual(await app.pixels(), before));
  await app.unfold("What is assumed");
  const ranges = (await app.cells("What the likely range covers")).map((row) => row.join(" | ")).join("\n");
  assert.match(ranges, /DM, impedance \| Capacitance, typical of the kind \| 10 µF to 470 µF/);
  assert.match(ranges, /Coupling from input to output \| 0\.02 to 3 nH/);
});

browserTest("the experiment that is proposed narrows the range", async (app) => {
  const scan = await openLab(app);
  const [low, high] = await likelyRange(app);
  await app.click("Narrow it down");
  await app.says(/Add a 1 µF X capacitor[^]*mains side[^]*should shrink from \d+ dB wide[^]*only an X-rated part/);
  await app.click("Prepare that scan");
  // 1.1 µF in place of 100 nF.
  await dropScan(app, "with_x.csv", changed(scan, lessDm(20.8)));
  await eventually(async () => {
    const [newLow, newHigh] = await likelyRange(app);
    assert.ok(newHigh - newLow < (high - low) * 0.7, `${newLow} to ${newHigh}`);
  });
});

browserTest("a scan with the predicted filter is set against the prediction", async (app, { page }) => {
  const scan = await openLab(app);
  await app.click("Add a scan with this filter in place");
  // 470 nF in place of 100 nF, from 5.9 dB over the limit.
  await dropScan(app, "after.csv", changed(scan, lessDm(13.4)));
  await app.says(/Prediction against measurement: .* The scan shows \+7\.\d dB at 19\d kHz, which is inside/);
  await page.locator(".legend").getByText("Measured: after.csv").waitFor();
});

browserTest("a forgotten attenuator is named, and widens the range", async (app) => {
  const scan = await openLab(app);
  await app.menu("Add a scan with a known change", "X capacitor added on the mains side");
  await app.field("Added part Line to neutral").fill("370nF");
  await dropScan(
    app,
    "again.csv",
    changed(scan, (hz) => lessDm(13.4)(hz) + 10),
  );
  await app.says(/again\.csv reads about 10 dB higher .* attenuator/);
  // By the first scan the margin is +7.5 dB, and by this one 10 dB less.
  const [low, high] = await likelyRange(app);
  assert.ok(low <= -2.5 && high >= 7.5, `${low} to ${high}`);
});

browserTest("a project that is restored with an input error shows no other project's result", async (app, { page }) => {
  await openLab(app);
  await app.field("Stage 3 Line to neutral").last().fill("470nF X2");
  await app.says(/^Out of date/);
  await eventually(async () =>
    assert.ok(await page.evaluate(() => Object.values(localStorage).join().includes("470nF X2"))),
  );
  await page.reload();
  await app.says(/^No result yet[^]*X2/);
});
