//! The polynomial of every program.
//!
//! The paper proves that one exists. `analysis` finds it, by running the term once on sizes: `recursion` bounds a
//! loop from one run of its step, `weighing` stands in for functions that are chosen or built at run time, and
//! `summary` keeps a `def` from being analysed once for each path to it. `primitives` has a rule for each of those, and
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

use std::sync::Arc;

use rslr_runtime::bounds::{self, Bound, Bounds};

pub(crate) use cap::degree_errors;

use self::attempts::Finding;
use crate::support::budget;
use crate::tree::{DefId, Module};

/// The bounds of each of these first-order `def`s.
pub fn of(module: &Module, entries: &[DefId]) -> Vec<Bounds> {
    analyse(module, entries).into_iter().map(|(bounds, _)| bounds).collect()
}

/// A bound on the length of every number in a run of `entry`, which has primitives.
pub fn ruler(module: &Module, entry: DefId) -> Bound {
    let (bounds, finding) = analyse(module, &[entry]).remove(0);
    finding.cost.longest.named(bounds.arguments().into())
}

fn analyse(module: &Module, entries: &[DefId]) -> Vec<(Bounds, Finding)> {
    budget::within(module.budget.for_bounds().min(budget::left()), || {
        let names: Vec<Arc<[String]>> = budget::within(budget::left() / 8, || {
            entries.iter().map(|&entry| module.argument_names(entry).into()).collect()
        });
        let named = |(finding, names): (Finding, Arc<[String]>)| {
            let counts = &finding.cost.counts;
            let polynomials = [&counts.unrollings, &counts.coins, &finding.length, &counts.arithmetic];
            (bounds::bounds(polynomials.map(|polynomial| polynomial.named(names.clone()))), finding)
        };
        attempts::find(module, entries).into_iter().zip(names).map(named).collect()
    })
}
