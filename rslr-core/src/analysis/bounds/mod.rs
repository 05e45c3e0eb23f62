//! The polynomial of every program.
//!
//! The paper proves that one exists. `analysis` finds it, by running the term once on sizes: `recursion` bounds a
//! loop from one run of its step, `weighing` stands in for functions that are chosen or built at run time, and
//! `summary` keeps a `def` from being analysed once for each path to it. `primitives` has a rule for each primitive, and
//! `attempts` keeps all this within the budget.

mod analysis;
mod attempts;
mod blame;
mod call;
mod cap;
mod cost;
mod polynomial;
mod primitives;
mod recursion;
mod size;
mod summary;
mod weighing;
mod weight;

use rslr_runtime::bounds::{Bound, Bounds};

pub(crate) use cap::degree_errors;

use self::attempts::analyse;
use crate::tree::{DefId, Module};

/// The bounds of each of these first-order `def`s.
pub fn of(module: &Module, entries: &[DefId]) -> Vec<Bounds> {
    analyse(module, entries)
        .into_iter()
        .map(|(bounds, _)| bounds)
        .collect()
}

/// A bound on the length of every number in a run of `entry`, which has primitives.
pub fn ruler(module: &Module, entry: DefId) -> Bound {
    let (bounds, finding) = analyse(module, &[entry]).remove(0);
    finding.cost.longest.named(bounds.arguments().into())
}
