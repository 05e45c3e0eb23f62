//! Runs up to 64 rounds of a loop at once, where no round depends on what the last one computed.
//!
//! That holds when each part of the state only gains digits or only loses them. Each bit that a round computes
//! becomes a *lane*: a word that holds this bit for every round, with the first round's as the most significant.
//! Logic on bits is then the same logic on lanes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify::rewrite;
use crate::effort;
use crate::ir::builder::Builder;
use crate::ir::{Block, Code, Kind, Op, Operand, Statement, Var, Word};

/// The most digits that a round may toss, append or drop. With more, too few rounds fit a word.
const MAX_WIDTH: u64 = 16;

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
        function.body.walk(&mut |statement| applies |= changes(statement).is_some());
    }
    if applies {
        rewrite(code, &mut |rewriter, statement| {
            widen(&mut rewriter.builder, statement).inspect(|_| changed = true)
        });
    }
    changed
}

fn changes(repeat: &Statement) -> Option<Vec<Change>> {
    let body = repeat.blocks.first().filter(|_| repeat.op == Op::Loop(1))?;
    if !body.statements.iter().all(|statement| statement.op.is_pure() || statement.op == Op::Coins) {
        return None;
    }
    let change = |(&state, next): (&Var, &Operand)| {
        effort::spend(5 * body.statements.len());
        effort::check().ok()?;
        let maker = body.statements.iter().find(|statement| *next == statement.outputs[0].into())?;
        match (&maker.op, &maker.inputs[..]) {
            _ if maker.inputs[0] != state.into() => None,
            (Op::Append, &[_, digits, Operand::Word(count @ 1..=MAX_WIDTH)]) => {
                Some(Change::Append(digits, count as u32))
            }
            (Op::Drop, &[_, Operand::Word(count @ 1..=MAX_WIDTH)]) => Some(Change::Drop(count as u32)),
            _ => None,
        }
    };
    body.parameters[2..].iter().zip(&body.results).map(change).collect()
}

fn widen(builder: &mut Builder<'_>, repeat: &Statement) -> Option<Vec<Operand>> {
    let (changes, body) = (changes(repeat)?, &repeat.blocks[0]);
    let tosses: Vec<&Statement> =
        body.statements.iter().filter(|statement| statement.op == Op::Coins).collect();
    if tosses.len() as u64 > MAX_WIDTH || tosses.iter().any(|toss| toss.inputs != [Operand::Word(1)]) {
        return None;
    }
    let widths = changes.iter().map(|(Change::Append(_, width) | Change::Drop(width))| *width);
    let stride = u64::BITS / widths.fold(tosses.len().max(1) as u32, u32::max);

    let outer = builder.open();
    let mut parameters = builder.vars([Kind::Word(u64::MAX), Kind::Word(stride.into())]);
    parameters.extend(&body.parameters[2..]);
    let results = Lanes::new(builder, body, &changes, &parameters).round(&tosses);
    let block = builder.close(outer, parameters, results.clone().unwrap_or_default());
    let kinds: Vec<Kind> = repeat.outputs.iter().map(|output| builder.kind((*output).into())).collect();
    results.map(|_| builder.statement(Op::Loop(stride), repeat.inputs.clone(), vec![block], kinds))
}

struct Lanes<'a, 'k> {
    builder: &'a mut Builder<'k>,
    body: &'a Block,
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
    fn new(builder: &'a mut Builder<'k>, body: &'a Block, changes: &'a [Change], parameters: &[Var]) -> Self {
        let rounds = parameters[1].into();
        let all = builder.emit(Op::Low, &[Operand::Word(u64::MAX), rounds]);
        let varying = FxHashMap::from_iter([(body.parameters[0], vec![parameters[0].into()])]);
        Lanes { builder, body, changes, rounds, all, varying, steady: FxHashMap::default() }
    }

    /// Writes the wide body, and gives the next state.
    fn round(&mut self, tosses: &[&Statement]) -> Option<Vec<Operand>> {
        let width = tosses.len() as u32;
        if width > 0 {
            let count = self.times(width);
            let coins = self.builder.emit(Op::Coins, &[count]);
            for (index, toss) in (0..).zip(tosses) {
                let lane = self.unweave(coins, width, index);
                self.varying.insert(toss.outputs[0], vec![lane]);
            }
        }
        let mut needed: FxHashSet<Operand> = self
            .changes
            .iter()
            .filter_map(|change| if let Change::Append(digits, _) = change { Some(*digits) } else { None })
            .collect();
        let mut statements: Vec<&Statement> = Vec::new();
        for statement in self.body.statements.iter().rev().filter(|statement| statement.op != Op::Coins) {
            if needed.contains(&statement.outputs[0].into()) {
                needed.extend(&statement.inputs);
                statements.push(statement);
            }
        }
        statements.into_iter().rev().try_for_each(|statement| self.statement(statement))?;
        self.body.parameters[2..]
            .iter()
            .zip(self.changes)
            .map(|(state, change)| self.next((*state).into(), *change))
            .collect()
    }

    fn statement(&mut self, Statement { op, inputs, outputs, .. }: &Statement) -> Option<()> {
        effort::check().ok()?;
        if let Some(inputs) = inputs.iter().map(|input| self.steady(*input)).collect::<Option<Vec<Operand>>>()
        {
            self.steady.insert(outputs[0], self.builder.emit(op.clone(), &inputs));
            return Some(());
        }
        let width = self.width(outputs[0].into())?;
        let lane = |place: u32| match (op, &inputs[..]) {
            (Op::Digit(place), &[x]) => self.lane(x, *place),
            (Op::Exceeds(length), &[x]) => (*length..self.width(x)?).try_fold(ZERO, |any, place| {
                let lane = self.lane(x, place)?;
                Some(self.builder.word(Word::Or, &[any, lane]))
            }),
            (Op::Append, &[x, digits, Operand::Word(count)]) => match place.checked_sub(count as u32) {
                Some(place) => self.lane(x, place),
                None => self.lane(digits, place),
            },
            (Op::Drop, &[x, Operand::Word(count)]) => self.lane(x, place + count as u32),
            (Op::Word(op @ (Word::And | Word::Or | Word::Xor)), &[x, y]) => {
                let lanes = [self.lane(x, place)?, self.lane(y, place)?];
                Some(self.builder.word(op.clone(), &lanes))
            }
            (Op::Word(Word::Select), &[condition, x, y]) => {
                let (condition, x, y) =
                    (self.lane(condition, 0)?, self.lane(x, place)?, self.lane(y, place)?);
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
        effort::spend(self.body.parameters.len() / 4);
        match operand.var() {
            Some(var) if self.varying.contains_key(&var) || self.body.parameters.contains(&var) => None,
            Some(var) => Some(self.steady.get(&var).copied().unwrap_or(operand)),
            None => Some(operand),
        }
    }

    fn width(&self, operand: Operand) -> Option<u32> {
        Some(u64::BITS - self.builder.max(operand)?.leading_zeros())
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
        let index = self.body.parameters[2..].iter().position(|state| *state == var)?;
        let Change::Drop(width) = self.changes[index] else { return None };
        let count = self.times(width);
        let digits = self.builder.emit(Op::Low, &[operand, count]);
        let in_order = self.builder.word(Word::Reverse, &[digits, count]);
        (place < width).then(|| self.unweave(in_order, width, place))
    }

    /// The lane of the bit at `index` among the `width` that each round takes from `stream`.
    fn unweave(&mut self, stream: Operand, width: u32, index: u32) -> Operand {
        let aligned = self.builder.emit(Op::Drop, &[stream, Operand::Word((width - 1 - index).into())]);
        self.builder.word(Word::Gather(width), &[aligned])
    }

    fn next(&mut self, state: Operand, change: Change) -> Option<Operand> {
        let (Change::Append(_, width) | Change::Drop(width)) = change;
        let count = self.times(width);
        let Change::Append(digits, _) = change else {
            return Some(self.builder.emit(Op::Drop, &[state, count]));
        };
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
