// Runs the WebAssembly, away from the page. `bridge/src/wasm.rs` is the other end.

import type { FromWorker, ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): void;
}

const PROGRESS_MILLISECONDS = 100;

let rslr: Exports | undefined;
let lastProgress = 0;
let panic: string | undefined;

function send(message: FromWorker): void {
  postMessage(message);
}

async function instantiate(module: WebAssembly.Module): Promise<Exports> {
  // An address is unsigned, but arrives as a signed integer.
  const text = (start: number, length: number): string =>
    new TextDecoder().decode(new Uint8Array(exports.memory.buffer, start >>> 0, length >>> 0));
  const page = {
    reply(start: number, length: number): void {
      send({ reply: text(start, length), memory: exports.memory.buffer.byteLength });
    },
    panicked(start: number, length: number): void {
      panic = text(start, length);
    },
    progress(work: number, states: number, bytes: number, samples: number): void {
      const now = performance.now();
      if (now - lastProgress >= PROGRESS_MILLISECONDS) {
        lastProgress = now;
        send({ progress: { work, states, bytes, samples } });
      }
    },
  };
  const exports = (await WebAssembly.instantiate(module, { page })).exports as unknown as Exports;
  return exports;
}

function explain(error: unknown): string {
  // Each browser has its own class for a full stack, but all of their messages say so.
  if (/stack|recursion/i.test(String(error))) {
    return "This goes deeper than the browser's stack: use shorter arguments or less nesting, or the `rslr` command.";
  }
  return panic === undefined
    ? `The work ended in a trap, most likely for lack of memory: ${error}`
    : `This is a fault in rslr: ${panic}`;
}

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  try {
    rslr ??= await instantiate(data.module);
    // A lone surrogate, which JSON could escape, is no text to Rust.
    const wellFormed = (_: string, value: unknown): unknown =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
    const bytes = new TextEncoder().encode(JSON.stringify(data.request, wellFormed));
    const start = rslr.reserve(bytes.length) >>> 0;
    new Uint8Array(rslr.memory.buffer, start, bytes.length).set(bytes);
    rslr.answer();
  } catch (error) {
    send({ crash: explain(error) });
  }
});
