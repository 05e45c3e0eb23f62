//! Moves each read of a long number above the first statement that consumes the number.
//!
//! In `(P x, low x)` the number would otherwise be copied for the sake of a later glance, and a number that has
//! been copied can no longer grow in place.
//!
//! ```text
//! take x               │  take x
//! rest = Drop x 1      │  last≤1 = Digit(0) x
//! last≤1 = Digit(0) x  │  rest = Drop x 1
//! give rest last       │  give rest last
//! ```

use rustc_hash::FxHashMap;

use crate::ir::{Arithmetic, Block, Code, Kind, Op, Operand, Statement, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code) -> bool {
    let mut hoister = Hoister {
        kinds: &code.kinds,
        consumed: FxHashMap::default(),
        open: Vec::new(),
        changed: false,
    };
    code.functions
        .iter_mut()
        .for_each(|function| hoister.block(&mut function.body));
    hoister.changed
}

struct Hoister<'k> {
    kinds: &'k [Kind],
    /// For each number that an open block has consumed: that block's depth, and the statement's place in it.
    consumed: FxHashMap<Var, (usize, usize)>,
    /// The open blocks' statements so far, each with the reads that go before it.
    open: Vec<Vec<(Vec<Statement>, Statement)>>,
    changed: bool,
}

impl Hoister<'_> {
    fn block(&mut self, block: &mut Block) {
        let (depth, mut consumed_here) = (self.open.len(), Vec::new());
        let mut places: FxHashMap<Var, usize> = FxHashMap::default();
        self.open.push(Vec::new());
        for mut statement in block.take_statements() {
            let destination = self.destination(&statement, &places);
            let place = destination.map_or(self.open[depth].len(), |(_, place)| place);
            let is_here = destination.is_none_or(|(outer, _)| outer == depth);
            places.extend(
                statement
                    .outputs
                    .iter()
                    .filter(|_| is_here)
                    .map(|output| (*output, place)),
            );
            if let Some((depth, place)) = destination {
                self.open[depth][place].0.push(statement);
                self.changed = true;
                continue;
            }
            statement
                .blocks
                .iter_mut()
                .for_each(|inner| grow(|| self.block(inner)));
            for number in self.consumed_by(&statement) {
                self.consumed.entry(number).or_insert_with(|| {
                    consumed_here.push(number);
                    (depth, self.open[depth].len())
                });
            }
            self.open[depth].push((Vec::new(), statement));
        }
        consumed_here
            .iter()
            .for_each(|number| _ = self.consumed.remove(number));
        block.statements = self
            .open
            .pop()
            .into_iter()
            .flatten()
            .flat_map(|(reads, statement)| reads.into_iter().chain([statement]))
            .collect();
    }

    /// Where a read can go, if its number has been consumed. `places` has those of the innermost block's variables.
    fn destination(
        &self,
        read: &Statement,
        places: &FxHashMap<Var, usize>,
    ) -> Option<(usize, usize)> {
        let (depth, place) = *self.consumed.get(&read.inputs.first()?.var()?)?;
        let is_ready = |input: &Operand| {
            input
                .var()
                .and_then(|var| places.get(&var))
                .is_none_or(|made| *made < place)
        };
        let can_move = match read.op {
            Op::Digit(_) | Op::Exceeds(_) | Op::Window(_) | Op::Arithmetic(Arithmetic::Length) => {
                true
            }
            // Reading an item may take long, so that read never moves out of a branch or a loop.
            Op::Arithmetic(Arithmetic::Item) => {
                depth + 1 == self.open.len() && read.inputs.iter().all(is_ready)
            }
            _ => false,
        };
        can_move.then_some((depth, place))
    }

    fn consumed_by(&self, statement: &Statement) -> Vec<Var> {
        let mut numbers = Vec::new();
        match statement.op {
            ref op if op.is_read() => {}
            Op::Arithmetic(op) => numbers.extend(
                statement.inputs[..op.consumes()]
                    .iter()
                    .filter_map(|input| input.var()),
            ),
            Op::Branch(_) => statement.uses(&mut |var| numbers.push(var)),
            _ => numbers.extend(statement.inputs.iter().filter_map(|input| input.var())),
        }
        numbers.retain(|number| self.kinds[number.index()] == Kind::Nat);
        numbers
    }
}
