//! Adds up progressions that overlap, by a table of differences.
//!
//! Progressions with the same slopes and a state in common lie on one *line*, and each is a *segment* of that. Its
//! weight joins a running total where it starts, and leaves where it ends. So `n` progressions of `n` states take `n`
//! additions, and not `n²`.

use super::{Int, Progression, encode};
use crate::exact::table::Rows;
use crate::interpret::Cell;
use crate::metering::ledger::Ledger;
use crate::metering::meter::{Meter, Run};

/// The states of a line from one position to another.
#[derive(Clone, Copy, Debug)]
pub(in crate::exact) struct Segment {
    pub line: usize,
    pub first: u64,
    pub last: u64,
}

/// Joins the segments that a sweep covers, where one goes on from the last with the same total.
pub(super) struct Joiner<T> {
    /// A segment waits until it is known that the next does not go on from it.
    waiting: Option<Segment>,
    total: T,
}

impl<T: Clone + PartialEq> Joiner<T> {
    pub fn new(zero: T) -> Self {
        Joiner {
            waiting: None,
            total: zero,
        }
    }

    /// Takes the `next` segment with its `total`, and tells `meet` of the one before it if that is complete.
    #[inline]
    pub fn take(
        &mut self,
        next: Segment,
        total: &T,
        meet: impl FnOnce(Segment, &T) -> Run<()>,
    ) -> Run<()> {
        match &mut self.waiting {
            Some(before)
                if before.line == next.line
                    && before.last + 1 == next.first
                    && self.total == *total =>
            {
                before.last = next.last;
            }
            waiting => {
                if let Some(before) = waiting.replace(next) {
                    meet(before, &self.total)?;
                }
                self.total.clone_from(total);
            }
        }
        Ok(())
    }

    /// Tells `meet` of the last segment.
    pub fn finish(self, meet: impl FnOnce(Segment, &T) -> Run<()>) -> Run<()> {
        self.waiting.map_or(Ok(()), |last| meet(last, &self.total))
    }
}

/// Lines, each as its state at position 0 and its slopes. That state may be out of range, and then it wraps.
pub(in crate::exact) struct Lines {
    rows: Rows,
    row: Vec<Cell>,
    /// That of the last segment, which the next is likely to be on too.
    last: usize,
}

impl Lines {
    pub fn new(meter: &Meter<'_>) -> Lines {
        Lines {
            rows: Rows::new(meter),
            row: Vec::new(),
            last: 0,
        }
    }

    /// The segment of the `states`, on a line with these `slopes`, unless a number that moves may be no word. The
    /// first slope that is not 0 is above 0.
    pub fn place(
        &mut self,
        states: Progression<'_>,
        slopes: impl Iterator<Item = i64> + Clone,
    ) -> Option<Segment> {
        let steps = states.length().narrow::<u64>()? - 1;
        let mut position = None;
        self.row.clear();
        for (cell, slope) in states.first.iter().zip(slopes.clone()) {
            self.row.push(match (cell, slope) {
                (_, 0) => cell.clone(),
                (Cell::Word(word), _) => {
                    u64::try_from(i128::from(*word) + i128::from(slope) * i128::from(steps))
                        .ok()?;
                    let position = *position.get_or_insert(word / slope.unsigned_abs());
                    Cell::Word(word.wrapping_sub(position.wrapping_mul(slope.cast_unsigned())))
                }
                _ => return None,
            });
        }
        self.row
            .extend(slopes.map(|slope| Cell::Word(slope.cast_unsigned())));
        let first = position.unwrap_or(0);
        self.last = self.rows.number_near(&mut self.row, self.last);
        Some(Segment {
            line: self.last,
            first,
            last: first + steps,
        })
    }

    pub fn slopes(&self, line: usize) -> impl Iterator<Item = i64> + Clone {
        let row = self.rows.get(line);
        row[row.len() / 2..].iter().map(|slope| match slope {
            Cell::Word(slope) => slope.cast_signed(),
            _ => unreachable!("a slope is a word"),
        })
    }

    /// The row of the progression that a `segment` is.
    pub fn row(&self, segment: Segment, ledger: &Ledger) -> Vec<Cell> {
        let mut row = self.state(segment.line, segment.first).collect();
        let length = &(segment.last - segment.first).into() + &Int::ONE;
        encode(&mut row, self.slopes(segment.line), length.cell(ledger));
        row
    }

    #[inline]
    pub fn state(&self, line: usize, position: u64) -> impl Iterator<Item = Cell> {
        let cells = self.rows.get(line).iter().zip(self.slopes(line));
        cells.map(move |(cell, slope)| match cell {
            Cell::Word(word) => {
                Cell::Word(word.wrapping_add(position.wrapping_mul(slope.cast_unsigned())))
            }
            _ => cell.clone(),
        })
    }
}

/// What a sweep along the lines meets.
#[derive(Clone, Copy)]
pub(in crate::exact) enum Crossing {
    /// The start of the segment at this index.
    Start(usize),
    /// The end of the segment at this index.
    End(usize),
    /// States that are in just those segments that have started and not ended, of which there is at least one.
    Covered(Segment),
}

/// Goes along the `count` segments that `segment` gives, and tells `meet` of each crossing.
#[inline]
pub(in crate::exact) fn sweep<'w>(
    count: usize,
    segment: impl Fn(usize) -> Segment,
    meter: &mut Meter<'w>,
    mut meet: impl FnMut(Crossing, &mut Meter<'w>) -> Run<()>,
) -> Run<()> {
    let _charge = meter.charge(count.saturating_mul(16));
    meter.advance(0, 100 + count.saturating_mul(30), 0)?;
    // A segment ends before the position after its last, which may be 2^64.
    let place = |index: u32, position: fn(Segment) -> u128| {
        let segment = segment(index as usize);
        (segment.line as u128) << 65 | position(segment)
    };
    let sorted = |position: fn(Segment) -> u128| {
        let mut order: Vec<u32> = (0..count as u32).collect();
        order.sort_by_key(|index| place(*index, position));
        let events = order.into_iter();
        events
            .map(move |index| (place(index, position), index as usize))
            .peekable()
    };
    let mut starts = sorted(|segment| segment.first.into());
    let mut ends = sorted(|segment| u128::from(segment.last) + 1);
    let (mut open, mut from) = (0_usize, 0);
    while let Some(&(end, _)) = ends.peek() {
        let place = starts.peek().map_or(end, |(start, _)| end.min(*start));
        if open > 0 {
            let covered = Segment {
                line: (from >> 65) as usize,
                first: from as u64,
                last: (place - 1) as u64,
            };
            meet(Crossing::Covered(covered), meter)?;
        }
        // What ends goes first, so that a running total is never more than one state's.
        while let Some((_, index)) = ends.next_if(|(end, _)| *end == place) {
            meet(Crossing::End(index), meter)?;
            open -= 1;
        }
        while let Some((_, index)) = starts.next_if(|(start, _)| *start == place) {
            meet(Crossing::Start(index), meter)?;
            open += 1;
        }
        from = place;
    }
    Ok(())
}
