// Three phases on their way out as a six-port, and back in.
import assert from "node:assert/strict";
import { browserTest, eventually, file, resistive } from "./support.mjs";

const circuit = [
  { series: "100uH || 9kohm || 1pF" },
  { star: { x: "1uF + 1mohm + 1nH", earth: "10nF + 1mohm + 1nH" } },
];

function threePhase() {
  const project = resistive([{ circuit, stray_h: 0 }]);
  return { ...project, format: 2, setup: { ...project.setup, wiring: "three-phase" } };
}

const exported = (app) => app.download(() => app.menu("Export", "Circuit as Touchstone"));

browserTest("a three-phase circuit comes back from its six-port with the same verdict", async (app, { page }) => {
  await app.open(threePhase());
  await page.getByRole("img", { name: /series inductors 100 µH, star with a part to earth 1 µF/ }).waitFor();
  await app.field("DM impedance Zs").fill("1ohm");
  await app.settled();
  const typed = await app.verdict.locator("strong").innerText();
  const { text } = await exported(app);
  await app.field("Add files").setInputFiles(file("exported.s6p", text));
  await app.click("Add to the project");
  await page.getByRole("img", { name: "Ports 1, 2 and 3 face the converter, 4, 5 and 6 the mains." }).waitFor();
  await app.settled();
  assert.equal(await app.verdict.locator("strong").innerText(), typed);

  await app.choose("Mains, L1", "Port 5");
  await app.sees(/ports 1, 2 and 3 lead to 4, 5 and 6, in that order/);
  await app.click("Turn the filter round");
  await eventually(async () => assert.deepEqual((await app.saved()).filters[1].six_port.converter_ports, [5, 4, 6]));
});

browserTest("on one phase a six-port is not offered, and a dropped one says what it needs", async (app) => {
  await app.open(threePhase());
  await app.settled();
  const { text } = await exported(app);
  assert.doesNotMatch(await app.field("Filter known from").innerText(), /s4p/);
  await app.open(resistive());
  await eventually(async () => assert.doesNotMatch(await app.field("Filter known from").innerText(), /s6p/));
  const before = await app.saved();
  await app.field("Add files").setInputFiles(file("exported.s6p", text));
  await app.sees(/This will be left out: a six-port needs three-phase wiring/);
  await app.click("Add to the project");
  assert.deepEqual(await app.saved(), before);
});
