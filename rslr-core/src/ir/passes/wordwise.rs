//! Runs up to 64 rounds of a loop at once, where no round depends on what the last one computed.
//!
//! That holds when each part of the state only gains digits or only loses them. Each bit that a round computes
//! becomes a *lane*: a word that holds this bit for every round, with the first round's as the most significant.
//! Logic on bits is then the same logic on lanes.
//!
//! ```text
//! take x                      │  take x
//! y = Loop(1) x 1             │  t1 = Loop(64) x 1
//!   take d≤1 n≤1 pile         │    take t2≤max t3≤64 pile
//!   coin≤1 = Coins 1          │    t4≤max = Low max t3
//!   bit≤1 = Xor d coin        │    t5≤max = Coins t3
//!   more = Append pile bit 1  │    t6≤max = Xor t2 t5
//!   give more                 │    t7 = Append pile t6 t3
//! give y                      │    give t7
//!                             │  give t1
//! ```

use rslr_runtime::word;
use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::rewrite;
use crate::ir::builder::Builder;
use crate::ir::views::{Carried, OpenLoop};
use crate::ir::{Code, Loop, Op, Operand, Statement, Var, Word};

/// The most digits that a round may toss, append or drop. With more, too few rounds fit a word.
const MAX_WIDTH: u64 = word::MAX_STRIDE;

const ZERO: Operand = Operand::Word(0);

/// What a round does to one part of the state.
#[derive(Clone, Copy)]
enum Change {
    Append(Operand, u32),
    Drop(u32),
}

pub(super) fn run(code: &mut Code) -> bool {
    let (mut changed, mut applies) = (false, false);
    for function in &code.functions {
        function
            .body
            .walk(&mut |statement| applies |= statement.as_loop().and_then(changes).is_some());
    }
    if applies {
        rewrite(code, &mut |rewriter, statement| {
            widen(&mut rewriter.builder, statement.as_loop()?).inspect(|_| changed = true)
        });
    }
    changed
}

fn changes(repeat: Loop<'_>) -> Option<Vec<Change>> {
    let is_simple = |statement: &Statement| statement.op.is_pure() || statement.op == Op::Coins;
    if repeat.stride != 1 || !repeat.body.statements.iter().all(is_simple) {
        return None;
    }
    let change = |part: Carried| {
        let maker = repeat.body.maker(part.next)?;
        match (&maker.op, &maker.inputs[..]) {
            _ if maker.inputs[0] != part.current.into() => None,
            (Op::Append, &[_, digits, Operand::Word(count @ 1..=MAX_WIDTH)]) => {
                Some(Change::Append(digits, count as u32))
            }
            (Op::Drop, &[_, Operand::Word(count @ 1..=MAX_WIDTH)]) => {
                Some(Change::Drop(count as u32))
            }
            _ => None,
        }
    };
    repeat.state().map(change).collect()
}

fn widen(builder: &mut Builder<'_>, repeat: Loop<'_>) -> Option<Vec<Operand>> {
    let changes = changes(repeat)?;
    let tosses: Vec<&Statement> = repeat
        .body
        .statements
        .iter()
        .filter(|statement| statement.op == Op::Coins)
        .collect();
    if tosses.len() as u64 > MAX_WIDTH
        || tosses.iter().any(|toss| toss.inputs != [Operand::Word(1)])
    {
        return None;
    }
    let widths = changes
        .iter()
        .map(|(Change::Append(_, width) | Change::Drop(width))| *width);
    // The coins of all rounds must fit one word, and so must the digits that they append to or drop from each part.
    let stride = u64::BITS / widths.fold(tosses.len().max(1) as u32, u32::max);

    let mut wide = builder.open_loop(repeat.subject, stride);
    let mut next = None;
    wide.statements = builder
        .capture(|builder| next = Lanes::new(builder, repeat, &changes, &wide).round(&tosses));
    for (part, next) in repeat.state().zip(next?) {
        wide.state.push(Carried {
            next,
            last: builder.like(part.last),
            ..part
        });
    }
    let outputs = wide.state.iter().map(|part| part.last.into()).collect();
    builder.push(wide);
    Some(outputs)
}

struct Lanes<'a, 'k> {
    builder: &'a mut Builder<'k>,
    repeat: Loop<'a>,
    changes: &'a [Change],
    rounds: Operand,
    /// The lane of a bit that is 1 in every round.
    all: Operand,
    /// The lanes of each word that differs from round to round, from its least significant digit.
    varying: FxHashMap<Var, Vec<Operand>>,
    /// What stands for each word that the body computes from values outside the loop alone.
    steady: FxHashMap<Var, Operand>,
}

impl<'a, 'k> Lanes<'a, 'k> {
    fn new(
        builder: &'a mut Builder<'k>,
        repeat: Loop<'a>,
        changes: &'a [Change],
        wide: &OpenLoop,
    ) -> Self {
        let rounds = wide.length.into();
        let all = builder.emit(Op::Low, &[Operand::Word(u64::MAX), rounds]);
        let varying = FxHashMap::from_iter([(repeat.piece, vec![wide.piece.into()])]);
        Lanes {
            builder,
            repeat,
            changes,
            rounds,
            all,
            varying,
            steady: FxHashMap::default(),
        }
    }

    /// Writes the wide body, and gives the next state.
    fn round(&mut self, tosses: &[&Statement]) -> Option<Vec<Operand>> {
        let width = tosses.len() as u32;
        // One toss makes the coins of all rounds in their usual order, so a seed keeps its result.
        if width > 0 {
            let count = self.times(width);
            let coins = self.builder.emit(Op::Coins, &[count]);
            for (index, toss) in (0..).zip(tosses) {
                let lane = self.unweave(coins, width, index);
                self.varying.insert(toss.outputs[0], vec![lane]);
            }
        }
        // Only the statements that lead to appended digits need lanes. A backward walk finds them.
        let mut needed: FxHashSet<Operand> = self
            .changes
            .iter()
            .filter_map(|change| {
                if let Change::Append(digits, _) = change {
                    Some(*digits)
                } else {
                    None
                }
            })
            .collect();
        let mut statements: Vec<&Statement> = Vec::new();
        for statement in self
            .repeat
            .body
            .statements
            .iter()
            .rev()
            .filter(|statement| statement.op != Op::Coins)
        {
            if needed.contains(&statement.outputs[0].into()) {
                needed.extend(&statement.inputs);
                statements.push(statement);
            }
        }
        statements
            .into_iter()
            .rev()
            .try_for_each(|statement| self.statement(statement))?;
        self.repeat
            .current
            .iter()
            .zip(self.changes)
            .map(|(state, change)| self.next((*state).into(), *change))
            .collect()
    }

    fn statement(
        &mut self,
        Statement {
            op,
            inputs,
            outputs,
            ..
        }: &Statement,
    ) -> Option<()> {
        if let Some(inputs) = inputs
            .iter()
            .map(|input| self.steady(*input))
            .collect::<Option<Vec<Operand>>>()
        {
            self.steady
                .insert(outputs[0], self.builder.emit(op.clone(), &inputs));
            return Some(());
        }
        let width = self.width(outputs[0].into())?;
        let lane = |place: u32| match (op, &inputs[..]) {
            (Op::Digit(place), &[x]) => self.lane(x, *place),
            (Op::Exceeds(length), &[x]) => {
                (*length..self.width(x)?).try_fold(ZERO, |any, place| {
                    let lane = self.lane(x, place)?;
                    Some(self.builder.word(Word::Or, &[any, lane]))
                })
            }
            (Op::Append, &[x, digits, Operand::Word(count)]) => {
                match place.checked_sub(count as u32) {
                    Some(place) => self.lane(x, place),
                    None => self.lane(digits, place),
                }
            }
            (Op::Drop, &[x, Operand::Word(count)]) => self.lane(x, place + count as u32),
            (Op::Word(op @ (Word::And | Word::Or | Word::Xor)), &[x, y]) => {
                let lanes = [self.lane(x, place)?, self.lane(y, place)?];
                Some(self.builder.word(op.clone(), &lanes))
            }
            (Op::Word(Word::Select), &[condition, x, y]) => {
                let (condition, x, y) = (
                    self.lane(condition, 0)?,
                    self.lane(x, place)?,
                    self.lane(y, place)?,
                );
                // `y ^ (condition & (x ^ y))` picks `x` or `y` in each round separately.
                let differs = self.builder.word(Word::Xor, &[x, y]);
                let flipped = self.builder.word(Word::And, &[condition, differs]);
                Some(self.builder.word(Word::Xor, &[y, flipped]))
            }
            _ => None,
        };
        let lanes = (0..width).map(lane).collect::<Option<_>>()?;
        self.varying.insert(outputs[0], lanes);
        Some(())
    }

    /// What stands for `operand`, if it is the same in every round.
    fn steady(&self, operand: Operand) -> Option<Operand> {
        match operand.var() {
            Some(var)
                if self.varying.contains_key(&var)
                    || self.repeat.body.parameters.contains(&var) =>
            {
                None
            }
            Some(var) => Some(self.steady.get(&var).copied().unwrap_or(operand)),
            None => Some(operand),
        }
    }

    fn width(&self, operand: Operand) -> Option<u32> {
        self.builder.kind(operand).width()
    }

    /// The lane of one digit of `operand`.
    fn lane(&mut self, operand: Operand, place: u32) -> Option<Operand> {
        if let Some(steady) = self.steady(operand).filter(|_| place < 64) {
            let bit = self.builder.emit(Op::Digit(place), &[steady]);
            return Some(self.builder.word(Word::Select, &[bit, self.all, ZERO]));
        }
        let var = operand.var()?;
        if let Some(lanes) = self.varying.get(&var) {
            return Some(lanes.get(place as usize).copied().unwrap_or(ZERO));
        }
        // A digit of a number that is being consumed, which this round is about to drop.
        let index = self.repeat.current.iter().position(|state| *state == var)?;
        let Change::Drop(width) = self.changes[index] else {
            return None;
        };
        let count = self.times(width);
        let digits = self.builder.emit(Op::Low, &[operand, count]);
        // The first round drops the lowest digits, but a lane has the first round as its most significant bit.
        let in_order = self.builder.word(Word::Reverse, &[digits, count]);
        (place < width).then(|| self.unweave(in_order, width, place))
    }

    /// The lane of the bit at `index` among the `width` that each round takes from `stream`.
    fn unweave(&mut self, stream: Operand, width: u32, index: u32) -> Operand {
        let aligned = self.builder.emit(
            Op::Drop,
            &[stream, Operand::Word((width - 1 - index).into())],
        );
        self.builder.word(Word::Gather(width), &[aligned])
    }

    fn next(&mut self, state: Operand, change: Change) -> Option<Operand> {
        let (Change::Append(_, width) | Change::Drop(width)) = change;
        let count = self.times(width);
        let Change::Append(digits, _) = change else {
            return Some(self.builder.emit(Op::Drop, &[state, count]));
        };
        // Interleave the lanes, so that each round's digits stand together.
        let mut woven = ZERO;
        for place in 0..width {
            let lane = self.lane(digits, place)?;
            let spread = self.builder.word(Word::Spread(width), &[lane]);
            let shifted = self.builder.word(Word::Times(1 << place), &[spread]);
            woven = self.builder.word(Word::Or, &[woven, shifted]);
        }
        Some(self.builder.emit(Op::Append, &[state, woven, count]))
    }

    fn times(&mut self, width: u32) -> Operand {
        self.builder.word(Word::Times(width), &[self.rounds])
    }
}
