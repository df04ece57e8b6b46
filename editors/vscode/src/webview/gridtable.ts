import type { Cell, Column, Grid } from "../grid";
import { html, prose } from "./dom";

/** A grid as elements, by row and column. */
export interface Table {
  element: HTMLTableElement;
  cells: HTMLElement[][];
  parts: HTMLElement[];
  /** By column: all of its elements. */
  columns: HTMLElement[][];
}

/** A cell shows its sign, so colour only repeats that. */
export function gridTable(grid: Grid, openEvent?: (column: number) => void): Table {
  const columns = grid.columns.map((): HTMLElement[] => []);
  const line = (heading: HTMLElement, cell: (column: Column, index: number) => HTMLElement, isFirst = false): HTMLElement =>
    html("tr", {}, heading, ...grid.columns.flatMap((column, index) => {
      const made = cell(column, index);
      columns[index]?.push(made);
      return column.skipped > 0 && index > 0 ? [gap(isFirst ? column.skipped : 0), made] : [made];
    }));
  const heading = (text: string): HTMLElement => html("th", { scope: "row", class: "field" }, text);

  const head = [
    line(heading(""), ({ label }, index) => html("th", { scope: "col" }, placeOf(label, index, openEvent)), true),
    line(heading(""), ({ event, names, position }) =>
      html("td", { class: position === grid.at ? "event trigger" : "event" }, event, ...names.map((name) => html("div", { class: "name" }, name)))),
    ...grid.fields.map((field, k) => line(heading(field), ({ values }) =>
      html("td", { class: "datum", title: values[k] ?? "" }, narrow(values[k] ?? "–")))),
  ];
  if (grid.columns.some(({ offset }) => offset)) {
    head.push(line(heading("from the trigger"), ({ offset }) => html("td", { class: "passed" }, offset)));
  }
  const parts = grid.rows.map(({ text, depth }) =>
    html("th", { scope: "row", class: "part", title: text }, ...Array.from({ length: depth }, () => html("span", { class: "level" })), text));
  const cells = grid.rows.map((row, r) => row.cells.map(({ holds }, c) => {
    const isOnPath = grid.fails && grid.path.some((place) => place.row === r && place.position === grid.columns[c]?.position);
    const label = `${row.text} ${holds ? "holds" : "is false"} at ${grid.columns[c]?.label ?? ""}`;
    const classes = `truth ${holds ? "true" : "false"}${isOnPath ? " path" : ""}`;
    return html("td", { class: classes, role: "gridcell", tabindex: -1, "aria-label": label }, holds ? "✓" : "✗");
  }));
  const body = parts.map((part, r) => line(part, (_, c) => cells[r]?.[c] ?? html("td")));
  const element = html("table", { role: "grid", class: "truths", "aria-label": "Parts of the rule by event" },
    html("thead", {}, ...head), html("tbody", {}, ...body));
  return { element, cells, parts, columns };
}

/** Puts the time of a date on a line of its own. */
function narrow(value: string): string {
  return value.replace(/^(\d{4}-\d\d-\d\d) /, "$1\n");
}

function gap(events: number): HTMLElement {
  return events > 0 ? html("th", { class: "gap", title: `${events.toLocaleString("en")} events are left out` }, "⋯") : html("td", { class: "gap" });
}

function placeOf(label: string, index: number, open?: (column: number) => void): Node | string {
  if (!open) {
    return label;
  }
  const link = html("button", { class: "place", tabindex: -1, title: "Show this event" }, label);
  link.addEventListener("click", () => { open(index); });
  return link;
}

/** Marks a cell, the cells that justify it and its window. */
export function markCell(grid: Grid, table: Table, row: number, column: number): void {
  const { reasons = [], window } = grid.rows[row]?.cells[column] ?? {};
  grid.columns.forEach(({ position }, c) => {
    const isInWindow = window !== undefined && window.from <= position && position <= window.to;
    table.columns[c]?.forEach((element) => element.classList.toggle("window", isInWindow));
    grid.rows.forEach(({ cells }, r) => {
      const element = table.cells[r]?.[c];
      const isSelected = r === row && c === column;
      const isReason = reasons.some((why) => why.row === r && why.from <= position && position <= why.to && why.holds === cells[c]?.holds);
      element?.classList.toggle("reason", isReason);
      element?.setAttribute("aria-selected", String(isSelected));
      element?.setAttribute("tabindex", isSelected ? "0" : "-1");
    });
  });
  table.parts.forEach((part, r) => part.classList.toggle("selected", r === row));
}

/** Says why a cell is as it is. Values stand apart from the sentence, as they may hold backticks. */
export function account(part: string, label: string, { holds, why, values = [], window }: Cell): Node[] {
  const verdict = html("strong", { class: holds ? "true" : "false" }, holds ? " holds" : " is false");
  const lines: Node[] = [html("p", {}, html("code", {}, part), verdict, ` at ${label}. ${why}`)];
  const sides = values.filter(({ term, value }) => term !== value);
  if (sides.length > 0) {
    lines.push(html("p", { class: "sides" }, ...sides.map(({ term, value }) =>
      html("span", {}, html("code", {}, term), " is ", value === null ? "missing" : html("code", { class: "side" }, value)))));
  }
  if (window?.time) {
    lines.push(html("p", {}, html("span", { class: "window key" }, "Its window"), ` is ${window.time}.`));
  }
  return lines;
}

/** A sentence, whose list has a line for each item. */
export function sentence(text: string): HTMLElement {
  return html("p", { class: "sentence" }, ...prose(text));
}
