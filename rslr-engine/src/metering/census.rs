//! What an exact engine leaves behind when it has to give up.

use num_bigint::BigUint;
use rslr_core::support::source::Span;
use rslr_core::tree;

/// The largest set of states that was held.
pub(crate) struct Census {
    /// The toss or the loop at which it was held, and then those that were open round it.
    pub spans: Vec<Span>,
    pub states: BigUint,
    /// The live variables, from the last.
    pub columns: Vec<Column>,
    /// Whether these states are the program's results.
    pub is_result: bool,
}

pub(crate) struct Column {
    /// The variables of the text that it stands for, and the term that gives it.
    pub binders: Vec<tree::Var>,
    pub term: Option<Span>,
    /// At least how many values it had.
    pub values: BigUint,
}
