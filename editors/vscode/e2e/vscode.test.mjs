import assert from "node:assert/strict";
import { appendFileSync, chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { forEachTheme, shareEditor, startEditor } from "./editor.mjs";

const repository = (path) => readFileSync(join(import.meta.dirname, "../../..", path), "utf8");
const bundled = join(import.meta.dirname, "../server/fltl");
const atLeast = (count, event) => (count === 1 ? `F ${event}` : `F (${event} & X ${atLeast(count - 1, event)})`);
const markup = "<img src=x> [run](command:workbench.action.quit) $(zap)";

const files = {
  "handles.fltl": `events grant, revoke
attribute user
attribute file
attribute handle depends on user, file

property revoked: G (grant -> freeze handle X F (revoke & check handle))
`,
  "locks.fltl": `events lock, unlock, use

attribute res
attribute pid depends on res

/// Whoever locks a resource is the only one to use it.
property exclusive:
  G (lock -> freeze pid (
    (use & check res -> check pid) U (unlock & check pid)
  ))

assert single_owner:
  exclusive -> G (lock -> freeze res WX (
    !(lock & check res) W (unlock & check res)
  ))

property no_relock:
  G (lock -> freeze res WX G !(lock & check pid))
`,
  "pool.fltl": repository("examples/pool.fltl"),
  "hard.fltl": `events open, close
attribute id
property hard: ${atLeast(402, "open")} & !${atLeast(400, "close")}
  & G (open -> freeze id (F (close & check id) & WX G !(open & check id)))
`,
  "day.fltl": `events open, close
attribute id
property once: G (close -> freeze id WX G !(close & check id))
trace day from "day.csv" satisfies once
`,
  "day.csv": "event,id\nopen,1\nopen,2\nclose,1\n",
  "tokens.fltl": `import "fltl:patterns"
events issue, redeem, revoke
attribute code, client
attribute at: clock

property single: at_most_once(code, redeem)
property kept: G !revoke
property recent: G (redeem as r -> O[<= 10m] (issue & code = r.code))
`,
  "scenario.fltl": `events issue, revoke
attribute client
attribute code depends on client
property fresh: G (issue -> freeze code WX G !(issue & check code))
property kept: G !revoke
trace revoked where F revoke
trace issued where F issue
`,
  "importer.fltl": 'import "before.fltl"\nproperty p: F go\n',
  "before.fltl": "events go, stop\n",
  "markup.fltl": `events \`${markup}\`\n/// ${markup}\nproperty odd: \`${markup}\`\n`,
};

describe("the extension in VS Code", () => {
  let editor, page, started;
  shareEditor(files, (shared) => {
    editor = shared;
    ({ page } = editor);
  });

  const inBothThemes = (name) => forEachTheme(editor, async (theme) => {
    await editor.view().locator(`body.vscode-${theme}`).waitFor();
    await page.keyboard.press("Control+b");
    await page.mouse.move(400, 700);
    await sleep(700);
    await editor.screenshot(`${name}-${theme}`);
    await page.keyboard.press("Control+b");
  });

  async function hover(line, column) {
    await editor.goTo(line, column);
    await page.keyboard.press("Control+k");
    await page.keyboard.press("Control+i");
    return page.locator(".monaco-hover:visible");
  }

  it("marks a non-tree order, in the text and in the diagram", async () => {
    await editor.open("handles.fltl");
    await page.locator(".squiggly-error").waitFor();
    started = Date.now();
    await (await hover(4, 13)).getByText("non-tree-order").waitFor();
    await editor.command("fltl: Show Attribute Hierarchy");
    await editor.view().locator(".edge.non-tree-order").nth(1).waitFor();
    await editor.view().locator(".node").first().focus();
    await page.keyboard.press("ArrowDown");
    assert.match(await editor.view().locator(".node:focus").getAttribute("aria-label"), /^handle; depends on user/);
    await inBothThemes("hierarchy");
  });

  it("applies a quick fix, and explains the result", async () => {
    await editor.command("fltl: Show Attribute Hierarchy");
    await editor.view().locator(".edge.non-tree-order").first().waitFor();
    await editor.goTo(4, 13);
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget .monaco-list-row", { hasText: "Make file depend on user (depth 3)" }).waitFor();
    while (!(await page.locator(".action-widget .monaco-list-row.focused").innerText()).includes("Make file depend on user")) {
      await page.keyboard.press("ArrowDown");
    }
    await page.keyboard.press("Enter");
    await editor.line(/attribute\sfile\sdepends\son\suser/).waitFor();
    await page.locator(".squiggly-error").waitFor({ state: "detached" });
    await editor.view().getByText("depth 3", { exact: true }).waitFor();
    await (await hover(6, 12)).getByText("This goal has depth 3").waitFor();
  });

  it("changes a lens after an edit", async () => {
    await editor.lens("✓ satisfiable").waitFor();
    // At first VS Code asks for lenses again by itself, which would hide a missing refresh.
    await sleep(Math.max(0, started + 16_000 - Date.now()));
    await editor.goTo(7, 1);
    await page.keyboard.type("& G grant ");
    await editor.lens("unsatisfiable").waitFor();
  });

  it("shows a witness as a timeline, and inserts it", async () => {
    await editor.open("locks.fltl");
    await editor.lens("✗ fails").click();
    await editor.view().locator(".story").waitFor();
    await editor.view().locator("td.failed").waitFor();
    await inBothThemes("counterexample");
    await editor.lens("✓ satisfiable").click();
    await editor.view().locator("td.event", { hasText: "use" }).waitFor();
    await editor.view().locator("g.link").nth(2).waitFor();
    await editor.view().locator("td.event").first().focus();
    await page.keyboard.press("ArrowDown");
    assert.equal(await editor.view().locator("td:focus").innerText(), "1");
    await inBothThemes("timeline");
    await editor.view().getByRole("button", { name: "A trace that violates this" }).press("Enter");
    await editor.view().locator(".story").waitFor();
    await editor.view().getByRole("button", { name: "Insert as trace" }).press("Enter");
    await editor.line(/trace\sexclusive_counterexample\sviolates\sexclusive/).waitFor();
  });

  it("shows a run as trees", async () => {
    await editor.open("pool.fltl");
    await editor.lens("● coverable").click();
    await editor.view().locator(".run > li").nth(1).getByText("job", { exact: true }).nth(2).waitFor();
    await inBothThemes("run");
  });

  it("cancels the solver, and tries longer", async () => {
    await editor.open("hard.fltl");
    const solving = page.locator(".statusbar-item", { hasText: "fltl: solving" });
    await solving.click();
    await editor.lens(/cancelled.*try longer/).waitFor();
    await editor.configure({ "fltl.solver.timeout": 0.3 });
    await editor.lens("try longer").click();
    await editor.lens("out of time after 300 ms").click();
    await editor.lens("out of time after 1.8 s").waitFor();
    await editor.configure({});
    await editor.command("View: Close Editor");
  });

  it("checks a log again when it changes, and opens it at the violation", async () => {
    await editor.open("day.fltl");
    await editor.lens("satisfies once").waitFor();
    appendFileSync(join(editor.folder, "day.csv"), "close,1\n");
    await editor.lens("violates once at line 4").click();
    await editor.view().locator("tr.trigger").click();
    await page.locator('.monaco-editor[data-uri$="day.csv"]').waitFor();
    await page.locator(".statusbar-item", { hasText: "Ln 4, Col 1" }).waitFor();
  });

  it("keeps markup in names as text", async () => {
    await editor.open("markup.fltl");
    const shown = await hover(3, 11);
    await shown.getByText(markup, { exact: true }).first().waitFor();
    assert.equal(await shown.locator(".rendered-markdown :is(a, img, .codicon-zap)").count(), 0);
    await page.keyboard.press("Escape");
    await editor.lens("✓ satisfiable").click();
    assert.equal(await editor.view().locator("td.event").innerText(), markup);
    assert.equal(await editor.view().locator("a, img").count(), 0);
    assert.match(await editor.view().locator("meta[http-equiv]").getAttribute("content"), /^default-src 'none'/);
  });

  it("restarts the server", async () => {
    await editor.open("pool.fltl");
    await editor.configure({ "fltl.server.path": join(editor.folder, "late") }, "Workspace");
    await page.locator(".statusbar-item", { hasText: "fltl stopped" }).waitFor();
    writeFileSync(join(editor.folder, "late"), `#!/bin/sh\nexec '${bundled}' "$@"\n`, { mode: 0o755 });
    await editor.command("fltl: Restart Server");
    await page.locator(".statusbar-item", { hasText: "fltl stopped" }).waitFor({ state: "detached" });
    await editor.lens("○ uncoverable").waitFor();
    await editor.command("Notifications: Clear All Notifications");
  });

  it("mends imports when a file is renamed", async () => {
    await editor.open("importer.fltl");
    await editor.lens("✓ satisfiable").waitFor();
    await page.getByRole("treeitem", { name: "before.fltl" }).click();
    await page.keyboard.press("F2");
    await page.locator(".explorer-item input").fill("after.fltl");
    await page.keyboard.press("Enter");
    await page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
    await page.getByRole("treeitem", { name: "after.fltl" }).waitFor();
    await editor.open("importer.fltl");
    await editor.line(/import\s"after\.fltl"/).waitFor();
  });

  it("completes the attributes of a named event, and opens a library read-only", async () => {
    await editor.open("tokens.fltl");
    await editor.lens("satisfiable").waitFor();
    await editor.goTo(8, 68);
    await page.keyboard.type(" & client = r.");
    const suggestions = page.locator(".suggest-widget.visible .monaco-list-row .label-name");
    await suggestions.first().waitFor();
    assert.deepEqual(await suggestions.allInnerTexts(), ["client", "code", "at"]);
    await editor.screenshot("completion");
    await page.keyboard.press("Enter");
    await editor.line(/client\s=\sr\.client\)\)/).waitFor();
    await editor.goTo(6, 20);
    await page.keyboard.press("F12");
    await editor.line(/let\sat_most_once/).waitFor();
    await page.keyboard.type("x");
    await page.locator(".monaco-editor-overlaymessage", { hasText: "read-only" }).waitFor();
  });

  it("solves scenarios, and rewrites a freeze as a named event", async () => {
    await editor.open("scenario.fltl");
    await editor.lens("forbidden by kept").waitFor();
    await editor.goTo(4, 31);
    await page.keyboard.press("Control+Shift+r");
    await page.locator(".action-widget .monaco-list-row.focused", { hasText: "Rewrite freeze code as a named event" }).waitFor();
    await page.keyboard.press("Enter");
    await editor.line(/issue\sas\se\s->.*client\s=\se\.client\s&\scode\s=\se\.code/).waitFor();
    await (await hover(4, 12)).getByText("inside the paper's fragment").waitFor();
  });

  it("has a walkthrough that opens a sample", async () => {
    await editor.command("Welcome: Open Walkthrough...");
    await page.locator(".quick-input-list .monaco-list-row", { hasText: "Get started with fltl" }).click();
    await page.locator('.getting-started-step[data-step-id$="#sample"] .step-title').click();
    await page.getByText("Open a sample", { exact: true }).click();
    await editor.lens("✗ fails").waitFor();
  });
});

it("does not let an untrusted workspace choose the server", async () => {
  const editor = await startEditor({ "handles.fltl": files["handles.fltl"], "other": '#!/bin/sh\ntouch "$0.ran"\n', ".vscode/settings.json": "{}" }, { trusted: false });
  try {
    chmodSync(join(editor.folder, "other"), 0o755);
    writeFileSync(join(editor.folder, ".vscode/settings.json"), JSON.stringify({ "fltl.server.path": join(editor.folder, "other") }));
    await editor.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
    await editor.open("handles.fltl");
    await editor.page.locator(".squiggly-error").waitFor();
    assert.equal(existsSync(join(editor.folder, "other.ran")), false);
  } finally {
    await editor.stop();
  }
});

it("does not look for a relative server in an untrusted workspace", async () => {
  const settings = { "fltl.server.path": "./other" };
  const editor = await startEditor({ "handles.fltl": files["handles.fltl"] }, { trusted: false, settings });
  try {
    const other = join(editor.folder, "other");
    writeFileSync(other, `#!/bin/sh\ntouch "$0.ran"\nexec '${bundled}' "$@"\n`, { mode: 0o755 });
    await editor.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
    await editor.open("handles.fltl");
    await editor.page.locator(".squiggly-error").waitFor();
    assert.equal(existsSync(`${other}.ran`), false);
  } finally {
    await editor.stop();
  }
});

describe("a server that does not start", () => {
  let editor;
  const status = (text) => editor.page.locator(".statusbar-item", { hasText: text });
  const install = (script) => writeFileSync(join(editor.folder, "server"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  before(async ({ signal }) => {
    editor = await startEditor({ "pool.fltl": files["pool.fltl"] }, { settings: { "fltl.server.path": "./server" } });
    install('touch "$0.ran"; exec sleep 600');
    await editor.open("pool.fltl");
    while (!existsSync(join(editor.folder, "server.ran"))) {
      await sleep(100, undefined, { signal });
    }
  }, { timeout: 120_000 });
  after(() => editor.stop());

  it("shows no tick while it is silent", async () => {
    await status("fltl").first().waitFor();
    assert.equal(await status("fltl").locator(".codicon-check").count(), 0);
  });

  it("can be restarted while it is silent", async () => {
    install(`exec '${bundled}' "$@"`);
    await editor.command("fltl: Restart Server");
    await editor.lens("○ uncoverable").waitFor();
    await status("fltl").locator(".codicon-check").waitFor();
  });

  it("shows as stopped when it ends at once", async () => {
    install("exit 1");
    await editor.command("fltl: Restart Server");
    await status("fltl stopped").waitFor();
    assert.equal(await status("fltl").locator(".codicon-check").count(), 0);
  });
});
