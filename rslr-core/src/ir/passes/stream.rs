//! Keeps a loop's long numbers in registers, by cutting the loop into *batches* of up to 64 rounds.
//!
//! Before a batch, the coins that it will toss and the digits that it may drop go into words. It appends to words
//! too, which go onto their numbers after it. So a round works on words alone, and checks no boundary.
//!
//! ```text
//! take x                          │  take x
//! y = Loop(1) x 1                 │  y = Loop(64) x 1
//!   take d≤1 n≤1 pile             │    take t1≤max t2≤64 t3
//!   coin≤1 = Coins 1              │    t4≤max = Low max t2
//!   more = Append pile coin coin  │    t5≤max = Coins t2
//!   give more                     │    t6≤max = Reverse t5 t2
//! give y                          │    t7≤max t8≤64 t9≤max = Loop(1) t4 0 0 t6
//!                                 │      take d≤1 n≤1 pile≤max t10≤64 t11≤max
//!                                 │      coin≤1 = Digit(0) t11
//!                                 │      more≤max = Append pile coin coin
//!                                 │      t12≤64 = Add t10 coin
//!                                 │      t13≤max = Drop t11 1
//!                                 │      give more t12 t13
//!                                 │    t14 = Append t3 t7 t8
//!                                 │    give t14
//!                                 │  give y
//! ```

use super::{Uses, replace_loops};
use crate::ir::builder::Builder;
use crate::ir::views::{Carried, OpenLoop};
use crate::ir::{Block, Code, Kind, Loop, Op, Operand, Statement, Var, Word};

/// The sizes of a batch. With fewer rounds there is little to gain.
const ROUNDS: [u64; 4] = [64, 32, 16, MIN_ROUNDS];
const MIN_ROUNDS: u64 = 8;

const ZERO: Operand = Operand::Word(0);
const ONE: Operand = Operand::Word(1);

struct Plan {
    /// The rounds in a full batch.
    rounds: u64,
    streams: Vec<Stream>,
    /// The coins of a round, if they are drawn ahead, and else 0.
    tosses: u64,
    reads_digit: bool,
}

/// A part of the state that one statement appends to, or drops from.
struct Stream {
    /// The index of this part in the state.
    part: usize,
    direction: Direction,
    /// The digits that a round appends or drops.
    count: Operand,
    /// The most that `count` can be.
    most: u64,
}

#[derive(Clone, Copy)]
enum Direction {
    Grows,
    Shrinks(Reads),
}

/// How a round looks at a number.
#[derive(Clone, Copy, Default)]
struct Reads {
    statements: u32,
    /// How many of the number's last digits the reads see.
    depth: u64,
    /// Whether some read asks if the number has more digits than that.
    asks_for_more: bool,
}

pub(super) fn run(code: &mut Code) -> bool {
    replace_loops(code, plan, write)
}

fn plan(repeat: Loop<'_>, uses: &Uses, kinds: &[Kind]) -> Option<Plan> {
    let mut is_innermost = true;
    repeat.body.walk(&mut |statement| {
        is_innermost &= !matches!(
            statement.op,
            Op::Loop(_) | Op::Invoke(_) | Op::Call | Op::Lambda
        )
    });
    if !is_innermost {
        return None;
    }
    let stream = |(index, part)| Stream::find(repeat.body, index, part, uses, kinds);
    let streams: Vec<Stream> = repeat.state().enumerate().filter_map(stream).collect();
    let tosses = steady_tosses(repeat.body)
        .filter(|tosses| tosses * MIN_ROUNDS <= 64)
        .unwrap_or(0);
    let fits =
        |rounds: &u64| rounds * tosses <= 64 && streams.iter().all(|stream| stream.fits(*rounds));
    let rounds = ROUNDS.into_iter().find(fits)?;
    (tosses > 0 || !streams.is_empty()).then(|| Plan {
        rounds,
        streams,
        tosses,
        reads_digit: uses.of(repeat.piece) > 0,
    })
}

/// The coins of a round, if every round tosses just as many.
fn steady_tosses(body: &Block) -> Option<u64> {
    let mut all = 0;
    body.walk(&mut |statement| all += usize::from(statement.op.tosses()));
    let steady = body
        .statements
        .iter()
        .filter(|statement| statement.op == Op::Coins && statement.inputs == [ONE]);
    (steady.count() == all).then_some(all as u64)
}

impl Stream {
    fn find(
        body: &Block,
        index: usize,
        part: Carried,
        uses: &Uses,
        kinds: &[Kind],
    ) -> Option<Stream> {
        let edit = body.maker(part.next)?;
        let (direction, number, count, other_uses) = match (&edit.op, &edit.inputs[..]) {
            (Op::Append, &[number, _, count]) => (Direction::Grows, number, count, 0),
            (Op::Drop, &[number, count]) => {
                let reads = Reads::of(body, part.current);
                (Direction::Shrinks(reads), number, count, reads.statements)
            }
            _ => return None,
        };
        let is_edited_in_place = number == part.current.into() && uses.of(edit.outputs[0]) == 1;
        let is_stream = is_edited_in_place
            && kinds[part.current.index()] == Kind::Nat
            && uses.of(part.current) == 1 + other_uses;
        let stream = Stream {
            part: index,
            direction,
            count,
            most: count.kind(kinds).max()?,
        };
        (is_stream && stream.fits(MIN_ROUNDS)).then_some(stream)
    }

    /// The digits that must be at hand for this many rounds.
    fn digits(&self, rounds: u64) -> u64 {
        match self.direction {
            Direction::Grows => rounds * self.most,
            Direction::Shrinks(reads) => (rounds - 1) * self.most + reads.depth,
        }
    }

    fn fits(&self, rounds: u64) -> bool {
        // A window has one more digit, which says that the number goes on.
        let needs_mark = matches!(
            self.direction,
            Direction::Shrinks(Reads {
                asks_for_more: true,
                ..
            })
        );
        rounds * self.most <= 64 && self.digits(rounds) + u64::from(needs_mark) <= 64
    }
}

impl Reads {
    fn of(body: &Block, number: Var) -> Reads {
        let mut reads = Reads::default();
        body.walk(&mut |Statement { op, inputs, .. }| {
            let depth = match (op, &inputs[..]) {
                _ if inputs.first() != Some(&number.into()) => return,
                (Op::Digit(place), _) => u64::from(*place) + 1,
                (Op::Low, &[_, Operand::Word(count)]) => count,
                (Op::Exceeds(length) | Op::Window(length), _) => (*length).into(),
                _ => return,
            };
            reads.statements += 1;
            reads.depth = reads.depth.max(depth);
            reads.asks_for_more |= matches!(op, Op::Exceeds(_) | Op::Window(_));
        });
        reads
    }
}

/// Puts the loop inside an outer one, which takes over its subject and its state.
fn write(builder: &mut Builder<'_>, mut inner: OpenLoop, plan: Plan) {
    let mut outer = builder.open_loop(inner.subject, plan.rounds as u32);
    for part in &mut inner.state {
        let whole = Carried {
            current: builder.like(part.current),
            ..*part
        };
        part.first = whole.current.into();
        part.last = builder.like(part.current);
        outer.state.push(Carried {
            next: part.last.into(),
            ..whole
        });
    }
    outer.statements = builder.capture(|builder| {
        // Only its length counts, since the first digits of a piece may be zeros.
        inner.subject = builder.emit(Op::Low, &[Operand::Word(u64::MAX), outer.length.into()]);
        let mut batch = Batch {
            builder,
            inner,
            rounds: outer.length.into(),
            most_rounds: plan.rounds,
        };
        let totals: Vec<Operand> = plan
            .streams
            .iter()
            .map(|stream| batch.keep_in_word(stream))
            .collect();
        if plan.tosses > 0 {
            batch.draw_coins_ahead(plan.tosses);
        }
        if plan.reads_digit {
            batch.read_digits_of(outer.piece);
        }
        let Batch { builder, inner, .. } = batch;
        builder.push(inner);
        for (stream, total) in plan.streams.iter().zip(totals) {
            let part = &mut outer.state[stream.part];
            part.next = match stream.direction {
                Direction::Grows => {
                    builder.emit(Op::Append, &[part.current.into(), part.next, total])
                }
                Direction::Shrinks(_) => builder.emit(Op::Drop, &[part.current.into(), total]),
            };
        }
    });
    builder.push(outer);
}

/// The inner loop, while the builder writes what goes before it.
struct Batch<'b, 'k> {
    builder: &'b mut Builder<'k>,
    inner: OpenLoop,
    /// The rounds of this batch, and of a full one.
    rounds: Operand,
    most_rounds: u64,
}

impl Batch<'_, '_> {
    /// Makes the stream a word, and gives how many digits the whole batch appends or drops.
    fn keep_in_word(&mut self, stream: &Stream) -> Operand {
        let part = &mut self.inner.state[stream.part];
        let digits = stream.digits(self.most_rounds);
        part.first = match stream.direction {
            Direction::Grows => ZERO,
            Direction::Shrinks(reads) if reads.asks_for_more => {
                self.builder.emit(Op::Window(digits as u32), &[part.first])
            }
            Direction::Shrinks(_) => self
                .builder
                .emit(Op::Low, &[part.first, Operand::Word(digits)]),
        };
        for var in [part.current, part.last].into_iter().chain(part.next.var()) {
            self.builder.kinds[var.index()] = Kind::WORD;
        }
        match stream.count {
            Operand::Word(count) => self.for_all_rounds(count),
            count => {
                let kind = Kind::Word(self.most_rounds * stream.most);
                self.carry(ZERO, kind, Op::Word(Word::Add), count)
                    .last
                    .into()
            }
        }
    }

    /// Makes the coins a word that the rounds use up from its low end.
    fn draw_coins_ahead(&mut self, tosses: u64) {
        let count = self.for_all_rounds(tosses);
        let coins = self.builder.emit(Op::Coins, &[count]);
        let backwards = self.builder.word(Word::Reverse, &[coins, count]);
        let coins = self
            .carry(backwards, Kind::WORD, Op::Drop, Operand::Word(tosses))
            .current;
        let tosses = self
            .inner
            .statements
            .iter_mut()
            .filter(|statement| statement.op == Op::Coins);
        for (place, toss) in (0..).zip(tosses) {
            toss.op = Op::Digit(place);
            toss.inputs = vec![coins.into()];
        }
    }

    /// Makes the digits of the outer loop's `piece` a word that the rounds use up from its low end.
    fn read_digits_of(&mut self, piece: Var) {
        let backwards = self
            .builder
            .word(Word::Reverse, &[piece.into(), self.rounds]);
        let digits = self.carry(backwards, Kind::WORD, Op::Drop, ONE).current;
        let digit = self.inner.piece;
        self.inner.piece = self.builder.like(digit);
        let read = self.builder.capture(|builder| {
            builder.assign(&[digit], Op::Digit(0), &[digits.into()], Vec::new())
        });
        self.inner.statements.splice(0..0, read);
    }

    /// Adds a word to the state, which the end of each round changes by `op` with `operand`.
    fn carry(&mut self, first: Operand, kind: Kind, op: Op, operand: Operand) -> Carried {
        let part = self.builder.carried(first, kind);
        let next = self.builder.like(part.current);
        let inputs = [part.current.into(), operand];
        self.inner.statements.extend(
            self.builder
                .capture(|builder| builder.assign(&[next], op, &inputs, Vec::new())),
        );
        self.inner.state.push(Carried {
            next: next.into(),
            ..part
        });
        part
    }

    fn for_all_rounds(&mut self, count: u64) -> Operand {
        self.builder.word(Word::Times(count as u32), &[self.rounds])
    }
}
