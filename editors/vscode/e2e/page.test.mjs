// Opens the page of `fltl eval --html` in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { startBrowser } from "./editor.mjs";

const hostile = ["</script><img src=x onerror=alert(1)>", "<!--<script>", "`</code><a href=x>y</a>`", "%s &amp; </title></style>"];
const specification = `events ask, reply, cancel
attribute id
attribute at: clock
/// <b>Each</b> question gets its reply.
property answered: G (ask as a -> F[<= 5s] (reply & id = a.id))
property cancelled: G (cancel -> O ask)
`;

describe("the page of a log", () => {
  const folder = mkdtempSync(join(tmpdir(), "fltl-page-"));
  let browser;
  before(async () => (browser = await startBrowser()));
  after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  async function open(rows, ...flags) {
    writeFileSync(join(folder, "rules.fltl"), specification);
    writeFileSync(join(folder, "<i>.csv"), ["event,id,at", ...rows, ""].join("\n"));
    const args = ["eval", "--html", "page.html", ...flags, "rules.fltl", "<i>.csv"];
    assert.equal(spawnSync(join(import.meta.dirname, "../server/fltl"), args, { cwd: folder }).status, 1);
    const page = await browser.newPage({ viewport: { width: 1000, height: 760 } });
    const address = pathToFileURL(join(folder, "page.html")).href;
    const surprises = [];
    for (const event of ["dialog", "pageerror", "console"]) {
      page.on(event, (what) => surprises.push([event, what]));
    }
    page.on("request", (request) => request.url() === address || surprises.push(request.url()));
    await page.goto(address);
    await page.locator("article").first().waitFor();
    return { page, surprises };
  }

  it("keeps values as text, and loads nothing", async () => {
    const { page, surprises } = await open(hostile.flatMap((id, i) => [`ask,"${id}",${10 * i}`, `reply,"${id}",${10 * i + 7}`]), "--case", "id");
    assert.deepEqual(await page.locator("tr.trigger .id").allTextContents(), hostile);
    assert.deepEqual(await page.locator("h2 code").allTextContents(), hostile);
    assert.equal(await page.title(), "fltl: <i>.csv");
    assert.equal(await page.locator("main :is(a, b, i, img, script)").count(), 0);
    assert.equal(await page.locator("tr.deadline").first().innerText(), "deadline: 5 (+5s)");
    assert.match(await page.locator(".doubted summary").innerText(), /cancelled holds, but with 1 doubt/);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: join(import.meta.dirname, "screenshots", `page-${colorScheme}.png`) });
    }
    assert.deepEqual(surprises, []);
  });

  it("pages and filters, and says what it leaves out", async () => {
    const { page } = await open(Array.from({ length: 100_000 }, (_, i) => `ask,q${i},${i}`));
    assert.match(await page.locator(".cut").innerText(), /only the first [\d,]+ of these 100,000 violations/);
    assert.equal(await page.locator("article").count(), 20);
    await page.getByRole("button", { name: "Next" }).click();
    await page.getByText("21–40 of").waitFor();
    await page.getByRole("searchbox").fill("Q4321");
    await page.getByText("1–1 of 1", { exact: true }).waitFor();
    assert.equal(await page.locator("tr.trigger .line").innerText(), "4323");
  });
});
