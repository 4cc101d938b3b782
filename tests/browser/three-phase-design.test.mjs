// The checks, the designer and the parts table on three phases.
import assert from "node:assert/strict";
import { browserTest, eventually, file, near, resistive } from "./support.mjs";

const SEARCH_SECONDS = 90;

/** DM of 80 dBµV from 100 Ω, which needs 34 dB at 500 kHz. */
function onThreePhases(filters, supply_v = 400) {
  const project = resistive(filters);
  return { ...project, format: 2, setup: { ...project.setup, wiring: "three-phase", supply_v } };
}

const earthedStar = (earth) => [{ name: "Star", circuit: [{ star: { x: "1uF", earth } }] }];

browserTest("both leakages are in the results, and a large one is under the verdict", async (app, { page }) => {
  const project = onThreePhases(earthedStar("47nF"), 230 * Math.sqrt(3));
  const { leakage } = await page.evaluate(async (own) => (await FilterFit.analyse(own)).filters[0].checks, project);
  near(leakage.nominal_a, 0.07e-3, 0.005e-3);
  near(leakage.three_phase.open_phases_filter_alone_a, 3.24e-3, 0.005e-3);

  await app.open(onThreePhases(earthedStar("470nF"), 230));
  await app.sees(/With two phases open, the leakage is/);
  await app.sees(/If it is from a line to neutral, enter 398 V/);
});

// Across 50 Ω, 34 dB at 500 kHz takes about 340 nF round the loop: 680 nF in star. The delta is not rated for 400 V.
const LIST = `Name,Kind,Value,ESR,ESL,Voltage,Price (EUR)
Small,X2,470nF,1m,0.1nH,275,0.30
Large,X2,1uF,1m,0.1nH,275,0.50
Weak,X2 delta,470nF,1m,0.1nH,275,0.10
`;

browserTest("a parts list leads to a star, and to three of each part to buy", async (app, { page }) => {
  await app.open(onThreePhases([]));
  await app.click("Design a filter");
  await app.click("My parts list");
  await page.getByLabel(/^Choose files: the parts list/).setInputFiles(file("parts.csv", LIST));
  const card = page.getByRole("dialog").locator(".card").first();
  await eventually(async () => {
    assert.equal(await page.locator('.designs[aria-busy="false"]').count(), 1);
    assert.match(await card.innerText(), /Large[\s\S]*1\.50 €[\s\S]*Two phases open/);
  }, SEARCH_SECONDS);
  await app.sees(/rated for less than this supply’s current or voltage: .Weak/);
  await card.getByRole("button").click();
  await app.click("Parts to buy");
  const table = await page.getByRole("dialog").innerText();
  assert.match(table, /X capacitor in star, class X1\sor X2\s+3\s+1\sµF\s+275\sV\sAC/);
  assert.match(table, /Bleeder resistor\s+3\s/);
});
