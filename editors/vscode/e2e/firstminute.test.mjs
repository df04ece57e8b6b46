import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { forEachTheme, startEditor } from "./editor.mjs";

const example = (name) => readFileSync(join(import.meta.dirname, "../../../examples/orders", name), "utf8");

// Of 200 tickets, one is closed twice. The event's name is markup, and must stay text.
const tickets = Array.from({ length: 200 }, (_, n) => `open,t${n}\n<img src=x>,t${n}\n${n === 7 ? `<img src=x>,t${n}\n` : ""}`);

const files = {
  "monday.log": example("monday.log"),
  "tuesday.log": example("tuesday.log"),
  "tickets.csv": `event,ticket\n${tickets.join("")}`,
  "tickets.fltl": 'events open, `<img src=x>`\nattribute ticket\ntrace all_day from "tickets.csv" satisfies all',
};

describe("the first minute in VS Code", () => {
  let editor, page;
  before(async () => {
    editor = await startEditor(files);
    ({ page } = editor);
  });
  after(() => editor.stop());

  const rule = (words) => editor.view().locator(".suggestions li", { hasText: words });

  it("goes from a raw log to its rules with one click, and adds those that are ticked", async () => {
    await editor.open("monday.log");
    await editor.line("Placed order A1001").waitFor();
    await page.getByRole("button", { name: "fltl: Create a specification from this log" }).click();
    await rule("Whenever a shipped_order happens, a charged_order with the same order came before.").getByText("Fired 53 times").waitFor();
    await editor.screenshot("suggestions");
    await rule("nothing_after_shipped_order").getByRole("checkbox").uncheck();
    await editor.view().getByRole("button", { name: /^Add \d+ rules$/ }).click();
    await rule("shipped_order_needs_charged_order").getByText("Added.").waitFor();
    assert.equal(await rule("nothing_after_shipped_order").getByRole("checkbox").isEnabled(), true);
    await editor.lens("✓ log: kept, fired 53 times").waitFor();
    await editor.command("View: Toggle Primary Side Bar Visibility");
    await forEachTheme(editor, async (theme) => {
      await sleep(1000);
      await editor.screenshot(`suggestions-added-${theme}`);
    });
    await editor.command("View: Toggle Primary Side Bar Visibility");
  });

  it("explains a violation in the next day's log", async () => {
    await editor.view().getByRole("button", { name: "Check another log…" }).click();
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "tuesday.log" }).click();
    await editor.view().locator("summary", { hasText: "shipped_order_needs_charged_order" }).waitFor();
    await editor.view().getByText(/at line 107 has no later event with order=A1112/).waitFor();
    assert.equal(await editor.view().getByRole("button", { name: "Debug" }).count(), 0);
    await editor.screenshot("another-log");
  });

  it("saves the rules, and watches the log", async () => {
    await editor.goTo(21, 1);
    await editor.lens(/^watch$/).click();
    const terminal = page.locator(".xterm-rows:visible");
    await terminal.getByText(/Ctrl\+C ends this/).waitFor();
    const saved = readFileSync(join(editor.folder, "monday.fltl"), "utf8");
    assert.match(saved, /property shipped_order_needs_charged_order/);
    assert.doesNotMatch(saved, /nothing_after_shipped_order/);
    appendFileSync(join(editor.folder, "monday.log"), "2026-03-02 18:00:00.000 INFO depot: Shipped order A9999 in parcel P00001\n");
    await terminal.getByText(/has no earlier `charged_order` with order=A9999/).waitFor();
    await editor.screenshot("watch");
    await page.locator(".xterm:visible").click();
    await page.keyboard.press("Control+c");
    await terminal.getByText(/fltl watch has ended/).waitFor();
    await editor.command("View: Close Editors in Other Groups");
  });

  it("opens a suggestion's exceptions in the log view", async () => {
    await editor.open("tickets.fltl");
    await editor.lens("suggest rules").click();
    await editor.view().getByText("Fired 201 times, with 1 exception.").first().waitFor();
    assert.equal(await editor.view().locator("img").count(), 0);
    await editor.screenshot("exceptions");
    await editor.view().getByRole("button", { name: /^Show where/ }).first().click();
    await editor.view().getByText(/ticket=t7/).first().waitFor();
    await editor.screenshot("exception-in-the-log");
  });

  it("starts from a log that is chosen in a dialog", async () => {
    await editor.command("fltl: Start from a Log…");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "tuesday.log" }).click();
    await editor.view().getByRole("heading", { name: "Rules that tuesday.log keeps" }).waitFor();
  });
});
