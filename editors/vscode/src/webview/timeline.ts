import type { Link, Timeline } from "../protocol";
import { arrowhead, html, navigable, prose, svg } from "./dom";

const MOST_POSITIONS = 400;
const COLOURS = 6;
const LANE = 20;

/** A column a position and a row an attribute. A cell shows its value, so colour only repeats that. */
export function timeline(trace: Timeline): Node[] {
  const positions = trace.positions.slice(0, MOST_POSITIONS);
  const links = trace.links.filter((link) => Math.max(link.from, link.to) < positions.length);
  const { failure } = trace;
  const colours = new Map<string, number>();

  const events = positions.map(({ event }, i) => html("td", { class: i === failure?.failed ? "event failed" : "event" }, event));
  const clock = trace.types.indexOf("clock");
  // An attribute that has no value anywhere says nothing.
  const attributes = [...trace.attributes.entries()].filter(([row]) => row !== clock && positions.some(({ values }) => values[row] !== null));
  const values = attributes.map(([row]) =>
    positions.map((position) => {
      const value = position.values[row] ?? null;
      if (value === null) {
        return html("td", { class: "missing", "aria-label": "no value" }, "–");
      }
      if (trace.types[row] !== "text") {
        return html("td", {}, value);
      }
      colours.set(value, colours.get(value) ?? colours.size % COLOURS);
      return html("td", { class: `value colour${colours.get(value) ?? 0}`, "data-value": value }, value);
    }));
  const rows = [events, ...values];
  const labels = ["event", ...attributes.map(([, name]) => name)];
  if (positions.some(({ values }) => (values[clock] ?? null) !== null)) {
    rows.splice(1, 0, clockRow(positions.map(({ values }) => values[clock] ?? null)));
    labels.splice(1, 0, `${trace.attributes[clock] ?? ""} (clock)`);
  }
  if (positions.some(({ flags }) => flags.length > 0)) {
    rows.push(positions.map(({ flags }) => html("td", {}, flags.join(", "))));
    labels.push("flags");
  }
  if (failure) {
    const marks: [number, string][] = [[failure.started, "▸ starts"], [failure.failed, failure.open ? "✗ still open" : "✗ fails"]];
    rows.push(positions.map((_, i) => html("td", { class: "mark" }, marks.filter(([at]) => at === i).map(([, mark]) => mark).join(" "))));
    labels.push("obligation");
  }
  const table = html("table", { role: "grid", "aria-label": "Timeline" },
    html("tr", {}, html("th", { scope: "row" }, "position"), ...positions.map((_, i) => html("th", { scope: "col" }, String(i + 1)))),
    ...rows.map((cells, row) => html("tr", {}, html("th", { scope: "row" }, labels[row] ?? ""), ...cells)));
  navigable(rows);
  table.addEventListener("focusin", ({ target }) => {
    for (const cell of values.flat()) {
      cell.classList.toggle("same", cell.dataset.value !== undefined && cell.dataset.value === (target as HTMLElement).dataset.value);
    }
  });

  const arcs = svg("svg", { class: "links", "aria-hidden": "true", width: 0, height: 0 });
  new ResizeObserver(() => { drawLinks(arcs, table, events, links); }).observe(table);
  const page: Node[] = [html("div", { class: "scroller" }, arcs, table)];
  if (positions.length < trace.positions.length) {
    page.push(html("p", {}, `These are the first ${positions.length} of ${trace.positions.length} positions.`));
  }
  if (failure) {
    page.push(html("p", { class: "story" }, ...prose(failure.text)));
  }
  if (links.length > 0) {
    const list = links.map((link) => html("li", {}, ...prose(describe(link))));
    const legend = links.some(({ name }) => name) ? "a named event to those compared with it" : "each freeze to the checks that it meets";
    page.push(html("details", {}, html("summary", {}, `The arrows go from ${legend}`), html("ul", {}, ...list)));
  }
  return page;
}

function describe({ frozen, from, checked, to, name, comparison, missed }: Link): string {
  if (name) {
    return `With \`${name}\` at ${from + 1}, \`${comparison ?? ""}\` is ${missed ? "false" : "true"} at ${to + 1}`;
  }
  return `\`freeze ${frozen}\` at ${from + 1} meets \`check ${checked}\` at ${to + 1}`;
}

/** The time of each position, and how much has passed since the one before. A position without a time keeps that one's. */
function clockRow(times: (string | null)[]): HTMLTableCellElement[] {
  let before = 0;
  return times.map((written, i) => {
    const now = written === null ? before : Number(written);
    const passed = i > 0 && now > before ? [html("div", { class: "passed" }, `+${duration(now - before)}`)] : [];
    before = now;
    return html("td", { class: "clock" }, isDate(now) ? new Date(1000 * now).toISOString().replace(".000", "") : duration(now), ...passed);
  });
}

/** Seconds that plainly count from 1970. */
function isDate(seconds: number): boolean {
  return seconds > 3e8 && seconds < 9e9;
}

/** A time in its two largest units, as the server writes it. */
function duration(seconds: number): string {
  const exact = (count: number): number => Number(count.toFixed(6));
  if (seconds < 1) {
    return seconds > 0 ? `${exact(1000 * seconds)}ms` : `${exact(seconds)}s`;
  }
  const counts: [number, string][] = [
    [Math.floor(seconds / 86400), "d"], [Math.floor(seconds / 3600) % 24, "h"], [Math.floor(seconds / 60) % 60, "m"], [exact(seconds % 60), "s"],
  ];
  return counts.filter(([count]) => count > 0).slice(0, 2).map(([count, unit]) => `${count}${unit}`).join(" ");
}

interface Arrow {
  from: number;
  to: number;
  labels: string[];
  missed: boolean;
  lane: number;
}

/** An equality of an attribute with itself goes by the attribute's name. */
function labelOf({ frozen, checked, name, comparison, missed }: Link): string {
  if (missed) {
    return `✗ ${comparison ?? checked}`;
  }
  return comparison === undefined || comparison === `${frozen} = ${name ?? ""}.${frozen}` ? checked : comparison;
}

/** Joins the links between two positions, and puts each arrow above those that it overlaps. */
function arrange(links: Link[]): Arrow[] {
  const arrows: Arrow[] = [];
  const length = ({ from, to }: Link): number => Math.abs(to - from);
  for (const link of [...links].sort((a, b) => length(a) - length(b))) {
    const { from, to, missed = false } = link;
    const twin = arrows.find((arrow) => arrow.from === from && arrow.to === to && arrow.missed === missed);
    if (twin) {
      twin.labels = [...new Set([...twin.labels, labelOf(link)])];
      continue;
    }
    // A label can be wider than its arrow, so a comparison keeps clear of its neighbours too.
    const margin = labelOf(link) === link.checked ? 0 : 1;
    const [left, right] = [Math.min(from, to) - margin, Math.max(from, to) + margin];
    const below = arrows.filter((arrow) => Math.min(arrow.from, arrow.to) < right && left < Math.max(arrow.from, arrow.to));
    arrows.push({ from, to, labels: [labelOf(link)], missed, lane: 1 + Math.max(0, ...below.map((arrow) => arrow.lane)) });
  }
  return arrows;
}

function drawLinks(arcs: SVGSVGElement, table: HTMLElement, columns: HTMLElement[], links: Link[]): void {
  const arrows = arrange(links);
  const height = LANE * Math.max(0, ...arrows.map((arrow) => arrow.lane + 0.8));
  const centre = (index: number): number => (columns[index]?.offsetLeft ?? 0) + (columns[index]?.offsetWidth ?? 0) / 2;
  arcs.setAttribute("width", String(table.offsetWidth));
  arcs.setAttribute("height", String(height));
  arcs.replaceChildren(arrowhead("link", "link"), arrowhead("missed", "missed"), ...arrows.map(({ from, to, labels, missed, lane }) => {
    const way = Math.sign(to - from);
    const [spread, bend] = [way * Math.max(3, 17 - 4 * lane), way * 5];
    const [start, end, top] = [centre(from) + spread, centre(to) - spread, height - lane * LANE];
    const d = `M${start} ${height} V${top + 5} q0 -5 ${bend} -5 H${end - bend} q${bend} 0 ${bend} 5 V${height}`;
    return svg("g", { class: missed ? "link missed" : "link" },
      svg("path", { d, "marker-end": missed ? "url(#missed)" : "url(#link)" }),
      svg("text", { x: (start + end) / 2, y: top - 4 }, labels.join(", ")));
  }));
}
