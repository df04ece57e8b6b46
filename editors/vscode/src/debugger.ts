import * as vscode from "vscode";
import type { Debugged, Location, Target } from "./grid";
import { LogLines } from "./loglines";
import { Panel } from "./panel";
import type { FromView } from "./protocol";
import type { Server } from "./server";

interface Shown {
  uri: string;
  result: Debugged;
  /** Where the user has asked to go, until that is answered. */
  step?: Target | undefined;
}

/** Shows a rule's parts against the events of a trace, and keeps that up with the text. */
export class DebuggerView implements vscode.Disposable {
  private readonly panel: Panel;
  private shown: Shown | undefined;
  private asking: vscode.CancellationTokenSource | undefined;
  private readonly lines = new LogLines();
  private readonly marker = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private marked: (Location | undefined)[] = [];
  private readonly listeners: vscode.Disposable[];

  constructor(home: vscode.Uri, private readonly server: Server) {
    // The selection and the way back live in the view alone.
    const options = { retained: true, joinsViews: true, onClose: () => { this.forget(); } };
    this.panel = new Panel(home, "fltl.debugger", (message) => void this.act(message), options);
    this.listeners = [
      server.onChanged((uri) => {
        if (uri === this.shown?.uri) {
          void this.ask(this.shown, this.shown.step ?? this.shown.result.target, this.shown.step ? "step" : "edit");
        }
      }),
      // An editor that comes back into sight has lost its marks.
      vscode.window.onDidChangeVisibleTextEditors(() => { this.mark(this.marked, false); }),
    ];
  }

  show(uri: string, result: Debugged): void {
    this.asking?.cancel();
    this.shown = { uri, result };
    this.panel.show(`fltl: debug ${result.grid.rule}`, { view: "debugger", result, cause: "open" });
  }

  dispose(): void {
    this.panel.dispose();
    this.listeners.forEach((listener) => void listener.dispose());
    this.marker.dispose();
    this.lines.dispose();
  }

  private forget(): void {
    this.asking?.cancel();
    this.server.request("fltl/endDebugging", { trace: this.shown?.result.grid.trace }).catch(() => undefined);
    this.shown = undefined;
    this.mark([], false);
    this.lines.unmark();
  }

  private async act(message: FromView): Promise<void> {
    if (!this.shown) {
      return;
    }
    const { parts, events, target } = this.shown.result;
    if (message.action === "debug") {
      await vscode.workspace.openTextDocument(vscode.Uri.parse(this.shown.uri));
      await this.ask(this.shown, { ...target, ...message.target }, "step");
    } else if (message.action === "select") {
      const event = events[message.column];
      // A line of a log is marked only when it is opened.
      this.mark([parts[message.row], event?.range.start.character === event?.range.end.character ? undefined : event], message.reveal);
    } else if (message.action === "openEvent") {
      const event = events[message.column];
      await (event && this.lines.open(vscode.Uri.parse(event.uri), event.range.start.line + 1, this.panel.column));
    }
  }

  /** Only the latest question is answered. */
  private async ask(shown: Shown, target: Target, cause: "edit" | "step"): Promise<void> {
    this.asking?.cancel();
    const asking = (this.asking = new vscode.CancellationTokenSource());
    shown.step = cause === "step" ? target : undefined;
    const params = { command: "fltl.debug", arguments: [shown.uri, target] };
    const answer = await this.server.request<Debugged>("workspace/executeCommand", params, asking.token)
      .catch((error: unknown) => (error instanceof Error ? error.message : String(error)));
    if (asking.token.isCancellationRequested) {
      return;
    }
    shown.step = undefined;
    if (typeof answer === "string") {
      this.mark(cause === "edit" ? [] : this.marked, false);
      this.panel.tell({ view: "debuggerProblem", message: answer, outdated: cause === "edit" });
      return;
    }
    shown.result = answer;
    this.panel.retitle(`fltl: debug ${answer.grid.rule}`);
    this.panel.update({ view: "debugger", result: answer, cause });
  }

  /** The first place is the one to bring into sight. */
  private mark(places: (Location | undefined)[], reveal: boolean): void {
    this.marked = places;
    for (const editor of vscode.window.visibleTextEditors) {
      const ranges = places.flatMap((place) => {
        if (!place || vscode.Uri.parse(place.uri).toString() !== editor.document.uri.toString()) {
          return [];
        }
        const { start, end } = place.range;
        return [new vscode.Range(start.line, start.character, end.line, end.character)];
      });
      editor.setDecorations(this.marker, ranges);
      if (reveal && ranges[0]) {
        editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }
}
