//! A thread's stack whose end `stacker` cannot find, as on Android, iOS and WebAssembly.
//!
//! To start on a new segment would cost every outermost call an allocation. So such a call takes it that the thread
//! has [`ASSUMED_ROOM`] left, and the calls inside it measure from there. The end of a segment is always known.

extern crate std;

use core::cell::Cell;

use super::{USUAL_ROOM, on_segment, position};

const ASSUMED_ROOM: usize = USUAL_ROOM + (32 << 10);

std::thread_local! {
    /// Where the outermost call that is still open began.
    static START: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Puts [`START`] back, also when a generator panics.
struct Restore(Option<usize>);

impl Drop for Restore {
    fn drop(&mut self) {
        START.set(self.0);
    }
}

#[cold]
pub(super) fn with_room<T>(room: usize, work: impl FnOnce() -> T) -> T {
    let (outer, here) = (Restore(START.get()), position());
    let start = outer.0.unwrap_or(here);
    START.set(Some(start));
    if start.abs_diff(here).saturating_add(room) <= ASSUMED_ROOM {
        work()
    } else {
        on_segment(room, work)
    }
}

#[cfg(test)]
mod tests {
    use core::hint::black_box;

    use super::*;

    /// How many levels of a kilobyte run before one leaves the thread's own stack.
    fn levels_in_place(start: usize) -> usize {
        with_room(USUAL_ROOM, || {
            let padding = black_box([0_u8; 1024]);
            let has_moved = start.abs_diff(position()) > ASSUMED_ROOM;
            if has_moved {
                0
            } else {
                1 + levels_in_place(start) + usize::from(black_box(padding)[0])
            }
        })
    }

    #[test]
    fn a_shallow_call_stays_in_place_and_a_deep_one_moves_to_a_segment() {
        assert!((4..=32).contains(&levels_in_place(position())));
        assert_eq!(START.get(), None);
        assert!(with_room(1 << 20, position).abs_diff(position()) > ASSUMED_ROOM);
    }
}
