// Full or forbidden storage, and two tabs, lose nothing silently.
import assert from "node:assert/strict";
import { Calculator, PAGE, browserTest, eventually } from "./support.mjs";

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
  await app.says(/^Fails/);
});
