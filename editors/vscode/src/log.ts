import * as path from "node:path";
import * as vscode from "vscode";
import { LogLines } from "./loglines";
import { Panel } from "./panel";
import type { FromView, Investigated, Query, Variant } from "./protocol";
import type { Server } from "./server";

interface Shown extends Investigated {
  uri: string;
  name: string;
  rule: string | undefined;
  variant: Variant | undefined;
}

/** Shows why a log breaks its rules. The server holds the log, and hands out a page at a time. */
export class LogView implements vscode.Disposable {
  private readonly panel: Panel;
  private shown: Shown | undefined;
  private paging: vscode.CancellationTokenSource | undefined;
  private pagedRule = -1;
  private readonly lines = new LogLines();
  private readonly listener: vscode.Disposable;

  constructor(home: vscode.Uri, private readonly server: Server) {
    // Folded rules and pages live in the view alone, so it is kept while it is out of sight.
    const options = { retained: true, joinsViews: true, onClose: () => { this.forget(); } };
    this.panel = new Panel(home, "fltl.log", (message) => void this.act(message), options);
    this.listener = server.onChanged((uri) => {
      if (uri === this.shown?.uri) {
        void this.checkFreshness(this.shown);
      }
    });
  }

  /** The rule, if given, is the one to unfold. */
  show(uri: string, name: string, rule: string | undefined, variant: Variant | undefined, investigated: Investigated): void {
    this.shown = { uri, name, rule, variant, ...investigated };
    const log = vscode.workspace.asRelativePath(investigated.overview.log);
    // The debugger knows only the file's own rules and traces.
    this.panel.show(`fltl: ${path.basename(log)}`, { view: "log", overview: { ...investigated.overview, log }, rule, canDebug: !variant });
    void this.checkFreshness(this.shown);
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
    this.lines.dispose();
  }

  private forget(): void {
    this.server.request("fltl/endInvestigation", { id: this.shown?.id }).catch(() => undefined);
    this.shown = undefined;
    this.lines.unmark();
  }

  private async checkFreshness(shown: Shown): Promise<void> {
    const params = { textDocument: { uri: shown.uri } };
    const isCurrent = await this.server.request<boolean | null>("fltl/isInvestigationCurrent", params).catch(() => null);
    if (shown === this.shown && isCurrent !== null) {
      this.panel.tell({ view: "freshness", outdated: !isCurrent });
    }
  }

  private async act(message: FromView): Promise<void> {
    if (this.shown && message.action === "page") {
      await this.sendPage(this.shown, message.request, message.query);
    } else if (this.shown && message.action === "refresh") {
      await vscode.workspace.openTextDocument(vscode.Uri.parse(this.shown.uri));
      const { uri, name, rule = "", variant } = this.shown;
      await vscode.commands.executeCommand("fltl.investigate", uri, name, rule, ...(variant ? [variant] : []));
    } else if (this.shown && message.action === "debug") {
      await vscode.workspace.openTextDocument(vscode.Uri.parse(this.shown.uri));
      await vscode.commands.executeCommand("fltl.debug", this.shown.uri, { ...message.target, trace: this.shown.name });
    } else if (message.action === "open") {
      await this.lines.open(vscode.Uri.file(message.place.file), message.place.line, this.panel.column);
    }
  }

  private async sendPage({ id }: Shown, request: number, query: Query): Promise<void> {
    if (query.rule === this.pagedRule) {
      this.paging?.cancel();
    }
    [this.paging, this.pagedRule] = [new vscode.CancellationTokenSource(), query.rule];
    try {
      this.panel.tell({ view: "page", request, page: await this.server.request("fltl/violations", { id, query }, this.paging.token) });
    } catch (error) {
      this.panel.tell({ view: "page", request, page: error instanceof Error ? error.message : String(error) });
    }
  }
}
