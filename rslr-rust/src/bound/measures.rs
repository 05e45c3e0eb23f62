//! The proof that a `while` ends, and how soon.
//!
//! A *gap* is a linear function of the variables that no round makes larger, unless it stays at or below 0. If each path
//! that goes on to another round has a gap that is positive and that it makes smaller, the gaps' sum bounds the rounds.
//! A positive word that no round makes smaller serves too, on the paths that double it.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::paths::{Explorer, Path, TooManyPaths};
use crate::ir::{Atom, Function, Loop, Op, Stmt, Var};
use crate::linear::{Linear, implies, project};

pub struct Measures {
    /// The assignments in the loop that give the same value in each round. A gap may mention their variables.
    pub steady: Vec<Stmt>,
    pub gaps: Vec<Gap>,
    /// For each kind of path that goes on, the gaps that it shrinks.
    pub paths: BTreeSet<Vec<Shrink>>,
}

pub struct Gap {
    pub size: Linear,
    /// Whether it is positive in every round, even in one that leaves the loop.
    pub guards_body: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shrink {
    pub gap: usize,
    /// Whether the path halves the gap, or doubles the word.
    pub is_geometric: bool,
}

/// `live` has the variables that are needed at the start of a round, and `positive` those that are at least 1 then.
pub fn measures(
    function: &Function,
    whole: &Stmt,
    repeat: &Loop,
    live: &BTreeSet<Var>,
    positive: &BTreeSet<Var>,
) -> Result<Measures, TooManyPaths> {
    let (steady, vars) = steady(whole, live);
    let mut explorer = Explorer::new(function, whole, repeat, vars);
    let entered = explorer.through(&repeat.head, vec![Path::with_positive(positive)])?;
    let continued = explorer.through(&repeat.body, entered.clone())?;
    let one = || Linear::constant(1);
    let is_outer = |unknown| unknown < function.variables.len();
    let candidates: BTreeSet<Linear> = continued
        .iter()
        .flat_map(|path| project(path.facts.iter().cloned(), is_outer))
        .map(|fact| fact + one())
        .collect();
    let after = |gap: &Linear, path: &Path| {
        gap.terms.iter().fold(
            Linear::constant(gap.constant.clone()),
            |sum, (&var, coefficient)| sum + path.value(var) * coefficient,
        )
    };
    let never_grows = |gap: &Linear| {
        continued.iter().all(|path| {
            implies(&path.facts, gap.clone() - after(gap, path))
                || implies(&path.facts, -after(gap, path))
        })
    };
    let is_positive = |gap: &Linear, path: &Path| implies(&path.facts, gap.clone() - one());
    let moves = |gap: &Linear| continued.iter().any(|path| after(gap, path) != *gap);
    let mut gaps: Vec<Gap> = candidates
        .into_iter()
        .filter(|gap| moves(gap) && never_grows(gap))
        .map(|size| Gap {
            guards_body: entered.iter().all(|path| is_positive(&size, path)),
            size,
        })
        .collect();
    let shrinking = gaps.len();
    let words = positive
        .iter()
        .filter(|&&var| function.variables[var].sort.int.is_some())
        .map(|&var| Linear::unknown(var));
    let never_shrinks = |word: &Linear| {
        continued
            .iter()
            .all(|path| implies(&path.facts, after(word, path) - word.clone()))
    };
    gaps.extend(
        words
            .filter(|word| moves(word) && never_shrinks(word))
            .map(|size| Gap {
                size,
                guards_body: true,
            }),
    );
    let shrinks = |path: &Path| {
        let (holds, two) = (|fact| implies(&path.facts, fact), BigInt::from(2));
        let mut found = Vec::new();
        for (gap, Gap { size, .. }) in gaps.iter().enumerate() {
            let (before, after) = (|| size.clone(), || after(size, path));
            let (is_linear, is_geometric) = if gap < shrinking {
                let shrinks = is_positive(size, path) && holds(before() - after() - one());
                (shrinks, shrinks && holds(before() - after() * &two))
            } else {
                (false, holds(after() - before() * &two))
            };
            found.extend(is_linear.then_some(Shrink {
                gap,
                is_geometric: false,
            }));
            found.extend(is_geometric.then_some(Shrink { gap, is_geometric }));
        }
        found
    };
    Ok(Measures {
        paths: continued.iter().map(shrinks).collect(),
        steady,
        gaps,
    })
}

fn steady(whole: &Stmt, live: &BTreeSet<Var>) -> (Vec<Stmt>, BTreeSet<Var>) {
    let mut assignments: BTreeMap<Var, usize> = BTreeMap::new();
    whole.walk(&mut |statement| {
        if let Stmt::Assign { var, .. } = statement {
            *assignments.entry(*var).or_default() += 1;
        }
    });
    let (mut statements, mut vars) = (Vec::new(), BTreeSet::new());
    whole.walk(&mut |statement| {
        if let Stmt::Assign {
            var, op, operands, ..
        } = statement
            && assignments[var] == 1
            && !live.contains(var)
            && !matches!(op, Op::Draw | Op::Chance)
            && operands
                .iter()
                .filter_map(Atom::var)
                .all(|operand| vars.contains(&operand) || !assignments.contains_key(&operand))
        {
            vars.insert(*var);
            statements.push(statement.clone());
        }
    });
    (statements, vars)
}
