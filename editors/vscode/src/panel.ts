import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import type { FromView, ToView } from "./protocol";

/** A web view beside the editor. Its page is fixed: what users wrote reaches it only as data. */
export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private content: ToView | undefined;

  constructor(
    private readonly home: vscode.Uri,
    private readonly type: string,
    private readonly onAction: (message: FromView) => void = () => undefined,
    private readonly options: { retained?: boolean; joinsViews?: boolean; onClose?: () => void } = {},
  ) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  get column(): vscode.ViewColumn | undefined {
    return this.panel?.viewColumn;
  }

  show(title: string, content: ToView): void {
    this.panel ??= this.create();
    this.retitle(title);
    this.panel.reveal();
    this.update(content);
  }

  retitle(title: string): void {
    if (this.panel) {
      this.panel.title = title;
    }
  }

  update(content: ToView): void {
    this.content = content;
    this.tell(content);
  }

  /** Sends what adds to the content, and does not replace it. */
  tell(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const scripts = vscode.Uri.joinPath(this.home, "out");
    const media = vscode.Uri.joinPath(this.home, "media");
    const abilities = { enableScripts: true, localResourceRoots: [scripts, media], retainContextWhenHidden: this.options.retained ?? false };
    // Opened from another view, a third column would leave no room for either.
    const isFromAView = vscode.window.tabGroups.activeTabGroup.activeTab?.input instanceof vscode.TabInputWebview;
    const column = this.options.joinsViews && isFromAView ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside;
    const panel = vscode.window.createWebviewPanel(this.type, "fltl", column, abilities);
    panel.iconPath = { light: vscode.Uri.joinPath(media, "icon-light.svg"), dark: vscode.Uri.joinPath(media, "icon-dark.svg") };
    const { webview } = panel;
    const nonce = randomBytes(16).toString("hex");
    webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<title>fltl</title>
<link rel="stylesheet" href="${webview.asWebviewUri(vscode.Uri.joinPath(media, "views.css")).toString()}">
<link rel="stylesheet" href="${webview.asWebviewUri(vscode.Uri.joinPath(scripts, "log.css")).toString()}">
</head>
<body><main></main><script nonce="${nonce}" src="${webview.asWebviewUri(vscode.Uri.joinPath(scripts, "webview.js")).toString()}"></script></body>
</html>`;
    webview.onDidReceiveMessage((message: FromView) => {
      // A view is loaded afresh each time that it comes into sight.
      if (message.action === "ready") {
        void webview.postMessage(this.content);
      } else {
        this.onAction(message);
      }
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.options.onClose?.();
    });
    return panel;
  }
}
