//! A loop over a weighted set of states.
//!
//! While states recur, the loop is a [`Chain`]. While the set is a few long progressions, or is doubling, or has only new
//! states, nothing recurs, and each round runs the body on the whole set.

use rslr_core::ir::Loop;
use rslr_runtime::{Nat, nat, word};

use super::Lister;
use super::burden::{Burden, SMALL};
use super::chain::Chain;
use super::plan::Toss;
use crate::exact::states::States;
use crate::interpret::Frame;
use crate::metering::meter::{Run, Stop};

/// After this many rounds in a row in which every state was new, as with a counter among them, a chain is given up.
const NOVEL_ROUNDS: usize = 3;

/// Room is left for so many moves from each state that is explored.
const MOVES_PER_STATE: usize = 256;

/// A round on one row of the whole set costs about as much as on so many states of a chain, or on so much of densities.
const STATES_PER_ROW: usize = 64;
const BULK_PER_ROW: usize = 4;

/// Whether the `moves` of so many `sources` are better made on the whole set, of which so many states are `known`.
///
/// If the body combines wide draws, a state has a move to each of their sums, where the set takes one pass for each draw.
/// And a few states that each move to a long progression become compact.
fn are_wide(moves: &States, sources: usize, known: usize) -> bool {
    let each = moves.covered() / sources / STATES_PER_ROW;
    each > if moves.has_graded() {
        0
    } else {
        known.saturating_mul(moves.len() / sources)
    }
}

fn is_doubling(before: usize, after: usize) -> bool {
    after > SMALL && 2 * after > 3 * before
}

impl<'p> Lister<'p, '_, '_> {
    pub(super) async fn repeat(
        &mut self,
        toss: &Toss<'p>,
        repeat: Loop<'p>,
        subject: &Nat,
        mut states: States,
        frame: &mut Frame,
    ) -> Run<States> {
        let (plan, piece) = (&toss.blocks[0], toss.routine.register(repeat.piece));
        let digits = nat::words(subject).flat_map(|(word, length)| word::pieces(word, length, 1));
        // If the body ignores its digit, every round counts as a 0, so that each state's moves are found only once.
        let digits = digits.map(|(digit, _)| if plan.reads_digit { digit } else { 0 });
        let mut digits = digits.peekable();

        // `waiting` rounds run on the whole set before a chain is tried again. That doubles each time that one is given up.
        let (mut before, mut waiting, mut delay) = (0, 0, 1);
        // While the set is compact, this counts the rounds.
        let mut compact = Some(0);
        while let Some(&digit) = digits.peek() {
            frame.view().set_word(piece, digit);
            if let Some(rounds) = compact.or(states.has_progressions().then_some(0)) {
                if let Some(burden) = self.compact(&mut states, rounds)? {
                    states = self.block(plan, states, 0, frame).await?;
                    self.bear(burden).await?;
                    digits.next();
                    compact = Some(rounds + 1);
                    continue;
                } else if compact.take().is_some() {
                    before = states.len();
                }
            }
            let listed = self.list_all(&mut states).await;
            listed
                .inspect_err(|_| self.count(toss.statement.span, repeat.current, states.rows()))?;
            if waiting > 0 || is_doubling(before, states.len()) {
                (before, waiting) = (states.len(), waiting.max(1) - 1);
                states = self.block(plan, states, 0, frame).await?;
                digits.next();
                continue;
            }
            let mut chain = Chain::new(states.points, &mut self.turns.meter)?;
            while let Some(&digit) = digits.peek() {
                before = chain.live();
                frame.view().set_word(piece, digit);
                let round = self.round(&mut chain, toss, digit as usize, frame).await;
                let count =
                    |_: &Stop| self.count(toss.statement.span, repeat.current, chain.rows());
                let is_made = round.inspect_err(count)?;
                digits.next_if(|_| is_made);
                if !is_made || chain.novel_rounds > NOVEL_ROUNDS {
                    (waiting, delay) = (delay, 2 * delay);
                    break;
                }
                // Starting again also forgets the states that are no longer live.
                if is_doubling(before, chain.live()) || chain.known() > 4 * (chain.live() + SMALL) {
                    break;
                }
            }
            states = chain.into_table(&self.turns.meter).into();
        }
        if compact.is_some() {
            states.gather(&mut self.turns.meter)?;
        }
        Ok(states)
    }

    /// What the `states` weigh, if after so many `rounds` they are still *compact*: one progression, or a few long ones.
    fn compact(&mut self, states: &mut States, rounds: usize) -> Run<Option<Burden>> {
        let (rows, meter) = (states.len(), &mut self.turns.meter);
        if let Some(length) = states.gather(meter)? {
            let burden = Burden::Whole(length.saturated(), length.bits());
            return Ok((length.saturated() >= rounds / 2).then_some(burden));
        }
        let are_long = |states: &States| {
            states.covered() / STATES_PER_ROW >= rows + states.bulk() / BULK_PER_ROW
        };
        // `gather` has merged any that are graded. The others are spared that if they cover too little already.
        if !states.has_graded() && are_long(states) {
            states.merge_progressions(meter)?;
        }
        Ok(are_long(states).then(|| Burden::Rows(rows + states.bulk() / BULK_PER_ROW)))
    }

    /// Turns the progressions into points. If those look many, the other engines have their turns first.
    pub(super) async fn list_all(&mut self, states: &mut States) -> Run<()> {
        states.merge_progressions(&mut self.turns.meter)?;
        let covered = states.covered();
        if covered > self.turns.meter.limits().states {
            self.bear(Burden::Hopeless).await?;
        } else if states.has_graded() {
            self.bear(Burden::Spread(covered)).await?;
        }
        states.list_merged(&mut self.turns.meter)
    }

    /// Makes a round of the `chain`, unless its moves [`are_wide`]. Says whether it has.
    #[inline(always)]
    async fn round(
        &mut self,
        chain: &mut Chain,
        toss: &Toss<'p>,
        digit: usize,
        frame: &mut Frame,
    ) -> Run<bool> {
        // A source and a target make one row, so all moves at once could be far more than the states are. A small
        // batch also stays in the cache.
        let batch = (self.turns.meter.limits().states / MOVES_PER_STATE).clamp(1, SMALL);
        for sources in chain.unexplored(digit).chunks(batch) {
            let rows = chain.sources(sources, &self.turns.meter).into();
            self.is_exploring = true;
            let mut moves = self.block(&toss.blocks[0], rows, 1, frame).await?;
            self.is_exploring = false;
            if are_wide(&moves, sources.len(), chain.known()) {
                return Ok(false);
            }
            moves.list_graded(self.turns).await?;
            chain.learn(digit, moves, &mut self.turns.meter)?;
        }
        chain.advance(digit, &mut self.turns.meter)?;
        if self.is_due(chain.burden()) {
            self.turns.pause().await?;
        }
        Ok(true)
    }
}
