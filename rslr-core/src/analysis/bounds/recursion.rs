//! The bound of a recursion, from one run of its step.
//!
//! Typing keeps the accumulator out of every subject, so a step unrolls as often whatever it is given, and can
//! only add a polynomial to it. That is the heart of the paper's soundness proof.

use std::rc::Rc;

use super::analysis::{AbstractValue, Analysis};
use super::blame::Culprit;
use super::cost::{Cost, Counts};
use super::polynomial::{Polynomial, Run, Symbol};
use super::size::Size;
use super::weighing::stand_in;
use super::weight::Weight;
use crate::language::types::Type;
use crate::support::source::Span;
use crate::tree::{Data, ExprId, Frame};

impl Analysis<'_> {
    pub fn recursion(
        &mut self,
        ty: &Type,
        [subject, base, step]: [ExprId; 3],
        keyword: Span,
        frame: Frame,
    ) -> Run<AbstractValue> {
        let subject = self.run(subject, frame)?.data().number();
        let count = subject.polynomial()?;
        let base = self.run(base, frame)?;
        let unroll = |analysis: &mut Self, accumulator: AbstractValue| {
            let step = analysis.run(step, frame)?;
            // The subject is the longest prefix, so its size covers the prefix of every round.
            let step = analysis.apply(step, AbstractValue::number(subject.clone()))?;
            analysis.apply(step, accumulator)
        };

        let (mut step_cost, value) = if ty.is_function() {
            // The accumulator is a function: run the step once on a stand-in for it, and weigh the function that
            // results.
            let (base, symbol) = (self.weigh(base, ty)?, self.fresh(1));
            let (cost, mut step) = self.measure(|analysis| {
                let next = unroll(
                    analysis,
                    stand_in(ty, &Size::symbol(symbol), &Polynomial::ZERO),
                )?;
                analysis.weigh(next, ty)
            })?;
            // What the step adds to a result that it got from its accumulator is growth too.
            let added = step.growth.max(&step.captured.take_added(symbol));
            let weight = Weight::new(
                ty,
                base.growth.plus(&count.times(&added)?),
                base.captured.max(&step.captured)?,
            );
            (
                cost.at_any_length(symbol)?,
                AbstractValue::Weighed(Rc::new(weight)),
            )
        } else {
            // The accumulator is data: run the step once with a fresh symbol for the length of each of its numbers.
            let first = self.fresh(ty.leaves());
            let state = Data::from_leaves(ty, (first..).map(Size::symbol));
            let (cost, next) =
                self.measure(|analysis| unroll(analysis, AbstractValue::Data(state)))?;
            let (base, next) = (base.data(), next.data());
            let sizes = iterate(&base.leaves(), next.leaves(), first, &count)?;
            let cost = if self.computes {
                self.on_state(cost, first, [&base.leaves(), &next.leaves(), &sizes])?
            } else {
                cost
            };
            let sizes: Vec<Size> = sizes
                .into_iter()
                .map(|size| size.made_at(keyword))
                .collect::<Run<_>>()?;
            (cost, AbstractValue::Data(Data::from_leaves(ty, sizes)))
        };

        // Each round is one unrolling itself, besides those inside the step.
        step_cost.counts.unrollings = step_cost.counts.unrollings.plus(&Polynomial::constant(1));
        self.charge(&step_cost.times(&count)?.blaming(
            keyword,
            Culprit::Recursion,
            count,
            [&subject],
        ));
        Ok(value)
    }

    /// The cost of one round, given its `cost` in the symbols `first..`, which stand for the parts of the accumulator.
    /// Those parts have the sizes `base` in the first round, `next` after a round, and at most `largest` in any round.
    ///
    /// A step such as `x * 5 % 7` cuts its state back, so a long initial state is expensive only in the first round. In
    /// that case the first round is charged here, and the result is the cost of a later round.
    fn on_state(
        &mut self,
        cost: Cost,
        first: Symbol,
        [base, next, largest]: [&[Size]; 3],
    ) -> Run<Cost> {
        let parts = first..first + base.len() as Symbol;
        let length_in = |sizes: &[Size], part: Symbol| sizes[(part - first) as usize].polynomial();
        let at_worst = |part| length_in(largest, part);
        let arithmetic = cost.counts.arithmetic.clone();
        let later = arithmetic.replace(&parts, |part| {
            length_in(next, part)?.replace(&parts, at_worst)
        })?;
        let mut cost = cost.resolve(parts.clone(), at_worst)?;
        if later.degree() < cost.counts.arithmetic.degree() {
            let arithmetic = arithmetic.replace(&parts, |part| length_in(base, part))?;
            self.charge(
                &Counts {
                    arithmetic,
                    ..Counts::default()
                }
                .into(),
            );
            cost.counts.arithmetic = later;
        }
        Ok(cost)
    }
}

/// The sizes of a state's parts after up to `count` steps. `next` gives them after one, from the symbols `first..`.
///
/// Each part is at most the largest thing that can flow into it, plus `count` times the most that one step adds on
/// that way.
fn iterate(
    base: &[Size],
    mut next: Vec<Size>,
    first: Symbol,
    count: &Polynomial,
) -> Run<Vec<Size>> {
    let parts = first..first + base.len() as Symbol;
    let inflow = |(symbol, added): (Symbol, Polynomial)| ((symbol - first) as usize, added);
    // Split each part's next size in two. `inflows` gets the parts that it comes from, each with what the step adds to
    // it, and `next` keeps the terms that come from outside the accumulator.
    let inflows: Vec<Vec<(usize, Polynomial)>> = next
        .iter_mut()
        .map(|size| size.take(parts.clone()).map(inflow).collect())
        .collect();
    let part = |index: usize| {
        let (mut largest, mut added) = (Size::default(), Polynomial::ZERO);
        let (mut seen, mut pending) = (vec![false; base.len()], vec![index]);
        // Over many rounds a number can move from part to part, so follow the inflows transitively.
        while let Some(source) = pending.pop() {
            if !std::mem::replace(&mut seen[source], true) {
                largest = largest.max(&base[source])?.max(&next[source])?;
                for (earlier, growth) in &inflows[source] {
                    added = added.max(growth);
                    pending.push(*earlier);
                }
            }
        }
        largest.plus(&count.times(&added)?)
    };
    (0..base.len()).map(part).collect()
}
