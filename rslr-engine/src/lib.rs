//! What works on a loaded RSLR program. Depend on the `rslr` crate, which re-exports what is meant for users: this
//! crate's own interface serves its siblings, and changes with them.
//!
//! ```text
//! text ─ load → program ─┬─ interpret   one run
//!                        ├─ exact       all runs at once, as a list of states or a decision diagram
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
pub use data::probability::{ParseProbabilityError, Probability};
pub use data::ty::Type;
pub use data::value::{Arguments, ParseValueError, Value};
pub use load::compiler::{Compiler, compile};
pub use load::definitions::{Definition, Definitions, library};
pub use load::embedding;
pub use metering::limits::{Engine, Limits, Progress, only, winner};
pub use program::{Comparison, Compiled, Difference, Question, decider};
