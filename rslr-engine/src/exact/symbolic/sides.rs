//! Two programs on all inputs at once.
//!
//! The inputs and the digits of the result get variables of their own. A side is then the formula "the result is this",
//! whose mean over the coins is the probability of that result on that input.

use num_bigint::BigUint;
use rslr_core::ir::FunctionId;
use rslr_runtime::{Nat, nat};
use rustc_hash::FxHashMap;

use super::arithmetic::Digits;
use super::build::{Builder, Built};
use super::circuit::{Gates, Variable};
use super::draws::condition;
use super::edge::{Edge, FALSE, TRUE};
use super::numeric::Numeric;
use super::order::Cone;
use super::unroll::Unroller;
use crate::Probability;
use crate::exact::extremes::Extremes;
use crate::exact::race::{Solver, Step, Turn};
use crate::exact::weight::Weight;
use crate::interpret::Runnable;
use crate::metering::meter::{Meter, Run};

/// A comparison of the first two functions, which can stop at the end of a turn and go on in the next.
pub(in crate::exact) struct Sides<'a> {
    runnable: &'a Runnable,
    /// How many digits each input has.
    digits: &'a [u64],
    unrolled: Option<(Builder, Layout)>,
}

struct Layout {
    inputs: Vec<Digits>,
    result_digits: usize,
    /// For each side, the chance that all of its draws hit.
    hits: [Probability; 2],
    has_idealised: bool,
}

impl<'a> Sides<'a> {
    pub fn new(runnable: &'a Runnable, digits: &'a [u64]) -> Self {
        Sides {
            runnable,
            digits,
            unrolled: None,
        }
    }

    fn advance(&mut self, meter: &mut Meter<'_>) -> Run<Extremes> {
        let (builder, _) = match &mut self.unrolled {
            Some(unrolled) => unrolled,
            None => self
                .unrolled
                .insert(unroll(self.runnable, self.digits, meter)?),
        };
        let built = builder.resume(meter)?;
        // `extremes` cannot pause. If the turn ends inside it, the next turn starts again from the unrolling.
        let (_, layout) = self.unrolled.take().expect("it was just used");
        extremes(built, &layout, meter)
    }
}

impl<'w> Solver<'w> for Sides<'_> {
    type Answer = Extremes;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Extremes>> {
        let outcome = meter.within(turn.work, |meter| self.advance(meter));
        // After an error this engine has lost the race, so it frees its memory for the list engine.
        self.unrolled.take_if(|_| outcome.is_err());
        outcome.map(Step::from)
    }

    fn may_restart(&self) -> bool {
        true
    }
}

fn unroll(runnable: &Runnable, digits: &[u64], meter: &mut Meter<'_>) -> Run<(Builder, Layout)> {
    let mut unroller = Unroller::new(runnable, Gates::new(meter));
    let mut inputs: Vec<Digits> = Vec::new();
    for &count in digits {
        unroller.gates.make_room(count)?;
        inputs.push(
            (0..count as usize)
                .map(|place| unroller.gates.variable(Variable::Input(place)))
                .collect(),
        );
    }
    let mut one_is_certain = false;
    let mut side = |function: usize| {
        let variables = unroller.gates.circuit.variables.len();
        let arguments = inputs
            .iter()
            .map(|input| unroller.gates.number(input.clone(), None))
            .collect();
        let results = unroller.call(FunctionId::new(function), arguments)?;
        let results = results
            .iter()
            .map(|result| unroller.gates.digits(result))
            .collect::<Run<Vec<Digits>>>()?;
        let (all_hit, odds) = condition(
            &mut unroller.gates,
            &std::mem::take(&mut unroller.tries),
            &results.concat(),
        )?;
        // A side that made no new variable tosses no coin, and so has one result for each input.
        one_is_certain |= unroller.gates.circuit.variables.len() == variables;
        Ok((results, all_hit, odds))
    };
    let mut sides = [side(0)?, side(1)?];

    let mut gates = unroller.gates;
    if one_is_certain {
        // Against a side with one result, all that matters is whether the other side differs from it, which is one
        // digit.
        let [
            (left, left_hits, left_odds),
            (right, right_hits, right_odds),
        ] = sides;
        let differs = vec![vec![!all_equal(&mut gates, &left, &right)]];
        sides = [
            (
                differs,
                gates.and(left_hits, right_hits),
                left_odds.times(&right_odds),
            ),
            (vec![Vec::new()], TRUE, Weight::ONE),
        ];
    }
    let longest = sides[0]
        .0
        .iter()
        .zip(&sides[1].0)
        .map(|(left, right)| left.len().max(right.len()));
    let results: Vec<Digits> = longest
        .map(|length| {
            (0..length)
                .map(|place| gates.variable(Variable::Result(place)))
                .collect()
        })
        .collect();
    let mut relation = |(numbers, all_hit, _): &(Vec<Digits>, Edge, _)| {
        let is_result = all_equal(&mut gates, numbers, &results);
        gates.and(is_result, *all_hit)
    };
    let roots = sides.each_ref().map(&mut relation).to_vec();
    gates.make_room(0)?;
    let layout = Layout {
        inputs,
        result_digits: results.iter().map(Vec::len).sum(),
        hits: sides.map(|(_, _, odds)| odds.into_reciprocal()),
        has_idealised: gates.circuit.draws.are_idealised(),
    };
    Ok((
        Builder::new(Cone::new(gates.circuit, roots, gates.meter)),
        layout,
    ))
}

fn all_equal(gates: &mut Gates<'_, '_>, left: &[Digits], right: &[Digits]) -> Edge {
    left.iter().zip(right).fold(TRUE, |all, (left, right)| {
        let is_equal = gates.equal(left, right);
        gates.and(all, is_equal)
    })
}

fn extremes(built: Built, layout: &Layout, meter: &mut Meter<'_>) -> Run<Extremes> {
    let mut numeric = Numeric::new(built, meter);
    let mut side = |index: usize| {
        let is_chance =
            |variable: &Variable| matches!(variable, Variable::Coin | Variable::Biased { .. });
        let with_hits = numeric.mean(numeric.built.roots[index], is_chance)?;
        // Dividing by the probability that all tries hit conditions on that event, which makes each draw exactly
        // uniform.
        numeric.combine([with_hits, TRUE], &|with_hits, _| {
            with_hits.share_of(&layout.hits[index])
        })
    };
    let sides = [side(0)?, side(1)?];

    let shares = numeric.combine(sides, &Extremes::share)?;
    let gaps = numeric.combine(sides, &|left, right| {
        left.max(right).excess_over(left.min(right))
    })?;
    let mean_gap = numeric.mean(gaps, |variable| matches!(variable, Variable::Result(_)))?;
    let widest = numeric
        .range(mean_gap)
        .into_iter()
        .max()
        .expect("there is a leaf");
    let at_widest = |gap: &Probability, _: &Probability| {
        if *gap == widest {
            Probability::ONE
        } else {
            Probability::ZERO
        }
    };
    let witnesses = numeric.combine([mean_gap, TRUE], &at_widest)?;
    // The distance is half the sum of the gaps over all results, and that sum is the mean gap times their number.
    let results = BigUint::ONE << layout.result_digits;
    Ok(Extremes {
        distance: Probability::new(widest.numerator() * results, widest.denominator() * 2_u8),
        witness: first_of(witnesses, &layout.inputs, &mut numeric)?,
        least_share: numeric
            .range(shares)
            .into_iter()
            .min()
            .expect("there is a leaf"),
        has_idealised: layout.has_idealised,
    })
}

/// The lexicographically first input on which `left` holds: each digit, from the most significant, is 0 if it can be.
fn first_of(mut left: Edge, inputs: &[Digits], numeric: &mut Numeric<'_, '_>) -> Run<Vec<Nat>> {
    let Numeric {
        built: Built {
            diagram, levels, ..
        },
        meter,
        ..
    } = numeric;
    let levels: FxHashMap<usize, u32> = levels.iter().map(|(_, gate)| *gate).zip(0..).collect();
    let mut next_digit = |high: Nat, digit: &Edge| {
        let Some(&level) = levels.get(&digit.node()).filter(|_| left != TRUE) else {
            return Ok(nat::append(high, 0, 1));
        };
        let variable = diagram.variable(level, meter)?;
        let with_zero = diagram.select([variable, FALSE, left], meter)?;
        left = if with_zero == FALSE { left } else { with_zero };
        Ok(nat::append(high, (with_zero == FALSE).into(), 1))
    };
    inputs
        .iter()
        .map(|input| input.iter().rev().try_fold(Nat::ZERO, &mut next_digit))
        .collect()
}
