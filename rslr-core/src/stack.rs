//! Recursion over trees of any depth, on a thread with any stack.

use std::fmt;
use std::ops::{Deref, DerefMut};

/// Runs `work`, on a new stack segment if the current one is nearly full.
#[inline]
pub fn grow<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 << 10, 4 << 20, work)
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
