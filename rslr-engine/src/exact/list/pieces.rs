//! Takes a progression through a stretch of code, in as few pieces as that allows.
//!
//! The stretch runs on the first state, while `slopes` follows each number that moves. At the end the progression has
//! become as short as it must be for all its states to have taken the same way. That is one *piece*, and the rest
//! starts again. So a draw that is compared with 200 weights is 200 pieces, however wide it is.
//!
//! A rest need not go back to the start of the stretch, but only to the last *checkpoint*. Where the pieces are too
//! short to repay all this, the states are handed back to be run one by one.

use std::mem;
use std::rc::Rc;

use super::extent::{Extent, Prefix};
use super::follower::{Follower, Slopes};
use super::stretch::Stretch;
use crate::exact::states::{Int, Progression, encode};
use crate::interpret::{Cell, Frame, Interpreter, Register, Routine, View};
use crate::metering::ledger::Charge;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run};

/// Up to this many states are sooner run one by one.
pub(super) const FEW: u64 = 8;
/// The work of a piece, besides that of its instructions.
pub(super) const PIECE: usize = 60;

/// Where states can start from.
struct Checkpoint {
    /// The index of the next instruction.
    next: usize,
    /// The registers that it sets, or `None` at the start of the stretch.
    registers: Option<Vec<Register>>,
    /// The progression of what is carried, and then of those registers.
    row: Vec<Cell>,
    digits: Vec<(u64, u64)>,
    _charge: Option<Charge>,
}

/// `length` of a checkpoint's states: that at `offset`, and then every `stride`th.
#[derive(Clone)]
struct Part {
    from: Rc<Checkpoint>,
    offset: Int,
    stride: i64,
    length: Int,
}

/// A part that is yet to be run, as `period` interleaved ones of which `done` are.
struct Pending {
    part: Part,
    period: i64,
    done: i64,
}

#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// This progression of what was carried and of the stretch's outputs. None of its numbers need move.
    Done,
    /// This progression of inputs, which has not been run.
    Scattered,
}

#[derive(Default)]
pub(super) struct Cutter {
    pending: Vec<Pending>,
    /// The states that have been scattered or in short pieces since the last long one.
    fruitless: u64,
    has_just_scattered: bool,
    slopes: Slopes<1>,
    /// Room for the slopes of a piece.
    row_slopes: Vec<i64>,
}

impl Part {
    /// The states after the first `count`, if there are any.
    fn after(&self, count: &Int) -> Option<Pending> {
        let rest = || Part {
            offset: &self.offset + &(count * &self.stride.into()),
            length: &self.length - count,
            ..self.clone()
        };
        (*count < self.length).then(|| rest().interleaved(1))
    }

    fn interleaved(self, period: i64) -> Pending {
        Pending {
            part: self,
            period,
            done: 0,
        }
    }

    /// The slopes, which the one who made the stride has seen to fit.
    fn slopes(&self) -> impl Iterator<Item = i64> + Clone {
        Progression::decode(&self.from.row)
            .slopes()
            .map(|slope| slope * self.stride)
    }

    fn can_stride(&self, period: i64) -> bool {
        let mut factors = self.slopes().chain([self.stride]);
        factors.all(|factor| {
            factor
                .checked_abs()
                .and_then(|factor| factor.checked_mul(period))
                .is_some()
        })
    }
}

impl Cutter {
    /// Starts on the progression in `row`, of what is carried and of the stretch's inputs.
    pub fn start(&mut self, stretch: &Stretch<'_>, row: Vec<Cell>) {
        let length = Progression::decode(&row).length();
        let from = Rc::new(Checkpoint {
            next: stretch.instructions.start,
            registers: None,
            row,
            digits: Vec::new(),
            _charge: None,
        });
        let whole = Part {
            from,
            offset: Int::ZERO,
            stride: 1,
            length,
        };
        self.pending.push(whole.interleaved(1));
        (self.fruitless, self.has_just_scattered) = (0, false);
    }

    fn pop(&mut self) -> Option<Part> {
        let Pending { part, period, done } = self.pending.pop()?;
        if period == 1 {
            return Some(part);
        }
        let class = Part {
            from: part.from.clone(),
            offset: &part.offset + &(&Int::from(done) * &part.stride.into()),
            stride: part.stride * period,
            length: (&part.length - &done.into()).div_ceil(&period.into()),
        };
        let done = done + 1;
        self.pending
            .extend((done < period).then_some(Pending { part, period, done }));
        Some(class)
    }

    /// Puts the next piece into `row`, unless there is none left.
    pub fn next(
        &mut self,
        stretch: &Stretch<'_>,
        interpreter: &mut Interpreter<'_, '_, '_>,
        frame: &mut Frame,
        row: &mut Vec<Cell>,
    ) -> Run<Option<Piece>> {
        while let Some(part) = self.pop() {
            let ledger = &interpreter.meter.ledger;
            row.clear();
            row.extend(Progression::decode(&part.from.row).state(&part.offset, ledger));
            if let Some(count) = self.scattered(&part) {
                encode(row, part.slopes(), Cell::Word(count));
                self.pending.extend(part.after(&count.into()));
                return Ok(Some(Piece::Scattered));
            }
            interpreter
                .meter
                .spend(PIECE + stretch.work + 5 * row.len())?;
            let followed = self.follow(part, stretch, interpreter, frame, row);
            self.slopes.clear();
            if followed? {
                return Ok(Some(Piece::Done));
            }
        }
        Ok(None)
    }

    /// How many of the first states of `part` to run one by one. That doubles for as long as no long piece is found.
    fn scattered(&mut self, part: &Part) -> Option<u64> {
        let is_losing = !mem::take(&mut self.has_just_scattered) && self.fruitless >= FEW;
        let length = part.length.narrow().unwrap_or(u64::MAX);
        let count = length.min(self.fruitless.max(FEW));
        (part.from.registers.is_none() && (is_losing || count == length)).then(|| {
            (self.fruitless, self.has_just_scattered) = (self.fruitless + count, true);
            count
        })
    }

    /// Runs the first piece of `part`, whose first state is in `row`. Gives `false` if it was split up instead.
    fn follow(
        &mut self,
        mut part: Part,
        stretch: &Stretch<'_>,
        interpreter: &mut Interpreter<'_, '_, '_>,
        frame: &mut Frame,
        row: &mut Vec<Cell>,
    ) -> Run<bool> {
        let from = part.from.clone();
        let registers = from.registers.as_deref().unwrap_or(&stretch.inputs);
        let carried = row.len() - registers.len();
        let mut slopes = mem::take(&mut self.row_slopes);
        slopes.extend(part.slopes().take(carried));
        frame.digits.clone_from(&from.digits);
        frame.view().set_all(registers, row.drain(carried..));
        for (register, slope) in registers.iter().zip(part.slopes().skip(carried)) {
            self.slopes.set(*register, [slope]);
        }
        let mut follower = Follower {
            interpreter,
            extent: Prefix {
                length: part.length.clone(),
                period: None,
            },
        };
        let (mut next, mut since) = (from.next, follower.interpreter.meter.progress.work);
        let instructions = &stretch.routine.instructions[..stretch.instructions.end];
        // To save the frame costs no more than the work that this spares the rest.
        let price = 8 * (stretch.routine.registers().size_hint().0 + frame.digits.len()) as u64;
        while next < instructions.len() && follower.extent.is_moving() {
            let due = since + price + PIECE as u64;
            let range = next..instructions.len();
            next = follower.follow(stretch.routine, range, frame, &mut self.slopes, due)?;
            if next < instructions.len() && follower.extent.is_moving() {
                let length = follower.extent.length.clone();
                self.pending.extend(part.after(&length));
                let meter = &mut *follower.interpreter.meter;
                let kept = (&row[..], &slopes[..], length.cell(&meter.ledger));
                part = Part {
                    from: Rc::new(self.checkpoint(
                        stretch.routine,
                        next,
                        kept,
                        frame.view(),
                        meter,
                    )),
                    offset: Int::ZERO,
                    stride: 1,
                    length,
                };
                meter.progress.note(Method::Checkpoint);
                meter.count(price as usize);
                since = meter.progress.work;
            }
        }
        if let Some(period) = follower.extent.period
            && Int::from(period) < follower.extent.length
            && part.can_stride(period)
        {
            self.pending.extend(part.after(&follower.extent.length));
            part.length = follower.extent.length;
            self.pending.push(part.interleaved(period));
            follower.interpreter.meter.progress.note(Method::Residues);
            return Ok(false);
        }
        let length = if follower.extent.is_moving() {
            follower.extent.length
        } else {
            Int::ONE
        };
        interpreter.run(stretch.routine, next..instructions.len(), frame)?;
        self.pending.extend(part.after(&length));
        self.fruitless = match length.narrow() {
            Some(short @ ..4) => self.fruitless + short,
            _ => 0,
        };
        slopes.extend(
            stretch
                .outputs
                .iter()
                .map(|output| self.slopes.of(*output)[0]),
        );
        row.extend(
            stretch
                .outputs
                .iter()
                .map(|output| frame.view().take(*output)),
        );
        encode(
            row,
            slopes.drain(..),
            length.cell(&interpreter.meter.ledger),
        );
        self.row_slopes = slopes;
        Ok(true)
    }

    fn checkpoint(
        &self,
        routine: &Routine,
        next: usize,
        carried: (&[Cell], &[i64], Cell),
        frame: View<'_>,
        meter: &Meter<'_>,
    ) -> Checkpoint {
        let (cells, slopes, length) = carried;
        let registers: Vec<Register> = routine.registers().collect();
        let mut row = Vec::with_capacity(2 * (cells.len() + registers.len()) + 1);
        row.extend_from_slice(cells);
        row.extend(registers.iter().map(|register| frame.get(*register)));
        let own = registers
            .iter()
            .map(|register| self.slopes.of(*register)[0]);
        encode(&mut row, slopes.iter().copied().chain(own), length);
        Checkpoint {
            _charge: Some(
                meter.charge(200 + size_of_val(&row[..]) + size_of_val(&frame.digits[..])),
            ),
            next,
            registers: Some(registers),
            row,
            digits: frame.digits.clone(),
        }
    }
}
