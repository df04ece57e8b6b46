// Starts real VS Code, as code-server in Chromium, with the packaged extension installed.

import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before } from "node:test";
import { chromium } from "playwright-core";

const here = import.meta.dirname;
const { version } = JSON.parse(readFileSync(join(here, "../package.json"), "utf8"));
const vsix = join(here, `../../../dist/fltl-${version}-linux-x64.vsix`);

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.useModal": "off",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  // A terminal that the graphics card draws has no text to read.
  "terminal.integrated.gpuAcceleration": "off",
};

export function startBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-quic", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

export async function startEditor(files, { trusted = true, settings = {} } = {}) {
  const run = mkdtempSync(join(tmpdir(), "fltl-e2e-"));
  const folder = join(run, "specs");
  const write = (path, text) => {
    mkdirSync(join(path, ".."), { recursive: true });
    writeFileSync(path, text);
  };
  write(join(run, "data/User/settings.json"), JSON.stringify(quietSettings));
  // In a remote window, this is where the user's own choice of a program is kept.
  write(join(run, "data/Machine/settings.json"), JSON.stringify(settings));
  Object.entries(files).forEach(([name, text]) => write(join(folder, name), text));

  const codeServer = [join(here, "node_modules/code-server/out/node/entry.js"), "--config", join(run, "config.yaml"),
    "--user-data-dir", join(run, "data"), "--extensions-dir", join(run, "extensions")];
  // With no fltl on PATH, only the server inside the extension can answer.
  const env = { HOME: run, TMPDIR: run, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [...codeServer, "--install-extension", vsix], { env, stdio: "pipe" });
  const server = spawn(process.execPath, [...codeServer, "--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry",
    "--disable-update-check", "--disable-proxy", ...(trusted ? ["--disable-workspace-trust"] : [])], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  let browser;
  const stop = async () => {
    await browser?.close();
    process.kill(-server.pid, "SIGKILL");
    rmSync(run, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const address = await new Promise((resolve, reject) => {
      server.stdout.on("data", (text) => /http:\/\/127\.0\.0\.1:\d+/.exec(text)?.forEach(resolve));
      server.on("exit", () => reject(new Error("code-server ended")));
    });
    browser = await startBrowser();
    const page = await browser.newPage({ viewport: { width: 1400, height: 760 } });
    page.setDefaultTimeout(Number(process.env.E2E_TIMEOUT ?? 60_000));
    await page.goto(`${address}/?folder=${folder}`);
    return { page, folder, stop, ...actions(page) };
  } catch (error) {
    await stop();
    throw error;
  }
}

// Gives the tests of a suite one editor, which each leaves with a screenshot and a single group of tabs.
export function shareEditor(files, onStart) {
  let editor;
  before(async () => {
    editor = await startEditor(files);
    onStart(editor);
  });
  afterEach(async (t) => {
    await editor.screenshot(`after ${t.name}`);
    await editor.page.keyboard.press("Escape");
    await editor.command("View: Close Editors in Other Groups");
  });
  after(() => editor.stop());
}

// Calls look in the dark theme and then in the light one, with the name of the theme in lower case.
export async function forEachTheme(editor, look) {
  for (const [theme, marker] of [["Dark", "vs-dark"], ["Light", "vs"]]) {
    await editor.configure({ "workbench.colorTheme": `Default ${theme} Modern` });
    await editor.page.locator(`.monaco-workbench.${marker}`).waitFor();
    await look(theme.toLowerCase());
  }
}

function actions(page) {
  const quickInput = async (shortcut, prefix, text, choice) => {
    const box = page.locator(".quick-input-box input");
    const row = page.locator(".quick-input-list .monaco-list-row .label-name").getByText(choice, { exact: choice === text }).first();
    const choose = async () => {
      await page.keyboard.press(shortcut);
      // Keys would go into the document if the box closed.
      await box.fill(prefix + text, { timeout: 15_000 });
      await row.click({ timeout: 15_000 });
    };
    // A view that is still loading can take the focus, which closes the box.
    const chooseAgain = async () => {
      if (await box.isVisible()) {
        await box.press("Escape");
      } else {
        await focusEditor();
      }
      await choose();
    };
    await choose().catch(chooseAgain).catch(chooseAgain).catch(chooseAgain);
  };
  const focusEditor = async () => {
    await page.locator(".editor-group-container").first().locator(".tab.active").click();
    // The tab moves the focus a moment later, which would close a box that had opened by then.
    await page.waitForTimeout(100);
  };
  const command = async (title) => {
    await focusEditor();
    await quickInput("F1", ">", title, title);
  };
  return {
    command,
    // This VS Code has no native file watcher, so settings are changed from within.
    configure: async (settings, scope = "User") => {
      await command(`Preferences: Open ${scope} Settings (JSON)`);
      const text = page.locator('.monaco-editor[data-uri$="settings.json"]');
      await text.locator(".view-line").first().click();
      await page.keyboard.press("Control+a");
      await page.keyboard.press("Delete");
      await page.keyboard.insertText(JSON.stringify(scope === "User" ? { ...quietSettings, ...settings } : settings));
      await page.keyboard.press("Control+Shift+End");
      await page.keyboard.press("Delete");
      await page.keyboard.press("Control+s");
      await page.locator(".tab.active.dirty", { hasText: "settings.json" }).waitFor({ state: "detached" });
      await page.locator(".tab.active", { hasText: "settings.json" }).click({ button: "middle" });
    },
    open: async (name) => {
      await page.getByRole("treeitem", { name }).dblclick();
      await page.locator(`.monaco-editor[data-uri$="${name}"]`).waitFor();
    },
    goTo: async (line, column) => {
      await focusEditor();
      await quickInput("Control+g", ":", `${line}:${column}`, `line ${line}`);
    },
    lens: (text) => page.locator(".codelens-decoration:visible a", { hasText: text }).first(),
    line: (text) => page.locator(".view-line", { hasText: text }).first(),
    view: () => page.locator("iframe.webview.ready:visible").last().contentFrame().locator("#active-frame").contentFrame(),
    screenshot: (name) => page.screenshot({ path: join(here, "screenshots", `${name}.png`) }),
  };
}
