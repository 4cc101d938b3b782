// <filter-fit> in a host's page, on loopback and from file://.
import assert from "node:assert/strict";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  Calculator,
  browserTest,
  eventually,
  fileUrl,
  near,
  resistive,
  resistiveMargin,
  scratch,
  withServer,
} from "./support.mjs";

const script = readFileSync("dist/filterfit.js", "utf8");
const policy = /```text\n(default-src.*)\n/.exec(readFileSync("docs/embedding.md", "utf8"))[1];
const inline = (attributes, project = resistive()) =>
  `<filter-fit ${attributes}><script type="application/json">${JSON.stringify(project)}</script></filter-fit>`;
const host = (body) => `<!doctype html><html lang="en"><title>Host</title><script src="filterfit.js"></script>${body}`;
const within = (page, selector) => new Calculator(page, page.locator(selector));

async function visitFile(page, html) {
  copyFileSync("dist/filterfit.js", join(scratch, "filterfit.js"));
  writeFileSync(join(scratch, "host.html"), html);
  await page.goto(fileUrl(join(scratch, "host.html")));
}

browserTest(
  "all three views work under the documented policy, from a sub-path",
  { url: null, allow: /404|favicon/ },
  async (_, { page, requests }) => {
    const body = `${inline('id="a"')}<filter-fit id="b" view="compact" src="p.json"></filter-fit>${inline('id="c" view="plot" plot="loss-dm"')}<filter-fit id="d" src="gone.json"></filter-fit>`;
    const routes = {
      "/notes/7/": [host(body), { "content-security-policy": policy }],
      "/notes/7/filterfit.js": script,
      "/notes/7/p.json": JSON.stringify(resistive()),
    };
    await withServer(routes, async (origin) => {
      await page.goto(`${origin}/notes/7/`);
      for (const id of ["#a", "#b", "#c"]) await within(page, id).showsMargin(resistiveMargin(201));
      await within(page, "#d").sees("gone.json could not be loaded (the server answered 404)");
      assert.equal(await page.locator("#c canvas").count(), 1);
      assert.equal(await within(page, "#b").field("Stage 1 Line to neutral").count(), 0);
      await within(page, "#b").field("DM impedance Zs").fill("25ohm");
      await within(page, "#b").showsMargin(resistiveMargin(81));
      await within(page, "#a").showsMargin(resistiveMargin(201));
      await within(page, "#a").menu("Export", "Embed");
      await page.locator(".preview").getByRole("status").waitFor();
      const copy = await within(page, "#b").download(
        async () => (await page.keyboard.press("Escape"), within(page, "#b").click("Download offline copy")),
      );
      assert.deepEqual(
        requests
          .map((url) => url.slice(origin.length))
          .filter((path) => path !== "/favicon.ico")
          .sort(),
        ["/notes/7/", "/notes/7/filterfit.js", "/notes/7/gone.json", "/notes/7/p.json"],
      );
      await page.goto(fileUrl(copy.path));
      await new Calculator(page).showsMargin(resistiveMargin(81));
    });
  },
);

browserTest(
  "a policy that forbids WebAssembly gets a message in place",
  { url: null, allow: /WebAssembly|404/ },
  async (app, { page }) => {
    await withServer(
      { "/": [host(inline("")), { "content-security-policy": "script-src 'self'" }], "/filterfit.js": script },
      async (origin) => {
        await page.goto(origin);
        await app.sees("must allow 'wasm-unsafe-eval'");
      },
    );
  },
);

browserTest(
  "the property sets the project, and the event gives the results",
  { url: null, allow: /p\.json|ERR_FAILED/ },
  async (_, { page }) => {
    const early = `<filter-fit id="a" view="compact"></filter-fit><filter-fit id="b" src="p.json"></filter-fit><script>
    a.project = ${JSON.stringify(resistive())}; heard = [];
    document.addEventListener("filterfit-results", (event) => heard.push(event.detail.filters[event.detail.selected].margin_db));
    </script><script src="filterfit.js"></script>`;
    await visitFile(page, `<!doctype html>${early}`);
    const app = within(page, "#a");
    const lastHeard = (loss) =>
      eventually(async () => near(await page.evaluate(() => heard.at(-1)), resistiveMargin(loss), 1e-9));
    await lastHeard(201);
    await within(page, "#b").sees("put the project inline");
    await app.field("DM impedance Zs").fill("25ohm");
    await lastHeard(81);
    assert.equal(await page.evaluate(() => a.project.converter.measured.dm.impedance), "25ohm");
    await page.evaluate(() => (a.project = { format: 7 }));
    await app.sees("from a newer FilterFit");
    await page.evaluate(() => a.setAttribute("view", "plot"));
    await eventually(async () => assert.equal(await page.locator("#a input").count(), 0));
    await app.showsMargin(resistiveMargin(81));
    await page.evaluate((project) => (a.project = project), resistive());
    await lastHeard(201);
  },
);

browserTest("it is a good guest", { url: null }, async (_, { page }) => {
  const hostile =
    "<style>* { color: red !important; font-size: 40px; letter-spacing: 9px; text-transform: uppercase } button, canvas { display: none }</style>";
  await visitFile(
    page,
    host(
      `${hostile}<input id="own" autofocus><p class="hint verdict">Host</p><div style="height:2000px"></div><div id="box" style="display:flex;width:380px;--filterfit-fail:#102030;--filterfit-font:monospace"></div>`,
    ),
  );
  const state = () =>
    page.evaluate(() => [
      location.href,
      document.title,
      document.activeElement.id,
      scrollY,
      localStorage.length,
      document.styleSheets.length,
      document.adoptedStyleSheets.length,
      document.body.childElementCount,
    ]);
  await page.locator("#own").focus();
  const before = await state();
  await page.evaluate(async () => {
    await FilterFit.ready;
    for (let round = 0; round < 12; round++) {
      const element = box.appendChild(document.createElement("filter-fit"));
      await new Promise((done) => setTimeout(done, round * 15));
      element.remove();
    }
    box.append(document.createElement("filter-fit"));
  });
  const app = within(page, "#box");
  await app.says(/^Probably fails by/);
  assert.deepEqual(await state(), before);
  const style = await app.verdict
    .locator("strong")
    .evaluate((text) => ["color", "fontFamily", "letterSpacing"].map((key) => getComputedStyle(text)[key]));
  assert.deepEqual(style, ["rgb(16, 32, 48)", "monospace", "normal"]);
  assert.ok(
    await page.locator("#box .filterfit").evaluate((root) => root.offsetWidth === 380 && root.scrollWidth <= 380),
  );
  const drawn = await app.pixels();
  await page.evaluate(() => box.style.setProperty("--filterfit-limit", "oklch(60% 0.2 300)"));
  await eventually(async () => assert.notEqual(await app.pixels(), drawn));
  await app.field("Mains peak").fill("300");
  await page.evaluate(async () => {
    const element = box.firstChild;
    element.remove();
    await new Promise((done) => setTimeout(done, 400));
    box.append(element);
  });
  await eventually(async () => assert.equal(await app.field("Mains peak").inputValue(), "300 V"));
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});

browserTest("it stores edits only under a name that the host gives", { url: null }, async (app, { page }) => {
  await visitFile(page, host(inline('view="compact" storage="note-7"')));
  await app.field("DM impedance Zs").fill("25ohm");
  await page.reload();
  await app.showsMargin(resistiveMargin(81));
  await app.click("Show the original");
  await app.showsMargin(resistiveMargin(201));
});

browserTest("the dialog's snippets work as they are, and text stays text", async (app, { page, context }) => {
  const text = "</script><img src=x onerror=alert(1)><!--";
  const project = {
    ...resistive([{ name: text, link: "javascript:alert(1)", circuit: [{ x: "0.25ohm" }] }]),
    title: text,
    note: text,
  };
  project.files["dm.csv"].text = `# ${text}\n${project.files["dm.csv"].text}`;
  await app.open(project);
  await app.menu("Export", "Embed");
  await within(page, ".preview").showsMargin(resistiveMargin(201));
  assert.equal((await app.download(() => app.click("Download filterfit.js"))).text, script);
  const snippet = await app.field("Snippet").inputValue();
  await app.choose("The project goes", "In an iframe, if you cannot add a script");
  const framed = (await app.download(() => app.click("Download filterfit.html"))).text;
  const frameSnippet = await app.field("Snippet").inputValue();
  const guest = await context.newPage();
  await visitFile(guest, `<!doctype html><meta charset="utf-8">${snippet}`);
  await new Calculator(guest).showsMargin(resistiveMargin(201));
  assert.ok((await new Calculator(guest).verdict.innerText()).includes(text));
  assert.equal(await guest.locator("img, a").count(), 0);
  await withServer(
    {
      "/": [frameSnippet, { "content-security-policy": "script-src 'none'" }],
      "/filterfit.html": framed,
      "/favicon.ico": "",
    },
    async (origin) => {
      await guest.goto(origin);
      const frame = new Calculator(guest, guest.frameLocator("iframe"));
      await frame.showsMargin(resistiveMargin(201));
      assert.equal(await frame.field("Filter name").count(), 0);
    },
  );
});

browserTest(
  "the sample application note shows all three views",
  { url: fileUrl("docs/application-note.html") },
  async (app, { page }) => {
    await app.sees("are invented");
    for (const id of ["#plot", "#calculator", "#workbench"]) await within(page, id).says(/EX-100/);
    await within(page, "#calculator").choose("Selected filter", "EX-300");
    await within(page, "#plot").says(/asses[^]*EX-300/);
  },
);
