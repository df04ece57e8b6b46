import type { FromView, Suggested, Suggestion } from "../protocol";
import { button, html, prose } from "./dom";

type Send = (message: FromView) => void;

/** The rules as sentences, each with a box. All are ticked at first, and none after some have been added. */
export function suggestions({ log, summary, notes, properties }: Suggested, added: string[], send: Send): Node[] {
  const head = [
    html("h1", {}, `Rules that ${log} keeps`),
    html("p", {}, ...prose(summary)),
    ...notes.map((note) => html("p", { class: "notice" }, ...prose(note))),
  ];
  if (properties.length === 0) {
    return head;
  }
  const boxes = new Map<string, HTMLInputElement>();
  const ticked = (): string[] => [...boxes].filter(([, box]) => box.checked).map(([name]) => name);
  const add = button("Add", "primary", () => { send({ action: "add", names: ticked() }); });
  const all = html("input", { type: "checkbox" });
  const count = (): void => {
    const { length } = ticked();
    add.textContent = ["Add", "Add 1 rule"][length] ?? `Add ${length} rules`;
    add.disabled = length === 0;
    all.checked = length > 0 && length === boxes.size;
    all.indeterminate = length > 0 && length < boxes.size;
  };
  all.addEventListener("change", () => {
    boxes.forEach((box) => { box.checked = all.checked; });
    count();
  });
  const items = properties.map((property) => {
    const box = html("input", { type: "checkbox" });
    box.disabled = added.includes(property.name);
    box.checked = box.disabled || added.length === 0;
    box.addEventListener("change", count);
    if (!box.disabled) {
      boxes.set(property.name, box);
    }
    return item(property, box, send);
  });
  count();
  const actions = html("p", { class: "actions suggesting" }, html("label", {}, all, " All"), add);
  if (added.length > 0) {
    actions.append(
      button("Check another log…", "secondary", () => { send({ action: "checkAnother" }); }),
      button("Watch this log", "secondary", () => { send({ action: "watch" }); }),
    );
  }
  return [...head, actions, html("ul", { class: "suggestions" }, ...items)];
}

function item({ name, sentence, formula, summary, exceptions, open }: Suggestion, box: HTMLInputElement, send: Send): Node {
  const evidence = html("p", { class: "evidence" }, box.disabled ? `Added. ${summary} ` : `${summary} `);
  if (exceptions.length + open > 0) {
    const show = html("button", { class: "link", "aria-label": `Show where ${name} is broken` }, "Show in the log");
    show.addEventListener("click", () => { send({ action: "exceptions", name }); });
    evidence.append(show);
  }
  return html("li", {},
    html("label", {}, box, html("span", {}, ...prose(sentence))),
    evidence,
    html("details", {}, html("summary", {}, name), html("code", {}, formula)));
}
