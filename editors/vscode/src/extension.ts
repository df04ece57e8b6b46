import * as vscode from "vscode";
import { DebuggerView } from "./debugger";
import { EvidenceView } from "./evidence";
import type { Debugged } from "./grid";
import { HierarchyView } from "./hierarchy";
import { createSpecification } from "./init";
import { LogView } from "./log";
import { checkAnotherLog } from "./otherlog";
import type { Diagram, Evidence, Investigated, Suggested, Variant, WitnessOptions } from "./protocol";
import { Server } from "./server";
import { StatusItem } from "./status";
import { SuggestionsView } from "./suggestions";
import { Tests } from "./tests";
import { watchLog } from "./watch";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const status = new StatusItem();
  const running = new Server(context.extensionUri, status, present);
  const evidence = new EvidenceView(context.extensionUri);
  const hierarchy = new HierarchyView(context.extensionUri, running);
  const log = new LogView(context.extensionUri, running);
  const debugging = new DebuggerView(context.extensionUri, running);
  const suggestions = new SuggestionsView(context.extensionUri);
  server = running;

  async function present(command: string, args: unknown[], result: unknown): Promise<void> {
    const uri = String(args[0]);
    switch (command) {
      case "fltl.showWitness":
        evidence.show(uri, result as Evidence, args[2] as WitnessOptions | undefined);
        break;
      case "fltl.compare":
        evidence.show(uri, result as Evidence);
        break;
      case "fltl.showHierarchy":
        hierarchy.show(uri, result as Diagram);
        break;
      case "fltl.investigate":
        // There is no result for a log that cannot be read: the server opens it at the fault.
        if (result) {
          log.show(uri, String(args[1]), args[2] as string | undefined, args[3] as Variant | undefined, result as Investigated);
        }
        break;
      case "fltl.suggest":
        suggestions.show(uri, result as Suggested);
        break;
      case "fltl.debug":
        debugging.show(uri, result as Debugged);
        break;
      case "fltl.translate":
        await openUntitled((result as { text: string }).text, vscode.ViewColumn.Beside);
    }
  }

  const commands: Record<string, (file?: vscode.Uri) => Thenable<unknown>> = {
    "fltl.createSpecification": (file) => createSpecification(context.extensionUri, file),
    "fltl.chooseLog": async () => {
      const [file] = await vscode.window.showOpenDialog({ title: "Start from a log", openLabel: "Suggest rules" }) ?? [];
      if (file) {
        await createSpecification(context.extensionUri, file);
      }
    },
    "fltl.restartServer": () => running.restart(),
    "fltl.cancelSolving": () => running.execute("fltl.cancel"),
    "fltl.openHierarchy": () => withSpecification((uri) => vscode.commands.executeCommand("fltl.showHierarchy", uri.toString())),
    "fltl.pickComparison": () => withSpecification(pickComparison),
    "fltl.openSample": async () => {
      const sample = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, "media", "sample.fltl"));
      await openUntitled(Buffer.from(sample).toString(), vscode.ViewColumn.Active);
    },
  };
  context.subscriptions.push(
    status,
    evidence,
    hierarchy,
    log,
    debugging,
    suggestions,
    vscode.commands.registerCommand("fltl.checkAnotherLog", checkAnotherLog),
    vscode.commands.registerCommand("fltl.watchLog", (uri: string, trace: string) => watchLog(context.extensionUri, uri, trace)),
    new Tests(running),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => running.restart()),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("fltl.server.path")) {
        await running.restart();
      } else if (event.affectsConfiguration("fltl.solver")) {
        await running.sendSettings();
      }
    }),
  );
  await running.restart();
  // The command that activated the extension may need the server.
  await running.settled();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

async function openUntitled(content: string, column: vscode.ViewColumn): Promise<void> {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "fltl", content }), column);
}

async function withSpecification(run: (uri: vscode.Uri) => Thenable<unknown>): Promise<void> {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((e) => e?.document.languageId === "fltl");
  if (editor) {
    await run(editor.document.uri);
  } else {
    void vscode.window.showInformationMessage("Open a .fltl file first.");
  }
}

async function pickComparison(uri: vscode.Uri): Promise<void> {
  const symbols = await vscode.commands.executeCommand<vscode.DocumentSymbol[] | undefined>("vscode.executeDocumentSymbolProvider", uri);
  const items = (symbols ?? [])
    .filter((symbol) => ["property", "assert", "assume"].includes(symbol.detail))
    .map((symbol) => ({ name: symbol.name, label: symbol.name.replaceAll("$(", "\\$("), description: symbol.detail }));
  const first = await vscode.window.showQuickPick(items, { placeHolder: "Does this property…" });
  const second = first && (await vscode.window.showQuickPick(items.filter((item) => item !== first), { placeHolder: "…imply this one?" }));
  if (first && second) {
    await vscode.commands.executeCommand("fltl.compare", uri.toString(), first.name, second.name);
  }
}
