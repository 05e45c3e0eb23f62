//! What a thread really allocates. A test binary that asks must make [`Counting`] its global allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allocated {
    pub blocks: usize,
    pub bytes: usize,
    /// The most bytes that were live at once.
    pub peak: usize,
    live: usize,
}

const NOTHING: Allocated = Allocated {
    blocks: 0,
    bytes: 0,
    peak: 0,
    live: 0,
};

thread_local! {
    static SO_FAR: Cell<Allocated> = const { Cell::new(NOTHING) };
}

#[derive(Debug)]
pub struct Counting;

// SAFETY: both methods pass their arguments on to `System` unchanged, and the counter allocates nothing.
#[allow(unsafe_code, reason = "there is no safe way to count allocations")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Allocated {
            blocks,
            bytes,
            peak,
            live,
        } = SO_FAR.get();
        let live = live + layout.size();
        SO_FAR.set(Allocated {
            blocks: blocks + 1,
            bytes: bytes + layout.size(),
            peak: peak.max(live),
            live,
        });
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        SO_FAR.set(Allocated {
            live: SO_FAR.get().live.saturating_sub(layout.size()),
            ..SO_FAR.get()
        });
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub fn allocated(work: impl FnOnce()) -> Allocated {
    SO_FAR.set(NOTHING);
    work();
    SO_FAR.get()
}
