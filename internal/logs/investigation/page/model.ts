// What ../model.go writes as JSON.

export interface Place {
  file: string;
  line: number;
  label: string;
}

export interface Overview {
  log: string;
  events: number;
  cases: number;
  notes: string[];
  rules: Verdict[];
  warnings: string[];
}

export interface Verdict {
  name: string;
  doc: string;
  text: string;
  breaches: number;
  open: number;
  cases: number;
  doubts: { kind: string; message: string; place?: Place }[];
  triggers: { condition: string; fired: number; atLeast?: boolean }[];
}

export interface Query {
  rule: number;
  offset: number;
  filter: string;
}

export interface Page {
  total: number;
  violations: Violation[];
}

export interface Violation {
  place: Place;
  position: number;
  case?: { name: string; violations: number };
  open: boolean;
  story: string;
  part: string;
  keywords: string[];
  columns: string[];
  rows: Row[];
  deadline?: Deadline;
  partial: boolean;
}

export interface Row {
  place: Place;
  event: string;
  values: (string | null)[];
  same: number[];
  offset: string;
  roles: Role[];
}

export type Role = "trigger" | "named" | "fails" | "certain" | "nearest";

export interface Deadline {
  before: number;
  past: boolean;
  time: string;
  offset: string;
}

/** What the view needs from the page or the editor around it. */
export interface Host {
  page(query: Query): Promise<Page>;
  /** How many violations of a rule it has, if it may have only the first. */
  available?(rule: number): number;
  /** Shows a line of the log, where that is possible. */
  open?(place: Place): void;
  /** Opens the debugger on a violation, where there is one. */
  debug?(rule: string, position: number): void;
}

export interface Standalone {
  overview: Overview;
  violations: Violation[][];
  pageSize: number;
}
