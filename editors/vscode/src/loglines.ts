import * as vscode from "vscode";

/** Opens a line of a log beside a view, and marks it. */
export class LogLines implements vscode.Disposable {
  private readonly marker = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.findMatchForeground"),
  });

  /** The line counts from 1. */
  async open(uri: vscode.Uri, line: number, beside: vscode.ViewColumn | undefined): Promise<void> {
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    const viewColumn = beside === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    if (/\.(gz|zst)$/i.test(uri.path)) {
      void vscode.window.showInformationMessage(`This log is compressed. Unpacked, it has the event at line ${line}.`);
      return;
    }
    // A log that is loaded already opens without a question about its size. One too large for extensions to see
    // cannot be loaded, and has only the cursor as its mark.
    await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
    await vscode.commands.executeCommand("vscode.open", uri, { selection, viewColumn });
    this.unmark();
    for (const editor of vscode.window.visibleTextEditors.filter(({ document }) => document.uri.fsPath === uri.fsPath)) {
      editor.setDecorations(this.marker, [selection]);
    }
  }

  unmark(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.marker, []);
    }
  }

  dispose(): void {
    this.marker.dispose();
  }
}
