import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { forEachTheme, shareEditor } from "./editor.mjs";

const example = (name) => readFileSync(join(import.meta.dirname, "../../../examples", name), "utf8");
const hostile = "`</td><img src=x onerror=alert(1)>[a](http://x)";
const exchange = (i) => `ask,q${i},${i}\n${i % 5 === 0 ? "cancel" : "reply"},q${i},${i}\n`;

const files = {
  "login.fltl": example("login.fltl"),
  "security.fltl": example("api/security.fltl"),
  "access.jsonl": example("api/access.jsonl"),
  "orders.fltl": `events place, pay, ship, refund
attribute order
attribute amount: number
attribute at: clock

property paid_in_time:
  G (place as p ->
    F[<= 1d] (pay & order = p.order & amount >= p.amount))

property paid_first:
  G (ship as s -> O (pay & order = s.order))

property refunded_once:
  G (refund as r -> !X F (refund & order = r.order))

trace march from "march.csv" satisfies all
`,
  "march.csv": `event,order,amount,at
place,A17,120,2026-03-02 09:00:00
place,A18,45,2026-03-02 09:30:00
pay,A18,45,2026-03-02 10:10:00
pay,A17,100,2026-03-02 14:20:00
pay,A17,120,2026-03-04 10:36:12
ship,A18,45,2026-03-04 10:50:00
place,A19,80,2026-03-04 11:00:00
ship,A17,120,2026-03-06 08:00:00
`,
  "signing.fltl": `events send, sign, file
attribute doc, who
attribute at: clock
property filed:
  G (send as s -> F (sign as g & doc = s.doc &
    F[<= 1h] (file & doc = g.doc & who = s.who)))
trace day satisfies filed {
  send(doc=1, who=w1, at=0)
  sign(doc=1, at=5)
  sign(doc=1, at=2h)
  file(doc=1, who=w2, at=9000)
}
`,
  "leases.fltl": readFileSync(join(import.meta.dirname, "../../../testdata/protocols/leases.fltl"), "utf8"),
  "clash.fltl": `events ask, \`<img src=x>\`
attribute id
property asked: F ask
property answered: G (ask as a -> F (\`<img src=x>\` & id = a.id))
property \`<a href=x>silent</a>\`: G !\`<img src=x>\`
`,
  "auth.log": example("ssh/auth.log"),
  "ssh.fltl": `events failed, accepted, invalid, ...
attribute user, ip
attribute at: clock

property not_guessed:
  G (accepted as a -> count[<= 10m](failed & ip = a.ip) < 3)

trace auth from "auth.log"
  with template "failed=Failed password for {user} from {ip} port *",
  template "accepted=Accepted * for {user} from {ip} port *",
  template "invalid=Invalid user {user}; from *"
  satisfies all
`,
  "odd.fltl": `events ask, reply\nattribute id\nproperty answered: G (ask as a -> F (reply & id = a.id))\ntrace odd from "odd.csv" satisfies all\n`,
  "odd.csv": `event,id\nask,${hostile}\nreply,2\n`,
  "year.fltl": `events ask, reply, cancel
attribute id
attribute at: clock
property answered: G (ask as a -> F[<= 5s] (reply & id = a.id))
trace year from "year.csv" satisfies answered
`,
  "year.csv": `event,id,at\n${Array.from({ length: 500_000 }, (_, i) => exchange(i)).join("")}`,
};

describe("explanations in VS Code", () => {
  let editor, page;
  shareEditor(files, (shared) => {
    editor = shared;
    ({ page } = editor);
  });

  const inBothThemes = (name, prepare = async () => {}) => forEachTheme(editor, async (theme) => {
    await prepare();
    await sleep(1000);
    await editor.screenshot(`${name}-${theme}`);
  });
  const withoutSideBar = async (look) => {
    await editor.command("View: Toggle Primary Side Bar Visibility");
    await look().finally(() => editor.command("View: Toggle Primary Side Bar Visibility"));
  };
  const hover = async (line, column) => {
    await editor.goTo(line, column);
    await editor.command("Show or Focus Hover");
    return page.locator(".monaco-hover:visible");
  };
  const account = (words) => editor.view().locator(".account", { hasText: words }).waitFor();
  const marked = async (file) => {
    const marks = page.locator(`.monaco-editor[data-uri$="${file}"] .view-overlays [class*="TextEditorDecorationType"]`);
    await marks.first().waitFor();
    return marks;
  };

  it("says on each rule how the log fares, and reads the rule back", async () => {
    await editor.open("orders.fltl");
    await editor.lens("✗ march: broken 2 times").waitFor();
    await editor.lens("✓ march: kept, fired 2 times").waitFor();
    await editor.lens("? march: kept, never fired").waitFor();
    await page.locator(".glyph-margin-widgets .codicon-testing-failed-icon").nth(1).waitFor();
    assert.equal(await page.locator(".squiggly-info").count(), 0);
    await inBothThemes("sentence", async () => {
      const shown = await hover(6, 12);
      await shown.getByText(/Whenever a place happens, a pay with the same order and .* follows within 1 day\./).waitFor();
      await shown.getByText(/march: broken 2 times/).waitFor();
      await shown.getByText(/paid_in_time_example[^]*place/).waitFor();
    });
    await page.locator(".monaco-hover:visible").getByText(/keeps what lies within the window.*can be split by order/).scrollIntoViewIfNeeded();
    await editor.screenshot("memory");
    await page.keyboard.press("Escape");
    await (await hover(11, 19)).getByText("A pay with the same order as s happened at this event or earlier.").waitFor();
    await page.keyboard.press("Escape");
    await editor.lens("? march").click();
    await editor.view().locator("details[open] summary", { hasText: "refunded_once" }).waitFor();
  });

  it("debugs a violation in a log by keyboard", () => withoutSideBar(async () => {
    await editor.lens("✗ march").click();
    await editor.view().locator("details[open] summary", { hasText: "paid_in_time" }).waitFor();
    await editor.view().getByRole("button", { name: "Debug" }).first().click();
    await account(/F\[<= 1d\].* is false at line 2/);
    await editor.view().locator(".truth:focus").waitFor();
    await editor.view().getByRole("gridcell", { name: /^F\[<= 1d\].* at line 2$/ }).click();
    await account("Its window is from 2026-03-02 09:00:00Z to 2026-03-03 09:00:00Z (+1d)");
    assert.equal(await editor.view().locator(".truth.reason").count(), 4);
    assert.equal(await editor.view().locator("thead th.window").count(), 4);
    await marked("orders.fltl");
    await inBothThemes("debugger");
    await editor.view().getByRole("gridcell", { name: /^amount >= p\.amount .* at line 4$/ }).click();
    await page.keyboard.press("ArrowRight");
    await account(/amount >= p\.amount is false at line 5.*amount is 100.*p\.amount is 120/);
    await editor.screenshot("comparison");
    await page.keyboard.press("n");
    await editor.view().getByText("At line 8 the rule fails.").waitFor();
    await page.keyboard.press("n");
    await editor.view().getByText("There is no other violation").waitFor();
    await page.keyboard.press("[");
    await editor.view().getByText("At line 3 the rule holds.").waitFor();
    await page.keyboard.press("Backspace");
    await editor.view().getByText("At line 8 the rule fails.").waitFor();
  }));

  it("goes into a nested trigger, and redraws as the trace and the rule are edited", async () => {
    await editor.open("signing.fltl");
    await withoutSideBar(async () => {
      await editor.lens("✗ day: broken once").click();
      const view = editor.view();
      await view.getByText("At position 1 the rule fails.").waitFor();
      await view.getByRole("gridcell", { name: /^sign as g.* at position 2$/ }).click();
      await page.keyboard.press("Enter");
      await view.locator("thead td:nth-child(3)", { hasText: "as g" }).waitFor();
      await view.getByRole("gridcell", { name: /^sign as g.* at position 3$/ }).click();
      await page.keyboard.press("Enter");
      await view.locator("thead td:nth-child(4)", { hasText: "as g" }).waitFor();
      await page.keyboard.press("f");
      await account(/who = s\.who is false at position 4.*who is w2.*s\.who is w1/);
      // The marks follow the grid, and the part that was selected before spans two lines.
      const marks = await marked("signing.fltl");
      await marks.nth(2).waitFor({ state: "detached" });
      assert.equal(await marks.count(), 2);
      await inBothThemes("nested");
      await editor.goTo(11, 21);
      await page.keyboard.press("Backspace");
      await page.keyboard.type("1");
      await view.getByText("At position 1 the rule holds.").waitFor();
      await editor.goTo(6, 12);
      await page.keyboard.press("Backspace");
      await view.getByText(/F\[<= 1\] /).first().waitFor();
      await view.getByText("At position 1 the rule fails.").waitFor();
      await page.keyboard.type("x");
      await view.getByText("This grid is out of date.").waitFor();
      await page.keyboard.press("Backspace");
      await page.keyboard.type("h");
      await view.getByText("At position 1 the rule holds.").waitFor();
    });
  });

  it("debugs a counterexample, whose failed O is not still open", async () => {
    await editor.open("login.fltl");
    await editor.lens("✗ fails").click();
    await editor.view().locator("td.mark", { hasText: "✗ fails" }).waitFor();
    await editor.view().getByRole("button", { name: "Debug" }).click();
    await account(/client = t\.client is false at position 1/);
    await editor.view().locator("th.part", { hasText: /^all$/ }).waitFor();
    assert.equal(await editor.view().locator(".summary").innerText(), "✗ The rule fails on this trace.");
  });

  it("keeps a log's values as text", async () => {
    await editor.open("odd.fltl");
    await editor.lens("✗ odd").waitFor();
    const shown = await hover(3, 12);
    await shown.getByText("onerror=alert(1)").first().waitFor();
    assert.equal(await shown.locator(".rendered-markdown :is(a, img)").count(), 0);
    await page.keyboard.press("Escape");
    await editor.lens("✗ odd").click();
    await editor.view().getByRole("button", { name: "Debug" }).click();
    await editor.view().getByRole("gridcell", { name: /^id = a\.id .* at line 3$/ }).click();
    assert.deepEqual(await editor.view().locator(".account .side").allInnerTexts(), ["2", hostile]);
    assert.equal(await editor.view().locator(".datum").first().textContent(), hostile);
    assert.equal(await editor.view().locator("a, img").count(), 0);
  });

  it("shows a proof from its lens, and leads from a step to its rule", async () => {
    await editor.open("leases.fltl");
    await editor.lens("rests on tokens_grow, waits, renewed_in_time, released_for_good").click();
    await editor.view().getByRole("heading", { name: "no_renewal_after_takeover" }).waitFor();
    const steps = editor.view().locator(".proof li > div");
    assert.match(await steps.first().innerText(), /^Suppose that there is a grant g\./);
    await steps.filter({ hasText: "For induction, let r be the first such event." }).waitFor();
    assert.deepEqual(await editor.view().locator(".proof ol > .is-case").allInnerTexts(), ["Case 1: g2 is a grant.", "Case 2: g2 is a renew."]);
    await steps.last().hover();
    assert.ok((await editor.view().locator(".used").count()) > 1);
    await editor.screenshot("proof");
    await steps.last().getByRole("button", { name: "released_for_good" }).click();
    await page.locator(".statusbar-item", { hasText: "Ln 13, Col 27 (17 selected)" }).waitFor();

    await editor.open("clash.fltl");
    await editor.lens("some properties conflict").click();
    await editor.view().getByRole("button", { name: "<a href=x>silent</a>" }).first().waitFor();
    assert.equal(await editor.view().locator("a, img").count(), 0);
  });

  it("reads, shows and debugs a rule about the members of a set", async () => {
    await editor.open("security.fltl");
    await editor.goTo(21, 10);
    await editor.lens("tuesday: broken").first().waitFor();
    await (await hover(21, 12)).getByText(/for every s among its scopes/).waitFor();
    await editor.screenshot("sets-hover");
    await page.keyboard.press("Escape");
    await editor.lens("tuesday: broken").first().click();
    await editor.view().getByText("{read, write}").first().waitFor();
    await editor.screenshot("sets-log");
    await editor.view().getByRole("button", { name: "Debug" }).first().click();
    await editor.view().getByText(/In the rows inside the "every", s is "write"/).waitFor();
    await editor.screenshot("sets-debugger");
    await editor.goTo(18, 10);
    await editor.lens("satisfiable").first().click();
    await editor.view().locator("td", { hasText: "{admin}" }).first().waitFor();
    await editor.screenshot("sets-witness");
  });

  it("opens on the last violation among a million events", async () => {
    await editor.open("year.fltl");
    await editor.lens("✗ year: broken 100000 times").click();
    await editor.view().getByRole("button", { name: "Last" }).click();
    await editor.view().getByText("99,981–100,000 of 100,000").waitFor();
    await editor.view().getByRole("button", { name: "Debug" }).last().click();
    await editor.view().getByText("At line 999992 the rule fails.").waitFor();
    await editor.screenshot("million");
    await page.keyboard.press("m");
    await editor.view().getByRole("button", { name: "line 999989" }).waitFor();
    await editor.view().getByRole("button", { name: "line 999992" }).click();
    await page.locator(".statusbar-item", { hasText: "Ln 999992, Col 1" }).waitFor();
  });

  it("shows what a template fits, completes a hole, and adds the next template", async () => {
    await editor.open("ssh.fltl");
    await editor.lens("✗ auth: broken once").waitFor();
    await page.locator(".squiggly-warning").first().waitFor();
    const shown = await hover(9, 30);
    await shown.getByText(/This template fits 9 lines/).waitFor();
    await shown.getByText(/ip\s+= "203\.0\.113\.7"/).waitFor();
    await sleep(300);
    await editor.screenshot("template");
    await page.keyboard.press("Escape");
    await editor.goTo(8, 20);
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget").getByText(/Add the template for session_opened/).waitFor();
    await page.keyboard.press("Enter");
    await editor.line(/session_opened=.*\{user\}/).waitFor();
    await editor.goTo(12, 47);
    await page.keyboard.type("{");
    await page.locator(".suggest-widget .monaco-list-row", { hasText: "ip" }).first().waitFor();
    await editor.screenshot("hole");
    await editor.command("File: Revert File");
  });
});
