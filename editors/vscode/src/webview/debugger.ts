import type { Debugged, Query } from "../grid";
import type { FromView } from "../protocol";
import { button, html, prose } from "./dom";
import { account, gridTable, markCell, sentence, type Table } from "./gridtable";

const KEYS = "Arrows step · Enter goes into · Backspace goes back · F failure · M more · N, P violations · [, ] triggers";

/** A cell, by what lasts when the grid is drawn again. */
interface Selection {
  row: string;
  position: number;
}

interface Visit {
  rule: string;
  query: Query;
  selection: Selection;
}

/** The debugger's page. It steps by itself within a grid, and asks for another to go elsewhere. */
export class Debugger {
  private result!: Debugged;
  private table!: Table;
  private row = 0;
  private column = 0;
  private history: Visit[] = [];
  /** What to select in the grid that was asked for; without it, the end of the path. */
  private awaited: Selection | undefined;
  private readonly notice = html("p", { class: "notice", role: "status", hidden: "" });
  private readonly details = html("div", { class: "account", "aria-live": "polite" });

  private readonly actions: [label: string, key: string, act: () => void][] = [
    ["Go into", "Enter", () => { this.goInto(); }],
    ["Back", "Backspace", () => { this.goBack(); }],
    ["To the failure", "f", () => { this.jump(() => { this.select(this.endOfPath(), true); }); }],
    ["More events", "m", () => { this.showMore(); }],
    ["◂ Violation", "p", () => { this.move("violation", true); }],
    ["Violation ▸", "n", () => { this.move("violation", false); }],
    ["◂ Trigger", "[", () => { this.move("trigger", true); }],
    ["Trigger ▸", "]", () => { this.move("trigger", false); }],
  ];

  constructor(private readonly send: (message: FromView) => void, private readonly show: (page: Node[]) => void) {}

  draw(result: Debugged, cause: "open" | "edit" | "step"): void {
    const isFirst = !this.details.isConnected;
    // A selection that was at the end of the path stays there, as an edit moves that.
    const kept = cause === "edit" && !isFirst && !this.isAtEndOfPath() ? this.selection() : undefined;
    const wanted = cause === "step" ? this.awaited : kept;
    const takesFocus = cause !== "edit" || document.hasFocus();
    if (cause === "open") {
      this.history = [];
    }
    this.result = result;
    this.table = gridTable(result.grid, result.events.length > 0 ? (column) => { this.send({ action: "openEvent", column }); } : undefined);
    this.table.cells.forEach((cells, row) => {
      cells.forEach((cell, column) => {
        cell.addEventListener("mousedown", () => { this.selectCell(row, column, true); });
        cell.addEventListener("dblclick", () => { this.goInto(); });
      });
    });
    this.notice.hidden = true;
    this.show([this.page()]);
    this.select(wanted && this.has(wanted) ? wanted : this.endOfPath(), takesFocus);
  }

  complain(message: string, outdated: boolean): void {
    this.notice.replaceChildren(...prose(outdated ? `This grid is out of date. ${message}` : message));
    this.notice.hidden = false;
    this.table.element.classList.toggle("outdated", outdated);
    if (!outdated) {
      this.history.pop();
    }
  }

  private page(): HTMLElement {
    const { grid, rules } = this.result;
    const options = [...new Set([...rules, grid.rule])].map((rule) => html("option", { value: rule }, rule));
    const choice = html("select", { "aria-label": "Rule" }, ...options);
    choice.value = grid.rule;
    choice.addEventListener("change", () => { this.jump(() => { this.ask(choice.value, {}); }); });
    const buttons = this.actions.map(([label, key, act]) => Object.assign(button(label, "secondary", act), { title: `Key: ${key}` }));
    const page = html("div", { class: "debugger" },
      html("h1", {}, choice, ` on ${grid.trace}`), sentence(grid.sentence),
      html("p", { class: grid.fails ? "summary false" : "summary true" }, `${grid.fails ? "✗" : "✓"} ${grid.summary}`),
      html("p", { class: "actions" }, ...buttons), this.notice,
      html("div", { class: "scroller" }, this.table.element), this.details,
      html("p", { class: "passed" }, grid.notes.join(" ")), html("p", { class: "passed" }, KEYS));
    page.addEventListener("keydown", (event) => { this.press(event); });
    return page;
  }

  private press(event: KeyboardEvent): void {
    const { row, column } = this;
    const steps: Record<string, [number, number] | undefined> = {
      ArrowLeft: [row, column - 1], ArrowRight: [row, column + 1], ArrowUp: [row - 1, column], ArrowDown: [row + 1, column],
      Home: [row, 0], End: [row, this.result.grid.columns.length - 1],
    };
    const step = steps[event.key];
    const action = this.actions.find(([, key]) => key.toLowerCase() === event.key.toLowerCase());
    const isOfAControl = event.target instanceof HTMLSelectElement || (event.target instanceof HTMLButtonElement && event.key === "Enter");
    if (isOfAControl || event.ctrlKey || event.metaKey || !(step ?? action)) {
      return;
    }
    event.preventDefault();
    action?.[2]();
    if (step) {
      this.selectCell(...step, true);
    }
  }

  private selection(): Selection {
    const { rows, columns } = this.result.grid;
    return { row: rows[this.row]?.id ?? "", position: columns[this.column]?.position ?? 0 };
  }

  private endOfPath(): Selection {
    const { rows, path } = this.result.grid;
    const { row = 0, position = 0 } = path.at(-1) ?? {};
    return { row: rows[row]?.id ?? "", position };
  }

  private isAtEndOfPath(): boolean {
    return JSON.stringify(this.selection()) === JSON.stringify(this.endOfPath());
  }

  private indexes({ row, position }: Selection): [number, number] {
    const { rows, columns } = this.result.grid;
    return [rows.findIndex(({ id }) => id === row), columns.findIndex((column) => column.position === position)];
  }

  private has(selection: Selection): boolean {
    return !this.indexes(selection).includes(-1);
  }

  private select(selection: Selection, takesFocus: boolean): void {
    this.selectCell(...this.indexes(selection), takesFocus);
  }

  private selectCell(row: number, column: number, takesFocus: boolean): void {
    const { grid } = this.result;
    const [part, element] = [grid.rows[row], this.table.cells[row]?.[column]];
    const cell = part?.cells[column];
    if (!part || !cell || !element) {
      return;
    }
    [this.row, this.column] = [row, column];
    markCell(grid, this.table, row, column);
    this.details.replaceChildren(...account(part.text, grid.columns[column]?.label ?? "", cell));
    element.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (takesFocus) {
      element.focus({ preventScroll: true });
    }
    this.send({ action: "select", row, column, reveal: takesFocus });
  }

  /** Remembers where it is, for the way back. */
  private jump(go: () => void): void {
    this.history.push({ rule: this.result.grid.rule, query: this.query(), selection: this.selection() });
    go();
  }

  private query(): Query {
    return this.result.target.query ?? {};
  }

  private ask(rule: string, query: Query, awaited?: Selection): void {
    this.awaited = awaited;
    this.send({ action: "debug", target: { rule, query } });
  }

  private move(move: "violation" | "trigger", back: boolean): void {
    const { rule, at } = this.result.grid;
    this.jump(() => { this.ask(rule, { at, move, back }); });
  }

  private showMore(): void {
    const [query, here] = [this.query(), this.selection()];
    this.jump(() => { this.ask(this.result.grid.rule, { ...query, around: [...(query.around ?? []), here.position] }, here); });
  }

  private goBack(): void {
    const visit = this.history.pop();
    if (visit) {
      this.ask(visit.rule, visit.query, visit.selection);
    }
  }

  /** Makes the event a nested trigger's own, or else follows the cell's reason. */
  private goInto(): void {
    const { rule, rows } = this.result.grid;
    const here = this.selection();
    const pin = rows[this.row]?.pin;
    const next = pin !== undefined && pin !== here.position ? here : this.firstReason();
    const row = rows.find(({ id }) => id === next?.row);
    if (!next || !row) {
      return;
    }
    const query = this.query();
    this.jump(() => {
      if (row.pin !== undefined && row.pin !== next.position) {
        const outer = Object.entries(query.pins ?? {}).filter(([id]) => !id.startsWith(`${row.id}.`));
        const isTheTrigger = row.depth === 0 && row.pin === this.result.grid.at;
        const change = isTheTrigger ? { at: next.position, pins: {} } : { pins: { ...Object.fromEntries(outer), [row.id]: next.position } };
        this.ask(rule, { ...query, ...change }, next);
      } else if (this.has(next)) {
        this.select(next, true);
      } else {
        this.ask(rule, { ...query, show: [...(query.show ?? []), next.position] }, next);
      }
    });
  }

  /** Of the cells that justify the selected one, this prefers that on the path to the failure. */
  private firstReason(): Selection | undefined {
    const { rows, columns, path } = this.result.grid;
    const reasons = rows[this.row]?.cells[this.column]?.reasons ?? [];
    const shown = reasons.flatMap(({ row, from, to, holds }) => columns
      .filter(({ position }, c) => from <= position && position <= to && rows[row]?.cells[c]?.holds === holds)
      .map(({ position }) => ({ row, position })));
    const onPath = shown.find(({ row, position }) => path.some((place) => place.row === row && place.position === position));
    const first = reasons[0] && (shown.find(({ row }) => row === reasons[0]?.row) ?? { row: reasons[0].row, position: reasons[0].from });
    const chosen = onPath ?? first;
    return chosen && { row: rows[chosen.row]?.id ?? "", position: chosen.position };
  }
}
