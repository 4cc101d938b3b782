// The PDF module: FilterFit.read, drawing, the limits, and how the module travels with the page.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { buildSync } from "esbuild";
import puppeteer from "puppeteer-core";
import { findProgram } from "../../scripts/browsers.mjs";
import { DECODER } from "../../scripts/packing.mjs";
import { bomb, endlessForms, form, lossPlot, pdf, plottedLoss } from "./pdf-writer.mjs";
import { PAGE, browserTest, eventually, fileUrl, near, resistive, scratch, withServer } from "./support.mjs";

const HTML = readFileSync("dist/index.html", "utf8");
const MODULE_STARTS = HTML.lastIndexOf('<script type="text/plain"');
const GOOD = pdf([lossPlot()]);
const ENDLESS = pdf(["/X0 Do"], { xObjects: endlessForms() });
const BOMB = pdf([bomb()]);
const NO_WORKERS = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'";

/** The reading, or `{refusal}`. */
function read(page, bytes) {
  return page.evaluate(async (base64) => {
    try {
      const given = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const { traces, warnings } = await FilterFit.read("a.pdf", given);
      const listed = traces.map((trace) => ({ name: trace.name, hz: [...trace.frequency_hz], db: [...trace.loss_db] }));
      return { traces: listed, warnings };
    } catch (error) {
      return { refusal: `${error.constructor.name}: ${error.message}` };
    }
  }, bytes.toString("base64"));
}

async function readsThePlot(page, bytes = GOOD) {
  const reading = await read(page, bytes);
  assert.equal(reading.traces?.length, 1, reading.refusal);
  const [{ hz, db }] = reading.traces;
  near(hz[0], 1e4, 50);
  near(hz.at(-1), 1e8, 5e5);
  for (const [index, frequency] of hz.entries()) near(db[index], plottedLoss(frequency), 0.1);
  return reading;
}

async function refuses(page, bytes, pattern) {
  const { refusal } = await read(page, bytes);
  assert.match(refusal, /^Error: a\.pdf[:,] /);
  assert.match(refusal, pattern);
}

/** The screen's way to draw is not public, so its source is put into the page. Gives the size and the colours asked for. */
async function drawn(page, bytes, area, pixels = []) {
  const options = { entryPoints: ["src/embed/pdf/file.ts"], bundle: true, globalName: "reader", write: false };
  await page.addScriptTag({ content: buildSync({ ...options, define: DECODER }).outputFiles[0].text });
  return page.evaluate(
    async (given) => {
      const file = await reader.openPdf("a.pdf", Uint8Array.from(given.bytes));
      try {
        const { width, height, data } = await file.draw(0, ...given.area);
        const colour = ([x, y]) => data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)).join();
        return { size: [width, height], colours: given.pixels.map(colour) };
      } catch (refusal) {
        return { refusal };
      } finally {
        file.close();
      }
    },
    { bytes: [...bytes], area, pixels },
  );
}

browserTest("a PDF's curves are read in a worker that then ends, with no request", async (_, { page, requests }) => {
  let workers = 0;
  page.on("worker", () => workers++);
  const { traces } = await readsThePlot(page, pdf(["", lossPlot()]));
  assert.match(traces[0].name, /^Page 2, plot 1/);
  await eventually(() => assert.deepEqual([workers, page.workers().length], [1, 0]));
  assert.deepEqual(
    requests.filter((url) => !url.startsWith("blob:")),
    [PAGE],
  );
});

browserTest("a PDF opens after a server's lines, and with an empty password", async (_, { page }) => {
  await readsThePlot(page, Buffer.concat([Buffer.from("Content-Type: application/pdf\r\n\r\n"), GOOD]));
  await readsThePlot(page, pdf([lossPlot()], { password: "" }));
});

browserTest("a PDF that cannot be used is refused with the cause, and the next is read", async (_, { page }) => {
  await refuses(page, pdf(["BT /F 12 Tf 50 50 Td (Only words) Tj ET"]), /no plot or table .* screenshot/);
  await refuses(page, pdf([lossPlot()], { password: "secret" }), /needs a password/);
  await refuses(page, GOOD.subarray(0, GOOD.length / 2), /its end is missing/);
  await refuses(page, Buffer.from("%PDF-1.7\nnothing\n%%EOF"), /damaged/);
  await refuses(page, pdf([]), /damaged/);
  await refuses(page, pdf(Array(201).fill("")), /limit of 200/);
  await refuses(page, pdf(["/X0 Do"], { xObjects: [form("/X0 Do")] }), /no plot|damaged/);
  await refuses(page, pdf([""], { pageKeys: `/Deep ${"[".repeat(1e6)}${"]".repeat(1e6)}` }), /no plot|damaged/);
  const huge = await page.evaluate(() => {
    const bytes = new Uint8Array(65 * 2 ** 20);
    new TextEncoder().encodeInto("%PDF-1.7", bytes);
    return FilterFit.read("a.pdf", bytes).catch((error) => error.message);
  });
  assert.equal(huge, "a.pdf: the file has 65 MB; the limit is 64 MB");
  await readsThePlot(page);
});

browserTest("a page over a limit is left out with a warning, and the calculator answers", async (app, { page }) => {
  let isDone = false;
  const reading = readsThePlot(page, pdf(["/X0 Do", bomb(), lossPlot()], { xObjects: endlessForms() }));
  reading.finally(() => (isDone = true)).catch(() => {});
  await page.waitForEvent("worker");
  await page.evaluate(() => new Promise(requestAnimationFrame));
  assert.equal(isDone, false);
  const { warnings } = await reading;
  assert.match(warnings[0], /^a\.pdf, page 1: .* limit of 6 seconds/);
  assert.match(warnings[1], /^a\.pdf, page 2: .* limit of (512 MB|6 seconds)/);
  await app.says(/^Probably fails by/);
});

for (const policy of [NO_WORKERS, "require-trusted-types-for 'script'"]) {
  const allow = /Content Security Policy|Trusted/;
  browserTest(`the limits hold without a worker, under ${policy}`, { url: null, allow }, async (_, { page }) => {
    await withServer({ "/": [HTML, { "content-security-policy": policy }] }, async (origin) => {
      await page.goto(origin);
      await refuses(page, ENDLESS, /page 1: .* limit of 3 seconds/);
      await refuses(page, BOMB, /page 1: .* limit of (512 MB|3 seconds)/);
      await readsThePlot(page);
    });
  });
}

browserTest("an area is drawn as the page is shown, on white", async (_, { page }) => {
  const square = "1 0 0 rg 100 280 20 20 re f";
  const [red, white] = ["255,0,0,255", "255,255,255,255"];
  const corners = [19, 20, 59, 60].map((place) => [place, place]);
  const expected = { size: [100, 80], colours: [white, red, red, white] };
  assert.deepEqual(await drawn(page, pdf([square]), [90, 90, 50, 40, 2], corners), expected);
  assert.deepEqual(
    await drawn(page, pdf([square], { pageKeys: "/Rotate 90" }), [270, 90, 50, 40, 2], corners),
    expected,
  );
});

browserTest("a giant page or picture is not drawn", async (_, { page }) => {
  const giantPage = await drawn(page, pdf([""], { size: [1e6, 1e6] }), [0, 0, 1e6, 1e6, 1]);
  assert.match(giantPage.refusal, /^a\.pdf, page 1: it is too large/);
  const keys = "/Subtype /Image /Width 30000 /Height 30000 /BitsPerComponent 1 /ColorSpace /DeviceGray";
  const picture = { keys: `${keys} /Filter /FlateDecode`, data: deflateSync(Buffer.alloc(30000 ** 2 / 8)) };
  const file = pdf(["600 0 0 400 0 0 cm /X0 Do"], { xObjects: [picture] });
  assert.match((await drawn(page, file, [0, 0, 600, 400, 1])).refusal, /^a\.pdf, page 1: .* limit of 512 MB/);
});

browserTest("offline copies and saved pages keep the PDF reader", async (app, { page }) => {
  const copy = await app.download(() => app.menu("Export", "Download offline copy"));
  await page.goto(fileUrl(copy.path));
  await readsThePlot(page);
  writeFileSync(join(scratch, "saved.html"), await page.content());
  await page.goto(fileUrl(join(scratch, "saved.html")));
  await readsThePlot(page);
});

browserTest("a hosted page starts before its PDF reader has arrived", { url: null }, async (app, { page }) => {
  let sendTheRest;
  const server = createServer((_, response) => {
    response.writeHead(200, { "content-type": "text/html" }).write(HTML.slice(0, MODULE_STARTS + 1000));
    sendTheRest = () => response.end(HTML.slice(MODULE_STARTS + 1000));
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}`, { waitUntil: "commit" });
    await app.says(/^Probably fails by/);
    await page.evaluate(() => FilterFit.ready);
    const reading = readsThePlot(page);
    const copy = await app.download(async () => {
      await app.menu("Export", "Download offline copy");
      sendTheRest();
    });
    await reading;
    assert.ok(copy.text.endsWith(HTML.slice(MODULE_STARTS)));
  } finally {
    server.close();
    server.closeAllConnections();
  }
});

browserTest("filterfit.js, and a page that is cut short, say that they cannot read a PDF", async (_, { page }) => {
  const routes = {
    "/": ['<script src="filterfit.js"></script>', { "content-type": "text/html; charset=shift_jis" }],
    "/filterfit.js": readFileSync("dist/filterfit.js", "utf8"),
    "/favicon.ico": "",
    "/cut": HTML.slice(0, -100_000),
  };
  await withServer(routes, async (origin) => {
    await page.goto(origin);
    await refuses(page, GOOD, /has no PDF reader.* full FilterFit page, or paste a screenshot/);
    await page.goto(`${origin}/cut`);
    await refuses(page, GOOD, /PDF reader is incomplete/);
  });
});

browserTest("a PDF as a project's file is refused with advice", async (_, { page }) => {
  const project = resistive([{ name: "Bought", dm: { datasheet: { loss_50: { file: "a.pdf" } } } }]);
  project.files["a.pdf"] = { base64: GOOD.toString("base64") };
  const message = await page.evaluate((given) => FilterFit.analyse(given).catch((error) => error.message), project);
  assert.match(message, /a\.pdf: .*found a PDF; drop it on the calculator/);
});

test("Firefox reads a PDF from a file in a worker, and without one under a strict policy", async () => {
  const executablePath = findProgram("FIREFOX", ["firefox-esr", "firefox"]);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  try {
    const page = await browser.newPage();
    await page.goto(PAGE);
    await refuses(page, ENDLESS, /limit of 6 seconds/);
    await readsThePlot(page);
    await withServer({ "/": [HTML, { "content-security-policy": NO_WORKERS }] }, async (origin) => {
      await page.goto(origin);
      await refuses(page, ENDLESS, /limit of 3 seconds/);
      await readsThePlot(page);
    });
  } finally {
    await browser.close();
  }
});
