//! The calls between the page and WebAssembly. Text crosses in one buffer, which Rust owns.
//!
//! The page calls `reserve`, writes its request there, and calls `answer`. That ends by calling the page's `reply`.

#![expect(
    unsafe_code,
    reason = "naming what the page calls and gives has no safe form"
)]

use std::cell::RefCell;
use std::panic;

/// `rslr` cannot see where the first stack ends, and would make a new one at each call that may recurse.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

// SAFETY: `page/worker.ts` gives these with these types. They only read the bytes that they are shown.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn reply(start: *const u8, length: usize);
    safe fn panicked(start: *const u8, length: usize);
    safe fn progress(work: f64, states: usize, bytes: usize, samples: f64);
}

// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        request.resize(length, 0);
        request.as_mut_ptr()
    })
}

// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn answer() {
    panic::set_hook(Box::new(|cause| {
        let message = cause.to_string();
        panicked(message.as_ptr(), message.len());
    }));
    let request = String::from_utf8_lossy(&REQUEST.take()).into_owned();
    let watcher =
        |now: rslr::Progress| progress(now.work as f64, now.states, now.bytes, now.samples as f64);
    let answer = stacker::grow(STACK_BYTES, || crate::answer(&request, &watcher));
    reply(answer.as_ptr(), answer.len());
}
