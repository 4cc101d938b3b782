// FilterFit.design.
import assert from "node:assert/strict";
import { browserTest, resistive } from "./support.mjs";

// From 100 Ω into 100 Ω, R in each line gives 1 + R/100 times the loss, and the limit needs 50.1 times.
const resistor = (ohm, price) => ({ name: `${ohm} Ω`, price, series: `${ohm}ohm` });
const withParts = (parts) => ({ ...resistive([]), format: 2, parts });
const design = (page, project, options) =>
  page.evaluate((given) => FilterFit.design(given.project, given.options), { project, options });

browserTest("the cheapest ladder comes first, and is an ordinary filter", async (_, { page }) => {
  const project = withParts([resistor(2000, 1), resistor(3000, 1.8), resistor(5000, 3.5)]);
  const [cheapest] = (await design(page, project, { max_stages: 2 })).filters;
  assert.deepEqual(cheapest.parts.toSorted(), ["2000 Ω", "3000 Ω"]);
  assert.equal(cheapest.price, 2.8);
  const { filters, warnings } = await page.evaluate((own) => FilterFit.analyse(own), {
    ...project,
    filters: [cheapest],
  });
  assert.ok(Math.abs(filters[0].margin_low_db - (46 - 80 + 20 * Math.log10(51))) < 0.01);
  assert.doesNotMatch(warnings.join(" "), /is not known/);
  assert.deepEqual((await design(page, project, { max_stages: 1 })).filters[0].parts, ["5000 Ω"]);
});

browserTest("where nothing will do it says what would, and bad options are refused", async (_, { page }) => {
  const project = withParts([resistor(2000, 1)]);
  const { filters, notes } = await design(page, project, { max_stages: 2 });
  assert.deepEqual(filters, []);
  assert.ok(notes.includes("A ladder of 3 parts."), notes.join(" "));
  await assert.rejects(design(page, project, { max_stages: "4" }), /from 1 to 8/);
  await assert.rejects(design(page, withParts([{ name: "A", x: "big" }])), /Part 1, X capacitor/);
});
