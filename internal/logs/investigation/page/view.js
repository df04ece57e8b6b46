// Draws an investigation, for the page of `fltl eval --html` and for VS Code alike. It is JavaScript with checked
// types, so that the Go program embeds it as it stands. Text is only ever appended as text.

/** @import { Deadline, Host, Overview, Place, Role, Row, Verdict, Violation } from "./model" */

// So many violations need no filter, and are fewer than a page.
const FEW = 3;

/** @type {Record<Role, string>} */
const roleLabels = {
  trigger: "▸ trigger", named: "▸ compared with", fails: "✗ fails here", certain: "✗ too late from here", nearest: "≈ nearest miss",
};

/**
 * @param {Overview} overview
 * @param {Host} host
 * @param {string} [first] the rule to begin with; otherwise that is the first one violated
 * @returns {Node[]}
 */
export function investigation(overview, host, first) {
  const violated = overview.rules.filter((rule) => violationsOf(rule) > 0).length;
  const doubted = overview.rules.filter((rule) => stateOf(rule) === "doubted").length;
  const size = counted(overview.events, "event") + (overview.cases > 0 ? ` in ${counted(overview.cases, "case")}` : "");
  const facts = [size, `${violated} of ${counted(overview.rules.length, "rule")} violated`];
  if (doubted > 0) {
    facts.push(`${doubted} in doubt`);
  }
  const rank = (/** @type {Verdict} */ rule) => (rule.name === first ? -1 : ["violated", "doubted", "holds"].indexOf(stateOf(rule)));
  const sections = [...overview.rules.entries()]
    .sort(([, a], [, b]) => rank(a) - rank(b))
    .map(([index, rule], place) => section(rule, index, host, place === 0));
  const notes = overview.notes.map((note) => make("p", "quiet", ...sentence(note)));
  const warnings = overview.warnings.map((warning) => make("p", "doubt", ...sentence(warning)));
  const heading = [make("h1", "", overview.log), make("p", "facts", facts.join(" · "))];
  return [make("div", "investigation", ...heading, ...warnings, ...sections, ...notes)];
}

/** @param {Verdict} rule */
function violationsOf(rule) {
  return rule.breaches + rule.open;
}

/** @param {Verdict} rule */
function stateOf(rule) {
  if (violationsOf(rule) > 0) {
    return "violated";
  }
  return rule.doubts.length > 0 ? "doubted" : "holds";
}

/** @param {Verdict} rule */
function verdictOf(rule) {
  const counts = [];
  if (rule.breaches > 0) {
    counts.push(`${number(rule.breaches)} breached`);
  }
  if (rule.open > 0) {
    counts.push(`${number(rule.open)} still open at the end`);
  }
  const cases = rule.cases > 0 ? ` in ${counted(rule.cases, "case")}` : "";
  const doubts = rule.doubts.length > 0 ? `with ${counted(rule.doubts.length, "doubt")}` : "";
  if (counts.length === 0) {
    return doubts ? `holds, but ${doubts}` : "holds";
  }
  return counts.join(", ") + cases + (doubts ? `, ${doubts}` : "");
}

/**
 * A rule, whose violations are asked for when it is first unfolded.
 * @param {Verdict} rule
 * @param {number} index
 * @param {Host} host
 * @param {boolean} unfolded
 */
function section(rule, index, host, unfolded) {
  const state = stateOf(rule);
  const sign = { violated: "✗", doubted: "?", holds: "✓" }[state];
  const summary = make("summary", "", make("span", "sign", sign), make("strong", "", rule.name), " ", make("span", "quiet", verdictOf(rule)));
  const details = make("details", `verdict ${state}`, summary);
  if (rule.doc) {
    details.append(make("p", "", ...sentence(rule.doc)));
  }
  details.append(make("pre", "", rule.text));
  for (const { kind, message, place } of rule.doubts) {
    const where = place && host.open ? [" ", lineOf(place, `Open line ${place.line}`, host)] : [];
    details.append(make("p", "doubt", make("strong", "", `Doubt (${kind}): `), ...sentence(message), ...where));
  }
  for (const { condition, fired, atLeast } of rule.triggers) {
    const times = (atLeast ? "at least " : "") + counted(fired, "time");
    details.append(make("p", "quiet", "The trigger ", make("code", "", condition), ` fired ${times}.`));
  }
  if (state === "violated") {
    details.addEventListener("toggle", () => { details.append(...browser(rule, index, host)); }, { once: true });
  }
  details.open = unfolded;
  return details;
}

/**
 * One page of a rule's violations, and the means to reach the others.
 * @param {Verdict} rule
 * @param {number} index
 * @param {Host} host
 */
function browser(rule, index, host) {
  const [list, status, filter] = [make("div", "violations"), make("span", "range"), make("input", "")];
  let [offset, size, total, latest] = [0, 0, 0, 0];
  const previous = action("Previous", () => void turnTo(Math.max(0, offset - size)));
  const next = action("Next", () => void turnTo(offset + size));
  const last = action("Last", () => void turnTo(Math.floor((total - 1) / size) * size));

  async function turnTo(/** @type {number} */ wanted) {
    const request = ++latest;
    status.textContent = "Looking…";
    try {
      const page = await host.page({ rule: index, offset: wanted, filter: filter.value.trim() });
      if (request !== latest) {
        return;
      }
      [offset, size, total] = [wanted, Math.max(size, page.violations.length), page.total];
      const end = offset + page.violations.length;
      status.textContent = total === 0 ? "None matches." : `${number(offset + 1)}–${number(end)} of ${number(total)}`;
      previous.disabled = offset === 0;
      next.disabled = last.disabled = end >= total;
      list.replaceChildren(...byCase(rule, page.violations, host));
    } catch (error) {
      status.textContent = error instanceof Error ? error.message : String(error);
    }
  }

  Object.assign(filter, { type: "search", placeholder: "Find a case or an id", ariaLabel: `Filter the violations of ${rule.name}` });
  filter.addEventListener("input", () => void turnTo(0));
  status.role = "status";
  const bar = make("div", "bar", filter, status, previous, next, last);
  bar.hidden = violationsOf(rule) <= FEW;
  void turnTo(0);
  const available = host.available?.(index) ?? violationsOf(rule);
  if (available === violationsOf(rule)) {
    return [bar, list];
  }
  const cut = `This page holds, and searches, only the first ${number(available)} of these ${number(violationsOf(rule))} violations. `
    + "`fltl eval --json` lists them all, and the view in VS Code explains each.";
  return [make("p", "doubt cut", ...sentence(cut)), bar, list];
}

/**
 * @param {Verdict} rule
 * @param {Violation[]} violations
 * @param {Host} host
 */
function byCase(rule, violations, host) {
  return violations.flatMap((violation, i) => {
    const { case: inCase } = violation;
    if (!inCase || inCase.name === violations[i - 1]?.case?.name) {
      return [card(rule, violation, host)];
    }
    const heading = make("h2", "", "Case ", make("code", "", inCase.name), " ", make("span", "quiet", counted(inCase.violations, "violation")));
    return [heading, card(rule, violation, host)];
  });
}

/**
 * @param {Verdict} rule
 * @param {Violation} violation
 * @param {Host} host
 */
function card(rule, violation, host) {
  const { columns, deadline, rows } = violation;
  const timed = deadline !== undefined || rows.some((row) => row.offset !== "");
  const lines = rows.map((row) => eventRow(row, timed, host));
  const headings = ["line", "event", "", ...(timed ? ["when"] : []), ...columns];
  if (deadline) {
    lines.splice(deadline.before, 0, deadlineRow(deadline, headings.length));
  }
  const table = make("table", "", make("tr", "", ...headings.map((heading) => make("th", "", heading))), ...lines);
  const status = make("strong", "status", violation.open ? "Still open. " : "Breach. ");
  const article = make("article", violation.open ? "open" : "breach", make("p", "account", status, ...sentence(violation.story)));
  if (host.debug) {
    const debug = action("Debug", () => host.debug?.(rule.name, violation.position));
    debug.classList.add("debug");
    article.prepend(debug);
  }
  if (violation.part) {
    article.append(make("p", "part", make("span", "quiet", "The part that failed: "), make("code", "", violation.part)));
  }
  article.append(make("div", "events", table));
  if (violation.partial) {
    article.append(make("p", "quiet", "Of the related events, these are the nearest that the rule speaks of."));
  }
  return article;
}

/**
 * @param {Row} row
 * @param {boolean} timed
 * @param {Host} host
 */
function eventRow(row, timed, host) {
  const { place } = row;
  const values = row.values.map((value, column) =>
    value === null ? make("td", "quiet", "–") : make("td", "", make("span", row.same.includes(column) ? "id" : "", value)));
  const element = make("tr", row.roles.join(" "),
    make("td", "line", lineOf(place, place.label, host)), make("td", "name", row.event),
    make("td", "role", row.roles.map((role) => roleLabels[role]).join("\n")),
    ...(timed ? [make("td", "quiet", row.offset)] : []), ...values);
  if (host.open) {
    element.classList.add("opens");
    element.addEventListener("click", () => {
      // A drag that selects a value is no request to leave.
      if (getSelection()?.isCollapsed !== false) {
        host.open?.(place);
      }
    });
  }
  return element;
}

/**
 * @param {Deadline} deadline
 * @param {number} width
 */
function deadlineRow({ past, time, offset }, width) {
  const cell = make("td", "", `${past ? "earliest time that counts" : "deadline"}: ${time} (${offset})`);
  cell.colSpan = width;
  return make("tr", "deadline", cell);
}

/**
 * @param {Place} place
 * @param {string} label
 * @param {Host} host
 */
function lineOf(place, label, host) {
  if (!host.open) {
    return label;
  }
  const link = action(label, () => host.open?.(place));
  Object.assign(link, { className: "link", title: `Open ${place.file} at line ${place.line}` });
  return link;
}

/**
 * @param {string} label
 * @param {() => void} press
 */
function action(label, press) {
  const element = make("button", "secondary", label);
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    press();
  });
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) {
    element.className = className;
  }
  element.append(...children);
  return element;
}

/** Sets what stands between backticks as code. */
function sentence(/** @type {string} */ text) {
  return text.split("`").map((part, i) => (i % 2 === 1 ? make("code", "", part) : part));
}

function number(/** @type {number} */ count) {
  return count.toLocaleString("en");
}

function counted(/** @type {number} */ count, /** @type {string} */ noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}
