//! The interpreter, exact distributions and the paper's relations, for loaded RSLR programs. Depend on the `rslr`
//! crate, which re-exports what is meant for users. This crate's own interface is internal to the `rslr` crates, and
//! changes with them.
//!
//! ```text
//! text ─ load → program ─┬─ interpret   one run
//!                        ├─ exact       all runs at once, as a list of states, a decision diagram or a network
//!                        └─ semantics   the paper's relations
//! ```
//!
//! `data` has what goes in and what comes out, and `metering` keeps a run within its limits.

mod data;
mod exact;
mod interpret;
mod load;
mod metering;
mod program;
pub mod semantics;

pub use data::amplify::{AmplificationError, majority_error, runs_needed};
pub use data::distribution::{Distribution, ImpossibleEvent, IntoRational, Table, TableRow};
pub use data::estimate;
pub use data::probability::{ParseProbabilityError, ParseRatioError, Probability, Ratio};
pub use data::ty::Type;
pub use data::value::{Arguments, ParseValueError, Value};
pub use load::compiler::{Compiler, compile};
pub use load::definitions::{Definition, Definitions, library};
pub use load::embedding;
pub use metering::bottleneck::Bottleneck;
pub use metering::limits::{Engine, Limits, Method, Progress, has_used, only, winner};
pub use program::{
    Comparison, Compiled, Contrast, Delta, Difference, Question, calculus_text, decider,
};
