import { spawn, type ChildProcess } from "node:child_process";
import * as path from "node:path";
import * as vscode from "vscode";
import { programForAnyFolder } from "./program";

/** Saves a specification, and runs `fltl watch` on the log of one of its traces in a terminal. */
export async function watchLog(home: vscode.Uri, uri: string, trace: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  if (document.uri.scheme !== "file" || document.isDirty && !await document.save()) {
    void vscode.window.showInformationMessage("Save the specification first.");
    return;
  }
  const { dir, base } = path.parse(document.uri.fsPath);
  const pty = new ProgramTerminal(programForAnyFolder(home), ["watch", `--trace=${trace}`, "--", base], dir);
  vscode.window.createTerminal({ name: "fltl watch", pty }).show(true);
}

const interrupt = "\x03";

/** Shows what a program prints. No shell reads its arguments, and the text stays when it ends. */
class ProgramTerminal implements vscode.Pseudoterminal {
  private readonly output = new vscode.EventEmitter<string>();
  readonly onDidWrite = this.output.event;
  private child: ChildProcess | undefined;

  constructor(private readonly program: string, private readonly args: string[], private readonly folder: string) {}

  open(): void {
    const write = (text: string): void => { this.output.fire(text.replaceAll("\n", "\r\n")); };
    write("Each breach is reported as the log grows. Ctrl+C ends this.\n");
    this.child = spawn(this.program, this.args, { cwd: this.folder, stdio: ["ignore", "pipe", "pipe"] });
    this.child.stdout?.setEncoding("utf8").on("data", write);
    this.child.stderr?.setEncoding("utf8").on("data", write);
    this.child.on("error", (error) => { write(`${error.message}\n`); });
    this.child.on("close", () => { write("fltl watch has ended.\n"); });
  }

  handleInput(keys: string): void {
    if (keys.includes(interrupt)) {
      this.close();
    }
  }

  close(): void {
    this.child?.kill("SIGINT");
  }
}
