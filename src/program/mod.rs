//! A program that the macro compiled.

#[cfg(feature = "engine")]
mod questions;

use alloc::vec::Vec;
use core::fmt;

use rand::Rng;
use rslr_runtime::admission::{afford, cost, lengths};
use rslr_runtime::bounds::Bounds;
use rslr_runtime::stack::{USUAL_ROOM, with_room};
use rslr_runtime::{Argument, Coins, Data, Nat, RunError, coins};

use crate::embedded::Entry;

/// A randomized function from `A` to `B` that runs in polynomial time, as `rslr!` gives it.
///
/// `A` is `()`, one argument, or a tuple of several. An argument or a result is a [`Nat`] or a tuple. A product that
/// nests to the right becomes one flat tuple: `N × (N × N) × N` is `(Nat, (Nat, Nat), Nat)`.
///
/// ```
/// use rslr::{Nat, Program, rslr};
///
/// const DIGITS: Program<Nat, Nat> = rslr!(fn x: []N. recursion x 1 (fn _ y. if rand then S1 y else S0 y));
///
/// let number = DIGITS.sample(&mut rand::rng(), 13);
/// assert!(16 <= u32::try_from(&number)? && number < 32);
/// assert_eq!(DIGITS.replay([true, false, false, true], 13)?, 0b11001);
/// assert_eq!(DIGITS.distribution(13)?.probability(16).to_string(), "1/16");
/// assert_eq!(DIGITS.bounds().coins().to_string(), "|x|");
/// assert_eq!(DIGITS.compiled().ty().to_string(), "□N → N");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Program<A, B> {
    code: fn(&mut Coins<'_>, A) -> B,
    /// The most stack that the code can need, between two calls of closures.
    room: usize,
    /// Gives the program's entry. This is a function, since a constant cannot refer to data that is filled in later.
    entry: fn() -> &'static Entry,
}

/// Builds a [`Program`] from generated code. The macro calls this.
pub const fn program<A, B>(
    code: fn(&mut Coins<'_>, A) -> B,
    room: usize,
    entry: fn() -> &'static Entry,
) -> Program<A, B> {
    Program { code, room, entry }
}

impl<A, B> Program<A, B> {
    /// Runs the program once. Coins are the bits of successive `next_u64` words, from the least significant. So a seed
    /// gives the same result in every release and on every platform, if its generator is portable. `ChaCha8Rng` is
    /// portable, and `StdRng` and `SmallRng` are not.
    ///
    /// # Panics
    ///
    /// If an argument is a negative `i32`, as in every method that takes arguments.
    #[inline]
    #[track_caller]
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R, arguments: impl Argument<A>) -> B {
        self.sample_on(rng, arguments.into_argument())
    }

    #[inline]
    fn sample_on<R: Rng + ?Sized>(&self, rng: &mut R, arguments: A) -> B {
        coins::from_words(|| rng.next_u64(), |coins| self.run(coins, arguments))
    }

    /// Runs the program on the given coins, and takes no more coins than the run needs.
    ///
    /// # Errors
    ///
    /// If the coins run out.
    #[track_caller]
    pub fn replay(
        &self,
        coins: impl IntoIterator<Item = bool>,
        arguments: impl Argument<A>,
    ) -> Result<B, RunError> {
        let arguments = arguments.into_argument();
        coins::replayed(coins, |coins| self.run(coins, arguments))
    }

    /// The program with its arguments, as a [`rand::distr::Distribution`]. See [`Call`] for an example.
    #[track_caller]
    pub fn with(&self, arguments: impl Argument<A>) -> Call<A, B> {
        Call {
            program: *self,
            arguments: arguments.into_argument(),
        }
    }

    /// Bounds on the program's worst-case cost, which the macro computed at compile time.
    pub fn bounds(&self) -> &'static Bounds {
        (self.entry)().bounds()
    }

    #[inline]
    fn run(&self, coins: &mut Coins<'_>, arguments: A) -> B {
        // Only a huge program is worth a look at how much stack the thread has left.
        if self.room <= USUAL_ROOM {
            (self.code)(coins, arguments)
        } else {
            with_room(self.room, || (self.code)(coins, arguments))
        }
    }
}

impl<A: Data, B> Program<A, B> {
    /// Runs the program once, unless its bounds on unrollings and arithmetic for these arguments add up to more than
    /// `budget`.
    ///
    /// ```
    /// let mult = rslr::rslr!(unary::mult);
    /// assert_eq!(mult.sample_within(&mut rand::rng(), (7, 3), 9)?, 63);
    /// assert!(mult.sample_within(&mut rand::rng(), (7, 3), 8).is_err());
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the bounds exceed `budget`. Then no coin is drawn.
    #[track_caller]
    pub fn sample_within<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Argument<A>,
        budget: u64,
    ) -> Result<B, RunError> {
        let arguments = arguments.into_argument();
        afford(
            cost(
                self.bounds(),
                &lengths(&numbers(&arguments), (self.entry)().leaves()),
            ),
            budget,
        )?;
        Ok(self.sample_on(rng, arguments))
    }
}

fn numbers(data: &impl Data) -> Vec<Nat> {
    let mut numbers = Vec::new();
    data.visit(&mut |number| numbers.push(number.clone()));
    numbers
}

impl<A, B> Clone for Program<A, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, B> Copy for Program<A, B> {}

impl<A, B> fmt::Debug for Program<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("unrollings", &self.bounds().unrollings())
            .finish_non_exhaustive()
    }
}

/// A [`Program`] with its arguments.
///
/// ```
/// use rand::RngExt;
///
/// let die = rslr::rslr!(random::digits).with(0b111);
/// assert!(rand::rng().sample(&die) < 8);
/// assert_eq!(rand::rng().sample_iter(die).take(5).count(), 5);
/// ```
#[derive(Debug)]
pub struct Call<A, B> {
    program: Program<A, B>,
    arguments: A,
}

impl<A: Clone, B> Clone for Call<A, B> {
    fn clone(&self) -> Self {
        Call {
            program: self.program,
            arguments: self.arguments.clone(),
        }
    }
}

impl<A: Clone, B> rand::distr::Distribution<B> for Call<A, B> {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> B {
        self.program.sample_on(rng, self.arguments.clone())
    }
}
