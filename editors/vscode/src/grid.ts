// What the server's debugger writes as JSON. Positions count from 0 in the whole trace.

export interface Query {
  at?: number;
  move?: "violation" | "trigger";
  back?: boolean;
  pins?: Record<string, number>;
  show?: number[];
  around?: number[];
}

export interface Target {
  rule?: string;
  trace?: string;
  declaration?: string;
  query?: Query;
}

export interface Location {
  uri: string;
  range: Record<"start" | "end", { line: number; character: number }>;
}

export interface Debugged {
  target: Target;
  grid: Grid;
  rules: string[];
  parts: Location[];
  events: Location[];
}

export interface Grid {
  rule: string;
  trace: string;
  sentence: string;
  summary: string;
  notes: string[];
  at: number;
  fields: string[];
  columns: Column[];
  rows: Row[];
  path: { row: number; position: number }[];
  fails: boolean;
}

export interface Column {
  position: number;
  label: string;
  event: string;
  values: (string | null)[];
  offset: string;
  skipped: number;
  names: string[];
}

export interface Row {
  id: string;
  depth: number;
  text: string;
  pin?: number;
  cells: Cell[];
}

export interface Cell {
  holds: boolean;
  why: string;
  values?: { term: string; value: string | null }[];
  reasons?: Reason[];
  window?: { from: number; to: number; time: string };
}

export interface Reason {
  row: number;
  from: number;
  to: number;
  holds: boolean;
}
