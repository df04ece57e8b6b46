import * as vscode from "vscode";
import type { Target } from "./grid";
import { Panel } from "./panel";
import type { Evidence, FromView, WitnessOptions } from "./protocol";

interface Shown {
  uri: string;
  evidence: Evidence;
  options: WitnessOptions;
  outdated: boolean;
}

/** Shows witnesses, counterexamples, runs and proofs. */
export class EvidenceView implements vscode.Disposable {
  private readonly panel: Panel;
  private shown: Shown | undefined;
  private inserting = false;
  private readonly listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (this.shown?.uri === document.uri.toString() && !this.shown.outdated && !this.inserting && contentChanges.length > 0) {
      this.shown.outdated = true;
      this.panel.update({ view: "evidence", ...this.shown });
    }
  });

  constructor(home: vscode.Uri) {
    this.panel = new Panel(home, "fltl.evidence", (message) => void this.act(message));
  }

  show(uri: string, evidence: Evidence, options: WitnessOptions = { violating: false, index: 0 }): void {
    this.shown = { uri, evidence, options, outdated: false };
    this.panel.show(`fltl: ${evidence.title}`, { view: "evidence", ...this.shown });
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
  }

  private async act(message: FromView): Promise<void> {
    if (this.shown && message.action === "example") {
      await vscode.commands.executeCommand("fltl.showWitness", this.shown.uri, this.shown.evidence.title, message.options);
    } else if (this.shown && message.action === "insert") {
      await this.insert(this.shown, message.timeline);
    } else if (this.shown && message.action === "debugTimeline") {
      await vscode.commands.executeCommand("fltl.debug", this.shown.uri, targetOf(this.shown, message.timeline));
    } else if (this.shown && message.action === "openRule") {
      await openRule(this.shown, message.step);
    }
  }

  private async insert(shown: Shown, index: number): Promise<void> {
    const timeline = shown.evidence.timelines[index];
    if (!timeline?.declaration) {
      return;
    }
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(shown.uri));
    const lastLine = document.lineAt(document.lineCount - 1);
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, lastLine.range.end, (lastLine.isEmptyOrWhitespace ? "\n" : "\n\n") + timeline.declaration);
    this.inserting = true;
    const inserted = await vscode.workspace.applyEdit(edit);
    this.inserting = false;
    if (inserted) {
      timeline.inserted = timeline.declaration;
      timeline.declaration = "";
      this.panel.update({ view: "evidence", ...shown });
      const viewColumn = vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn;
      await vscode.window.showTextDocument(document, { viewColumn, selection: document.lineAt(document.lineCount - 1).range });
    }
  }
}

/** Selects the name of a step's rule. After an edit the place may have moved, so the rule is then looked up by its name. */
async function openRule({ evidence, outdated }: Shown, step: number): Promise<void> {
  const { location, rule } = evidence.proof?.[step] ?? {};
  if (!location) {
    return;
  }
  const uri = vscode.Uri.parse(location.uri);
  const { start, end } = location.range;
  const symbols = outdated ? await vscode.commands.executeCommand<vscode.DocumentSymbol[] | undefined>("vscode.executeDocumentSymbolProvider", uri) : [];
  const selection = symbols?.find(({ name }) => name === rule)?.selectionRange ?? new vscode.Range(start.line, start.character, end.line, end.character);
  const viewColumn = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.toString() === uri.toString())?.viewColumn;
  await vscode.window.showTextDocument(uri, { viewColumn: viewColumn ?? vscode.ViewColumn.One, selection });
}

/** Without a rule, the server picks one from the trace's claims. */
function targetOf({ evidence, options }: Shown, index: number): Target {
  const { declaration = "", inserted = declaration } = evidence.timelines[index] ?? {};
  if (evidence.kind === "trace") {
    return { trace: evidence.title };
  }
  return evidence.kind === "comparison" || options.whole ? { declaration: inserted } : { declaration: inserted, rule: evidence.title };
}
