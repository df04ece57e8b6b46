import * as vscode from "vscode";
import { Panel } from "./panel";
import type { Diagram } from "./protocol";
import type { Server } from "./server";

/** Shows a file's attribute hierarchy, and follows the file as it changes. */
export class HierarchyView implements vscode.Disposable {
  private readonly panel: Panel;
  private uri: string | undefined;
  private refreshes = 0;
  private readonly listener: vscode.Disposable;

  constructor(home: vscode.Uri, private readonly server: Server) {
    this.panel = new Panel(home, "fltl.hierarchy");
    this.listener = server.onChanged((uri) => {
      if (this.panel.isOpen && uri === this.uri) {
        void this.refresh(uri);
      }
    });
  }

  show(uri: string, diagram: Diagram): void {
    this.uri = uri;
    this.panel.show("fltl: attributes", { view: "hierarchy", diagram });
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
  }

  private async refresh(uri: string): Promise<void> {
    // Answers can overtake each other.
    const turn = ++this.refreshes;
    // The picture stays as it was once the file is closed.
    const diagram = (await this.server.execute("fltl.showHierarchy", uri).catch(() => undefined)) as Diagram | undefined;
    if (diagram && uri === this.uri && turn === this.refreshes) {
      this.panel.update({ view: "hierarchy", diagram });
    }
  }
}
