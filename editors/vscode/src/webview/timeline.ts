import type { Link, Timeline } from "../protocol";
import { arrowhead, html, navigable, prose, svg } from "./dom";

const MOST_POSITIONS = 400;
const COLOURS = 6;
const LANE = 20;

/** A column a position and a row an attribute. A cell shows its value, so colour only repeats that. */
export function timeline(trace: Timeline): Node[] {
  const positions = trace.positions.slice(0, MOST_POSITIONS);
  const links = trace.links.filter((link) => link.to < positions.length);
  const { failure } = trace;
  const colours = new Map<string, number>();

  const events = positions.map(({ event }, i) => html("td", { class: i === failure?.failed ? "event failed" : "event" }, event));
  const values = trace.attributes.map((_, row) =>
    positions.map((position) => {
      const value = position.values[row] ?? null;
      if (value === null) {
        return html("td", { class: "missing", "aria-label": "no value" }, "–");
      }
      colours.set(value, colours.get(value) ?? colours.size % COLOURS);
      return html("td", { class: `value colour${colours.get(value) ?? 0}`, "data-value": value }, value);
    }));
  const rows = [events, ...values];
  const labels = ["event", ...trace.attributes];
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
    const list = links.map((link) => html("li", {}, ...prose(`\`freeze ${link.frozen}\` at ${link.from + 1} meets \`check ${link.checked}\` at ${link.to + 1}`)));
    page.push(html("details", {}, html("summary", {}, "The arrows go from each freeze to the checks that it meets"), html("ul", {}, ...list)));
  }
  return page;
}

interface Arrow {
  from: number;
  to: number;
  checked: string[];
  lane: number;
}

/** Joins the links between two positions, and puts each arrow above those that it overlaps. */
function arrange(links: Link[]): Arrow[] {
  const arrows: Arrow[] = [];
  for (const { from, to, checked } of [...links].sort((a, b) => a.to - a.from - (b.to - b.from))) {
    const twin = arrows.find((arrow) => arrow.from === from && arrow.to === to);
    if (twin) {
      twin.checked = [...new Set([...twin.checked, checked])];
    } else {
      const below = arrows.filter((arrow) => arrow.from < to && from < arrow.to);
      arrows.push({ from, to, checked: [checked], lane: 1 + Math.max(0, ...below.map((arrow) => arrow.lane)) });
    }
  }
  return arrows;
}

function drawLinks(arcs: SVGSVGElement, table: HTMLElement, columns: HTMLElement[], links: Link[]): void {
  const arrows = arrange(links);
  const height = LANE * Math.max(0, ...arrows.map((arrow) => arrow.lane + 0.8));
  const centre = (index: number): number => (columns[index]?.offsetLeft ?? 0) + (columns[index]?.offsetWidth ?? 0) / 2;
  arcs.setAttribute("width", String(table.offsetWidth));
  arcs.setAttribute("height", String(height));
  arcs.replaceChildren(arrowhead("link", "link"), ...arrows.map(({ from, to, checked, lane }) => {
    const spread = Math.max(3, 17 - 4 * lane);
    const [start, end, top] = [centre(from) + spread, centre(to) - spread, height - lane * LANE];
    return svg("g", { class: "link" },
      svg("path", { d: `M${start} ${height} V${top + 5} q0 -5 5 -5 H${end - 5} q5 0 5 5 V${height}`, "marker-end": "url(#link)" }),
      svg("text", { x: (start + end) / 2, y: top - 4 }, checked.join(", ")));
  }));
}
