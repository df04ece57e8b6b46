// Starts the page of `fltl eval --html`, whose violations lie in the page itself.

import { investigation } from "./view.js";

/** @type {import("./model").Standalone} */
const content = JSON.parse(document.getElementById("data")?.textContent ?? "");

document.querySelector("main")?.replaceChildren(...investigation(content.overview, {
  available: (rule) => content.violations[rule]?.length ?? 0,
  page: ({ rule, offset, filter }) => {
    const matches = (/** @type {string} */ keyword) => keyword.toLowerCase().includes(filter.toLowerCase());
    const matching = (content.violations[rule] ?? []).filter(({ keywords }) => filter === "" || keywords.some(matches));
    return Promise.resolve({ total: matching.length, violations: matching.slice(offset, offset + content.pageSize) });
  },
}));
