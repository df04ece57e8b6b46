import { investigation } from "../../../../internal/logs/investigation/page/view.js";
import type { FromView, Overview, Page } from "../protocol";
import { button, html } from "./dom";

const waiting = new Map<number, (answer: Page | string) => void>();
const notice = html("p", { class: "notice", role: "status", hidden: "" });
let requests = 0;

/** A log's violations, which the extension is asked for page by page. */
export function log(overview: Overview, first: string | undefined, canDebug: boolean, send: (message: FromView) => void): Node[] {
  const refresh = button("Refresh", "secondary", () => { send({ action: "refresh" }); });
  notice.replaceChildren("The log or its rules have changed since this was found. ", refresh);
  notice.hidden = true;
  return [notice, ...investigation(overview, {
    open: (place) => { send({ action: "open", place }); },
    ...canDebug && { debug: (rule, at) => { send({ action: "debug", target: { rule, query: { at } } }); } },
    page: (query) => new Promise((resolve, reject) => {
      waiting.set(++requests, (answer) => {
        if (typeof answer === "string") {
          reject(new Error(answer));
        } else {
          resolve(answer);
        }
      });
      send({ action: "page", request: requests, query });
    }),
  }, first)];
}

export function receivePage(request: number, answer: Page | string): void {
  waiting.get(request)?.(answer);
  waiting.delete(request);
}

export function markOutdated(outdated: boolean): void {
  notice.hidden = !outdated;
}
