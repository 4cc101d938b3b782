// What makes a verdict sure, and what the set-up chooses by itself.
import assert from "node:assert/strict";
import { browserTest, eventually, file, finelyScanned, scan } from "./support.mjs";

const chosen = (app, name) => app.field(name).evaluate((select) => select.selectedOptions[0].text);

browserTest("typical parasitics are marked, and the verdict is sure only once they are confirmed", async (app) => {
  await app.open(finelyScanned([{ circuit: [{ x: "2.2uF" }, { series: "500ohm" }] }]));
  await app.click("Add typical parasitics");
  await app.says(/^Probably [^]*rests on assumed values/);
  await app.click("Confirm the assumed value of Stage 1 Line to neutral");
  await app.says(/^(Passes|Fails)/);
});

browserTest("a typed converter impedance is a guess until it is called measured", async (app) => {
  const project = finelyScanned();
  delete project.converter.measured.dm.impedance;
  await app.open(project);
  await app.field("DM impedance Zs").fill("100ohm");
  await app.says(/^Probably passes by 11\.9 dB/);
  await app.click("Worst case");
  await app.says(/which is a guess so far/);
  assert.deepEqual((await app.saved()).converter.measured.dm.assumed, ["impedance"]);
  await app.field("I measured this: DM impedance Zs").check();
  await app.says(/^Passes by 11\.9 dB/);
});

browserTest("choosing a limit chooses its LISN", async (app) => {
  await app.choose("Limit", "CISPR 25 class 5: parts on the DC supply");
  await eventually(async () => assert.match(await chosen(app, "LISN"), /∥ 5 µH/));
  await app.choose("Limit", "CISPR 32 class B: at home");
  await eventually(async () => assert.match(await chosen(app, "LISN"), /∥ 50 µH/));
});

browserTest("a scan with no filter is drawn and held against the limit", async (app) => {
  await app.click("New");
  await app.field("File for Line scan").setInputFiles(file("line.csv", scan(60)));
  await app.says(/14\.0 dB over the limit/);
  assert.equal(await app.root.getByText("No noise data to show").count(), 0);
});
