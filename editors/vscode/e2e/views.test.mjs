import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { forEachTheme, shareEditor } from "./editor.mjs";

const hostile = "</script><img src=x onerror=alert(1)>";
const rules = `events ask, reply, cancel
attribute id, user
attribute at: clock

/// Each question gets its reply in time.
property answered: G (ask as a -> F[<= 5s] (reply & id = a.id))
property four_eyes: G (reply as r -> O (ask & id = r.id & user != r.user))
property cancelled: G (cancel -> O ask)
`;
const exchange = (i) => `ask,q${i},ann,${i}\n${i % 5 === 0 ? "cancel" : "reply"},q${i},bob,${i}\n`;

const files = {
  "day.fltl": `${rules}trace day from "day.csv" satisfies all\n`,
  "day.csv": `event,id,user,at\nask,1,ann,0\nask,${hostile},ann,1\nreply,1,ann,3\nreply,${hostile},bob,9\n`,
  "year.fltl": `${rules}trace year from "year.csv" satisfies answered\n`,
  "year.csv": `event,id,user,at\n${Array.from({ length: 500_000 }, (_, i) => exchange(i)).join("")}`,
  "goals.fltl": `${rules}assert same_user: G (ask as a -> G (reply & id = a.id -> user = a.user))
trace slow where F (ask as a & F[> 2s] (reply & id = a.id))
trace quick satisfies answered { ask(id=1) reply(id=1) }
trace mute { ask }
`,
  "closed.fltl": "events go\nassert unopened: G !go\n",
  "order.fltl": "events go\nattribute a\nattribute b depends on a\nattribute c\nproperty p: freeze b X check a & freeze c X check c\n",
  "shop.fltl": `events pay, refund, ...
property final: G (pay -> G !refund)
property funded: G (refund -> O pay)
trace shop from "shop.csv" satisfies all
`,
  "shop.csv": "event\nrefund\npay\nrefund\naudit\n",
  "syslog.fltl": `events use, close
attribute id
attribute at: clock
property stays_closed: G (close as c -> G !(use & id = c.id))
trace night from "var/app.log*"
  with pattern "(?P<at>.+) app: (?P<event>\\\\w+) (?P<id>.+)", year "2025", zone "Europe/Berlin"
  satisfies all
`,
  "var/app.log.1": "Dec 31 23:59:50 app: close k1\n",
  "raw.csv": "event,id\nopen,1\nclose,1\nopen,2\nclose,2\n",
  "raw.fltl": "// Mine.\n",
};

describe("the views in VS Code", () => {
  let editor, page;
  shareEditor(files, (shared) => {
    editor = shared;
    ({ page } = editor);
  });
  afterEach(() => page.keyboard.press("Control+Shift+e"));

  const inBothThemes = (name) => forEachTheme(editor, async (theme) => {
    await sleep(1000);
    await editor.screenshot(`${name}-${theme}`);
  });

  it("investigates a log, and opens it with a line marked", async () => {
    await editor.open("day.fltl");
    await editor.lens("violates answered").click();
    const view = editor.view();
    assert.equal(await view.locator("tr.trigger .id").innerText(), hostile);
    assert.equal(await view.locator("a, img").count(), 0);
    await view.getByText("deadline: 6 (+5s)").waitFor();
    await view.getByText("holds, but with 1 doubt").waitFor();
    await view.locator("summary", { hasText: "four_eyes" }).click();
    await view.getByText("the nearest is line 2, with user=ann").waitFor();
    await inBothThemes("log");
    await view.locator("tr.nearest .name").first().click();
    await page.locator(".statusbar-item", { hasText: "Ln 5, Col 1" }).waitFor();
    await page.locator('.monaco-editor[data-uri$="day.csv"] .view-overlays [class*="TextEditorDecorationType"]').waitFor();
    await editor.screenshot("log-marked");
    appendFileSync(join(editor.folder, "day.csv"), "cancel,1,ann,10\n");
    await view.getByRole("button", { name: "Refresh" }).click();
    await view.getByText("5 events").waitFor();
  });

  it("names each rule that a log breaks, and keeps that through a rename", async () => {
    await editor.open("shop.fltl");
    await editor.lens("violates final at line 3 (1 violation) · violates funded at line 2").waitFor();
    await editor.goTo(1, 14);
    await page.keyboard.press("F2");
    await page.locator(".rename-box input:focus").waitFor();
    await page.keyboard.type("repay");
    await page.keyboard.press("Enter");
    await editor.line(/with\smap\s"repay=refund"/).waitFor();
    await editor.command("View: Toggle Problems");
    await page.locator(".markers-panel").getByText(/does not satisfy `final`: 1 violation, the first at line 3\..*`repay`/).waitFor();
    await editor.screenshot("renamed");
    await page.keyboard.press("Control+s");
    // Left open, the panel's rows would pass for the explorer's in later tests.
    await page.keyboard.press("Control+j");
    await page.locator(".markers-panel").waitFor({ state: "hidden" });
  });

  it("follows the files that fit a pattern, over New Year", async () => {
    await editor.open("syslog.fltl");
    await editor.lens("satisfies all · 1 event").waitFor();
    appendFileSync(join(editor.folder, "var/app.log"), "Jan  1 00:00:05 app: use k1\n");
    await editor.lens("violates stays_closed at line 1 of var/app.log.1 (1 violation) · 2 events in 2 files").click();
    await editor.view().getByText("2025-12-31").first().waitFor();
    await editor.view().getByText("at line 1 of var/app.log, which").waitFor();
    await inBothThemes("pattern");
    await editor.goTo(5, 22);
    await editor.command("Show or Focus Hover");
    await page.locator(".monaco-hover:visible", { hasText: "reads 2 files" }).waitFor();
    await editor.screenshot("pattern-hover");
    await editor.view().locator("tr.trigger").click();
    await page.locator('.monaco-editor[data-uri$="app.log.1"]').waitFor();
  });

  it("reaches the last of 100,000 violations among a million events", async () => {
    await editor.open("year.fltl");
    await editor.lens("violates answered").click();
    const view = editor.view();
    await view.getByText("1–20 of 100,000").waitFor();
    await view.getByRole("button", { name: "Last" }).click();
    await view.getByText("99,981–100,000 of 100,000").waitFor();
    await view.getByRole("searchbox").fill("q345675");
    await view.getByText("1–1 of 1", { exact: true }).waitFor();
    await view.getByRole("button", { name: "691352" }).click();
    await page.locator(".statusbar-item", { hasText: "Ln 691352, Col 1" }).waitFor();
  });

  it("draws the clock and the comparisons, and keeps a witness", async () => {
    await editor.open("goals.fltl");
    await editor.lens("✗ fails").click();
    await editor.view().locator("g.link.missed", { hasText: "✗ user = a.user" }).waitFor();
    await editor.screenshot("missed");
    await editor.lens("✓ Consistent").click();
    await editor.view().locator("td.event", { hasText: "cancel" }).first().waitFor();
    await editor.view().locator("g.link", { hasText: "user != r.user" }).first().waitFor();
    await editor.view().locator("td.clock").first().waitFor();
    await inBothThemes("whole");
    await editor.view().getByRole("button", { name: "The shortest" }).click();
    await editor.view().getByRole("button", { name: "An example that tells more" }).waitFor();
    await editor.goTo(6, 12);
    await page.keyboard.press("Control+Shift+r");
    await page.locator(".action-widget .monaco-list-row.focused", { hasText: "Show the witness" }).waitFor();
    await page.keyboard.press("ArrowDown");
    await page.locator(".action-widget .monaco-list-row.focused", { hasText: "Keep the witness as a trace" }).waitFor();
    await page.keyboard.press("Enter");
    await editor.line(/trace\sanswered_example\ssatisfies\sanswered/).waitFor();
  });

  it("lists goals and traces as tests, live", async () => {
    await editor.open("goals.fltl");
    await page.locator(".margin .codicon-testing-passed-icon, .glyph-margin-widgets .codicon-testing-passed-icon").first().waitFor();
    await editor.command("Testing: Focus on Test Explorer View");
    const test = (name) => page.locator(".test-explorer .monaco-list-row").filter({ has: page.locator(".label", { hasText: new RegExp(`^${name}(?!_)`) }) });
    const inState = (name, state) => test(name).locator(`.codicon-testing-${state}-icon`).waitFor();
    await test("goals.fltl").locator(".monaco-tl-twistie").click();
    await inState("same_user", "failed");
    await inState("slow", "passed");
    await inState("mute", "skipped");
    await inState("cancelled", "passed");
    await inBothThemes("tests");
    await editor.line(/property\scancelled/).click();
    await page.keyboard.press("End");
    await page.keyboard.type(" & false");
    await inState("cancelled", "failed");
    await test("closed.fltl").hover();
    await test("closed.fltl").getByRole("button", { name: "Run Test" }).click();
    await inState("closed.fltl", "failed");
  });

  it("keeps the hierarchy up with an edit that changes no diagnostic", async () => {
    await editor.open("order.fltl");
    await editor.command("fltl: Show Attribute Hierarchy");
    await editor.view().locator('.node[aria-label="c"]').waitFor();
    await editor.goTo(4, 12);
    await page.keyboard.type(" depends on a");
    await editor.view().locator('.node[aria-label="c; depends on a"]').waitFor();
  });

  it("offers attributes after freeze, and gives files an icon", async () => {
    await editor.open("order.fltl");
    await editor.goTo(6, 1);
    await page.keyboard.type("& freeze ");
    const suggestions = page.locator(".suggest-widget.visible .monaco-list-row .label-name");
    await suggestions.first().waitFor();
    assert.deepEqual(await suggestions.allInnerTexts(), ["a", "b", "c"]);
    const icon = await page.locator(".tab.active .fltl-lang-file-icon").first().evaluate((label) => getComputedStyle(label, "::before").backgroundImage);
    assert.match(icon, /icon-light\.svg/);
  });

  it("creates a specification from a log, and overwrites nothing", async () => {
    await editor.open("raw.csv");
    await page.getByRole("treeitem", { name: "raw.csv" }).click({ button: "right" });
    await page.getByRole("menuitem", { name: "fltl: Create a specification from this log" }).hover();
    await page.keyboard.press("Enter");
    await page.locator('.monaco-editor[data-uri$="raw-2.fltl"]').waitFor();
    assert.match(readFileSync(join(editor.folder, "raw-2.fltl"), "utf8"), /events .*open/);
    assert.equal(readFileSync(join(editor.folder, "raw.fltl"), "utf8"), files["raw.fltl"]);
  });

  it("shows the whole text of the walkthrough", async () => {
    await editor.command("Welcome: Open Walkthrough...");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "Get started with fltl" }).click();
    for (const step of ["next", "logs", "debugger", "sample", "lens", "hierarchy"]) {
      await page.locator(`.getting-started-step[data-step-id$="#${step}"] .step-title`).click();
      const heading = /^# (.*)/.exec(readFileSync(join(import.meta.dirname, `../walkthrough/${step}.md`), "utf8"))[1];
      await editor.view().getByRole("heading", { name: heading }).waitFor();
      await editor.screenshot(`walkthrough-${step}`);
      const clipped = await editor.view().locator("body").evaluate((body) =>
        [...body.querySelectorAll("*")].filter((part) => part.getBoundingClientRect().right > innerWidth).map((part) => part.textContent));
      assert.deepEqual(clipped, []);
    }
  });
});
