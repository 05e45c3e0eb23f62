//! Exact answers: a distribution, or a comparison on all inputs.
//!
//! Three engines can find a distribution: a `list` of states, the decision diagram of `symbolic`, and a `network` of
//! parts that the other two solve. All pause and resume through one interface, and `race` schedules them.

mod compare;
mod coroutine;
mod extremes;
mod list;
mod network;
mod race;
mod side_by_side;
mod states;
mod symbolic;
mod table;
mod weight;

use std::cell::OnceCell;

use num_bigint::BigUint;
use rslr_core::ir::FunctionId;
use rslr_runtime::Nat;
use rslr_runtime::coins::TRIES;

pub(crate) use self::compare::{compare, contrast};
use self::coroutine::{Coroutine, Yielder};
pub(crate) use self::extremes::{Claim, Extremes, Peak};
use self::list::Plans;
use self::race::{Entrant, Shares, race};
use self::states::Results;
use self::symbolic::Counting;
use self::table::Table;
use crate::interpret::{Cell, Runnable};
use crate::metering::meter::{Meter, Run};
use crate::{Distribution, Engine, Probability};

/// The diagram gets a small share of the list's work, and more for each state, since states are what defeats a list.
const DIAGRAM: Shares = Shares {
    work: 64,
    per_state: 1000,
    at_first: 0,
};

/// The network gets more than the other two together. Most programs are one part, and then it leaves at once. In a long
/// program it goes first, since the list would take as long only to make its plans.
fn network_shares(runnable: &Runnable) -> Shares {
    const PER_VARIABLE: u64 = 4000;
    const SHORT: usize = 500;
    Shares {
        work: 1,
        per_state: 3000,
        at_first: PER_VARIABLE * runnable.code.kinds.len().saturating_sub(SHORT) as u64,
    }
}

pub(crate) struct Outcomes<T> {
    pub distribution: Distribution<T>,
    /// Whether some draw was taken as exactly uniform, though coins can only approximate it.
    pub has_idealised: bool,
}

/// The engines for one program, with what serves for all its arguments.
struct Engines<'p> {
    runnable: &'p Runnable,
    plans: OnceCell<Plans<'p>>,
    /// Whether its functions may be cut into parts. The parts themselves may not.
    is_whole: bool,
}

impl<'p> Engines<'p> {
    fn new(runnable: &'p Runnable) -> Self {
        Engines {
            runnable,
            plans: OnceCell::new(),
            is_whole: true,
        }
    }

    async fn solve(
        &self,
        entry: FunctionId,
        arguments: &[Nat],
        turns: &mut Yielder<'_>,
    ) -> Run<Results> {
        let runnable = self.runnable;
        let list = Entrant::new(Engine::List, || {
            list::solver(runnable, &self.plans, entry, arguments)
        });
        let network = Entrant::new(Engine::Network, || {
            network::solver(runnable, entry, arguments)
        });
        let diagram = Entrant::new(Engine::Diagram, || {
            Counting::new(runnable, entry, arguments)
        });
        let rivals = &mut [(network, network_shares(runnable)), (diagram, DIAGRAM)];
        race(list, &mut rivals[usize::from(!self.is_whole)..], turns).await
    }
}

/// The distribution of the function `entry`. `build` makes a result of its numbers.
pub(crate) fn distribution<T: Ord>(
    runnable: &Runnable,
    entry: FunctionId,
    arguments: &[Nat],
    meter: &mut Meter<'_>,
    build: impl Fn(&mut dyn FnMut() -> Nat) -> T,
) -> Run<Outcomes<T>> {
    let Results { mut states, draws } = Coroutine::run(meter, async |turns| {
        Engines::new(runnable).solve(entry, arguments, turns).await
    })?;
    if let Err(stop) = states.list(meter) {
        list::count_results(&runnable.code, entry, &states, meter);
        return Err(stop);
    }
    let Table { rows, weights } = states.points;
    let comparisons = weights.len().ilog2() as usize;
    let (mut weights, mut repeated) = (weights.into_iter().peekable(), None);
    let outcomes = (0..rows.len()).map(|number| {
        let weight = weights.next().expect("each row has a weight");
        meter.spend(200 + comparisons * Cell::reading_work(rows.get(number)))?;
        let mut cells = rows.get(number).iter();
        let value = build(&mut || {
            let cell = cells
                .next()
                .expect("there is a cell for each number of the result");
            cell.clone().into_nat()
        });
        // Results in a row often have one weight, which is then reduced once.
        let is_repeated = weights.peek() == Some(&weight);
        let probability: Probability = match repeated.take() {
            Some(probability) => probability,
            None => weight.into_probability(&draws, meter)?,
        };
        repeated = is_repeated.then(|| probability.clone());
        Ok((value, probability))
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
