// Pages are built from these alone, so that text can never become markup.

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function html<K extends keyof HTMLElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]): HTMLElementTagNameMap[K] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]): SVGElementTagNameMap[K] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** Sets what stands between backticks as code. */
export function prose(text: string): Child[] {
  return text.split("`").map((part, i) => (i % 2 === 1 ? html("code", {}, part) : part));
}

export function button(label: string, style: "primary" | "secondary", press: () => void): HTMLButtonElement {
  const element = html("button", { class: style, "data-key": label }, label);
  element.addEventListener("click", press);
  return element;
}

export function arrowhead(id: string, style: string): SVGMarkerElement {
  return svg("marker", { id, viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 9, markerHeight: 9, markerUnits: "userSpaceOnUse", orient: "auto" },
    svg("path", { d: "M0 0 L8 4 L0 8 z", class: `arrowhead ${style}` }));
}

const steps: Record<string, [number, number] | undefined> = {
  ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0], Home: [0, -Infinity], End: [0, Infinity],
};

/** Makes rows of elements one stop for Tab, within which the arrow keys move. */
export function navigable(rows: (HTMLElement | SVGElement)[][]): void {
  const clamp = (index: number, length: number): number => Math.max(0, Math.min(index, length - 1));
  let current = rows[0]?.[0];
  rows.forEach((row, r) => {
    row.forEach((cell, c) => {
      cell.tabIndex = cell === current ? 0 : -1;
      cell.addEventListener("focus", () => {
        current?.setAttribute("tabindex", "-1");
        cell.tabIndex = 0;
        current = cell;
      });
      cell.addEventListener("keydown", (event) => {
        const step = steps[(event as KeyboardEvent).key];
        if (step) {
          event.preventDefault();
          const target = rows[clamp(r + step[0], rows.length)] ?? [];
          target[clamp(c + step[1], target.length)]?.focus();
        }
      });
    });
  });
}
