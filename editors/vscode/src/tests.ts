import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import type { TestResult } from "./protocol";
import type { Server } from "./server";

/** How long results wait for more typing or solving, in milliseconds. */
const pause = 300;

/** A test's item with what is known of it. */
type Outcome = [vscode.TestItem, TestResult];

/** Lists goals and traces in the Test Explorer and the gutter. Those of an open file keep up by themselves. */
export class Tests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("fltl", "fltl");
  private readonly scheduled = new Set<string>();
  /** By URI: the states that were last reported, and their run while some are pending. */
  private readonly live = new Map<string, { states: string; run: vscode.TestRun | undefined }>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.controller.resolveHandler = (item) => (item?.uri ? this.open(item.uri) : this.discover());
    this.controller.refreshHandler = () => this.discover();
    this.controller.createRunProfile("Check", vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token), true);
    this.listeners = [
      server.onChanged((uri) => void this.follow(uri)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => { this.leave(uri); }),
      vscode.workspace.onDidDeleteFiles(() => this.discover()),
      vscode.workspace.onDidRenameFiles(() => this.discover()),
    ];
  }

  dispose(): void {
    this.controller.dispose();
    this.listeners.forEach((listener) => void listener.dispose());
  }

  private async discover(): Promise<void> {
    const files = await vscode.workspace.findFiles("**/*.fltl", "**/node_modules/**");
    const found = new Set(files.map((uri) => this.fileItem(uri).id));
    for (const [id] of [...this.controller.items]) {
      if (!found.has(id) && !this.live.has(id)) {
        this.controller.items.delete(id);
      }
    }
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    let item = this.controller.items.get(uri.toString());
    if (!item) {
      item = this.controller.createTestItem(uri.toString(), plain(vscode.workspace.asRelativePath(uri)), uri);
      item.canResolveChildren = true;
      this.controller.items.add(item);
    }
    return item;
  }

  /** The server solves only open files, and one can be open without a tab. */
  private async open(uri: vscode.Uri): Promise<void> {
    await vscode.workspace.openTextDocument(uri);
    await this.outcomes(uri);
  }

  /** Nothing keeps the results of a closed file true. */
  private leave(uri: vscode.Uri): void {
    const item = this.controller.items.get(uri.toString());
    this.live.get(uri.toString())?.run?.end();
    this.live.delete(uri.toString());
    if (item && vscode.workspace.getWorkspaceFolder(uri)) {
      this.controller.invalidateTestResults(item);
    } else if (item) {
      this.controller.items.delete(item.id);
    }
  }

  /** Brings a file's items up to date. There are none if the server does not have the file. */
  private async outcomes(uri: vscode.Uri): Promise<Outcome[]> {
    const results = await this.server.request<TestResult[] | null>("fltl/tests", { textDocument: { uri: uri.toString() } }).catch(() => null);
    if (!results?.length) {
      return [];
    }
    const file = this.fileItem(uri);
    const taken = new Set<string>();
    const outcomes = results.map((result, index): Outcome => {
      const id = taken.has(result.name) ? `${result.name} ${index}` : result.name;
      taken.add(id);
      const item = file.children.get(id) ?? this.controller.createTestItem(id, plain(result.name), uri);
      const { start, end } = result.range;
      item.range = new vscode.Range(start.line, start.character, end.line, end.character);
      item.description = plain(descriptionOf(result));
      return [item, result];
    });
    file.children.replace(outcomes.map(([item]) => item));
    return outcomes;
  }

  private async follow(uri: string): Promise<void> {
    if (this.scheduled.has(uri)) {
      return;
    }
    this.scheduled.add(uri);
    await sleep(pause);
    this.scheduled.delete(uri);
    const outcomes = await this.outcomes(vscode.Uri.parse(uri));
    const states = JSON.stringify(outcomes.map(([item, { state, messages }]) => [item.id, state, messages]));
    const last = this.live.get(uri);
    if (outcomes.length === 0 || last?.states === states) {
      return;
    }
    last?.run?.end();
    const request = new vscode.TestRunRequest(outcomes.map(([item]) => item), undefined, undefined, false, true);
    const run = this.controller.createTestRun(request, "As you type", false);
    // A message would stand in red beside the line being typed, whose diagnostic says the same.
    outcomes.forEach(([item, result]) => { report(run, [item, { ...result, messages: [] }]); });
    // An open run keeps a pending test from showing its earlier tick.
    const isOpen = outcomes.some(isPending);
    if (isOpen) {
      run.token.onCancellationRequested(() => void this.server.execute("fltl.cancel"));
    } else {
      run.end();
    }
    this.live.set(uri, { states, run: isOpen ? run : undefined });
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    if (!request.include) {
      await this.discover();
    }
    const chosen = request.include ?? [...this.controller.items].map(([, item]) => item);
    const lists = (items: readonly vscode.TestItem[] | undefined, item: vscode.TestItem): boolean =>
      items?.some((listed) => listed === item || listed === item.parent) ?? false;
    for (const file of new Set(chosen.map((item) => item.parent ?? item))) {
      if (!lists(request.exclude, file)) {
        await this.runFile(run, file, ([item]) => lists(chosen, item) && !lists(request.exclude, item), token);
      }
    }
    run.end();
  }

  private async runFile(run: vscode.TestRun, file: vscode.TestItem, wanted: (outcome: Outcome) => boolean, token: vscode.CancellationToken): Promise<void> {
    const uri = vscode.Uri.parse(file.id);
    try {
      await vscode.workspace.openTextDocument(uri);
      for (let waiting = true; waiting && !token.isCancellationRequested; ) {
        const all = await this.outcomes(uri);
        if (all.length === 0) {
          throw new Error("The fltl server did not check this file.");
        }
        const outcomes = all.filter(wanted);
        waiting = outcomes.some(isPending);
        outcomes.filter((outcome) => !waiting || isPending(outcome)).forEach((outcome) => { report(run, outcome); });
        await sleep(waiting ? pause : 0);
      }
    } catch (error) {
      run.errored(file, new vscode.TestMessage(error instanceof Error ? error.message : String(error)));
    }
  }
}

function descriptionOf({ state, messages, kind, outcomes }: TestResult): string {
  if (outcomes && state !== "undecided") {
    return outcomes;
  }
  return state === "doubted" || state === "undecided" ? (messages[0] ?? "") : kind;
}

function isPending([, { state }]: Outcome): boolean {
  return state === "pending";
}

function report(run: vscode.TestRun, [item, { state, messages, seconds }]: Outcome): void {
  const texts = messages.map((message) => new vscode.TestMessage(message));
  switch (state) {
    case "passed":
      run.passed(item, seconds > 0 ? 1000 * seconds : undefined);
      break;
    case "failed":
      run.failed(item, texts);
      break;
    case "undecided":
      run.errored(item, texts);
      break;
    case "doubted":
      run.skipped(item);
      break;
    case "pending":
      run.started(item);
  }
}

/** Keeps a name from being read as one of VS Code's icons. */
function plain(name: string): string {
  return name.replaceAll("$(", "\\$(");
}
