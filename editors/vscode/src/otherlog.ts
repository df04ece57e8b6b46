import * as vscode from "vscode";

/** Asks for a log, and checks it against all properties of a specification, with the options of one of its traces. */
export async function checkAnotherLog(uri: string, trace: string): Promise<void> {
  const specification = vscode.Uri.parse(uri);
  const defaultUri = specification.scheme === "file" ? vscode.Uri.joinPath(specification, "..") : undefined;
  const [log] = await vscode.window.showOpenDialog({ title: "Check another log", openLabel: "Check", defaultUri }) ?? [];
  if (log) {
    await vscode.commands.executeCommand("fltl.investigate", uri, trace, "", { log: log.fsPath });
  }
}
