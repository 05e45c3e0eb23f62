// A worker that does one task at a time. To stop it is to end it, so the next task never meets what the last one left.

import type { FromWorker, Outcome, Progress, Question, Task, ToWorker } from "./protocol";
import { type Language, languageOf } from "./state";

/** WebAssembly never gives memory back, so a worker that has grown past this is replaced. */
const KEPT_BYTES = 128 << 20;

/** A file that is fetched once, or again if that failed. So a page that has loaded needs no network. */
class Download<T> {
  readonly #name: string;
  readonly #prepare: (bytes: ArrayBuffer) => T | Promise<T>;
  #result: Promise<T> | undefined;
  isDone = false;

  constructor(name: string, prepare: (bytes: ArrayBuffer) => T | Promise<T>) {
    this.#name = name;
    this.#prepare = prepare;
  }

  get(): Promise<T> {
    this.#result ??= this.#fetch().catch((error: unknown) => {
      this.#result = undefined;
      throw `\`${this.#name}\` could not be loaded (${error}). Check the connection.`;
    });
    return this.#result;
  }

  async #fetch(): Promise<T> {
    const response = await fetch(this.#name);
    if (!response.ok) throw `status ${response.status}`;
    // Not as a stream, since that needs the host to know the file's type.
    const result = await this.#prepare(await response.arrayBuffer());
    this.isDone = true;
    return result;
  }
}

const script = new Download("worker.js", (bytes) =>
  URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })),
);
const rslr = new Download("rslr.wasm", WebAssembly.compile);
const rust = new Download("rust.wasm", WebAssembly.compile);

/** The module for Rust holds all of the other. */
function moduleFor(language: Language): Promise<WebAssembly.Module> {
  return (language === "rust" || rust.isDone ? rust : rslr).get();
}

export class Engine {
  #running: { worker: Worker; module: WebAssembly.Module } | undefined;
  /** Ends the wait for the task at hand, if there is one. */
  #abandon: (() => void) | undefined;

  /** Takes the place of any earlier task. It gives nothing if it is stopped or replaced in turn. */
  ask<T extends Task>(
    task: T,
    question: Partial<Question>,
    watch?: (progress: Progress) => void,
  ): Promise<Outcome<T> | undefined> {
    this.stop();
    return new Promise((resolve) => {
      const abandon = (): void => resolve(undefined);
      this.#abandon = abandon;
      const settle = (outcome: Outcome<T>, isWorn: boolean): void => {
        if (this.#abandon === abandon) {
          this.#abandon = undefined;
          if (isWorn) this.close();
          resolve(outcome);
        }
      };
      const fail = (fault: unknown): void => settle({ fault: String(fault) }, true);
      const start = ([address, module]: [string, WebAssembly.Module]): void => {
        if (this.#abandon !== abandon) return;
        if (this.#running?.module !== module) this.close();
        this.#running ??= { worker: new Worker(address), module };
        const { worker } = this.#running;
        worker.onerror = (): void => fail("The worker could not be started.");
        worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
          if ("progress" in data) watch?.(data.progress);
          else if ("crash" in data) fail(data.crash);
          else settle(JSON.parse(data.reply), data.memory > KEPT_BYTES);
        };
        worker.postMessage({ module, request: { ...question, task } } satisfies ToWorker);
      };
      Promise.all([script.get(), moduleFor(languageOf(question))])
        .then(start)
        .catch(fail);
    });
  }

  stop(): void {
    if (this.#abandon === undefined) return;
    this.#abandon();
    this.#abandon = undefined;
    this.close();
  }

  close(): void {
    this.#running?.worker.terminate();
    this.#running = undefined;
  }
}
