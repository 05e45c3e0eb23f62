//! Room on the stack, for recursion that is as deep as a number is long.

#[cfg(feature = "std")]
mod unmeasured;

/// Whether [`with_room`] can find more stack than the thread has.
pub const HAS_SEGMENTS: bool = cfg!(feature = "std");

/// Runs `work` with at least `room` bytes of stack, on a new segment if need be.
#[cfg(feature = "std")]
#[inline]
pub fn with_room<T>(room: usize, work: impl FnOnce() -> T) -> T {
    match stacker::remaining_stack() {
        Some(left) if left >= room => work(),
        Some(_) => on_segment(room, work),
        None => unmeasured::with_room(room, work),
    }
}

#[cfg(feature = "std")]
fn on_segment<T>(room: usize, work: impl FnOnce() -> T) -> T {
    stacker::grow(room.saturating_mul(2).max(4 << 20), work)
}

/// An address near the top of the stack, which grows downwards.
#[inline]
pub fn position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

/// Whether this stack is known to have `room` bytes left.
#[inline(always)]
#[cfg_attr(not(feature = "std"), expect(unused_variables))]
pub fn has_room(room: usize) -> bool {
    #[cfg(feature = "std")]
    return stacker::remaining_stack().is_some_and(|left| left >= room);
    #[cfg(not(feature = "std"))]
    true
}

/// Runs `work` on what stack the thread has left.
#[cfg(not(feature = "std"))]
#[inline]
pub fn with_room<T>(_room: usize, work: impl FnOnce() -> T) -> T {
    work()
}

/// The bytes of stack that one level of any recursion in these crates needs. Most programs need less.
pub const USUAL_ROOM: usize = 96 << 10;
