//! Takes all pairs of states from two progressions through a stretch of code at once.
//!
//! The pairs are a rectangle, with a *row* for each state of the first progression. A comparison cuts that along a straight
//! line, so each piece is a trapezoid. With `best` down and `u` across, `if best < u then u else best` has two:
//!
//! ```text
//! best = 0    0 | 1 2 3
//! best = 1    1 1 | 2 3
//! best = 2    2 2 2 | 3
//! ```
//!
//! If the results of a piece lie on one line, they are a few graded progressions: here 1, 2 and 3 are reached in one, two
//! and three ways. If those of some piece do not, or the pieces are many, the attempt is given up.

use std::cmp::Ordering;

use super::extent::Extent;
use super::follower::{Follower, Slopes};
use super::linear::Slope;
use super::pieces::PIECE;
use super::shape::Shape;
use super::stretch::Stretch;
use crate::exact::states::{Int, Polynomial, Progression, States, encode};
use crate::exact::weight::Weight;
use crate::interpret::{Cell, Frame, Interpreter};
use crate::metering::ledger::Ledger;
use crate::metering::meter::{Meter, Run};

/// An attempt cannot pause, and should cost less than to list the rows. So it has a limit on its pieces.
const ROWS_PER_PIECE: usize = 2;
const MOST_PIECES: usize = 256;
/// The most terms of a density, and the most digits of a length. The work on a density grows with the square of each.
const MOST_TERMS: usize = 64;
const MOST_DIGITS: u64 = 256;

struct Trapezoid {
    first: Vec<Cell>,
    /// For each cell, what a step across a row adds, and what a step down to the start of the next row does.
    slopes: Vec<[i64; 2]>,
    shape: Shape,
    /// The index of its first row in the rectangle.
    top: Int,
}

/// The results of a stretch on all pairs.
pub(super) struct Pieces(Vec<(Trapezoid, Course)>);

/// How the results of a trapezoid lie on one line.
enum Course {
    /// All states of a row have one result.
    Down,
    /// Each row is a segment of the line. Its start and its end are these steps from those of the row above: −1, 0 or 1.
    Across { start: i64, end: i64 },
}

impl Trapezoid {
    /// The state that is so many steps across and down.
    fn state(&self, steps: [&Int; 2], ledger: &Ledger) -> Vec<Cell> {
        let moved = |(cell, slopes): (&Cell, &[i64; 2])| match *slopes {
            [0, 0] => cell.clone(),
            [across, down] => {
                let way = &(steps[0] * &across.into()) + &(steps[1] * &down.into());
                (&Int::from(cell) + &way).cell(ledger)
            }
        };
        self.first.iter().zip(&self.slopes).map(moved).collect()
    }

    /// Adds all that a `piece` at the first state leaves to the `pending`. Gives `None` if a slope no longer fits a word.
    fn leave(&self, piece: &Shape, pending: &mut Vec<Trapezoid>, ledger: &Ledger) -> Option<()> {
        let whole = &self.shape;
        if piece.rows < whole.rows {
            pending.push(Trapezoid {
                first: self.state([&Int::ZERO, &piece.rows], ledger),
                slopes: self.slopes.clone(),
                shape: Shape {
                    rows: &whole.rows - &piece.rows,
                    length: whole.length_of(&piece.rows),
                    growth: whole.growth.clone(),
                },
                top: &self.top + &piece.rows,
            });
        }
        // Beside the piece, the first row or the last may be empty.
        let beside = |row: &Int| &whole.length_of(row) - &piece.length_of(row);
        let is_empty = |row: &Int| Int::from(u64::from(beside(row) == Int::ZERO));
        let (skipped, last) = (is_empty(&Int::ZERO), &piece.rows - &Int::ONE);
        let rows = &(&piece.rows - &skipped) - &is_empty(&last);
        if rows > Int::ZERO && beside(&skipped) > Int::ZERO {
            let sheared = |&[across, down]: &[i64; 2]| {
                let down = &Int::from(down) + &(&piece.growth * &across.into());
                Slope([across.into(), down]).narrow()
            };
            pending.push(Trapezoid {
                first: self.state([&piece.length_of(&skipped), &skipped], ledger),
                slopes: self.slopes.iter().map(sheared).collect::<Option<_>>()?,
                shape: Shape {
                    rows,
                    length: beside(&skipped),
                    growth: &whole.growth - &piece.growth,
                },
                top: &self.top + &skipped,
            });
        }
        Some(())
    }

    /// The results of the `stretch` on the states that take the same way as the first, unless no rule keeps any.
    fn first_piece(
        &self,
        stretch: &Stretch<'_>,
        interpreter: &mut Interpreter<'_, '_, '_>,
        frame: &mut Frame,
    ) -> Run<Option<Trapezoid>> {
        interpreter
            .meter
            .advance(1, 5 * PIECE + stretch.work + 30 * self.first.len(), 0)?;
        let carried = self.first.len() - stretch.inputs.len();
        let mut slopes = Slopes::default();
        frame.digits.clear();
        frame
            .view()
            .copy_all(&stretch.inputs, &self.first[carried..]);
        for (register, slope) in stretch.inputs.iter().zip(&self.slopes[carried..]) {
            slopes.set(*register, *slope);
        }
        let mut follower = Follower {
            interpreter,
            extent: self.shape.clone(),
        };
        let (range, end) = (stretch.instructions.clone(), stretch.instructions.end);
        let next = follower.follow(stretch.routine, range, frame, &mut slopes, u64::MAX)?;
        let shape = follower.extent;
        if shape.rows == Int::ZERO {
            frame.digits.clear();
            return Ok(None);
        }
        interpreter.run(stretch.routine, next..end, frame)?;
        let (mut first, mut own) = (
            self.first[..carried].to_vec(),
            self.slopes[..carried].to_vec(),
        );
        own.extend(stretch.outputs.iter().map(|output| slopes.of(*output)));
        first.extend(frame.view().take_all(&stretch.outputs));
        Ok(Some(Trapezoid {
            first,
            slopes: own,
            shape,
            top: self.top.clone(),
        }))
    }

    /// Forgets the slopes in a direction in which there is no step to take, since any is right there.
    fn straighten(&mut self) {
        if self.shape.rows == Int::ONE {
            self.shape.growth = Int::ZERO;
            self.slopes.iter_mut().for_each(|[_, down]| *down = 0);
        }
        if self.shape.length == Int::ONE && self.shape.growth == Int::ZERO {
            self.slopes.iter_mut().for_each(|[across, _]| *across = 0);
        }
    }

    fn course(&self) -> Option<Course> {
        if self.slopes.iter().all(|[across, _]| *across == 0) {
            return Some(Course::Down);
        }
        let fits = |step: &i64| {
            self.slopes
                .iter()
                .all(|[across, down]| across * step == *down)
        };
        let start = (-1..=1).find(fits)?;
        let end = (&self.shape.growth + &start.into()).narrow()?;
        (-1..=1)
            .contains(&end)
            .then_some(Course::Across { start, end })
    }

    /// The row of the progression of `length` states in one `direction`, from that which is `start` steps across.
    fn line(&self, start: &Int, direction: usize, length: &Int, ledger: &Ledger) -> Vec<Cell> {
        let mut row = self.state([start, &Int::ZERO], ledger);
        let slopes = self.slopes.iter().map(|slopes| slopes[direction]);
        encode(&mut row, slopes, length.cell(ledger));
        row
    }
}

impl Pieces {
    /// Runs the `stretch` on each state of `left` beside each of `right`. One of the two gives the rows.
    pub fn find(
        stretch: &Stretch<'_>,
        [left, right]: [Progression<'_>; 2],
        is_left_down: bool,
        interpreter: &mut Interpreter<'_, '_, '_>,
        frame: &mut Frame,
    ) -> Run<Option<Pieces>> {
        let [down, across] = if is_left_down {
            [left, right]
        } else {
            [right, left]
        };
        let shape = Shape {
            rows: down.length(),
            length: across.length(),
            growth: Int::ZERO,
        };
        let terms = down.density.map_or(1, Polynomial::terms);
        if across.density.is_some() || terms >= MOST_TERMS || shape.bits() > MOST_DIGITS {
            return Ok(None);
        }
        let most = (shape.rows.saturated() / ROWS_PER_PIECE).min(MOST_PIECES);
        let turned = |is_down: bool| move |slope| if is_down { [0, slope] } else { [slope, 0] };
        let slopes = left.slopes().map(turned(is_left_down));
        let mut pending = vec![Trapezoid {
            first: [left.first, right.first].concat(),
            slopes: slopes
                .chain(right.slopes().map(turned(!is_left_down)))
                .collect(),
            shape,
            top: Int::ZERO,
        }];
        let (mut pieces, ledger) = (Vec::new(), interpreter.meter.ledger.clone());
        while let Some(part) = pending.pop() {
            let found = part
                .first_piece(stretch, interpreter, frame)?
                .and_then(|mut piece| {
                    part.leave(&piece.shape, &mut pending, &ledger)?;
                    piece.straighten();
                    piece.course().map(|course| (piece, course))
                });
            let Some(found) = found.filter(|_| pieces.len() < most) else {
                return Ok(None);
            };
            pieces.push(found);
        }
        Ok(Some(Pieces(pieces)))
    }

    /// Adds the results to `states`. A pair has this `weight`, times the `density` of its row.
    pub fn add_to(
        self,
        states: &mut States,
        density: Option<&Polynomial>,
        weight: &Weight,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let even = Polynomial::constant(1.into());
        let density = density.unwrap_or(&even);
        for (piece, course) in self.0 {
            let shape = &piece.shape;
            let density = density.window(&piece.top, &shape.rows, meter)?;
            match course {
                Course::Down => {
                    let ways = density.times_linear(&shape.length, &shape.growth, meter)?;
                    let row = piece.line(&Int::ZERO, 1, &shape.rows, &meter.ledger);
                    states.add_graded(row, ways, weight, meter)?;
                }
                Course::Across { start, end } => {
                    let sums = density.sums();
                    for ends in shape.corners(start, end).windows(2) {
                        let (from, length) = (&ends[0], &ends[1] - &ends[0]);
                        let row = piece.line(from, 0, &length, &meter.ledger);
                        let [here, next] = [from, &(from + &Int::ONE)]
                            .map(|place| shape.covering(place, start, end));
                        let mut ways = along(&sums, &here[1], &next[1], meter)?;
                        ways -= &along(&sums, &here[0], &next[0], meter)?;
                        states.add_graded(row, ways, weight, meter)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// `x ↦ sums(here + x·(next − here))`, for places that are at most one apart.
fn along(sums: &Polynomial, here: &Int, next: &Int, meter: &mut Meter<'_>) -> Run<Polynomial> {
    match next.cmp(here) {
        Ordering::Less => sums.mirrored(here, meter),
        Ordering::Equal => sums.at(here, meter).map(Polynomial::constant),
        Ordering::Greater => sums.shifted(here, meter),
    }
}
