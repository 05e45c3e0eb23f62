//! A draw that has no digits yet. A comparison with a known number cuts its range in two, by one variable that has the
//! right bias, so `uniform n == 0` is one node whatever `n` is.

use num_bigint::BigUint;
use rslr_core::ir::{Arithmetic, Op, Word};

use super::arithmetic::Digits;
use super::circuit::Gates;
use super::edge::{Edge, TRUE};
use super::value::{Draw, Value};
use crate::interpret::Cell;
use crate::metering::limits::Method;
use crate::metering::meter::Run;

/// The most ends of parts that a draw's range is cut at. Digits are cheaper than many parts.
const MOST_CUTS: usize = 8;

impl Gates<'_, '_> {
    /// The result of `op`, if that compares a known number with a draw that can still be cut.
    pub fn compare_draw(&mut self, op: &Op, inputs: &[Value]) -> Run<Option<Edge>> {
        use Value::{Draw, Known};
        let is_less = matches!(op, Op::Word(Word::Less) | Op::Arithmetic(Arithmetic::Less));
        let is_equal = matches!(op, Op::Equals | Op::Arithmetic(Arithmetic::Equal));
        // The test is whether the draw is at least one number, and below another if there is one.
        let (draw, least, end) = match (op, inputs) {
            (_, [Draw(draw), Known(end)]) if is_less => (draw, BigUint::ZERO, Some(natural(end))),
            (_, [Known(below), Draw(draw)]) if is_less => (draw, natural(below) + 1_u8, None),
            (_, [Draw(draw), Known(key)] | [Known(key), Draw(draw)]) if is_equal => {
                (draw, natural(key), Some(natural(key) + 1_u8))
            }
            (Op::Exceeds(length), [Draw(draw)]) => (draw, BigUint::ONE << length, None),
            _ => return Ok(None),
        };
        if draw.digits.borrow().is_some() || draw.cuts.borrow().len() + 2 > MOST_CUTS {
            return Ok(None);
        }
        let is_too_low = self.cut(draw, least)?;
        let is_below = end.map_or(Ok(TRUE), |end| self.cut(draw, end))?;
        Ok(Some(self.and(!is_too_low, is_below)))
    }

    /// Whether the draw is below `at`.
    fn cut(&mut self, draw: &Draw, at: BigUint) -> Run<Edge> {
        let mut cuts = draw.cuts.borrow_mut();
        let index = cuts.partition_point(|(known, _)| *known < at);
        let Some((end, is_below_end)) = cuts.get(index) else {
            return Ok(TRUE);
        };
        if *end == at {
            return Ok(*is_below_end);
        }
        self.meter.progress.note(Method::Threshold);
        let (start, is_below_start) = &cuts[index - 1];
        let is_in_first = self.biased(&at - start, end - start, false)?;
        let is_below = self.select(is_in_first, *is_below_end, *is_below_start);
        cuts.insert(index, (at, is_below));
        Ok(is_below)
    }

    /// Each part of the range gets coins of its own.
    pub fn digits_of_draw(&mut self, draw: &Draw) -> Run<Digits> {
        if let Some(digits) = &*draw.digits.borrow() {
            self.meter.spend(20 + digits.len() / 4)?;
            return Ok(digits.clone());
        }
        let mut all: Option<Digits> = None;
        for part in draw.cuts.borrow().windows(2).rev() {
            let ((start, _), (end, is_below)) = (&part[0], &part[1]);
            let (mut own, first) = (
                self.below_known(end - start)?,
                self.digits_of_number(start)?,
            );
            if !first.is_empty() {
                own = self.add(&own, &first);
                own.truncate((end - 1_u8).bits() as usize);
            }
            all = Some(match all {
                Some(above) => self.choose(*is_below, &own, &above),
                None => own,
            });
        }
        Ok(draw
            .digits
            .borrow_mut()
            .insert(all.unwrap_or_default())
            .clone())
    }
}

fn natural(cell: &Cell) -> BigUint {
    cell.clone().into_nat().into()
}
