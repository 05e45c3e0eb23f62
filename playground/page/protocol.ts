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
  /** A Rust function has none. */
  type: string | null;
  arguments: string[];
  bounds: { name: string; polynomial: string; value: string | null }[];
  primitives: string[];
}

export interface Colour {
  range: Range;
  kind: string;
}

export interface Checked {
  /** The page finds those of Rust itself. */
  colours: Colour[] | null;
  /** The Rust function that the views are about. */
  entry?: string | null;
  problems: Problem[];
  definitions: Definition[];
  /** How many more there are. */
  unlisted?: number;
  /** Warnings about the arguments. */
  slips: Problem[];
}

export interface Chart {
  summary: string[];
  /** Whether a row stands for many results. */
  isGrouped: boolean;
  rows: { label: string; isPanic: boolean; exactly: string | null; decimal: string; bar: number }[];
  footer: string[];
  /** This stands alone, where the question asks for it. */
  csv?: string;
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

interface Claim {
  /** Each input, as in `a = 9`. */
  witness: string[];
  /** How the claim may differ from what a run does. */
  caveats: string[];
  warnings: Problem[];
}

export interface Difference extends Claim {
  distance: string;
  ratio: string;
  /** The logarithm of a ratio that is finite. */
  epsilon: number | null;
  delta: { probability: string; witness: string[] } | null;
  contrasts: [result: string, left: string, right: string][];
}

export interface Panics extends Claim {
  function: string;
  probability: string;
  panic: string | null;
}

export interface Answers {
  library: Item[];
  check: Checked;
  dist: { chart: Chart; warnings: Problem[] };
  run: { first: string; chart: Chart };
  trace: {
    history: { parts: [before: string, redex: string, after: string]; rule: string; outcome: string | null }[];
    count: number;
    /** The steps that were taken, and all but the last, in the words of `bridge/src/reduction.rs`. */
    steps: string;
    back: string;
    probability: string | null;
    term: string;
    redexes: Redex[];
  };
  unroll: { term: string; explicit: string; size: number; probability: string | null };
  /** There is no derivation of ⇓nf for a term that has a recursion. */
  derive: { rules: number; tree: Derivation | null; latex: string } | null;
  /** There is nothing to compare until both sides are given. */
  compare: Difference | Panics | null;
  model: { text: string; colours: Colour[]; arguments: string };
}

export type Task = keyof Answers;
/** A `fault` is one of the page or the browser, and says nothing of the program. */
export type Outcome<T extends Task> = { answer: Answers[T] } | { problems: Problem[] } | { fault: string };

export interface Question extends State {
  csv?: boolean;
  parked?: State;
}

export interface Progress {
  work: number;
  states: number;
  bytes: number;
  samples: number;
}

export interface ToWorker {
  module: WebAssembly.Module;
  request: Partial<Question> & { task: Task };
}

/** After a `crash`, or a reply that leaves much `memory` behind, the worker is of no more use. */
export type FromWorker = { progress: Progress } | { reply: string; memory: number } | { crash: string };
