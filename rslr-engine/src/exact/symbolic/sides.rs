//! Two programs on all inputs at once.
//!
//! The inputs and the digits of the result get variables of their own. A side is then the formula "the result is this",
//! whose mean over the coins is the probability of that result on that input.

use rslr_core::ir::FunctionId;
use rslr_runtime::Nat;

use super::arithmetic::{Digits, digit};
use super::build::Builder;
use super::cases;
use super::circuit::{Gates, Variable};
use super::draws::condition;
use super::edge::{Edge, TRUE};
use super::order::Cone;
use super::peaks::{Layout, Peaks};
use super::unroll::Unroller;
use super::value::Value;
use crate::exact::coroutine::{Solver, Step, Turn};
use crate::exact::extremes::{Claim, Extremes, Outcome};
use crate::exact::weight::Weight;
use crate::interpret::Cell;
use crate::metering::meter::{Meter, Run};

/// A comparison of the first two functions, which can stop at the end of a turn and go on in the next.
pub(in crate::exact) struct Sides<'a> {
    claim: Claim<'a>,
    unrolled: Option<(Builder, Layout)>,
}

/// One side's result, the condition that all its draws hit, and one over the chance of that.
type Side = (Vec<Digits>, Edge, Weight);

impl<'a> Sides<'a> {
    pub fn new(claim: Claim<'a>) -> Self {
        Sides {
            claim,
            unrolled: None,
        }
    }

    fn advance(&mut self, meter: &mut Meter<'_>) -> Run<Option<Extremes>> {
        let (builder, _) = match &mut self.unrolled {
            Some(unrolled) => unrolled,
            None => self.unrolled.insert(unroll(self.claim, meter)?),
        };
        let built = builder.resume(meter)?;
        // What follows cannot pause. If the turn ends inside it, the next turn starts again from the unrolling.
        let (_, layout) = self.unrolled.take().expect("it was just used");
        Peaks::new(built, layout, meter)?.extremes(self.claim.ratio)
    }
}

impl<'w> Solver<'w> for Sides<'_> {
    type Answer = Option<Extremes>;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Self::Answer>> {
        let outcome = meter.within(turn.work, |meter| self.advance(meter));
        // After an error this engine has lost the race, so it frees its memory for the list engine.
        self.unrolled.take_if(|_| outcome.is_err());
        outcome.map(Step::from)
    }

    fn may_restart(&self) -> bool {
        true
    }
}

/// Up to `count` results on one `input`, from that with the widest gap.
pub(in crate::exact) fn widest_gaps(
    claim: Claim<'_>,
    input: &[Nat],
    count: usize,
    meter: &mut Meter<'_>,
) -> Run<Vec<Outcome>> {
    let mut unroller = Unroller::new(claim.runnable, Gates::new(meter));
    let arguments: Vec<Value> = input
        .iter()
        .map(|number| Value::Known(Cell::number(number.clone())))
        .collect();
    let sides = [
        side(&mut unroller, 0, &arguments)?,
        side(&mut unroller, 1, &arguments)?,
    ];
    let (mut builder, layout) = relations(unroller.gates, Vec::new(), TRUE, sides)?;
    Peaks::new(builder.resume(meter)?, layout, meter)?.widest_gaps(count, claim.ratio)
}

fn side(unroller: &mut Unroller<'_, '_, '_>, function: usize, arguments: &[Value]) -> Run<Side> {
    let results = unroller.call(FunctionId::new(function), arguments.to_vec())?;
    let results = results
        .iter()
        .map(|result| unroller.gates.digits(result))
        .collect::<Run<Vec<Digits>>>()?;
    let (all_hit, odds) = condition(&mut unroller.gates, &results.concat())?;
    Ok((results, all_hit, odds))
}

fn unroll(claim: Claim<'_>, meter: &mut Meter<'_>) -> Run<(Builder, Layout)> {
    let mut unroller = Unroller::new(claim.runnable, Gates::new(meter));
    let mut inputs: Vec<Digits> = Vec::new();
    for &count in claim.digits {
        unroller.gates.make_room(count)?;
        inputs.push(
            (0..count as usize)
                .map(|place| unroller.gates.variable(Variable::Input(place)))
                .collect(),
        );
    }
    inputs
        .iter()
        .for_each(|input| unroller.gates.circuit.settle_all(input));
    let arguments: Vec<Value> = inputs
        .iter()
        .map(|input| unroller.gates.number(input.clone(), None))
        .collect();
    let mut is_kept = TRUE;
    if claim.has_condition() {
        let (verdict, ..) = side(&mut unroller, Claim::CONDITION, &arguments)?;
        is_kept = unroller.gates.any(verdict[0].iter());
    }
    let mut one_is_certain = false;
    let mut side = |function: usize| {
        let variables = unroller.gates.circuit.variables.len();
        let side = side(&mut unroller, function, &arguments);
        // A side that made no new variable tosses no coin, and so has one result for each input.
        one_is_certain |= unroller.gates.circuit.variables.len() == variables;
        side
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
    let roots = sides.iter_mut();
    let roots =
        roots.flat_map(|(numbers, all_hit, _)| numbers.iter_mut().flatten().chain([all_hit]));
    let is_case = cases::split(&mut gates, &mut roots.collect::<Vec<_>>())?;
    is_kept = gates.and(is_kept, is_case);
    relations(gates, inputs, is_kept, sides)
}

/// The builder of three diagrams: for each side that it gives the result on an input that is kept, and `is_kept` itself.
fn relations(
    mut gates: Gates<'_, '_>,
    inputs: Vec<Digits>,
    is_kept: Edge,
    sides: [Side; 2],
) -> Run<(Builder, Layout)> {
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
    for ((result, left), right) in results.iter().zip(&sides[0].0).zip(&sides[1].0) {
        for (index, own) in result.iter().enumerate() {
            gates
                .circuit
                .inherit(*own, [digit(left, index), digit(right, index)]);
        }
        [result, left, right]
            .into_iter()
            .for_each(|number| gates.circuit.settle_all(number));
    }
    let [left, right] = sides.each_ref().map(|(numbers, all_hit, _)| {
        let is_result = all_equal(&mut gates, numbers, &results);
        let counts = gates.and(*all_hit, is_kept);
        gates.and(is_result, counts)
    });
    gates.make_room(0)?;
    let layout = Layout {
        inputs,
        results,
        hits: sides.map(|(_, _, odds)| odds.into_reciprocal()),
        has_idealised: gates.circuit.draws.are_idealised(),
    };
    Ok((
        Builder::new(Cone::new(
            gates.circuit,
            vec![left, right, is_kept],
            gates.meter,
        )),
        layout,
    ))
}

fn all_equal(gates: &mut Gates<'_, '_>, left: &[Digits], right: &[Digits]) -> Edge {
    left.iter().zip(right).fold(TRUE, |all, (left, right)| {
        let is_equal = gates.equal(left, right);
        gates.and(all, is_equal)
    })
}
