// What the server, the extension and the views say to each other.

import type { Overview, Page, Place, Query } from "../../../internal/logs/investigation/page/model";
import type { Debugged, Location, Target } from "./grid";

export type { Overview, Page, Place, Query };

export interface Investigated {
  id: number;
  overview: Overview;
}

/** Departs from what a trace says: checks a rule that is not yet in the file, or another log. */
export interface Variant {
  declaration?: string;
  log?: string;
}

export interface Suggested {
  trace: string;
  log: string;
  summary: string;
  notes: string[];
  properties: Suggestion[];
}

export interface Suggestion {
  name: string;
  formula: string;
  sentence: string;
  exceptions: Place[];
  open: number;
  summary: string;
  text: string;
}

export interface TestResult {
  name: string;
  kind: string;
  range: Record<"start" | "end", { line: number; character: number }>;
  state: "passed" | "doubted" | "pending" | "undecided" | "failed";
  messages: string[];
  seconds: number;
  outcomes: string;
}

export interface Status {
  pending: number;
  current: string;
}

export interface WitnessOptions {
  violating: boolean;
  index: number;
  shortest?: boolean;
  whole?: boolean;
}

export interface Evidence {
  title: string;
  kind: "property" | "assert" | "scenario" | "system" | "trace" | "comparison";
  notes: string[];
  timelines: Timeline[];
  run: RunStep[];
  proof?: ProofStep[];
}

export interface ProofStep {
  number: number;
  depth: number;
  kind: "suppose" | "rule" | "lemma" | "law" | "follows" | "induction" | "cases" | "case" | "contradiction";
  text: string;
  uses?: number[];
  /** The rule that it applies, or the goal whose opposite it supposes. */
  rule?: string;
  location?: Location;
}

export interface Timeline {
  declaration: string;
  /** The declaration, once the extension has added it to the file. */
  inserted?: string;
  attributes: string[];
  types: ("text" | "number" | "time" | "clock" | "set")[];
  positions: { event: string; flags: string[]; values: (string | null)[] }[];
  links: Link[];
  failure?: { text: string; started: number; failed: number; open: boolean };
}

export interface Link {
  frozen: string;
  from: number;
  checked: string;
  to: number;
  name?: string;
  comparison?: string;
  missed?: boolean;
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
  | { view: "hierarchy"; diagram: Diagram }
  | { view: "log"; overview: Overview; rule: string | undefined; canDebug: boolean }
  | { view: "suggestions"; suggested: Suggested; added: string[] }
  | { view: "debugger"; result: Debugged; cause: "open" | "edit" | "step" }
  | { view: "debuggerProblem"; message: string; outdated: boolean }
  | { view: "freshness"; outdated: boolean }
  | { view: "page"; request: number; page: Page | string };

export type FromView =
  | { action: "ready" }
  | { action: "refresh" }
  | { action: "page"; request: number; query: Query }
  | { action: "open"; place: Place }
  | { action: "debug"; target: Target }
  | { action: "debugTimeline"; timeline: number }
  | { action: "select"; row: number; column: number; reveal: boolean }
  | { action: "openEvent"; column: number }
  | { action: "openRule"; step: number }
  | { action: "add"; names: string[] }
  | { action: "exceptions"; name: string }
  | { action: "checkAnother" | "watch" }
  | { action: "insert"; timeline: number }
  | { action: "example"; options: WitnessOptions };
