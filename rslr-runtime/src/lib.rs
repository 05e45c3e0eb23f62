//! What RSLR programs run on. Depend on the `rslr` crate, which re-exports what is meant for users: this crate's
//! own interface serves its siblings, and changes with them.
//!
//! Code from the macro needs only `nat`, `word`, `coins` and `closure`. The interpreter and the exact distributions
//! work on `rslr-core`'s intermediate form, and are linked only into programs that use them.

mod closure;
mod coins;
mod compiled;
mod compiler;
mod data;
mod decider;
mod distribution;
mod embedded;
mod error;
mod exact;
mod interpret;
mod ledger;
mod limits;
mod meter;
mod nat;
mod program;
mod value;
pub mod word;

pub use closure::{Closure, Stack, Thunk};
pub use coins::Coins;
pub use compiled::Compiled;
pub use compiler::{Compiler, compile};
pub use data::{Argument, Data};
pub use decider::{AmplificationError, Estimate, WorstError, majority_error, runs_needed};
pub use distribution::{Distribution, ImpossibleEvent, IntoRational, Table};
pub use embedded::{Embedded, Entry};
pub use error::RunError;
pub use limits::{Limits, Progress};
pub use nat::{Nat, Numeral, TryFromNatError};
pub use program::{Call, Program};
pub use value::{Arguments, Value};
