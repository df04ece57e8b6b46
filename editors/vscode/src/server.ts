import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import {
  CloseAction, DidChangeConfigurationNotification, ExecuteCommandRequest, LanguageClient, LSPErrorCodes, ResponseError, State,
  type ErrorHandler,
} from "vscode-languageclient/node";
import { serverProgram } from "./program";
import type { Status } from "./protocol";
import type { StatusItem } from "./status";

type Present = (command: string, args: unknown[], result: unknown) => Promise<void>;

/** How long a server that is still starting gets to finish before it is replaced, in milliseconds. */
const grace = 1000;

/** The language server, which can be replaced while the extension stays. */
export class Server {
  private client: LanguageClient | undefined;
  private starting: Promise<void> = Promise.resolve();
  private restarting: Promise<void> = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel("fltl", { log: true });
  private readonly changed = new vscode.EventEmitter<string>();
  /** Gives the URI of an open specification whose text, imports or verdicts have changed. */
  readonly onChanged = this.changed.event;

  constructor(
    private readonly home: vscode.Uri,
    private readonly status: StatusItem,
    private readonly present: Present,
  ) {}

  restart(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      await this.stop();
      // Not awaited: a server that never answers must not hold up the next restart.
      this.starting = this.start();
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await Promise.race([this.starting, sleep(grace)]);
    if (client?.state === State.Starting) {
      client.serverProcess?.kill("SIGKILL");
    }
    // A server that has crashed, or never started, cannot be stopped politely.
    await client?.dispose().catch(() => undefined);
  }

  /** Waits until the server is up or has failed, but not for one that stays silent. */
  async settled(): Promise<void> {
    await Promise.race([this.starting, sleep(5 * grace)]);
  }

  /** Runs a command of the server's without showing its result. */
  async execute(command: string, ...args: string[]): Promise<unknown> {
    return this.client?.isRunning() ? this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args }) : undefined;
  }

  async request<Result>(method: string, params: object, token?: vscode.CancellationToken): Promise<Result> {
    if (!this.client?.isRunning()) {
      throw new Error("The fltl server is not running.");
    }
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  async sendSettings(): Promise<void> {
    await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { fltl: settings() } });
  }

  private async start(): Promise<void> {
    const client = this.createClient();
    const isCurrent = (): boolean => this.client === client;
    this.client = client;
    client.onNotification("fltl/status", (status: Status) => {
      if (isCurrent()) {
        this.status.solving(status);
      }
    });
    client.onNotification("fltl/changed", ({ uri }: { uri: string }) => { this.changed.fire(uri); });
    client.onDidChangeState(({ newState }) => {
      if (isCurrent()) {
        this.showState(newState);
      }
    });
    try {
      await client.start();
    } catch {
      if (isCurrent()) {
        this.status.stopped();
        void vscode.window.showErrorMessage(
          "The fltl server did not start. Check the setting fltl.server.path; the fltl output has the details.");
      }
    }
  }

  private createClient(): LanguageClient {
    // Only a server that ran, and is still wanted, is started again after it ends.
    const errorHandler: ErrorHandler = {
      error: (...args) => usual.error(...args),
      closed: () => {
        const isWanted = this.client === client && client.isRunning();
        return isWanted ? usual.closed() : { action: CloseAction.DoNotRestart, handled: true };
      },
    };
    const client: LanguageClient = new LanguageClient("fltl", "fltl", serverProgram(this.home), {
      documentSelector: [{ language: "fltl" }],
      outputChannel: this.output,
      errorHandler,
      initializationOptions: () => ({ views: true, ...settings() }),
      middleware: { executeCommand: (name, args: unknown[]) => this.run(client, name, args) },
    });
    const usual = client.createDefaultErrorHandler();
    return client;
  }

  private showState(state: State): void {
    if (state === State.Running) {
      this.status.idle();
    } else if (state === State.Starting) {
      this.status.starting();
    } else {
      this.status.stopped();
    }
  }

  private async run(client: LanguageClient, command: string, args: unknown[]): Promise<unknown> {
    try {
      const result = await vscode.window.withProgress<unknown>({ location: vscode.ProgressLocation.Window, title: "fltl" }, () =>
        client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args }));
      await this.present(command, args, result);
      return result;
    } catch (error) {
      const cancelled = error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled;
      if (!cancelled) {
        void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
      }
      return undefined;
    }
  }
}

function settings(): { solver: { timeout: unknown; memory: unknown } } {
  const solver = vscode.workspace.getConfiguration("fltl.solver");
  return { solver: { timeout: solver.get("timeout"), memory: solver.get("memory") } };
}
