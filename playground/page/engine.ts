// A worker that does one task at a time. To stop it is to end it, so the next task never meets what the last one left.

import type { FromWorker, Outcome, Progress, Task, ToWorker } from "./protocol";
import type { State } from "./state";

/** WebAssembly never gives memory back, so a worker that has grown past this is replaced. */
const KEPT_BYTES = 128 << 20;

let compiled: Promise<WebAssembly.Module> | undefined;

function compile(): Promise<WebAssembly.Module> {
  // Not as a stream, since that needs the host to know the file's type.
  compiled ??= fetch("rslr.wasm")
    .then((response) => (response.ok ? response.arrayBuffer() : Promise.reject(`status ${response.status}`)))
    .then((bytes) => WebAssembly.compile(bytes))
    .catch((error: unknown) => {
      compiled = undefined;
      throw error;
    });
  return compiled;
}

export class Engine {
  #worker: Worker | undefined;
  /** Ends the wait for the task at hand, if there is one. */
  #abandon: (() => void) | undefined;

  /** Takes the place of any earlier task. It gives nothing if it is stopped or replaced in turn. */
  ask<T extends Task>(
    task: T,
    state: Partial<State>,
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
      const fail = (message: string): void =>
        settle({ problems: [{ severity: "error", kind: null, message, places: [], notes: [], help: [] }] }, true);
      const start = (module: WebAssembly.Module): void => {
        if (this.#abandon !== abandon) return;
        this.#worker ??= new Worker("worker.js");
        this.#worker.onerror = (): void => fail("the worker could not be started");
        this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
          if ("progress" in data) watch?.(data.progress);
          else if ("crash" in data) fail(data.crash);
          else settle(JSON.parse(data.reply), data.memory > KEPT_BYTES);
        };
        this.#worker.postMessage({ module, request: { ...state, task } } satisfies ToWorker);
      };
      compile()
        .then(start)
        .catch((error: unknown) => fail(`\`rslr.wasm\` could not be loaded: ${error}`));
    });
  }

  stop(): void {
    if (this.#abandon === undefined) return;
    this.#abandon();
    this.#abandon = undefined;
    this.close();
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
