//! From what one round does to each bound, to a bound that holds in every round.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;

use super::extent::{Cause, Extent, Poly, Symbol};

/// One side of the range of a variable that a loop assigns.
pub struct Recurrence {
    pub name: String,
    pub start: Extent,
    /// The bound after a round, in the symbols of the bounds before it.
    pub next: Extent,
    /// The end of its type, if that is small enough to serve.
    pub ceiling: Option<Extent>,
}

/// A bound for each symbol, over at most `rounds` rounds of the loop at `span`.
///
/// Symbols that depend on one another get one bound. There is one if each of them is, after a round, at most one of them
/// plus something that does not depend on them. Anything else can double them.
pub fn solve(
    recurrences: &BTreeMap<Symbol, Recurrence>,
    rounds: &Extent,
    span: Span,
) -> BTreeMap<Symbol, Extent> {
    let reach: BTreeMap<Symbol, BTreeSet<Symbol>> = recurrences
        .keys()
        .map(|&symbol| (symbol, reachable(recurrences, symbol)))
        .collect();
    let mut order: Vec<Symbol> = recurrences.keys().copied().collect();
    order.sort_by_key(|symbol| reach[symbol].len());
    let mut solved = BTreeMap::new();
    for symbol in order {
        if solved.contains_key(&symbol) {
            continue;
        }
        let group: BTreeSet<Symbol> = reach[&symbol]
            .iter()
            .copied()
            .filter(|other| reach[other].contains(&symbol))
            .collect();
        let (mut base, mut increase) = (Extent::default(), Extent::default());
        let known =
            |poly: Poly| Extent::from(poly).substituted(&|symbol| solved.get(&symbol).cloned());
        for member in group.iter().map(|member| &recurrences[member]) {
            base = base.max(&member.start);
            let Extent::AtMost(polys) = &member.next else {
                base = base.max(&member.next);
                continue;
            };
            for poly in polys.iter() {
                let (own, rest): (BTreeMap<_, _>, _) = poly
                    .0
                    .clone()
                    .into_iter()
                    .partition(|(term, _)| term.iter().any(|factor| group.contains(factor)));
                match own.iter().collect::<Vec<_>>()[..] {
                    [] => base = base.max(&known(Poly(rest))),
                    [(term, 1)] if term.len() == 1 => increase = increase.max(&known(Poly(rest))),
                    _ => base = base.max(&Cause::Grows(member.name.clone(), span).into()),
                }
            }
        }
        let bound = base.plus(&rounds.times(&increase));
        for member in group {
            let needs_ceiling =
                bound.poly().is_err() || !increase.is_zero() && bound.as_constant().is_none();
            solved.insert(
                member,
                recurrences[&member]
                    .ceiling
                    .clone()
                    .filter(|_| needs_ceiling)
                    .unwrap_or_else(|| bound.clone()),
            );
        }
    }
    solved
}

/// The symbol, and those that its bound depends on.
fn reachable(recurrences: &BTreeMap<Symbol, Recurrence>, from: Symbol) -> BTreeSet<Symbol> {
    let (mut reached, mut pending) = (BTreeSet::from([from]), vec![from]);
    while let Some(symbol) = pending.pop() {
        let factors = recurrences[&symbol]
            .next
            .alternatives()
            .unwrap_or_default()
            .iter()
            .flat_map(|poly| poly.0.keys().flatten());
        pending.extend(
            factors.filter(|&&factor| recurrences.contains_key(&factor) && reached.insert(factor)),
        );
    }
    reached
}
