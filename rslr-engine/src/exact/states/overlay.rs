//! Lays sets of states over one another, and finds the segments on which each has one weight.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::{Crossing, Lines, Progression, Segment, States, sweep};
use crate::exact::weight::{Denominator, Weight};
use crate::metering::ledger::Charge;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run, words};

pub(in crate::exact) struct Overlay<'s, const N: usize> {
    pub lines: Lines,
    /// Segments that are disjoint on each line, with the weight of each of their states in each set.
    pub segments: Vec<(Segment, [BigUint; N])>,
    pub denominators: [Denominator; N],
    /// The progressions that lie on no line, since their numbers are too long.
    pub unplaced: Vec<(Progression<'s>, &'s Weight)>,
    _charge: Charge,
}

/// No set has a graded progression. The points lie on lines of these `slopes`, or else each on one of its own.
pub(in crate::exact) fn overlay<'s, const N: usize>(
    sets: [&'s States; N],
    slopes: Option<&[i64]>,
    meter: &mut Meter<'_>,
) -> Run<Overlay<'s, N>> {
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
    let ledger = meter.ledger.clone();
    let share = |at: usize| {
        let (_, index, weight): (Segment, usize, &Weight) = placed[at];
        let is_over = weight.denominator == denominators[index];
        let widened = || Cow::Owned(weight.over(&denominators[index], &ledger));
        (
            index,
            if is_over {
                Cow::Borrowed(&weight.numerator)
            } else {
                widened()
            },
        )
    };
    let bytes = 64
        + denominators
            .iter()
            .map(|each| 32 + 8 * words(each.bits()))
            .sum::<usize>();
    let mut segments: Vec<(Segment, [BigUint; N])> = Vec::new();
    let mut totals = [BigUint::ZERO; N];
    let meet = |crossing, meter: &mut Meter<'_>| match crossing {
        Crossing::Start(at) => {
            let (set, share) = share(at);
            totals[set] += &*share;
            meter.spend(20 + 2 * words(share.bits()))
        }
        Crossing::End(at) => {
            let (set, share) = share(at);
            totals[set] -= &*share;
            Ok(())
        }
        Crossing::Covered(segment) => {
            match segments.last_mut() {
                Some((before, equal)) if before.meets(segment) && *equal == totals => {
                    before.last = segment.last;
                }
                _ => {
                    segments.push((segment, totals.clone()));
                    charge.add(bytes);
                }
            }
            meter.advance(0, bytes / 4, 0)
        }
    };
    sweep(placed.len(), |at| placed[at].0, meter, meet)?;
    if sets.iter().any(|set| set.has_progressions()) {
        meter.progress.note(Method::Differences);
    }
    Ok(Overlay {
        lines,
        segments,
        denominators,
        unplaced,
        _charge: charge,
    })
}
