// Keyboard, narrow screens, dark mode and axe-core.
import assert from "node:assert/strict";
import axe from "axe-core";
import { drawn, twoProducts } from "./datasheets.mjs";
import { browserTest, eventually, file, flat } from "./support.mjs";

async function audit(page, where) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${where}: ${id}: ${nodes[0].html}`),
    [],
  );
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${where} scrolls sideways`);
}

for (const [name, settings] of [
  ["wide and light", {}],
  ["at 390 px and dark", { colorScheme: "dark", viewport: { width: 390, height: 800 } }],
]) {
  browserTest(`axe-core finds nothing serious, ${name}`, settings, async (app, { page }) => {
    await app.field("Mains peak").fill("x");
    await audit(page, "a fault");
    for (const [example, tab] of [
      ["The paper’s method", "Margin"],
      ["I failed at the lab", "Margin"],
      ["Five filters", "Compare"],
      ["A circuit, with", "Advice"],
      ["One .s4p", "Insertion loss"],
      ["A measured converter", "Impedances"],
    ]) {
      await app.menu("Examples", example);
      await app.click(tab);
      await eventually(async () => assert.equal(await page.locator(".task").count(), 0));
      await audit(page, example);
    }
    await app.field("Add files").setInputFiles(file("bare.csv", flat("", 40)));
    await app.sees("Where do these files belong?");
    await audit(page, "placing");
    await app.click("Add to the project");
    await app.sees("How to read bare.csv");
    await audit(page, "asking");
    await app.click("Cancel");
    await app.click("Help");
    await audit(page, "help");
  });

  browserTest(
    `axe-core finds nothing serious on the way from a datasheet, ${name}`,
    settings,
    async (app, { page }) => {
      await app.menu("Add a filter", "From a datasheet’s PDF or picture");
      await audit(page, "no datasheet yet");
      await app.field("Choose a PDF or a picture").setInputFiles(twoProducts());
      await app.field("Use XF100-3").check();
      await app.click("Edit curve 1");
      await drawn(page);
      await audit(page, "curves");
      await app.click("Next: the circuit");
      await app.click("Two stages and inductors");
      await app.field("Ls").fill("3");
      await audit(page, "the circuit");
      const { y, height } = await page.locator(".scenes").boundingBox();
      assert.ok(y >= 0 && height > 150, "the page stays in view while a value is typed");
      await app.field("Ls").fill("3uH");
      await app.click("Add the filter");
      await app.unfold("Circuit printed in the datasheet");
      await app.unfold("Pick another circuit");
      await audit(page, "the filter’s form");
      await app.click("Type a loss table");
      await audit(page, "a loss table");
    },
  );
}

browserTest(
  "at 390 px the headline and a plot stay in view while an input is edited",
  { viewport: { width: 390, height: 800 } },
  async (app, { page }) => {
    await app.field("Design margin").fill("6");
    for (const part of [".strip strong", ".strip canvas"]) {
      const { y, height } = await page.locator(part).boundingBox();
      assert.ok(y >= 0 && y + height < 400, part);
    }
  },
);

browserTest("the keyboard reaches the plots, the menus and the dialogs", async (app, { page }) => {
  const focused = () =>
    page.evaluate(() => document.activeElement.getAttribute("aria-label") ?? document.activeElement.innerText);
  const tabTo = async (start) => {
    for (let presses = 0; !(await focused()).startsWith(start); presses++) {
      assert.ok(presses < 150, `Tab never reaches ${start}`);
      await page.keyboard.press("Tab");
    }
  };
  await app.verdict.waitFor();
  await tabTo("Examples");
  await page.keyboard.press("Enter");
  await tabTo("An automotive buck");
  await page.keyboard.press("Enter");
  await app.says(/CISPR 25/);
  await tabTo("Help");
  await page.keyboard.press("Enter");
  await app.sees("Typing values");
  await page.keyboard.press("Escape");
  await eventually(async () => assert.equal(await focused(), "Help"));
  await tabTo("Plot.");
  await page.keyboard.press("ArrowRight");
  // The cursor stands on a harmonic of 400 kHz.
  const [figure, unit] = (await page.locator(".cursor span").first().innerText()).split(" ");
  assert.equal(Math.round(figure * { kHz: 1, MHz: 1000 }[unit]) % 400, 0);
  await page.keyboard.press("+");
  await app.sees("Reset zoom");
  await tabTo("Remove Stage 4");
  await page.keyboard.press("Enter");
  await eventually(async () => assert.ok(await page.evaluate(() => document.activeElement.closest(".inputs"))));
  await app.click("Undo");
  await page.getByText("Skip to the inputs").press("Enter");
  assert.equal(await focused(), "Converter known as");
  await tabTo("Output current");
  await page.keyboard.type("30");
  await app.says(/rated.* 1\.8 A/);
});
