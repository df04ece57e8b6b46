import type { FromView, ProofStep } from "../protocol";
import { html, prose } from "./dom";

/** A proof as a numbered list, in which each case is a list inside the step that splits. */
export function proof(steps: ProofStep[], send: (message: FromView) => void): Node[] {
  if (steps.length === 0) {
    return [];
  }
  const items = steps.map((step, index) =>
    html("li", { value: step.number, class: `is-${step.kind}`, tabindex: -1 }, html("div", {}, ...sentence(step, () => { send({ action: "openRule", step: index }); }))));
  const lists = [html("ol", { class: "proof" })];
  const splits: HTMLElement[] = [];
  steps.forEach((step, index) => {
    const item = items[index];
    if (!item) {
      return;
    }
    if (step.kind === "case") {
      const list = html("ol", {});
      lists[step.depth] = list;
      splits[step.depth - 1]?.append(list);
    }
    if (steps[index + 1]?.depth === step.depth + 1) {
      splits[step.depth] = item;
    }
    lists[step.depth]?.append(item);
    linkUses(step, item, items);
  });
  return [html("h2", {}, "Proof by contradiction"), ...lists.slice(0, 1)];
}

/** The rule's name is a link where the text has it. Otherwise it follows the text. */
function sentence({ text, rule, location }: ProofStep, open: () => void): (Node | string)[] {
  const parts = prose(text);
  if (!location || rule === undefined) {
    return parts;
  }
  const link = html("button", { class: "link", title: `Go to ${rule}` }, html("code", {}, rule));
  link.addEventListener("click", open);
  const at = parts.findIndex((part) => part instanceof HTMLElement && part.textContent === rule);
  return at < 0 ? [...parts, html("span", { class: "from" }, " (contrary to ", link, ")")] : parts.map((part, i) => (i === at ? link : part));
}

/** Lists the steps that a step uses, and marks them while it is pointed at. */
function linkUses({ uses = [], kind }: ProofStep, item: HTMLElement, items: HTMLElement[]): void {
  const line = item.firstElementChild;
  const used = uses.flatMap((number) => items[number - 1] ?? []);
  if (!line || used.length === 0 || kind === "case") {
    return;
  }
  const links = uses.flatMap((number, i) => {
    const link = html("button", { class: "link", "aria-label": `Go to step ${number}` }, String(number));
    link.addEventListener("click", () => { used[i]?.focus(); });
    return i === 0 ? [link] : [", ", link];
  });
  line.append(html("span", { class: "from" }, " (from ", ...links, ")"));
  for (const [event, isUsed] of [["mouseenter", true], ["focusin", true], ["mouseleave", false], ["focusout", false]] as const) {
    line.addEventListener(event, () => { used.forEach((other) => other.classList.toggle("used", isUsed)); });
  }
}
