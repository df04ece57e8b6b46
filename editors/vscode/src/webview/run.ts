import type { RunStep, Tree } from "../protocol";
import { html, navigable } from "./dom";

const MOST_STEPS = 500;

/** A system's run, as a tree for each step. */
export function run(steps: RunStep[]): Node[] {
  if (steps.length === 0) {
    return [];
  }
  const items = steps.slice(0, MOST_STEPS).map((step) =>
    html("li", {}, html("div", { class: "rule" }, step.rule ? html("code", {}, step.rule) : "start"), html("ul", { class: "tree" }, tree(step.tree))));
  navigable(items.map((item) => [item]));
  const cut = items.length < steps.length ? `: the first ${items.length} of ${steps.length} steps` : "";
  return [html("h2", {}, `A run that covers the target${cut}`), html("ol", { class: "run", start: 0 }, ...items)];
}

function tree({ state, children }: Tree): Node {
  const node = html("li", {}, html("span", {}, state));
  if (children.length > 0) {
    node.append(html("ul", {}, ...children.map(tree)));
  }
  return node;
}
