//! Shares the allowance for bounds among a module's entries, and gives `∞` to an entry that the allowance does not
//! cover.

use std::sync::Arc;

use rslr_runtime::bounds::{self, Bounds};

use super::analysis::{Analysis, Precision};
use super::cost::{Cost, Counts};
use super::polynomial::Polynomial;
use crate::language::types::Aspect;
use crate::support::budget;
use crate::syntax::Constant;
use crate::tree::{DefId, Form, Module};

pub(super) struct Finding {
    pub cost: Cost,
    pub length: Polynomial,
    /// `None` if no analysis finished, so that every bound that is not plainly 0 is `∞`.
    pub precision: Option<Precision>,
}

/// The bounds of each entry, and the finding behind them.
pub(super) fn analyse(module: &Module, entries: &[DefId]) -> Vec<(Bounds, Finding)> {
    budget::within(module.budget.for_bounds().min(budget::left()), || {
        let names: Vec<Arc<[String]>> = budget::within(budget::left() / 8, || {
            entries
                .iter()
                .map(|&entry| argument_names(module, entry))
                .collect()
        });
        let named = |(finding, names): (Finding, Arc<[String]>)| {
            let counts = &finding.cost.counts;
            let polynomials = [
                &counts.unrollings,
                &counts.coins,
                &finding.length,
                &counts.arithmetic,
            ];
            (
                bounds::bounds(polynomials.map(|polynomial| polynomial.named(names.clone()))),
                finding,
            )
        };
        find(module, entries)
            .into_iter()
            .zip(names)
            .map(named)
            .collect()
    })
}

/// The names of the arguments of `entry`. Many entries may each repeat a huge name, so once the allowance for names is
/// spent, arguments are called `x1`, `x2` and so on.
fn argument_names(module: &Module, entry: DefId) -> Arc<[String]> {
    if budget::spend(0).is_err() {
        return (1..=module[entry].ty.arity())
            .map(|place| format!("x{place}"))
            .collect();
    }
    let names = module.argument_names(entry);
    budget::count(names.iter().map(|name| 100 + 20 * name.len()).sum());
    names.into()
}

/// A finding for each entry, within what is left of the allowance.
fn find(module: &Module, entries: &[DefId]) -> Vec<Finding> {
    let mut findings: Vec<Option<Finding>> = entries.iter().map(|_| None).collect();
    budget::within(budget::left() / 4 * 3, || {
        attempt(module, entries, Precision::Fine, &mut findings)
    });
    attempt(module, entries, Precision::Coarse, &mut findings);
    let reach = if findings.iter().all(Option::is_some) {
        Vec::new()
    } else {
        Reach::of_all(module)
    };
    let or_endless = |(finding, entry): (Option<Finding>, &DefId)| {
        finding.unwrap_or_else(|| endless(module, *entry, reach[entry.index()]))
    };
    findings.into_iter().zip(entries).map(or_endless).collect()
}

/// Tries the entries that have no finding yet: first on equal shares, so that an expensive entry starves no other, and
/// then in turn on all that is left.
fn attempt(
    module: &Module,
    entries: &[DefId],
    precision: Precision,
    findings: &mut [Option<Finding>],
) {
    let missing = findings.iter().filter(|finding| finding.is_none()).count() as u64;
    if missing == 0 {
        return;
    }
    let mut analysis = Analysis::new(module, entries, precision);
    let equal_share = (missing > 1).then(|| budget::left() / 2 / missing);
    for share in equal_share.into_iter().chain([u64::MAX]) {
        for (finding, entry) in findings
            .iter_mut()
            .zip(entries)
            .filter(|(finding, _)| finding.is_none())
        {
            let found = budget::within(share.min(budget::left()), || analysis.entry(*entry)).ok();
            *finding = found.map(|(cost, length)| Finding {
                cost,
                length,
                precision: Some(precision),
            });
        }
    }
}

/// Whether a `def`, or anything that it mentions, has a recursion or tosses a coin.
#[derive(Clone, Copy, Default)]
struct Reach {
    recursion: bool,
    rand: bool,
}

impl Reach {
    fn of_all(module: &Module) -> Vec<Reach> {
        let mut all: Vec<Reach> = Vec::new();
        for def in module.defs.ids() {
            let mut reach = Reach::default();
            module.walk(module[def].body, &mut |_, form| match form {
                Form::Recursion { .. } => reach.recursion = true,
                Form::Constant(Constant::Rand) => reach.rand = true,
                Form::Primitive(operation) => reach.rand |= operation.primitive.draws(),
                Form::Def(def, ..) => {
                    reach.recursion |= all[def.index()].recursion;
                    reach.rand |= all[def.index()].rand;
                }
                _ => {}
            });
            all.push(reach);
        }
        all
    }
}

fn endless(module: &Module, entry: DefId, reach: Reach) -> Finding {
    let computes = !module[entry].primitives.is_empty();
    let arguments = (0..).zip(module[entry].ty.uncurried().0);
    let counting = arguments
        .filter(|(_, (aspect, _))| computes || reach.recursion && *aspect == Aspect::Modal);
    let length = Polynomial::endless(counting.map(|(symbol, _)| symbol));
    let unless_absent = |is_there: bool| {
        if is_there {
            length.clone()
        } else {
            Polynomial::ZERO
        }
    };
    let counts = Counts {
        unrollings: unless_absent(reach.recursion),
        coins: unless_absent(reach.rand),
        arithmetic: unless_absent(computes),
        ..Counts::default()
    };
    Finding {
        cost: Cost {
            longest: length.clone(),
            ..counts.into()
        },
        length,
        precision: None,
    }
}
