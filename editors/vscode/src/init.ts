import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { programForAnyFolder } from "./program";

/** Writes a first specification beside a log, with `fltl init`, and opens it with the rules that the log suggests. */
export async function createSpecification(home: vscode.Uri, log = vscode.window.activeTextEditor?.document.uri): Promise<void> {
  if (log?.scheme !== "file") {
    void vscode.window.showInformationMessage("Open a log that is saved on disk first.");
    return;
  }
  const title = "fltl: reading the log";
  const stop = new AbortController();
  try {
    const text = await vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title, cancellable: true }, (_, token) => {
      token.onCancellationRequested(() => { stop.abort(); });
      return runInit(home, log.fsPath, stop.signal);
    });
    const specification = vscode.Uri.file(await writeBeside(log.fsPath, text));
    await vscode.window.showTextDocument(specification, { preview: false });
    await vscode.commands.executeCommand("fltl.suggest", specification.toString());
  } catch (error) {
    if (!stop.signal.aborted) {
      // VS Code makes links even in a plain message, and this one can quote the log.
      const message = error instanceof Error ? error.message : String(error);
      void vscode.window.showErrorMessage(message.replaceAll("](", "]\u200B("));
    }
  }
}

function runInit(home: vscode.Uri, log: string, signal: AbortSignal): Promise<string> {
  const name = path.basename(log);
  const args = ["init", name.startsWith("-") ? `./${name}` : name];
  const options = { cwd: path.dirname(log), signal, maxBuffer: 64 << 20 };
  return new Promise((resolve, reject) => {
    execFile(programForAnyFolder(home), args, options, (error, stdout, stderr) => {
      if (error) {
        reject(new Error(stderr.trim() || error.message));
      } else {
        resolve(stdout);
      }
    });
  });
}

/** Takes the first name that is free: day.fltl, day-2.fltl and so on. */
async function writeBeside(log: string, text: string): Promise<string> {
  const { dir, name } = path.parse(log.replace(/\.(gz|zst)$/i, ""));
  for (let attempt = 1; ; attempt++) {
    const file = path.join(dir, attempt === 1 ? `${name}.fltl` : `${name}-${attempt}.fltl`);
    try {
      await writeFile(file, text, { flag: "wx" });
      return file;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") {
        throw error;
      }
    }
  }
}
