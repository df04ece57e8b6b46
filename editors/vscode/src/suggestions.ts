import * as vscode from "vscode";
import { Panel } from "./panel";
import type { FromView, Suggested } from "./protocol";

interface Shown {
  uri: string;
  suggested: Suggested;
  added: string[];
}

/** Shows the rules that a log keeps, for the user to tick. */
export class SuggestionsView implements vscode.Disposable {
  private readonly panel: Panel;
  private shown: Shown | undefined;

  constructor(home: vscode.Uri) {
    // The ticks live in the view alone, so it is kept while it is out of sight.
    this.panel = new Panel(home, "fltl.suggestions", (message) => void this.act(message), { retained: true });
  }

  show(uri: string, suggested: Suggested): void {
    this.shown = { uri, suggested, added: [] };
    this.panel.show("fltl: suggested rules", { view: "suggestions", ...this.shown });
  }

  dispose(): void {
    this.panel.dispose();
  }

  private async act(message: FromView): Promise<void> {
    const shown = this.shown;
    if (!shown) {
      return;
    }
    const { uri, suggested: { trace, properties } } = shown;
    // The server answers only for a file that is open.
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    if (message.action === "add") {
      await this.add(shown, document, message.names);
    } else if (message.action === "exceptions") {
      const declaration = properties.find(({ name }) => name === message.name)?.text;
      await vscode.commands.executeCommand("fltl.investigate", uri, trace, message.name, { declaration });
    } else if (message.action === "checkAnother" || message.action === "watch") {
      await vscode.commands.executeCommand(message.action === "watch" ? "fltl.watchLog" : "fltl.checkAnotherLog", uri, trace);
    }
  }

  private async add(shown: Shown, document: vscode.TextDocument, names: string[]): Promise<void> {
    const texts = shown.suggested.properties.filter(({ name }) => names.includes(name)).map(({ text }) => text);
    const start = document.lineAt(document.lineCount - 1).range;
    // There is no result if the server has refused, and has said why.
    if (texts.length === 0 || !await vscode.commands.executeCommand("fltl.addSuggestions", shown.uri, shown.suggested.trace, texts)) {
      return;
    }
    shown.added.push(...names);
    if (shown === this.shown) {
      this.panel.update({ view: "suggestions", ...shown });
    }
    const viewColumn = vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn ?? vscode.ViewColumn.One;
    const editor = await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true });
    editor.revealRange(start, vscode.TextEditorRevealType.AtTop);
  }
}
