//! Lays sets of states over one another, and finds the segments on which each has one weight.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::differences::Joiner;
use super::{Crossing, Lines, Progression, Segment, States, sweep};
use crate::exact::weight::{Denominator, Weight};
use crate::metering::ledger::{Charge, Ledger};
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run, words};

pub(in crate::exact) struct Overlay<'s, const N: usize> {
    pub lines: Lines,
    pub denominators: [Denominator; N],
    /// Each point or progression, with the index of its set.
    placed: Vec<(Segment, usize, &'s Weight)>,
    /// The progressions that lie on no line, since their numbers are too long.
    pub unplaced: Vec<(Progression<'s>, &'s Weight)>,
    _charge: Charge,
}

impl<'s, const N: usize> Overlay<'s, N> {
    /// No set has a graded progression. The points lie on lines of these `slopes`, or else each on one of its own.
    pub fn new(sets: [&'s States; N], slopes: Option<&[i64]>, meter: &mut Meter<'_>) -> Run<Self> {
        let (mut lines, mut placed, mut unplaced) = (Lines::new(meter), Vec::new(), Vec::new());
        let (mut denominators, mut charge) = ([Denominator::ONE; N], meter.charge(0));
        for (index, set) in sets.into_iter().enumerate() {
            assert!(!set.has_graded(), "a segment has one weight");
            for (states, weight) in set.iter() {
                let common = slopes.filter(|_| states.is_point());
                let segment = common.and_then(|slopes| lines.place(states, slopes.iter().copied()));
                match segment.or_else(|| lines.place(states, states.slopes())) {
                    Some(segment) => placed.push((segment, index, weight)),
                    None => unplaced.push((states, weight)),
                }
                denominators[index] = denominators[index].join(&weight.denominator, &meter.ledger);
                charge.add(64);
                meter.advance(0, 30, 0)?;
            }
        }
        if sets.iter().any(|set| set.has_progressions()) {
            meter.progress.note(Method::Differences);
        }
        Ok(Overlay {
            lines,
            denominators,
            placed,
            unplaced,
            _charge: charge,
        })
    }

    /// The set of what was placed at this index, and its weight over that set's denominator.
    #[inline]
    fn share(&self, at: usize, ledger: &Ledger) -> (usize, Cow<'s, BigUint>) {
        let (_, set, weight) = self.placed[at];
        if weight.denominator == self.denominators[set] {
            (set, Cow::Borrowed(&weight.numerator))
        } else {
            (
                set,
                Cow::Owned(weight.over(&self.denominators[set], ledger)),
            )
        }
    }

    /// Tells `meet` of segments that are disjoint on each line, with the numerator of each of their states in each set.
    pub fn segments<'w>(
        &self,
        meter: &mut Meter<'w>,
        mut meet: impl FnMut(Segment, &[BigUint; N], &mut Meter<'w>) -> Run<()>,
    ) -> Run<()> {
        let lengths = self
            .denominators
            .iter()
            .map(|each| 8 + 2 * words(each.bits()));
        let work = 16 + lengths.sum::<usize>();
        let mut joiner = Joiner::new([BigUint::ZERO; N]);
        let mut totals = [BigUint::ZERO; N];
        let cross = |crossing, meter: &mut Meter<'w>| match crossing {
            Crossing::Start(at) => {
                let (set, share) = self.share(at, &meter.ledger);
                totals[set] += &*share;
                meter.spend(20 + 2 * words(share.bits()))
            }
            Crossing::End(at) => {
                let (set, share) = self.share(at, &meter.ledger);
                totals[set] -= &*share;
                Ok(())
            }
            Crossing::Covered(next) => {
                joiner.take(next, &totals, |segment, totals| {
                    meet(segment, totals, meter)
                })?;
                meter.advance(0, work, 0)
            }
        };
        sweep(self.placed.len(), |at| self.placed[at].0, meter, cross)?;
        joiner.finish(|segment, totals| meet(segment, totals, meter))
    }
}
