// Large work, full or forbidden storage, and two tabs lose nothing silently.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  Calculator,
  PAGE,
  browserTest,
  eventually,
  file,
  largeResistive,
  resistive,
  resistiveMargin,
  withServer,
} from "./support.mjs";

const forbid = () =>
  Object.defineProperty(window, "localStorage", {
    get: () => {
      throw new DOMException("denied", "SecurityError");
    },
  });
const fill = () =>
  (Storage.prototype.setItem = () => {
    throw new DOMException("full", "QuotaExceededError");
  });

for (const [prepare, message] of [
  [forbid, "does not allow storage"],
  [fill, "storage is full"],
]) {
  browserTest(`the page works, and says that ${message}`, { prepare }, async (app, { page }) => {
    await app.field("Project title").click();
    await app.field("Project title").fill("Mine");
    await app.sees(message);
    assert.equal(JSON.parse((await app.download(() => app.click("Save to a file"))).text).title, "Mine");
    const [question] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
    assert.equal(question.type(), "beforeunload");
    await question.accept();
  });
}

browserTest("a second tab never overwrites the first unasked", async (first, { context, page }) => {
  const second = new Calculator(await context.newPage());
  await second.page.goto(PAGE);
  await second.verdict.waitFor();
  await first.field("Project title").fill("First");
  await second.sees("Another tab has changed this project");
  await second.field("Project title").fill("Second");
  await second.click("Load theirs");
  await eventually(async () => assert.equal(await second.field("Project title").inputValue(), "First"));
  await second.click("Undo");
  await first.sees("Another tab has changed this project");
  await first.click("Keep mine");
  await page.reload();
  assert.equal(await first.field("Project title").inputValue(), "First");
  assert.equal(await second.field("Project title").inputValue(), "Second");
});

browserTest(
  "stored work from a newer version is left alone",
  { prepare: () => location.protocol === "file:" && localStorage.setItem("filterfit:page", '{"format": 9}') },
  async (app, { page }) => {
    await app.sees("from a newer FilterFit");
    await app.field("Project title").fill("New");
    assert.equal(
      await page.evaluate(() => (dispatchEvent(new Event("pagehide")), localStorage.getItem("filterfit:page"))),
      '{"format": 9}',
    );
    assert.equal((await app.download(() => app.click("Download it, and store new edits"))).text, '{"format": 9}');
  },
);

browserTest("a wrong entry survives a reload with the rest of the work", async (app, { page }) => {
  await app.field("Mains peak").fill("lots");
  await page.reload();
  await app.says(/mains peak voltage: expected a number/);
  await app.field("Mains peak").fill("325");
  await app.says(/^Probably fails/);
});

const DAY_MS = 24 * 3600 * 1000;
const hasTitle = (app, title) =>
  eventually(async () => assert.equal(await app.field("Project title").inputValue(), title));
const stored = (page, key = "filterfit:page") => page.evaluate((name) => localStorage.getItem(name), key);
const isStored = (page, title, key) =>
  eventually(async () => assert.ok((await stored(page, key))?.includes(title), `${title} is not stored`));

const largeTextCount = (page) =>
  page.evaluate(
    () =>
      new Promise((done) => {
        indexedDB.open("filterfit").addEventListener("success", ({ target: { result: database } }) => {
          const count = database.transaction("parts").objectStore("parts").count();
          count.addEventListener("success", () => (database.close(), done(count.result)));
        });
      }),
  );

browserTest("large work survives a reload, with an edit made as the tab closes", async (app, { page, context }) => {
  const project = largeResistive(8e6);
  await app.open(project);
  await isStored(page, "Resistive");
  assert.ok((await stored(page)).length < 2000);
  await app.field("Stage 1 Line to neutral").fill("0.5ohm");
  await Promise.all([page.waitForEvent("close"), page.close({ runBeforeUnload: true })]);

  await context.addInitScript(() => {
    window.verdicts = [];
    const note = () => verdicts.push(document.querySelector("[role=status] strong")?.textContent);
    new MutationObserver(note).observe(document, { childList: true, subtree: true, characterData: true });
  });
  const next = new Calculator(await context.newPage());
  await next.page.goto(PAGE);
  await next.showsMargin(resistiveMargin(101));
  assert.equal(await next.page.evaluate(() => new Set(verdicts.filter(Boolean)).size), 1, "the example never shows");
  assert.ok((await next.saved()).files["notes.txt"].text === project.files["notes.txt"].text);
  assert.equal(await next.page.locator(".notice").count(), 0);
});

browserTest("files that are replaced or removed leave the storage", async (app, { page }) => {
  for (const size of [2e5, 3e5]) {
    await app.open({ ...largeResistive(size), title: `Size ${size}` });
    await isStored(page, `Size ${size}`);
    await eventually(async () => assert.equal(await largeTextCount(page), 1));
  }
  await app.click("New");
  await eventually(async () => assert.equal(await largeTextCount(page), 0));
});

browserTest(
  "small work never opens IndexedDB, and is stored as the first release stored it",
  { prepare: () => (IDBFactory.prototype.open = () => console.error("IndexedDB was opened")) },
  async (app, { page }) => {
    await app.open(resistive());
    await isStored(page, "Resistive");
    assert.deepEqual(JSON.parse(await stored(page)), resistive());
    await page.reload();
    await app.showsMargin(resistiveMargin(201));
  },
);

browserTest("large work from the first release opens, and moves to IndexedDB when edited", async (app, { page }) => {
  await page.evaluate((text) => localStorage.setItem("filterfit:page", text), JSON.stringify(largeResistive(4e6)));
  await page.reload();
  await app.field("Stage 1 Line to neutral").fill("0.5ohm");
  assert.equal(await page.locator(".notice").count(), 0);
  await eventually(async () => assert.ok((await stored(page)).length < 2000));
  await page.reload();
  await app.showsMargin(resistiveMargin(101));
});

browserTest(
  "without IndexedDB what fits is kept, and an older state is never restored unannounced",
  { prepare: () => delete window.indexedDB },
  async (app, { page }) => {
    page.on("dialog", (question) => question.accept());
    await app.open({ ...largeResistive(1e6), title: "Fits" });
    await isStored(page, "Fits");
    await app.open({ ...largeResistive(8e6), title: "Too large" });
    await app.sees("storage is full");
    await page.reload();
    await app.sees("This is an earlier state of your work");
    await hasTitle(app, "Fits");
    await app.field("Project title").fill("Edited");
    await page.reload();
    await hasTitle(app, "Edited");
    assert.equal(await page.locator(".notice").count(), 0);
  },
);

browserTest("files that arrive after the page has gone are found by the next visit", async (app, { page }) => {
  page.on("dialog", (question) => question.accept());
  await app.verdict.waitFor();
  await page.evaluate(() => (IDBTransaction.prototype.addEventListener = () => {}));
  await app.open(largeResistive(8e6));
  await eventually(async () => assert.ok(await stored(page, "filterfit-next:page")));
  await eventually(async () => assert.equal(await largeTextCount(page), 1));
  await app.field("Stage 1 Line to neutral").fill("0.5ohm");
  assert.equal(await stored(page), null);
  await page.reload();
  await app.showsMargin(resistiveMargin(101));
  assert.equal(await page.locator(".notice").count(), 0);
});

browserTest("files that the browser has cleared are missed aloud, and can be given again", async (app, { page }) => {
  const project = largeResistive(2e5);
  await app.open(project);
  await isStored(page, "Resistive");
  await page.evaluate(
    () => new Promise((done) => indexedDB.deleteDatabase("filterfit").addEventListener("success", done)),
  );
  await page.reload();
  await app.sees("The files of your stored work could not be read");
  await app.click("Go on, and store new edits");
  for (const mode of ["DM", "CM"]) {
    const name = `${mode.toLowerCase()}.csv`;
    await app.field(`File for ${mode} scan`).setInputFiles(file(name, project.files[name].text));
    await app.root.locator(".file", { hasText: name }).getByText("9 points").waitFor();
  }
  await page.reload();
  await app.showsMargin(resistiveMargin(201));
});

browserTest("two tabs with large work each keep their files", async (first, { context, page }) => {
  await first.open({ ...largeResistive(2e5), title: "First" });
  await isStored(page, "First");
  const second = new Calculator(await context.newPage());
  await second.page.goto(PAGE);
  await second.open({ ...largeResistive(3e5), title: "Second" });
  await first.click("Keep mine");
  await second.click("Load theirs");
  await hasTitle(second, "First");
  await second.showsMargin(resistiveMargin(201));
  await page.reload();
  await first.showsMargin(resistiveMargin(201));
  await eventually(async () => assert.equal(await largeTextCount(page), 1));
});

browserTest("only the edits of links and copies are cleared, and only when old", async (app, { page }) => {
  const ages = { page: 900, "element:copy-a": 900, "copy-old": 181, "copy-recent": 179, "copy-undated": null };
  await app.verdict.waitFor();
  await page.evaluate(
    ([daysByName, text, dayMs]) => {
      for (const [name, days] of Object.entries(daysByName)) {
        localStorage.setItem(`filterfit:${name}`, text);
        if (days) localStorage.setItem(`filterfit-used:${name}`, Date.now() - days * dayMs);
      }
    },
    [ages, JSON.stringify(resistive()), DAY_MS],
  );
  await page.reload();
  await eventually(async () => assert.equal(await stored(page, "filterfit:copy-old"), null));
  const keys = await page.evaluate(() => Object.keys(localStorage));
  assert.deepEqual(keys.filter((key) => key.startsWith("filterfit:") || key.includes("copy-old")).toSorted(), [
    "filterfit:copy-recent",
    "filterfit:copy-undated",
    "filterfit:element:copy-a",
    "filterfit:page",
  ]);
  assert.ok(Date.now() - (await stored(page, "filterfit-used:copy-undated")) < DAY_MS);
});

browserTest(
  "an element keeps large work under the strict policy, through a change of view",
  { url: null },
  (app, { page }) => {
    const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";
    const host =
      '<!doctype html><script src="filterfit.js"></script><filter-fit storage="a" src="p.json"></filter-fit>';
    const routes = {
      "/": [host, { "content-security-policy": policy }],
      "/filterfit.js": readFileSync("dist/filterfit.js", "utf8"),
      "/p.json": JSON.stringify(largeResistive(6e6)),
    };
    return withServer(routes, async (origin) => {
      await page.goto(origin);
      await app.field("Stage 1 Line to neutral").fill("0.1ohm");
      await isStored(page, "0.1ohm", "filterfit:element:a");
      await app.field("Stage 1 Line to neutral").fill("0.5ohm");
      await page.locator("filter-fit").evaluate((element) => element.setAttribute("view", "compact"));
      await app.sees("Your earlier edits to this project were restored");
      await app.showsMargin(resistiveMargin(101));
      await page.reload();
      await app.showsMargin(resistiveMargin(101));
    });
  },
);
