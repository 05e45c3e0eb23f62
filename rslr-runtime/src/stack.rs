//! Room on the stack, for recursion that is as deep as a number is long.

/// Whether [`with_room`] can find more stack than the thread has.
pub const HAS_SEGMENTS: bool = cfg!(feature = "std");

/// Runs `work` with at least `room` bytes of stack, on a new segment if need be.
#[cfg(feature = "std")]
#[inline]
pub fn with_room<T>(room: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(room, room.saturating_mul(2).max(4 << 20), work)
}

/// Whether [`with_room`] would stay on this stack.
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

/// What one level of any recursion in these crates needs, and more than most programs do.
pub const USUAL_ROOM: usize = 96 << 10;
