// The page object, and what the browser tests share. They run on the release build in dist/.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../../scripts/browsers.mjs";

export const fileUrl = (path) => pathToFileURL(resolve(path)).href;
export const PAGE = fileUrl("dist/index.html");
export const scratch = mkdtempSync(join(tmpdir(), "filterfit-"));

let browser;
before(async () => (browser = await launchChromium()));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export const db = (ratio) => 20 * Math.log10(ratio);
export const near = (got, expected, tolerance) =>
  assert.ok(Math.abs(got - expected) <= tolerance, `${got} is not ${expected} ± ${tolerance}`);
export const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** The same cells from 150 kHz to 30 MHz. */
export function flat(headings, cells) {
  const rows = [0.15, 0.25, 0.5, 1, 2, 4, 8, 16, 30].map((megahertz) => `${megahertz},${cells}\n`);
  return `${headings ? `Frequency (MHz),${headings}\n` : ""}${rows.join("")}`;
}

/** An average scan of one level, in steps that miss nothing. */
export function scan(level, unit = "dBuV") {
  const rows = Array.from({ length: 7464 }, (_, step) => `${148 + 4 * step},${level}\n`);
  return `Frequency (kHz),Average (${unit})\n${rows.join("")}`;
}

/** DM of 80 dBµV and CM of 0 dBµV from resistors equal to the LISN's, against 46 dBµV. */
export function resistive(filters = [{ name: "Shunt", circuit: [{ x: "0.25ohm" }] }]) {
  const side = (impedance, name) => ({ impedance, noise: { file: name } });
  return {
    format: 1,
    title: "Resistive",
    setup: { lisn: "50ohm" },
    converter: { measured: { dm: side("100ohm", "dm.csv"), cm: side("25ohm", "cm.csv") } },
    filters,
    files: { "dm.csv": { text: flat("Average (dBuV)", 80) }, "cm.csv": { text: flat("Average (dBuV)", 0) } },
  };
}

/** The same, scanned finely enough to prove a pass. */
export function finelyScanned(filters) {
  return { ...resistive(filters), files: { "dm.csv": { text: scan(80) }, "cm.csv": { text: scan(0) } } };
}

/** The same, with a further file of this many characters. */
export function largeResistive(characters) {
  const project = resistive();
  project.files["notes.txt"] = { text: "0123456789".repeat(characters / 10) };
  return project;
}

/** Its margin with a DM loss of this ratio, and none for CM. */
export const resistiveMargin = (loss) => 46 - db(1e4 / loss + 1);

/** Retries until `check` stops throwing. */
export async function eventually(check, seconds = 20) {
  for (const deadline = Date.now() + seconds * 1000; ; await new Promise((done) => setTimeout(done, 40))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Calculator {
  constructor(page, root = page) {
    Object.assign(this, { page, root, verdict: root.getByRole("status") });
  }

  field = (name) => this.root.getByLabel(name, { exact: true });
  click = (name) => this.root.getByRole("button", { name, exact: true }).first().click();
  choose = (name, label) => this.field(name).selectOption({ label });
  unfold = (text) => this.root.locator("summary", { hasText: text }).first().click();
  sees = (text) => this.root.getByText(text).filter({ visible: true }).first().waitFor();
  says = (pattern) => eventually(async () => assert.match(await this.verdict.innerText(), pattern));
  pixels = (index = 0) =>
    this.root
      .locator(".plot canvas")
      .nth(index)
      .evaluate((canvas) => canvas.toDataURL());
  cells = (name) =>
    this.root
      .getByRole("group", { name, exact: true })
      .locator("tbody tr")
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.innerText.trim())));

  async menu(title, item) {
    await this.unfold(title);
    await this.root.getByRole("button", { name: item }).filter({ visible: true }).click();
  }

  /** The verdict's text, once the likely range has settled. */
  settled() {
    return eventually(async () => {
      const text = await this.verdict.innerText();
      assert.doesNotMatch(text, /still settling|still being worked out|until the circuit is fitted/);
      return text;
    });
  }

  /** The headline's margin, to the tenth that it shows, or to the whole decibel after "about". */
  showsMargin(expected) {
    return eventually(async () => {
      const headline = await this.verdict.locator("strong").innerText();
      const [, about, size] = /(?:by (?:at least )?|Undecided: )(about )?([\d.]+) dB/.exec(headline);
      near(/ails|over the limit/.test(headline) ? -size : +size, expected, about ? 0.51 : 0.051);
    });
  }

  async open(project) {
    await this.field("Open a project").setInputFiles(file("project.json", JSON.stringify(project)));
    await this.sees("project.json is open");
    await this.click("Dismiss");
  }

  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    const path = join(mkdtempSync(join(scratch, "download-")), download.suggestedFilename());
    await download.saveAs(path);
    return { path, text: readFileSync(path, "utf8"), bytes: readFileSync(path) };
  }

  async saved() {
    return JSON.parse((await this.download(() => this.click("Save"))).text);
  }

  /** A drop of files, or a paste of files or text. */
  transfer(kind, target, files, text) {
    const listed = files.map(({ name, buffer }) => ({ name, base64: buffer.toString("base64") }));
    return target.evaluate(
      (element, given) => {
        const data = new DataTransfer();
        for (const { name, base64 } of given.listed)
          data.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
        if (given.text) data.setData("text/plain", given.text);
        const options = { bubbles: true, cancelable: true, composed: true, dataTransfer: data, clipboardData: data };
        element.dispatchEvent(
          given.kind === "drop" ? new DragEvent("drop", options) : new ClipboardEvent("paste", options),
        );
      },
      { kind, listed, text },
    );
  }
}

/** A test with a fresh profile. Any error in the page's console fails it, unless `allow` matches it. */
export function browserTest(name, options, body) {
  const { url = PAGE, allow = /$^/, prepare, ...settings } = body ? options : {};
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...settings });
    const [errors, requests] = [[], []];
    context.on("weberror", (error) => errors.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    context.on("request", (request) => requests.push(request.url()));
    context.setDefaultTimeout(20_000);
    try {
      if (prepare) await context.addInitScript(prepare);
      const page = await context.newPage();
      if (url) await page.goto(url);
      await (body ?? options)(new Calculator(page), { page, context, requests });
      assert.deepEqual(
        errors.filter((error) => !allow.test(error)),
        [],
      );
    } finally {
      await context.close();
    }
  });
}

/** Serves `routes`, each a text or [text, headers], on loopback while `use` runs. */
export async function withServer(routes, use) {
  const types = { js: "text/javascript", json: "application/json" };
  const server = createServer((request, response) => {
    const [text, headers] = [routes[request.url]].flat();
    response
      .writeHead(text === undefined ? 404 : 200, {
        "content-type": types[request.url.split(".").pop()] ?? "text/html; charset=utf-8",
        ...headers,
      })
      .end(text);
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  try {
    await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
