//! Keeps a loop's long numbers in registers, by cutting the loop into stretches of up to 64 rounds.
//!
//! Before a stretch, the coins that it will toss and the digits that it may drop go into words. It appends to words
//! too, which go onto their numbers after it. So a round works on words alone, and checks no boundary.

use super::Uses;
use crate::effort;
use crate::ir::{Block, Code, Kind, Op, Operand, Statement, Var, Word};

/// With fewer rounds in a stretch, there is little to gain.
const MIN_ROUNDS: u64 = 8;

const ZERO: Operand = Operand::Word(0);
const ONE: Operand = Operand::Word(1);

/// A part of the state that one statement appends to, or drops from.
struct Stream {
    state: usize,
    statement: usize,
    /// The digits that a round appends or drops, and the most that this can be.
    count: Operand,
    most: u64,
    /// For a number that is dropped from: how many digits a round looks at, and whether it asks if there are more.
    reads: Option<(u64, bool)>,
}

impl Stream {
    /// The digits that must be at hand for this many rounds.
    fn digits(&self, rounds: u64) -> u64 {
        self.reads.map_or(rounds * self.most, |(depth, _)| (rounds - 1) * self.most + depth)
    }

    fn fits(&self, rounds: u64) -> bool {
        rounds * self.most <= 64
            && self.digits(rounds) + u64::from(self.reads.is_some_and(|(_, asks)| asks)) <= 64
    }
}

pub(super) fn run(code: &mut Code) -> bool {
    let (uses, kinds, mut changed) = (Uses::count(code), &mut code.kinds, false);
    for function in &mut code.functions {
        function.body.visit_blocks(&mut |block| {
            for repeat in block.statements.iter_mut().filter(|statement| statement.op == Op::Loop(1)) {
                changed |= !effort::is_spent() && cut(repeat, &uses, kinds);
            }
        });
    }
    changed
}

fn find_stream(body: &Block, state: usize, uses: &Uses, kinds: &[Kind]) -> Option<Stream> {
    let (before, after) = (body.parameters[2 + state], body.results[state].var()?);
    effort::spend(5 * body.statements.len());
    effort::check().ok()?;
    let statement = body.statements.iter().position(|statement| statement.outputs == [after])?;
    let Statement { op: op @ (Op::Append | Op::Drop), inputs, .. } = &body.statements[statement] else {
        return None;
    };
    let (mut reads, mut depth, mut asks) = (0, 0, false);
    body.walk(&mut |statement| {
        let (needed, asks_here) = match (&statement.op, &statement.inputs[..]) {
            (_, inputs) if inputs.first() != Some(&before.into()) => return,
            (Op::Digit(place), _) => (u64::from(*place) + 1, false),
            (Op::Low, &[_, Operand::Word(count)]) => (count, false),
            (Op::Exceeds(length) | Op::Window(length), _) => ((*length).into(), true),
            _ => return,
        };
        (reads, depth, asks) = (reads + 1, depth.max(needed), asks || asks_here);
    });
    let is_stream = kinds[before.index()] == Kind::Nat && inputs[0] == before.into() && uses.of(after) == 1;
    let count = inputs[inputs.len() - 1];
    let stream = Stream {
        state,
        statement,
        count,
        most: count.kind(kinds).max()?.min(65),
        reads: (*op == Op::Drop).then_some((depth, asks)),
    };
    (is_stream && uses.of(before) == 1 + if *op == Op::Drop { reads } else { 0 } && stream.fits(MIN_ROUNDS))
        .then_some(stream)
}

fn cut(repeat: &mut Statement, uses: &Uses, kinds: &mut Vec<Kind>) -> bool {
    let body = &repeat.blocks[0];
    let (mut is_inner, mut all_tosses) = (true, 0);
    body.walk(&mut |statement| match statement.op {
        Op::Loop(_) | Op::Invoke(_) | Op::Call | Op::Lambda => is_inner = false,
        Op::Coins => all_tosses += 1,
        _ => {}
    });
    if !is_inner {
        return false;
    }
    let streams: Vec<Stream> =
        (0..body.results.len()).filter_map(|state| find_stream(body, state, uses, kinds)).collect();
    // Coins can be drawn ahead only if every round tosses just as many.
    let steady_tosses = body
        .statements
        .iter()
        .filter(|statement| statement.op == Op::Coins && statement.inputs == [ONE])
        .count() as u64;
    let tosses = if steady_tosses == all_tosses && all_tosses * MIN_ROUNDS <= 64 { all_tosses } else { 0 };
    if streams.is_empty() && tosses == 0 {
        return false;
    }
    let fits = |rounds: &u64| rounds * tosses <= 64 && streams.iter().all(|stream| stream.fits(*rounds));
    let rounds = [64, 32, 16].into_iter().find(fits).unwrap_or(MIN_ROUNDS);

    let mut stretch = Stretch::new(repeat.blocks.remove(0), rounds, kinds);
    streams.iter().for_each(|stream| stretch.keep_in_word(stream, rounds));
    stretch.draw_ahead(tosses, uses);
    (repeat.op, repeat.blocks) = (Op::Loop(rounds as u32), vec![stretch.finish()]);
    true
}

/// The body of the outer loop: what goes before the inner one, the inner one, and what goes after it.
struct Stretch<'k> {
    outer: Block,
    inner: Statement,
    after: Vec<Statement>,
    kinds: &'k mut Vec<Kind>,
}

impl<'k> Stretch<'k> {
    fn new(body: Block, rounds: u64, kinds: &'k mut Vec<Kind>) -> Self {
        let mut copy = |var: &Var| {
            let kind = kinds[var.index()].clone();
            Var::fresh(kinds, kind)
        };
        let [state, outputs]: [Vec<Var>; 2] =
            [(); 2].map(|()| body.parameters[2..].iter().map(&mut copy).collect());
        let piece = [u64::MAX, rounds].map(|max| Var::fresh(kinds, Kind::Word(max)));
        let operands = |vars: &[Var]| vars.iter().copied().map(Operand::Var).collect::<Vec<Operand>>();
        let outer = Block {
            parameters: [&piece, &state[..]].concat(),
            statements: Vec::new(),
            results: operands(&outputs),
        };
        let inner = Statement {
            op: Op::Loop(1),
            inputs: [vec![ZERO], operands(&state)].concat(),
            blocks: vec![body],
            outputs,
        };
        let mut stretch = Stretch { outer, inner, after: Vec::new(), kinds };
        stretch.inner.inputs[0] = stretch.before(Op::Low, vec![Operand::Word(u64::MAX), piece[1].into()]);
        stretch
    }

    fn word(&mut self) -> Var {
        Var::fresh(self.kinds, Kind::Word(u64::MAX))
    }

    fn before(&mut self, op: Op, inputs: Vec<Operand>) -> Operand {
        let output = self.word();
        self.outer.statements.push(Statement::simple(op, inputs, output));
        output.into()
    }

    /// Adds a word to the inner state, which each round changes by `op` with `operand`. Gives it in a round, and after.
    fn carry(&mut self, first: Operand, op: Op, operand: Operand) -> (Var, Var) {
        let [current, next, last] = [(); 3].map(|()| self.word());
        let body = &mut self.inner.blocks[0];
        body.parameters.push(current);
        body.statements.push(Statement::simple(op, vec![current.into(), operand], next));
        body.results.push(next.into());
        self.inner.inputs.push(first);
        self.inner.outputs.push(last);
        (current, last)
    }

    fn times_rounds(&mut self, count: u64) -> Operand {
        self.before(Op::Word(Word::Times(count as u32)), vec![self.outer.parameters[1].into()])
    }

    fn keep_in_word(&mut self, stream: &Stream, rounds: u64) {
        let (number, digits) = (self.inner.inputs[1 + stream.state], stream.digits(rounds));
        self.inner.inputs[1 + stream.state] = match stream.reads {
            Some((_, true)) => self.before(Op::Window(digits as u32), vec![number]),
            Some((_, false)) => self.before(Op::Low, vec![number, Operand::Word(digits)]),
            None => ZERO,
        };
        let (body, word) = (&self.inner.blocks[0], self.inner.outputs[stream.state]);
        for var in [body.parameters[2 + stream.state], body.statements[stream.statement].outputs[0], word] {
            self.kinds[var.index()] = Kind::Word(u64::MAX);
        }
        let total = match stream.count {
            Operand::Word(count) => self.times_rounds(count),
            count => self.carry(ZERO, Op::Word(Word::Add), count).1.into(),
        };
        let next = Var::fresh(self.kinds, Kind::Nat);
        self.outer.results[stream.state] = next.into();
        self.after.push(match stream.reads {
            Some(_) => Statement::simple(Op::Drop, vec![number, total], next),
            None => Statement::simple(Op::Append, vec![number, word.into(), total], next),
        });
    }

    /// Makes the subject's digits, and so many coins a round, words that the rounds use up from the low end.
    fn draw_ahead(&mut self, tosses: u64, uses: &Uses) {
        if tosses > 0 {
            let count = self.times_rounds(tosses);
            let coins = self.before(Op::Coins, vec![count]);
            let in_order = self.before(Op::Word(Word::Reverse), vec![coins, count]);
            let (coins, _) = self.carry(in_order, Op::Drop, Operand::Word(tosses));
            let tosses =
                self.inner.blocks[0].statements.iter_mut().filter(|statement| statement.op == Op::Coins);
            (0..)
                .zip(tosses)
                .for_each(|(place, toss)| (toss.op, toss.inputs) = (Op::Digit(place), vec![coins.into()]));
        }
        let digit = self.inner.blocks[0].parameters[0];
        if uses.of(digit) > 0 {
            let piece = self.outer.parameters[..2].iter().copied().map(Operand::Var).collect();
            let in_order = self.before(Op::Word(Word::Reverse), piece);
            let ((digits, _), unused) = (self.carry(in_order, Op::Drop, ONE), self.word());
            let body = &mut self.inner.blocks[0];
            body.parameters[0] = unused;
            body.statements.insert(0, Statement::simple(Op::Digit(0), vec![digits.into()], digit));
        }
    }

    fn finish(mut self) -> Block {
        self.outer.statements.extend([self.inner].into_iter().chain(self.after));
        self.outer
    }
}
