// The main path in Firefox: the page from file://, and the element under the strict policy.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findProgram } from "../../scripts/browsers.mjs";
import { PAGE, eventually, largeResistive, resistive, resistiveMargin, scratch, withServer } from "./support.mjs";

test("Firefox opens a project, follows an edit, draws it, keeps it, and runs the element", async () => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("FIREFOX", ["firefox-esr", "firefox"]),
  });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    const shows = (selector, loss) =>
      eventually(async () =>
        assert.match(
          await page.$eval(selector, (verdict) => verdict.innerText),
          new RegExp(`passes by ${resistiveMargin(loss).toFixed(1)} dB`),
        ),
      );
    await page.setViewport({ width: 1300, height: 900 });
    await page.goto(PAGE);
    writeFileSync(join(scratch, "project.json"), JSON.stringify(largeResistive(8e6)));
    await (await page.waitForSelector('[aria-label="Open a project"]')).uploadFile(join(scratch, "project.json"));
    await shows("[role=status]", 201);
    await page.type('[aria-label="Stage 1 Line to neutral"]', "");
    await page.keyboard.press("End");
    await page.keyboard.type(" + 0.25ohm");
    await shows("[role=status]", 101);
    const inked = await page.$eval(
      ".plot canvas",
      (canvas) =>
        canvas
          .getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height)
          .data.filter((value, index) => index % 4 === 3 && value > 200).length,
    );
    assert.ok(inked > 1000);
    await eventually(async () => assert.ok(await page.evaluate(() => localStorage.getItem("filterfit:page"))));
    await page.reload();
    await shows("[role=status]", 101);
    const policy = {
      "content-security-policy": "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'",
    };
    const routes = {
      "/": [
        '<!doctype html><script src="filterfit.js"></script><filter-fit view="compact" src="p.json"></filter-fit>',
        policy,
      ],
      "/filterfit.js": readFileSync("dist/filterfit.js", "utf8"),
      "/p.json": JSON.stringify(resistive()),
    };
    await withServer(routes, async (origin) => {
      await page.goto(origin);
      await shows("filter-fit >>> [role=status]", 201);
    });
    assert.deepEqual(
      errors.filter((error) => !error.includes("favicon")),
      [],
    );
  } finally {
    await browser.close();
  }
});
