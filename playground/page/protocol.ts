// What `bridge/` answers, and what passes between the page and a worker.

import type { State } from "./state";

/** Places in a text, in UTF-16 units. */
export type Range = [from: number, to: number];

export interface Place {
  /** A field or a module, unless the place is in the editor. */
  file: string | null;
  line: number;
  range: Range | null;
  excerpt: string;
  text: string;
}

export interface Problem {
  severity: "error" | "warning";
  kind: string | null;
  message: string;
  places: Place[];
  notes: string[];
  help: string[];
}

export interface Item {
  module: string;
  name: string;
  heading: string;
  arguments: string[];
  type: string;
  doc: string;
}

export interface Definition {
  /** The final term has no name and no heading. */
  name: string | null;
  heading: string | null;
  type: string;
  arguments: string[];
  bounds: { name: string; polynomial: string; value: string | null }[];
  primitives: string[];
}

export interface Checked {
  colours: { range: Range; kind: string }[];
  problems: Problem[];
  definitions: Definition[];
  /** How many more there are. */
  unlisted?: number;
  /** Warnings about the arguments. */
  slips: Problem[];
}

export interface Chart {
  rows: { label: string; exactly: string | null; decimal: string; bar: number }[];
  footer: string[];
}

export interface Redex {
  rule: string;
  glimpse: string;
  range: Range;
  /** How many outcomes it has, in decimal. */
  ways: string;
  isNeeded: boolean;
}

export interface Derivation {
  rule: string;
  term: string;
  relation: string;
  outcomes: { term: string; probability: string | null }[];
  premises: Derivation[];
}

export interface Answers {
  library: Item[];
  check: Checked;
  dist: { chart: Chart; warnings: Problem[] };
  run: { first: string; chart: Chart };
  trace: {
    history: { term: string; rule: string }[];
    steps: number;
    probability: string | null;
    term: string;
    redexes: Redex[];
  };
  unroll: { term: string; explicit: string; size: number; probability: string | null };
  derive: { rules: number; tree: Derivation | null; latex: string };
  /** There is nothing to compare until both terms are given. */
  compare: {
    distance: string;
    witness: string[];
    ratio: string;
    samplingDistance: string | null;
    warnings: Problem[];
  } | null;
}

export type Task = keyof Answers;
export type Outcome<T extends Task> = { answer: Answers[T] } | { problems: Problem[] };

export interface Progress {
  work: number;
  states: number;
  bytes: number;
  samples: number;
}

export interface ToWorker {
  module: WebAssembly.Module;
  request: Partial<State> & { task: Task };
}

/** After a `crash`, or a reply that leaves much `memory` behind, the worker is of no more use. */
export type FromWorker = { progress: Progress } | { reply: string; memory: number } | { crash: string };
