//! Two programs on all inputs, by a race between one diagram for them all and a list of the inputs.

use rslr_core::ir::FunctionId;
use rslr_runtime::{Nat, word};

use super::extremes::Extremes;
use super::race::{Shares, Solver, Step, Turn, race};
use super::symbolic::Sides;
use super::{Outcomes, distribution};
use crate::Probability;
use crate::interpret::Runnable;
use crate::metering::meter::{Meter, Run, Stop};

/// The two engines get equal work.
const SHARES: Shares = Shares {
    work: 1,
    per_state: 0,
};

/// Compares the first two functions of `runnable` on all inputs. `digits` has the length of each input.
pub(crate) fn compare(runnable: &Runnable, digits: &[u64], meter: &mut Meter<'_>) -> Run<Extremes> {
    race(
        || Listing {
            runnable,
            digits,
            done: 0,
            found: None,
        },
        || Sides::new(runnable, digits),
        SHARES,
        meter,
    )
}

/// Goes through the inputs in lexicographic order. Each input counts as a state.
struct Listing<'a> {
    runnable: &'a Runnable,
    digits: &'a [u64],
    done: u64,
    found: Option<Extremes>,
}

impl<'w> Solver<'w> for Listing<'_> {
    type Answer = Extremes;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Extremes>> {
        meter
            .within(turn.work, |meter| self.remaining_inputs(meter))
            .map(Step::from)
    }

    /// When a turn ends in the middle of an input, the next turn starts that input again.
    fn may_restart(&self) -> bool {
        true
    }
}

impl Listing<'_> {
    fn remaining_inputs(&mut self, meter: &mut Meter<'_>) -> Run<Extremes> {
        let digits = self.digits.iter().try_fold(0_u32, |all, digits| {
            all.checked_add((*digits).try_into().ok()?)
        });
        let inputs = digits.and_then(|digits| 1_u64.checked_shl(digits));
        let inputs = inputs
            .filter(|inputs| *inputs <= meter.limits().states as u64)
            .ok_or(Stop::States)?;
        while self.done < inputs {
            let next = self.on_input(self.input(), meter)?;
            self.found = Some(match self.found.take() {
                None => next,
                Some(earlier) => {
                    let least_share = (&earlier.least_share).min(&next.least_share).clone();
                    let has_idealised = earlier.has_idealised || next.has_idealised;
                    Extremes {
                        least_share,
                        has_idealised,
                        ..if next.distance > earlier.distance {
                            next
                        } else {
                            earlier
                        }
                    }
                }
            });
            self.done += 1;
        }
        Ok(self.found.take().expect("there is an input"))
    }

    fn input(&self) -> Vec<Nat> {
        let mut after: u64 = self.digits.iter().sum();
        let number = |digits: &u64| {
            after -= digits;
            Nat::from(word::low(self.done >> after, *digits))
        };
        self.digits.iter().map(number).collect()
    }

    fn on_input(&self, input: Vec<Nat>, meter: &mut Meter<'_>) -> Run<Extremes> {
        let numbers = self.runnable.code.functions[0].results.len();
        let mut side = |entry| {
            distribution(
                self.runnable,
                FunctionId::new(entry),
                &input,
                meter,
                |next| (0..numbers).map(|_| next()).collect::<Vec<Nat>>(),
            )
        };
        let [left, right]: [Outcomes<Vec<Nat>>; 2] = [side(0)?, side(1)?];
        let has_idealised = left.has_idealised || right.has_idealised;
        let [left, right] = [left.distribution, right.distribution];
        let longest = left
            .iter()
            .chain(&right)
            .map(|(_, probability)| probability.denominator().bits())
            .max()
            .unwrap_or(0);
        meter.spend((left.len() + right.len()).saturating_mul(500 + 20 * longest as usize))?;
        let shares = left
            .iter()
            .map(|(result, probability)| Extremes::share(probability, right.find(result)));
        let least_share = if left.len() == right.len() {
            shares.min()
        } else {
            None
        }
        .unwrap_or(Probability::ZERO);
        Ok(Extremes {
            distance: left.total_variation(&right),
            witness: input,
            least_share,
            has_idealised,
        })
    }
}
