// Links, offline copies, saved pages and the release archive.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Calculator, PAGE, browserTest, eventually, fileUrl, resistive, resistiveMargin, scratch } from "./support.mjs";

browserTest("an offline copy holds the project, and can save another", async (app, { page, requests }) => {
  await app.open({ ...resistive(), title: "</script><!-- $& '" });
  for (const ohm of [0.5, 0.1]) {
    await app.field("Stage 1 Line to neutral").fill(`${ohm}ohm`);
    await page.goto(fileUrl((await app.download(() => app.menu("Export", "Download offline copy"))).path));
    await app.showsMargin(resistiveMargin(1 + 50 / ohm));
    assert.equal(await app.field("Project title").inputValue(), "</script><!-- $& '");
  }
  assert.equal(requests.length, 3);
});

browserTest("the live page, saved as the browser saves it, works and holds the project", async (app, { page }) => {
  await app.open(resistive());
  await eventually(async () => assert.match(await page.locator("#filterfit-project").textContent(), /Resistive/));
  writeFileSync(join(scratch, "saved.html"), await page.content());
  await page.evaluate(() => (dispatchEvent(new Event("pagehide")), localStorage.clear()));
  await page.goto(fileUrl(join(scratch, "saved.html")));
  await page.evaluate(() => FilterFit.ready);
  await app.field("Stage 1 Line to neutral").fill("0.5ohm");
  await app.showsMargin(resistiveMargin(101));
});

browserTest(
  "a link carries a project and spares the user's own, or says that it is too large",
  async (app, { page }) => {
    await app.open(resistive());
    await app.menu("Export", "Share link");
    const link = await app.field("Link").inputValue();
    await app.click("Close");
    const large = resistive();
    large.files.noise = { base64: randomBytes(40_000).toString("base64") };
    await app.open({ ...large, title: "My own" });
    await app.menu("Export", "Share link");
    await app.sees("too large for a link");
    await page.goto(link);
    await eventually(async () => assert.equal(await app.field("Project title").inputValue(), "Resistive"));
    await app.field("Project title").fill("Edited link");
    await page.goto(link.slice(0, -40));
    await app.sees("the link is damaged");
    assert.equal(await app.field("Project title").inputValue(), "My own");
  },
);

browserTest("without scripts the page says why it is empty", { javaScriptEnabled: false }, async (_, { page }) => {
  assert.match(await page.locator("body").innerText(), /needs JavaScript and WebAssembly/);
});

browserTest(
  "without WebAssembly the page says why it is empty",
  { url: PAGE, prepare: () => delete window.WebAssembly },
  async (app) => {
    await app.sees("WebAssembly is switched off");
  },
);

browserTest("the release archive works outside the checkout", { url: null }, async (app, { page }) => {
  execFileSync("node", ["scripts/archive.mjs", scratch]);
  const archive = readdirSync(scratch).find((name) => name.endsWith(".tar.gz"));
  execFileSync("tar", ["-xzf", archive], { cwd: scratch });
  const folder = join(scratch, archive.replace(".tar.gz", ""));
  assert.match(readFileSync(join(folder, "THIRD-PARTY.txt"), "utf8"), /== hayro-font [^=]*==[^=]*PDFium Authors/);
  await page.goto(fileUrl(join(folder, "dist/index.html")));
  await app.says(/^Probably fails by/);
  await page.goto(fileUrl(join(folder, "docs/application-note.html")));
  await new Calculator(page, page.locator("#calculator")).says(/EX-100/);
});
