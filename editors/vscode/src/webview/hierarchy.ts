import type { Dependency, Diagram } from "../protocol";
import { arrowhead, html, navigable, prose, svg } from "./dom";

const [ROW, HEIGHT, GAP, MARGIN, CHARACTER] = [86, 28, 44, 70, 8];

// Each fault has a sign and a kind of line, besides its colour.
const faults = {
  "non-tree-order": { sign: "✗", meaning: "one of several unrelated dependencies, so the order is not a tree" },
  "dependency-cycle": { sign: "↻", meaning: "part of a cycle, whose attributes are compared unordered" },
  "redundant-dependency": { sign: "≈", meaning: "redundant" },
};

interface Box {
  x: number;
  y: number;
  width: number;
}

/** The attributes in rows by depth, with an arrow to each that they depend on. */
export function hierarchy(diagram: Diagram): Node[] {
  const heading = [html("h1", {}, "Attribute hierarchy"), html("p", {}, diagram.summary)];
  if (diagram.attributes.length === 0) {
    return [...heading, html("p", {}, "This file declares no attributes.")];
  }
  const { rows, boxes } = arrange(diagram);
  const nodes = rows.map((row) => row.map((name) => node(name, boxes.get(name), diagram.dependencies.filter(({ from }) => from === name))));
  navigable(nodes);
  const width = Math.max(...[...boxes.values()].map((box) => box.x + box.width / 2)) + GAP;
  const picture = svg("svg", { class: "hierarchy", width, height: rows.length * ROW, role: "group", "aria-label": "Attributes by depth" },
    ...["plain", ...Object.keys(faults)].map((style) => arrowhead(style, style)),
    ...rows.map((_, depth) => svg("text", { class: "depth", x: 0, y: (depth + 0.5) * ROW }, `depth ${depth + 1}`)),
    ...diagram.dependencies.map((dependency) => edge(dependency, boxes)),
    ...nodes.flat());
  const legend = diagram.dependencies.flatMap(({ from, on, fault }) =>
    fault ? [html("li", {}, ...prose(`${faults[fault].sign} \`${from}\` depends on \`${on}\`: ${faults[fault].meaning}.`))] : []);
  return [...heading, html("div", { class: "scroller" }, picture), html("p", {}, "An arrow reads “depends on”."), html("ul", { class: "legend" }, ...legend)];
}

function arrange({ attributes, dependencies }: Diagram): { rows: string[][]; boxes: Map<string, Box> } {
  const boxes = new Map<string, Box>();
  const rows: string[][] = [];
  for (let depth = 1; attributes.some((attribute) => attribute.depth === depth); depth++) {
    const wanted = attributes.filter((attribute) => attribute.depth === depth).map(({ name }) => {
      const above = dependencies.flatMap(({ from, on }) => (from === name ? (boxes.get(on)?.x ?? []) : []));
      return { name, x: above.reduce((sum, x) => sum + x, 0) / Math.max(1, above.length) };
    }).sort((a, b) => a.x - b.x);
    let left = MARGIN;
    for (const { name, x } of wanted) {
      const width = name.length * CHARACTER + 24;
      const box = { x: Math.max(x, left + width / 2), y: (depth - 0.5) * ROW, width };
      boxes.set(name, box);
      left = box.x + width / 2 + GAP;
    }
    rows.push(wanted.map(({ name }) => name));
  }
  return { rows, boxes };
}

function node(name: string, box: Box | undefined, dependencies: Dependency[]): SVGElement {
  const { x, y, width } = box ?? { x: 0, y: 0, width: 0 };
  const label = [name, ...dependencies.map(({ on, fault }) => `depends on ${on}${fault ? `: ${faults[fault].meaning}` : ""}`)].join("; ");
  return svg("g", { class: "node", role: "img", "aria-label": label },
    svg("rect", { x: x - width / 2, y: y - HEIGHT / 2, width, height: HEIGHT, rx: 4 }), svg("text", { x, y }, name));
}

function edge({ from, on, fault }: Dependency, boxes: Map<string, Box>): SVGElement {
  const [a, b] = [boxes.get(from), boxes.get(on)];
  const group = svg("g", { class: `edge ${fault ?? "plain"}` });
  if (!a || !b) {
    return group;
  }
  // Within a row an arrow bows up or down by its direction; across several it bows around those between.
  const side = a.y === b.y && a.x > b.x ? 1 : -1;
  const start = { x: a.x - (a === b ? 8 : 0), y: a.y + (side * HEIGHT) / 2 };
  const end = a.y === b.y ? { x: b.x + (a === b ? 8 : 0), y: start.y } : { x: b.x, y: b.y + HEIGHT / 2 };
  const bend = { x: (start.x + end.x) / 2 + (a.y - b.y > ROW ? 1.4 * ROW : 0), y: (start.y + end.y) / 2 + (a.y === b.y ? side * 36 : 0) };
  group.append(svg("path", { d: `M${start.x} ${start.y} Q${bend.x} ${bend.y} ${end.x} ${end.y}`, "marker-end": `url(#${fault ?? "plain"})` }));
  if (fault) {
    const middle = { x: (start.x + 2 * bend.x + end.x) / 4, y: (start.y + 2 * bend.y + end.y) / 4 };
    group.append(svg("circle", { cx: middle.x, cy: middle.y, r: 9 }), svg("text", middle, faults[fault].sign));
  }
  return group;
}
