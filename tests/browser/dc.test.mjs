// DC wiring: its words, its first values, and its return.
import assert from "node:assert/strict";
import { browserTest, eventually, resistive, resistiveMargin } from "./support.mjs";

browserTest("the forms follow the wiring, and a part goes into one line with one click", async (app, { page }) => {
  await app.open(resistive());
  assert.equal(await app.field("Return").count(), 0);
  await app.choose("Wiring", "DC");
  await app.field("Stage 1 + to −").waitFor();
  assert.equal(await app.field("Mains frequency").count(), 0);
  await app.showsMargin(resistiveMargin(201));

  await app.menu("Add a stage", "Ferrite bead");
  await page.getByRole("img", { name: /to the supply: .*ferrite bead 600 Ω/ }).waitFor();
  const bead = async () => (await app.saved()).filters[0].circuit[1].series;
  assert.equal((await bead()).line, "600R@100MHz");
  await app.field("Stage 2 In the + line only").click();
  await app.field("Stage 2 In each line").waitFor();
  assert.equal(await bead(), "600R@100MHz");
  await app.field("Stage 2 In the + line only").click();
  await app.field("Stage 2 + line").waitFor();

  // These scans are of DM and CM, which one LISN cannot give.
  await app.choose("Return", "Earthed: a LISN in + only");
  await app.sees(/only the \+ line has a LISN/);
  await app.choose("Wiring", "Mains, single-phase");
  await app.field("Stage 1 Line to neutral").waitFor();
  await eventually(async () => assert.deepEqual((await app.saved()).setup, resistive().setup));
});
