//! What the list holds, as a number of states. Its rivals earn their turns by the greatest such number, since states are
//! what defeats a list. All of the list's pauses go through here.

use super::Lister;
use crate::metering::meter::Run;

/// Below this many states, the list is never in trouble.
pub(super) const SMALL: usize = 1024;
/// So many states that are reached by segments, or so many moves of a chain, cost about as much as one state on its own.
const STATES_PER_SPREAD: usize = 16;
/// The states that a diagram's work on one digit of a draw is worth.
const STATES_PER_DIGIT: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Burden {
    /// States that were each made on their own.
    Points(usize),
    /// Rows, of which each may be a whole progression.
    Rows(usize),
    /// States that progressions have been turned into, even if they merge again.
    Listed(usize),
    /// States that a table of differences reaches.
    Spread(usize),
    /// One progression of this length, which has so many digits. The diagram is as good at a long draw, and may be better
    /// at what follows.
    Whole(usize, u64),
    /// More states are in sight than the limit allows.
    Hopeless,
}

impl Lister<'_, '_, '_> {
    /// Notes the `burden`, and says whether it is time to pause.
    #[inline(always)]
    pub(super) fn is_due(&mut self, burden: Burden) -> bool {
        let limit = || self.turns.meter.limits().states;
        let states = match burden {
            Burden::Points(moves) | Burden::Rows(moves) if self.is_exploring => {
                moves / STATES_PER_SPREAD
            }
            Burden::Points(states) => states,
            Burden::Rows(rows) => 2 * rows,
            Burden::Listed(states) => states.saturating_add(states.min(SMALL)).min(limit()),
            Burden::Spread(states) => states / STATES_PER_SPREAD,
            Burden::Whole(length, digits) => length.min(SMALL + STATES_PER_DIGIT * digits as usize),
            Burden::Hopeless => limit(),
        };
        self.turns.is_due(states)
    }

    /// Notes the `burden`, and pauses if it is time to. The innermost loops spell this out, to save a future.
    pub(super) async fn bear(&mut self, burden: Burden) -> Run<()> {
        if self.is_due(burden) {
            self.turns.pause().await?;
        }
        Ok(())
    }
}
