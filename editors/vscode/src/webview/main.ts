import type { Evidence, FromView, ToView, WitnessOptions } from "../protocol";
import { button, html, prose } from "./dom";
import { hierarchy } from "./hierarchy";
import { run } from "./run";
import { timeline } from "./timeline";

declare function acquireVsCodeApi(): { postMessage(message: FromView): void };

const extension = acquireVsCodeApi();

window.addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  const focused = document.activeElement?.getAttribute("data-key");
  const page = data.view === "hierarchy" ? hierarchy(data.diagram) : evidencePage(data.evidence, data.options, data.outdated);
  document.querySelector("main")?.replaceChildren(...page);
  [...document.querySelectorAll("button")].find((candidate) => candidate.dataset.key === focused)?.focus();
});
extension.postMessage({ action: "ready" });

function evidencePage(evidence: Evidence, options: WitnessOptions, outdated: boolean): Node[] {
  const ask = (label: string, wanted: WitnessOptions): Node => button(label, "secondary", () => { extension.postMessage({ action: "example", options: wanted }); });
  const page: Node[] = [html("h1", {}, evidence.title), ...evidence.notes.map((note) => html("p", {}, ...prose(note)))];
  const actions = html("p", { class: "actions" });
  if (outdated) {
    page.push(html("p", { class: "notice", role: "status" }, "The file has changed since this was found."));
  }
  evidence.timelines.forEach((shown, index) => {
    if (evidence.kind !== "trace") {
      const role = shown.failure ? "A trace that violates it" : "A trace that satisfies it";
      page.push(html("h2", {}, evidence.kind === "comparison" ? "A trace that tells them apart" : role));
    }
    page.push(...timeline(shown));
    if (shown.declaration && !outdated) {
      page.push(html("pre", {}, shown.declaration));
      const insert = button("Insert as trace", "primary", () => { extension.postMessage({ action: "insert", timeline: index }); });
      if (evidence.kind === "comparison") {
        page.push(html("p", {}, insert));
      } else {
        actions.append(insert);
      }
    }
  });
  if (outdated && evidence.kind !== "comparison") {
    actions.append(ask("Refresh", options));
  } else if (evidence.timelines.length > 0 && ["property", "assert", "scenario"].includes(evidence.kind)) {
    actions.append(ask("Another example", { ...options, index: options.index + 1 }));
  }
  if (evidence.kind === "property") {
    actions.append(ask(options.violating ? "A trace that satisfies this" : "A trace that violates this", { violating: !options.violating, index: 0 }));
  }
  return [...page, ...run(evidence.run), actions];
}
