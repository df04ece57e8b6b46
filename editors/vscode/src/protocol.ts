// What the server, the extension and the views say to each other.

export interface Status {
  pending: number;
  current: string;
}

export interface WitnessOptions {
  violating: boolean;
  index: number;
}

export interface Evidence {
  title: string;
  kind: "property" | "assert" | "scenario" | "system" | "trace" | "comparison";
  notes: string[];
  timelines: Timeline[];
  run: RunStep[];
}

export interface Timeline {
  declaration: string;
  attributes: string[];
  positions: { event: string; flags: string[]; values: (string | null)[] }[];
  links: Link[];
  failure?: { text: string; started: number; failed: number; open: boolean };
}

export interface Link {
  frozen: string;
  from: number;
  checked: string;
  to: number;
}

export interface RunStep {
  rule: string;
  tree: Tree;
}

export interface Tree {
  state: string;
  children: Tree[];
}

export interface Diagram {
  summary: string;
  attributes: { name: string; depth: number }[];
  dependencies: Dependency[];
}

export interface Dependency {
  from: string;
  on: string;
  fault?: "non-tree-order" | "dependency-cycle" | "redundant-dependency";
}

export type ToView =
  | { view: "evidence"; evidence: Evidence; options: WitnessOptions; outdated: boolean }
  | { view: "hierarchy"; diagram: Diagram };

export type FromView =
  | { action: "ready" }
  | { action: "insert"; timeline: number }
  | { action: "example"; options: WitnessOptions };
