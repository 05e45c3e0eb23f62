//! Where two programs are furthest apart, from the diagrams of their results.

use num_bigint::BigUint;
use rslr_runtime::{Nat, nat};
use rustc_hash::FxHashMap;

use super::arithmetic::Digits;
use super::build::Built;
use super::circuit::Variable;
use super::edge::{Edge, FALSE, TRUE};
use super::numeric::{Numeric, Operation};
use crate::exact::extremes::{Extremes, Outcome, Peak, gap, shortfall};
use crate::metering::meter::{Meter, Run};
use crate::{Probability, Ratio};

/// What the variables of the diagrams stand for.
pub(super) struct Layout {
    pub inputs: Vec<Digits>,
    pub results: Vec<Digits>,
    /// For each side, the chance that all of its draws hit.
    pub hits: [Probability; 2],
    pub has_idealised: bool,
}

pub(super) struct Peaks<'m, 'w> {
    numeric: Numeric<'m, 'w>,
    layout: Layout,
    /// For each side, the probability of each result on each input.
    sides: [Edge; 2],
    is_kept: Edge,
    /// The level of each variable that the diagrams have, by its gate.
    levels: FxHashMap<usize, u32>,
}

impl<'m, 'w> Peaks<'m, 'w> {
    pub fn new(built: Built, layout: Layout, meter: &'m mut Meter<'w>) -> Run<Self> {
        let (is_kept, levels) = (
            built.roots[2],
            built
                .levels
                .iter()
                .map(|(_, gate)| *gate)
                .zip(0..)
                .collect(),
        );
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
        Ok(Peaks {
            sides: [side(0)?, side(1)?],
            numeric,
            layout,
            is_kept,
            levels,
        })
    }

    /// The extremes, unless no input is kept.
    pub fn extremes(mut self, ratio: Option<&Ratio>) -> Run<Option<Extremes>> {
        if self.is_kept == FALSE {
            return Ok(None);
        }
        let excess = self.mean_over_results(&Probability::excess_over)?;
        let shortfalls = self.numeric.combine(self.sides, &shortfall)?;
        Ok(Some(Extremes {
            distance: self.peak_of_sum(excess)?,
            shortfall: self.peak(shortfalls)?,
            delta: ratio.map(|ratio| self.delta(ratio)).transpose()?,
            has_idealised: self.layout.has_idealised,
        }))
    }

    fn delta(&mut self, ratio: &Ratio) -> Run<Peak> {
        let ways = [
            self.mean_over_results(&|left, right| ratio.excess(left, right))?,
            self.mean_over_results(&|left, right| ratio.excess(right, left))?,
        ];
        let worse = self
            .numeric
            .combine(ways, &|one, other| one.max(other).clone())?;
        self.peak_of_sum(worse)
    }

    /// Up to `count` results, from that with the widest gap. The diagrams must have no inputs.
    pub fn widest_gaps(mut self, count: usize, ratio: Option<&Ratio>) -> Run<Vec<Outcome>> {
        let (mut gaps, mut found) = (
            self.numeric
                .combine(self.sides, &|left, right| gap(left, right, ratio))?,
            Vec::new(),
        );
        while gaps != FALSE && found.len() < count {
            let (_, widest) = self.greatest(gaps)?;
            let (result, is_result) = self.first_of(widest, &self.layout.results.clone())?;
            let mut chance = |side: usize| {
                let alone = self
                    .numeric
                    .combine([self.sides[side], is_result], &|chance, holds| {
                        chance * holds
                    })?;
                Ok(self.greatest(alone)?.0)
            };
            found.push((result, [chance(0)?, chance(1)?]));
            gaps = self
                .numeric
                .combine([gaps, is_result], &|gap, holds| gap * holds.complement())?;
        }
        Ok(found)
    }

    fn mean_over_results(&mut self, term: Operation<'_>) -> Run<Edge> {
        let terms = self.numeric.combine(self.sides, term)?;
        self.numeric
            .mean(terms, |variable| matches!(variable, Variable::Result(_)))
    }

    /// The peak of a sum over all results, which is their number times the `mean`.
    fn peak_of_sum(&mut self, mean: Edge) -> Run<Peak> {
        let Peak { value, witness } = self.peak(mean)?;
        let results = BigUint::ONE << self.layout.results.iter().map(Vec::len).sum::<usize>();
        Ok(Peak {
            value: Probability::new(value.numerator() * results, value.denominator().clone()),
            witness,
        })
    }

    fn peak(&mut self, values: Edge) -> Run<Peak> {
        let (value, places) = self.greatest(values)?;
        // The search takes a step for each pair of digits, which inputs of many thousands of digits would feel.
        let witness = if places == TRUE {
            vec![Nat::ZERO; self.layout.inputs.len()]
        } else {
            self.first_of(places, &self.layout.inputs.clone())?.0
        };
        Ok(Peak { value, witness })
    }

    /// The greatest of the `values`, which are 0 on an input that is not kept, and the kept places that have it.
    fn greatest(&mut self, values: Edge) -> Run<(Probability, Edge)> {
        let most = self
            .numeric
            .range(values)
            .into_iter()
            .max()
            .expect("there is a leaf");
        let is_there = |value: &Probability, is_kept: &Probability| {
            if *value == most {
                is_kept.clone()
            } else {
                Probability::ZERO
            }
        };
        let places = self.numeric.combine([values, self.is_kept], &is_there)?;
        Ok((most, places))
    }

    /// The lexicographically first `numbers` with which `holds` can be true, and `holds` for those alone. Each digit, from
    /// the most significant, is 0 if it can be.
    fn first_of(&mut self, mut holds: Edge, numbers: &[Digits]) -> Run<(Vec<Nat>, Edge)> {
        let Numeric {
            built: Built { diagram, .. },
            meter,
            ..
        } = &mut self.numeric;
        let mut next_digit = |high: Nat, digit: &Edge| {
            let Some(&level) = self.levels.get(&digit.node()) else {
                return Ok(nat::append(high, 0, 1));
            };
            let variable = diagram.variable(level, meter)?;
            let with_zero = diagram.select([variable, FALSE, holds], meter)?;
            holds = if with_zero == FALSE { holds } else { with_zero };
            Ok(nat::append(high, (with_zero == FALSE).into(), 1))
        };
        let first = numbers
            .iter()
            .map(|number| number.iter().rev().try_fold(Nat::ZERO, &mut next_digit))
            .collect::<Run<_>>()?;
        Ok((first, holds))
    }
}
