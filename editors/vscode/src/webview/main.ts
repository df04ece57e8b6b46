import type { Evidence, FromView, ToView, WitnessOptions } from "../protocol";
import { Debugger } from "./debugger";
import { button, html, prose } from "./dom";
import { hierarchy } from "./hierarchy";
import { log, markOutdated, receivePage } from "./log";
import { proof } from "./proof";
import { run } from "./run";
import { suggestions } from "./suggestions";
import { timeline } from "./timeline";

declare function acquireVsCodeApi(): { postMessage(message: FromView): void };

const extension = acquireVsCodeApi();
const send = (message: FromView): void => { extension.postMessage(message); };
const debugging = new Debugger(send, show);

window.addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  switch (data.view) {
    case "evidence":
      show(evidencePage(data.evidence, data.options, data.outdated));
      break;
    case "hierarchy":
      show(hierarchy(data.diagram));
      break;
    case "log":
      show(log(data.overview, data.rule, data.canDebug, send));
      break;
    case "suggestions":
      show(suggestions(data.suggested, data.added, send));
      break;
    case "debugger":
      debugging.draw(data.result, data.cause);
      break;
    case "debuggerProblem":
      debugging.complain(data.message, data.outdated);
      break;
    case "page":
      receivePage(data.request, data.page);
      break;
    case "freshness":
      markOutdated(data.outdated);
  }
});
extension.postMessage({ action: "ready" });

function show(page: Node[]): void {
  const focused = document.activeElement?.getAttribute("data-key");
  document.querySelector("main")?.replaceChildren(...page);
  [...document.querySelectorAll("button")].find((candidate) => candidate.dataset.key === focused)?.focus();
}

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
    const own = [button("Debug", "secondary", () => { send({ action: "debugTimeline", timeline: index }); })];
    if (shown.declaration && !outdated) {
      page.push(html("pre", {}, shown.declaration));
      own.unshift(button("Insert as trace", "primary", () => { send({ action: "insert", timeline: index }); }));
    }
    if (evidence.kind === "comparison") {
      page.push(html("p", { class: "actions" }, ...own));
    } else {
      actions.append(...own);
    }
  });
  if (outdated && evidence.kind !== "comparison") {
    actions.append(ask("Refresh", options));
  } else if (evidence.timelines.length > 0 && ["property", "assert", "scenario"].includes(evidence.kind)) {
    actions.append(ask("Another example", { ...options, index: options.index + 1 }));
  }
  if (["property", "scenario"].includes(evidence.kind) && evidence.timelines.length > 0 && !options.violating) {
    actions.append(ask(options.shortest ? "An example that tells more" : "The shortest", { ...options, shortest: !options.shortest, index: 0 }));
  }
  if (evidence.kind === "property") {
    const label = options.violating ? "A trace that satisfies this" : "A trace that violates this";
    actions.append(ask(label, { ...options, violating: !options.violating, index: 0 }));
  }
  return [...page, ...run(evidence.run), ...proof(evidence.proof ?? [], send), actions];
}
