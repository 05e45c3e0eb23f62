//! What works on a loaded RSLR program. Depend on the `rslr` crate, which re-exports what is meant for users: this
//! crate's own interface serves its siblings, and changes with them.
//!
//! ```text
//! text ─ compiler → Compiled ─┬─ interpret   one run
//!                             ├─ exact       all runs at once, as a list of states or a decision diagram
//!                             └─ semantics   the paper's relations
//! ```

mod comparison;
mod compiled;
mod compiler;
pub mod decider;
mod definitions;
mod distribution;
pub mod embedding;
pub mod estimate;
mod exact;
mod interpret;
mod ledger;
mod limits;
mod meter;
mod probability;
pub mod semantics;
mod ty;
mod value;

pub use comparison::{Comparison, Difference};
pub use compiled::{Compiled, Question};
pub use compiler::{Compiler, compile};
pub use definitions::{Definition, Definitions, library};
pub use distribution::{Distribution, ImpossibleEvent, IntoRational, Table, TableRow};
pub use limits::{Engine, Limits, Progress, only};
pub use probability::{ParseProbabilityError, Probability};
pub use ty::Type;
pub use value::{Arguments, ParseValueError, Value};
