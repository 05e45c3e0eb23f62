//! What a chart needs to know of a result, and what it draws for one or for several.

use rslr::{BigRational, Probability};

/// How to read the results of one language.
pub struct Reading<'r, T> {
    pub label: &'r dyn Fn(&T) -> String,
    /// The label in a file, where nothing is left out.
    pub in_full: &'r dyn Fn(&T) -> String,
    /// The result as an integer, if it is one that is short enough to show. Those come before all others.
    pub integer: &'r dyn Fn(&T) -> Option<BigRational>,
    pub numeral: &'r dyn Fn(&BigRational) -> String,
}

pub struct Row {
    pub label: String,
    /// The last result that the row stands for, which is what a cumulative chart calls it.
    pub last: String,
    pub probability: Probability,
}
