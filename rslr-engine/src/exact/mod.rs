//! Exact answers: a distribution, or a comparison on all inputs.
//!
//! Two engines can find either answer: a `list` of states, and the decision diagram of `symbolic`. Both pause and
//! resume through one interface, and `race` schedules them.

mod compare;
mod coroutine;
mod extremes;
mod list;
mod race;
mod symbolic;
mod table;
mod weight;

use num_bigint::BigUint;
use rslr_core::ir::FunctionId;
use rslr_runtime::Nat;
use rslr_runtime::coins::TRIES;

pub(crate) use self::compare::{compare, contrast};
pub(crate) use self::extremes::{Claim, Extremes, Peak};
use self::race::{Shares, race};
use self::symbolic::Counting;
use self::table::{Results, Table};
use crate::interpret::{Cell, Runnable};
use crate::metering::meter::{Meter, Run};
use crate::{Distribution, Probability};

/// The diagram gets a small share of the list's work, and more for each state, since states are what defeats a list.
const SHARES: Shares = Shares {
    work: 64,
    per_state: 1000,
};

pub(crate) struct Outcomes<T> {
    pub distribution: Distribution<T>,
    /// Whether some draw was taken as exactly uniform, though coins can only approximate it.
    pub has_idealised: bool,
}

/// The distribution of the function `entry`. `build` makes a result of its numbers.
pub(crate) fn distribution<T: Ord>(
    runnable: &Runnable,
    entry: FunctionId,
    arguments: &[Nat],
    meter: &mut Meter<'_>,
    build: impl Fn(&mut dyn FnMut() -> Nat) -> T,
) -> Run<Outcomes<T>> {
    let (list, diagram) = (
        || list::solver(runnable, entry, arguments),
        || Counting::new(runnable, entry, arguments),
    );
    let Results {
        table: Table { rows, weights },
        draws,
    } = race(list, diagram, SHARES, meter)?;
    let comparisons = weights.len().ilog2() as usize;
    let outcomes = weights.into_iter().enumerate().map(|(number, weight)| {
        meter.spend(200 + comparisons * Cell::reading_work(rows.get(number)))?;
        let mut cells = rows.get(number).iter();
        let value = build(&mut || {
            cells
                .next()
                .expect("there is a cell for each number of the result")
                .clone()
                .into_nat()
        });
        Ok((value, weight.into_probability(&draws, meter)?))
    });
    Ok(Outcomes {
        distribution: Distribution::merged(outcomes.collect::<Run<_>>()?),
        has_idealised: draws.are_idealised(),
    })
}

/// How far sampling can be from a distribution in which draws are exactly uniform, given the program's bound on
/// `coins`.
///
/// A draw that can miss has a range of two digits or more, so it adds at least `2·TRIES` to the bound on coins. So
/// there are at most `coins / (2·TRIES)` such draws. Each of them misses on all its tries with a probability below
/// `2^−TRIES`.
pub(crate) fn sampling_distance(coins: BigUint) -> Probability {
    Probability::dyadic((coins / (2 * TRIES)).min(BigUint::ONE << TRIES), TRIES)
}
