//! The one budget of compiling, which keeps its time and memory in proportion to the text.
//!
//! The count is coarse: so much for a node, a statement or a term of a polynomial. It is no clock, so a program fares
//! the same on every machine. Only the drivers of the phases count, and the few operations whose cost can outgrow
//! what those see.
//!
//! ```text
//! let bound = budget::within(allowance, || analyse(term));    // a phase
//! budget::spend(NODE)?;                                       // its driver
//! ```
//!
//! No result depends on what is left: work either ends as it would have, or gives [`Spent`]. The count is per thread,
//! since it would otherwise be an argument of every operation on polynomials.

use std::cell::Cell;
use std::fmt;

/// What any program may spend, and what each of its tokens adds.
const BASE: u64 = 6_000_000_000;
const PER_TOKEN: u64 = 6_000;

thread_local! {
    /// What is left of the innermost allowance. It is below 0 once that is spent.
    static LEFT: Cell<i64> = const { Cell::new(i64::MAX) };
}

/// An allowance is spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

/// What a program may spend in all. Checking may take a third, the bounds a third, and lowering the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// The units for all phases.
    pub total: u64,
    /// The units that checking took.
    pub checking: u64,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget {
            total: BASE,
            checking: 0,
        }
    }
}

impl Budget {
    /// Adds the units for this many tokens, and hands checking its share of them.
    pub(crate) fn earn(&mut self, tokens: usize) {
        let units = PER_TOKEN * tokens as u64;
        self.total += units;
        if LEFT.get() >= 0 {
            LEFT.set(LEFT.get().saturating_add_unsigned(units / 3));
        }
    }

    pub(crate) fn for_checking(self) -> u64 {
        self.total / 3
    }

    pub(crate) fn for_bounds(self) -> u64 {
        self.total / 3
    }

    /// The allowance for turning the checked program into code.
    pub fn for_lowering(self) -> u64 {
        self.total - self.for_bounds() - self.checking.min(self.for_checking())
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the limit of {} units of work for a text of this length",
            self.total
        )
    }
}

/// Runs `work` on an allowance of its own. What it spends counts against the enclosing one too.
pub fn within<T>(allowance: u64, work: impl FnOnce() -> T) -> T {
    struct Restore {
        outer: i64,
        inner: i64,
    }
    impl Drop for Restore {
        fn drop(&mut self) {
            LEFT.set(
                self.outer
                    .saturating_sub(self.inner.saturating_sub(LEFT.get()).max(0)),
            );
        }
    }
    let inner = allowance.try_into().unwrap_or(i64::MAX / 2);
    let _restore = Restore {
        outer: LEFT.replace(inner),
        inner,
    };
    work()
}

/// Counts some work.
///
/// # Errors
///
/// If the innermost allowance is spent, by this or by earlier work.
#[inline]
pub fn spend(units: usize) -> Result<(), Spent> {
    count(units);
    if LEFT.get() < 0 { Err(Spent) } else { Ok(()) }
}

/// Counts work that goes on in any case. The next [`spend`] gives the error.
#[inline]
pub(crate) fn count(units: usize) {
    LEFT.set(LEFT.get().saturating_sub_unsigned(units as u64));
}

/// What is left of the innermost allowance.
pub fn left() -> u64 {
    LEFT.get().max(0).unsigned_abs()
}

/// Ends the innermost allowance early.
pub(crate) fn exhaust() {
    LEFT.set(LEFT.get().min(-1));
}
