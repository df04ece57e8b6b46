import * as vscode from "vscode";
import type { Status } from "./protocol";

/** Shows what the solver is doing, while a specification is in sight. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("fltl.solver", vscode.StatusBarAlignment.Left);
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => { this.updateVisibility(); });

  constructor() {
    this.item.name = "fltl solver";
    this.updateVisibility();
  }

  starting(): void {
    this.set("$(sync~spin) fltl starting", "Click to restart the server.", "fltl.restartServer");
  }

  idle(): void {
    this.set("$(check) fltl", "The solver is idle. Click to show the attribute hierarchy.", "fltl.openHierarchy");
  }

  stopped(): void {
    this.set("$(error) fltl stopped", "Click to restart the server.", "fltl.restartServer");
  }

  solving({ pending, current }: Status): void {
    if (pending === 0) {
      this.idle();
    } else {
      this.set(`$(sync~spin) fltl: solving, ${pending} to go`, `Working on ${current || "the next goal"}. Click to cancel.`, "fltl.cancelSolving");
    }
  }

  dispose(): void {
    this.item.dispose();
    this.listener.dispose();
  }

  private set(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
  }

  private updateVisibility(): void {
    if (vscode.window.visibleTextEditors.some((editor) => editor.document.languageId === "fltl")) {
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}
