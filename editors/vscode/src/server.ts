import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, ExecuteCommandRequest, LanguageClient, State } from "vscode-languageclient/node";
import type { Status } from "./protocol";
import type { StatusItem } from "./status";

type Present = (command: string, args: unknown[], result: unknown) => Promise<void>;

/** The language server, which can be replaced while the extension stays. */
export class Server {
  private client: LanguageClient | undefined;
  private restarting: Promise<void> = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel("fltl", { log: true });

  constructor(
    private readonly home: vscode.Uri,
    private readonly status: StatusItem,
    private readonly present: Present,
  ) {}

  restart(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed, or never started, cannot be stopped politely.
    await client?.dispose().catch(() => undefined);
  }

  /** Runs a command of the server's without showing its result. */
  async execute(command: string, ...args: string[]): Promise<unknown> {
    return this.client?.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
  }

  async sendSettings(): Promise<void> {
    await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { fltl: settings() } });
  }

  private async start(): Promise<void> {
    const command = this.program();
    const client = new LanguageClient("fltl", "fltl", { command, args: ["lsp"] }, {
      documentSelector: [{ language: "fltl" }],
      outputChannel: this.output,
      initializationOptions: () => ({ views: true, ...settings() }),
      middleware: { executeCommand: (name, args: unknown[]) => this.run(client, name, args) },
    });
    client.onNotification("fltl/status", (status: Status) => { this.status.solving(status); });
    client.onDidChangeState(({ newState }) => { this.status.running(newState !== State.Stopped); });
    this.client = client;
    try {
      await client.start();
    } catch {
      this.status.running(false);
      void vscode.window.showErrorMessage("The fltl server did not start. Check the setting fltl.server.path; the fltl output has the details.");
    }
  }

  private program(): string {
    const configuration = vscode.workspace.getConfiguration("fltl.server");
    const chosen = vscode.workspace.isTrusted ? configuration.get<string>("path") : configuration.inspect<string>("path")?.globalValue;
    if (!chosen) {
      return path.join(this.home.fsPath, "server", process.platform === "win32" ? "fltl.exe" : "fltl");
    }
    return chosen.replace(/^~(?=[/\\])/, homedir);
  }

  private async run(client: LanguageClient, command: string, args: unknown[]): Promise<unknown> {
    try {
      const result = await vscode.window.withProgress<unknown>({ location: vscode.ProgressLocation.Window, title: "fltl" }, () =>
        client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args }));
      await this.present(command, args, result);
      return result;
    } catch (error) {
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
      return undefined;
    }
  }
}

function settings(): { solver: { timeout: unknown; memory: unknown } } {
  const solver = vscode.workspace.getConfiguration("fltl.solver");
  return { solver: { timeout: solver.get("timeout"), memory: solver.get("memory") } };
}
