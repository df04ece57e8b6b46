import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Executable } from "vscode-languageclient/node";

/** Chooses the server to run. An untrusted workspace can neither name it nor hold it. */
export function serverProgram(extension: vscode.Uri): Executable {
  const args = ["lsp"];
  const bundled = bundledProgram(extension);
  const configuration = vscode.workspace.getConfiguration("fltl.server");
  if (vscode.workspace.isTrusted) {
    return { command: expandHome(configuration.get<string>("path")) || bundled, args };
  }
  const chosen = expandHome(configuration.inspect<string>("path")?.globalValue);
  const isIndependent = chosen !== "" && (path.isAbsolute(chosen) || path.basename(chosen) === chosen);
  // Windows, and a PATH with a relative entry, look for a bare name in the working folder too.
  return { command: isIndependent ? chosen : bundled, args, options: { cwd: extension.fsPath } };
}

export function bundledProgram(extension: vscode.Uri): string {
  return path.join(extension.fsPath, "server", process.platform === "win32" ? "fltl.exe" : "fltl");
}

function expandHome(file = ""): string {
  return file.replace(/^~(?=[/\\])/, homedir);
}

/** The server's program, named so that it is never looked for in the folder that it runs in. */
export function programForAnyFolder(home: vscode.Uri): string {
  const { command } = serverProgram(home);
  if (path.isAbsolute(command)) {
    return command;
  }
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return folder && path.basename(command) !== command ? path.resolve(folder, command) : bundledProgram(home);
}
