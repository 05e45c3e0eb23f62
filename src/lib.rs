//! RSLR, embedded in Rust: a small typed language with a fair coin, in which every program that type-checks runs
//! in polynomial time.
//!
//! ```
//! use rslr::rslr;
//!
//! // Starts from 1, and appends one coin for each binary digit of `x`.
//! let f = rslr!("λx:□N. recursion x 1 (λ_ y. if rand then S1 y else S0 y)");
//!
//! let number = f.sample(&mut rand::rng(), 13);
//! assert!(number >= 16 && number <= 31);
//! assert_eq!(f.distribution(13)?.probability(23).to_string(), "1/16");
//! assert_eq!(f.bounds().unrollings().to_string(), "|x|");
//! # Ok::<(), rslr::RunError>(())
//! ```
//!
//! A program that could take exponential time does not compile:
//!
//! ```compile_fail
//! rslr::rslr!(fn x: []N. recursion x 1 (fn _ y. unary::add y y));
//! ```
//!
//! # Start here
//!
//! Most programs need only these ten names.
//!
//! | name | is |
//! |---|---|
//! | [`rslr!`] | the macro, which checks a program and compiles it with your crate |
//! | [`include_rslr!`] | that macro on the text of a file |
//! | [`Program`] | what the macros give: it samples, and tells its bounds and its distribution |
//! | [`Nat`] | a natural number of any size, as programs take and give it |
//! | [`Bounds`] | the worst-case cost of a program, as polynomials |
//! | [`Distribution`] | every result with its exact probability |
//! | [`Probability`] | an exact fraction from 0 to 1 |
//! | [`compile`] | the function that loads a program at run time |
//! | [`Compiled`] | a program that was loaded at run time |
//! | [`RunError`] | why a run or a distribution gave no answer |
//!
//! # Everything else
//!
//! | to | use |
//! |---|---|
//! | prove an ordinary Rust function polynomial | [`polytime`], [`Model`], [`ModelBounds`], [`Panic`] |
//! | ask of a result that has too many values to list | [`Program::given`], [`Program::of`], [`Question`] |
//! | prove a claim for all inputs | [`Program::compare`], [`Comparison`], [`Claim`], [`Difference`], [`Ratio`] |
//! | limit time, work and memory | [`Limits`], [`Progress`], [`Bottleneck`], [`Program::sample_within`], [`Bound`] |
//! | estimate by sampling | [`Program::estimate`], [`Estimate`], [`Call`] |
//! | print a distribution your own way | [`Table`], [`TableRow`] |
//! | load files, or several entries | [`Compiler`], [`Definitions`], [`Definition`], [`read_text`] |
//! | pass values to a loaded program | [`Value`], [`Arguments`], [`Type`] |
//! | write code that is generic over programs | [`Argument`], [`Data`], [`IntoRational`] |
//! | show errors and warnings | [`Errors`], [`Error`], [`ErrorKind`], [`Label`], [`Warning`], [`printable`] |
//! | study a decider | [`Program::worst_error`], [`WorstError`], [`majority_error`], [`runs_needed`] |
//! | run the paper's own relations | [`semantics`], [`Spelling`], [`coins`](fn@coins) |
//! | build an editor | [`highlight`], [`Highlight`], [`library`] |
//!
//! # Features
//!
//! Without default features the crate is `no_std`, and has the macros, sampling and bounds. `std` lets a chain of
//! closures outgrow the thread's stack, `engine` adds all else in the tables, and `thread_rng` adds `rand::rng()`.
//! `polytime` adds the attribute, and `rust_files`, which is no default, translates Rust at run time.
//!
//! The calculus is that of Ugo Dal Lago and Paolo Parisen Toldin, *A Higher-Order Characterization of
//! Probabilistic Polynomial Time*.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod coins;
mod embedded;
#[cfg(feature = "polytime")]
mod model;
mod program;

#[doc(no_inline)]
pub use num_bigint::BigUint;
#[cfg(feature = "std")]
#[doc(no_inline)]
pub use num_rational::BigRational;
/// The version of `rand` whose generators programs take.
///
/// ```
/// assert!(rslr::rslr!(rand).sample(&mut rslr::rand::rng(), ()) < 2);
/// ```
pub use rand;
pub use rslr_runtime::bounds::{Bound, Bounds};
pub use rslr_runtime::nat::{ParseNumeralError, TryFromNatError};
pub use rslr_runtime::{Argument, Data, Nat, RunError};
#[cfg(feature = "engine")]
#[doc(inline)]
pub use {
    rslr_core::check::highlight::{Highlight, highlight},
    rslr_core::support::error::{Error, ErrorKind, Errors, Label, Warning, printable},
    rslr_core::support::file::{ReadError, read_text},
    rslr_core::support::spelling::Spelling,
    rslr_engine::decider::WorstError,
    rslr_engine::estimate::Estimate,
    rslr_engine::{
        AmplificationError, Arguments, Bottleneck, Comparison, Compiled, Compiler, Contrast,
        Definition, Definitions, Delta, Difference, Distribution, ImpossibleEvent, IntoRational,
        Limits, ParseProbabilityError, ParseRatioError, ParseValueError, Probability, Progress,
        Question, Ratio, Table, TableRow, Type, Value, compile, library, majority_error,
        runs_needed, semantics,
    },
};

pub use self::coins::coins;
#[cfg(all(feature = "polytime", feature = "engine"))]
pub use self::model::{Claim, ModelError, Panics, Witness};
#[cfg(feature = "rust_files")]
pub use self::model::{RustCall, RustFunction, RustOutcome, load_rust};
pub use self::program::{Call, Program};
#[cfg(feature = "polytime")]
pub use {
    self::model::Model,
    rslr_runtime::model::{ModelBounds, Panic, Polynomial},
};

/// Proves that a Rust function, or each function of an inline module, runs in polynomial time.
///
/// It translates the function to RSLR, and has the checker accept that. The function stays as it is, but that an
/// overflow panics in every profile. Beside it stands a module of the same name, with its [`Model`].
///
/// ```
/// use rand::{Rng, RngExt};
///
/// #[rslr::polytime(max_degree = 1)]
/// fn mix<T>(rng: &mut impl Rng, cards: &mut [T]) {
///     for last in (1..cards.len()).rev() {
///         cards.swap(last, rng.random_range(0..=last));
///     }
/// }
///
/// mix(&mut rand::rng(), &mut ["ace", "king", "queen"]);
/// assert_eq!(mix::MODEL.bounds().rounds().to_string(), "cards.len()");
/// assert_eq!(mix::MODEL.distribution(vec![1, 2, 3])?.probability(vec![3, 1, 2]).to_string(), "1/6");
/// # Ok::<(), rslr::ModelError>(())
/// ```
///
/// | write | to |
/// |---|---|
/// | `max_degree = k` in the brackets, or `#[max_degree(k)]` on a module's function | cap the degree of the bounds |
/// | `crate = path` in the brackets | name this crate, if it is renamed |
/// | `#[size]` on an integer parameter | let the cost grow with its value, as it may with a `usize` |
/// | `#[at_most(n)]` on a `while` or a `loop` | panic in place of starting round n + 1 |
///
/// The manual's page `docs/polytime.md` has the subset of Rust that it takes, and what is trusted.
#[cfg(feature = "polytime")]
pub use rslr_macros::polytime;

/// Checks and compiles a program, given as bare tokens or as a string.
///
/// With a final term, it is an expression of type [`Program`], which may stand in a `const` or a `static`:
///
/// ```
/// use rslr::rslr;
///
/// let paper = rslr!("λx:□N. λy:■N. recursion_N x y (λn:□N. λz:■N. S1 z)");
/// let ascii = rslr!(fn (x: []N) (y: N). recursion x y (fn _ z. S1 z));
/// assert_eq!(paper.replay([], (7, 3))?, ascii.replay([], (7, 3))?);
/// # Ok::<(), rslr::RunError>(())
/// ```
///
/// Without one, it is a list of items, and each `pub def` becomes a `pub const fn` that gives its program. The
/// function keeps the doc comment, and adds the type and the bounds to it.
///
/// ```
/// rslr::rslr! {
///     def push (y: N) (digit: N) = if digit then S1 y else S0 y;
///
///     /// As many coins as `x` has digits.
///     #[max_degree(1)]
///     pub def coins (x: []N) = recursion x 0 (fn _ y. push y rand);
/// }
///
/// assert_eq!(coins().replay([true, false, true], 7)?, 0b101);
/// # Ok::<(), rslr::RunError>(())
/// ```
#[macro_export]
macro_rules! rslr {
    ($($program:tt)*) => {
        $crate::__private::rslr! { $crate $($program)* }
    };
}

/// [`rslr!`] on the text of a file, whose path starts at the folder of the crate's `Cargo.toml`.
///
/// An edit to the file, or to any that it imports, rebuilds the crate.
///
/// ```
/// let digits = rslr::include_rslr!("docs/programs/digits.rslr");
/// assert_eq!(digits.replay([false, true], 3)?, 0b101);
/// # Ok::<(), rslr::RunError>(())
/// ```
#[macro_export]
macro_rules! include_rslr {
    ($($path:tt)*) => {
        $crate::__private::include_rslr! { $crate $($path)* }
    };
}

/// What generated code names. It is no part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use alloc::boxed::Box;
    pub use core::clone::Clone;

    pub use rslr_macros::{include_rslr, rslr};
    pub use rslr_runtime::closure::{Closure, Link, Stack, Thunk, unbox};
    pub use rslr_runtime::nat::{self, Nat, Numeral};
    pub use rslr_runtime::{Coins, word};

    pub use crate::embedded::{Embedded, Entry};
    pub use crate::program::{Program, program};

    #[cfg(feature = "polytime")]
    pub mod polytime {
        pub use alloc::collections::VecDeque;
        pub use alloc::string::String;
        pub use alloc::vec::Vec;

        pub use rslr_runtime::checked;
        pub use rslr_runtime::model::{Datum, Description, Plain, Record, Shape, model_bounds};

        pub use crate::model::{ModelCell, model, panics, variables, written_polynomial};

        pub mod macros {
            pub use alloc::vec;
            pub use core::{assert, assert_eq, assert_ne, matches};
        }
    }
}

/// The manual's examples, as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }
    pages! {
        readme "../README.md"
        tutorial "../docs/tutorial.md"
        rust "../docs/rust.md"
        polytime "../docs/polytime.md"
        bounds "../docs/bounds.md"
        distributions "../docs/distributions.md"
        paper "../docs/paper.md"
    }
}
