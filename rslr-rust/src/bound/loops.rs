//! The rounds of a loop, and the ranges of its variables in all of them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::explain::{Need, endless};
use super::extent::{Cause, Extent, Symbol};
use super::invariants::{Recurrence, solve};
use super::measures::{Gap, Measures, Shrink, measures};
use super::positive::positive;
use super::ranges::{Range, is_small};
use super::{Analysis, Cost, range_of};
use crate::error::Result;
use crate::ir::{Loop, Stmt, Var};
use crate::limits;

type Ranges = BTreeMap<Var, Range>;

/// The upper side of a range, or else the lower.
fn side(range: &mut Range, is_above: bool) -> &mut Extent {
    if is_above {
        &mut range.above
    } else {
        &mut range.below
    }
}

impl Analysis<'_> {
    pub(super) fn repeat(&mut self, whole: &Stmt, repeat: &Loop, start: &Ranges) -> Result<Cost> {
        let rounds = match &repeat.count {
            Some(count) => range_of(count, start).above,
            None => self.inferred_rounds(whole, repeat, start)?,
        };
        let need = if repeat.count.is_some() {
            Need::Rounds
        } else {
            Need::Steps
        };
        let known = self.require(&rounds, need, repeat.span);
        let mut state = Some(self.invariant(whole, repeat, start, &rounds)?);
        let (rounds, outer) = (Extent::from(known.clone()), self.visits.clone());
        if outer.is_some() {
            self.bounds.rounds.insert(repeat.label, known);
        }
        if !repeat.is_free {
            self.record(repeat.span, &rounds);
        }
        self.visits = outer.as_ref().map(|visits| visits.times(&rounds));
        let (head, body) = (
            self.block(&repeat.head, &mut state, repeat.span)?,
            self.block(&repeat.body, &mut state, repeat.span)?,
        );
        self.visits = outer;
        let own = Cost([
            Extent::constant(u8::from(!repeat.is_free)),
            Extent::default(),
            Extent::default(),
        ]);
        Ok(head
            .with(&body, Extent::plus)
            .with(&own, Extent::plus)
            .times(&rounds)
            .with(&head, Extent::plus))
    }

    /// Ranges that hold at the start of every round.
    fn invariant(
        &mut self,
        whole: &Stmt,
        repeat: &Loop,
        start: &Ranges,
        rounds: &Extent,
    ) -> Result<Ranges> {
        let live = &self.liveness.each_round[&repeat.label];
        let carried = &whole.assigned() & live;
        let mut ranges: Ranges = live
            .iter()
            .map(|&var| (var, start.get(&var).cloned().unwrap_or_default()))
            .collect();
        loop {
            let (mut symbolic, mut sides) =
                (ranges.clone(), BTreeMap::<Symbol, (Var, bool)>::new());
            for (&var, range) in symbolic.iter_mut().filter(|(var, _)| carried.contains(var)) {
                for is_above in [true, false]
                    .into_iter()
                    .filter(|&is_above| is_above || self.function.variables[var].sort.is_signed())
                {
                    if let extent @ Extent::AtMost(_) = side(range, is_above) {
                        *extent = Extent::symbol(self.symbols);
                        sides.insert(self.symbols, (var, is_above));
                        self.symbols += 1;
                    }
                }
            }
            let mut next = self.one_round(repeat, symbolic)?;
            let recurrences: BTreeMap<Symbol, Recurrence> = sides
                .iter()
                .map(|(&symbol, &(var, is_above))| {
                    let variable = &self.function.variables[var];
                    let [start, next] = [&mut ranges, &mut next]
                        .map(|ranges| side(ranges.entry(var).or_default(), is_above).clone());
                    let ceiling = variable
                        .sort
                        .int
                        .filter(|_| is_small(variable.sort))
                        .map(|int| side(&mut Range::of_type(int), is_above).clone());
                    (
                        symbol,
                        Recurrence {
                            name: variable.name.clone(),
                            start,
                            next,
                            ceiling,
                        },
                    )
                })
                .collect();
            let solved = solve(&recurrences, rounds, repeat.span);
            // One that has no bound only because it leans on another may have a second bound, as `x % m` has.
            let lost: BTreeSet<Symbol> = solved
                .iter()
                .filter(|(_, extent)| extent.poly().is_err())
                .map(|(&symbol, _)| symbol)
                .collect();
            let leans = |symbol: &Symbol| {
                recurrences[symbol].next.poly().is_ok_and(|next| {
                    next.0
                        .keys()
                        .flatten()
                        .any(|other| other != symbol && lost.contains(other))
                })
            };
            let tries_again = lost.iter().any(leans) && !lost.iter().all(leans);
            for (symbol, extent) in solved
                .iter()
                .filter(|(symbol, _)| !tries_again || lost.contains(symbol) && !leans(symbol))
            {
                let (var, is_above) = sides[symbol];
                *side(ranges.entry(var).or_default(), is_above) = extent.clone();
            }
            if !tries_again {
                return Ok(ranges);
            }
        }
    }

    /// The ranges after one round, with nothing recorded.
    fn one_round(&mut self, repeat: &Loop, ranges: Ranges) -> Result<Ranges> {
        let (visits, left, mut state) = (
            self.visits.take(),
            std::mem::take(&mut self.left),
            Some(ranges),
        );
        self.block(&repeat.head, &mut state, repeat.span)?;
        self.block(&repeat.body, &mut state, repeat.span)?;
        (self.visits, self.left) = (visits, left);
        Ok(state.unwrap_or_default())
    }

    fn measures(&mut self, whole: &Stmt, repeat: &Loop) -> Result<Rc<Measures>> {
        if !self.measures.contains_key(&repeat.label) {
            let positive = self
                .positive
                .get_or_init(|| positive(self.function, self.liveness));
            let found = measures(
                self.function,
                whole,
                repeat,
                &self.liveness.each_round[&repeat.label],
                &positive[&repeat.label],
            );
            let found = found.map_err(|_| {
                limits::passed(
                    repeat.span,
                    limits::PATHS,
                    "paths through a `while` whose bound is inferred",
                )
                .help("write `#[at_most(n)]` above it")
            })?;
            self.measures.insert(repeat.label, Rc::new(found));
        }
        Ok(self.measures[&repeat.label].clone())
    }

    fn inferred_rounds(&mut self, whole: &Stmt, repeat: &Loop, start: &Ranges) -> Result<Extent> {
        let measures = self.measures(whole, repeat)?;
        if measures.paths.contains(&Vec::new()) {
            if self.visits.is_some() {
                self.errors.push(*endless(repeat.span));
            }
            return Ok(Extent::default());
        }
        let (visits, mut state) = (self.visits.take(), Some(start.clone()));
        self.block(&measures.steady, &mut state, repeat.span)?;
        self.visits = visits;
        let ranges = state.unwrap_or_default();
        let rounds = |shrink: &Shrink| {
            self.rounds_of(
                &measures.gaps[shrink.gap],
                shrink.is_geometric,
                &ranges,
                repeat,
            )
        };
        let best = |shrinks: &mut dyn Iterator<Item = &Shrink>| {
            shrinks
                .min_by_key(|shrink| {
                    (
                        rounds(shrink).badness(self.bounds.sizes.len()),
                        !measures.gaps[shrink.gap].guards_body,
                    )
                })
                .copied()
        };
        let mut shared = measures
            .paths
            .iter()
            .flatten()
            .filter(|shrink| measures.paths.iter().all(|path| path.contains(shrink)));
        let chosen: BTreeSet<Shrink> =
            match best(&mut shared).filter(|shrink| rounds(shrink).poly().is_ok()) {
                Some(shrink) => BTreeSet::from([shrink]),
                None => measures
                    .paths
                    .iter()
                    .filter_map(|path| best(&mut path.iter()))
                    .collect(),
            };
        // The round that leaves the loop need not shrink anything.
        let last = !chosen
            .iter()
            .any(|shrink| measures.gaps[shrink.gap].guards_body);
        Ok(chosen
            .iter()
            .fold(Extent::constant(u8::from(last)), |sum, shrink| {
                sum.plus(&rounds(shrink))
            }))
    }

    /// How often the gap can shrink by 1, or else be halved or doubled, while it is positive.
    fn rounds_of(&self, gap: &Gap, is_geometric: bool, ranges: &Ranges, repeat: &Loop) -> Extent {
        let (mut value, mut widest, mut digits) = (
            Extent::default(),
            gap.size.constant.clone().max(BigInt::ZERO),
            Extent::default(),
        );
        for (var, coefficient) in &gap.size.terms {
            let (mut range, is_above) = (
                ranges.get(var).cloned().unwrap_or_default(),
                coefficient.sign() == Sign::Plus,
            );
            let mut extent = side(&mut range, is_above).clone();
            match self.function.variables[*var].sort.int {
                Some(int) => {
                    widest += coefficient
                        * if is_above {
                            int.greatest()
                        } else {
                            int.least()
                        }
                }
                None if is_above => {
                    (digits, widest) = (digits.plus(&extent), widest + coefficient);
                    extent = Cause::Operation(
                        "the value of a `BigUint` is exponential in its digits",
                        repeat.span,
                    )
                    .into();
                }
                None => {}
            }
            value = value.plus(&extent.times(&Extent::constant(coefficient.magnitude())));
        }
        match (is_geometric, value.as_constant()) {
            (true, _) => digits.plus(&Extent::constant(widest.bits())),
            (false, Some(most)) => Extent::constant((most + &gap.size.constant).max(BigInt::ZERO)),
            (false, None) => value.plus(&Extent::constant((&gap.size.constant).max(&BigInt::ZERO))),
        }
    }
}
