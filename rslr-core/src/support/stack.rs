//! Recursion over trees of any depth, on a thread with any stack.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::{fmt, iter, panic, thread};

use rslr_runtime::stack::{HAS_SEGMENTS, USUAL_ROOM, position, with_room};

use crate::support::budget;

/// The stack of [`on_deep_stack`]. Only what is used of it takes memory.
const DEEP_STACK: usize = if HAS_SEGMENTS { LEAST_STACK } else { 1 << 30 };
const LEAST_STACK: usize = 8 << 20;

thread_local! {
    /// On a stack that cannot grow, the address past which half of it is used.
    static HALFWAY: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, on a new stack segment if the current one is nearly full.
///
/// In a build without segments, this ends the compile budget instead, while half of the stack of [`on_deep_stack`] is
/// still left to unwind on.
#[inline]
pub fn grow<T>(work: impl FnOnce() -> T) -> T {
    if !HAS_SEGMENTS && position() < HALFWAY.get() {
        budget::exhaust();
    }
    with_room(USUAL_ROOM, work)
}

/// Runs `work` on a thread with a very large stack, or with the largest that can be had.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = || {
        work.take()
            .expect("only a thread that has started takes it")()
    };
    let sizes = iter::successors(Some(DEEP_STACK), |size| Some(size / 2));
    let finished = sizes
        .take_while(|size| *size >= LEAST_STACK)
        .find_map(|size| {
            thread::scope(|scope| {
                let worker = thread::Builder::new()
                    .stack_size(size)
                    .spawn_scoped(scope, || {
                        HALFWAY.set(position().saturating_sub(size / 2));
                        run()
                    });
                worker.ok().map(|worker| {
                    worker
                        .join()
                        .unwrap_or_else(|panic| panic::resume_unwind(panic))
                })
            })
        });
    finished.unwrap_or_else(run)
}

/// A `Box` for the links of a tree, whose derived traits and destructor cannot overflow the stack.
pub struct Deep<T>(Option<Box<T>>);

const FILLED: &str = "only the destructor empties the box";

impl<T> Deep<T> {
    /// Moves `value` to the heap.
    pub fn new(value: T) -> Self {
        Deep(Some(Box::new(value)))
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect(FILLED)
    }
}

impl<T> DerefMut for Deep<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect(FILLED)
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        grow(|| self.0 = None);
    }
}

impl<T: PartialEq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        grow(|| **self == **other)
    }
}

impl<T: fmt::Debug> fmt::Debug for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow(|| (**self).fmt(f))
    }
}
