//! The statements between two tosses, as the list of states runs them.

use std::ops::Range;

use rslr_core::ir::{Op, Operand, Statement, Var};
use rustc_hash::FxHashSet;

use crate::interpret::{INSTRUCTION, Register, Routine};

/// The most ways in which one stretch is split.
const SPLITS: usize = 4;

/// A statement that tosses no coin.
pub(super) struct Planned<'p> {
    pub statement: &'p Statement,
    pub instructions: Range<usize>,
    /// The variables of a row that it reads.
    pub read: Vec<Var>,
}

/// Statements without a coin. They take a row of what is carried and their `inputs` to one of the same and `outputs`.
pub(super) struct Stretch<'p> {
    pub routine: &'p Routine,
    pub inputs: Vec<Register>,
    pub instructions: Range<usize>,
    pub work: usize,
    pub outputs: Vec<Register>,
    /// From that with the shortest head.
    pub splits: Vec<Split<'p>>,
}

/// A stretch in two parts, of which the first uses up what the toss gave.
///
/// In `sum + choose (random::uniform total)` the `head` is the choice. It does not read `sum`, so its outcomes serve
/// for every value of that.
pub(super) struct Split<'p> {
    pub head: Stretch<'p>,
    /// Its inputs are those that are `passed`, and then the head's outputs.
    pub tail: Stretch<'p>,
    /// The indices of the whole stretch's inputs that the head reads, and of those that are needed after it.
    pub read: Vec<usize>,
    pub passed: Vec<usize>,
}

pub(super) fn registers(
    routine: &Routine,
    operands: &[impl Copy + Into<Operand>],
) -> Vec<Register> {
    let operands = operands.iter();
    operands.map(|operand| routine.register(*operand)).collect()
}

impl<'p> Stretch<'p> {
    pub fn new(
        routine: &'p Routine,
        inputs: &[Var],
        statements: &[Planned<'_>],
        outputs: &[Operand],
    ) -> Self {
        let ends = statements.first().zip(statements.last());
        Stretch {
            routine,
            inputs: registers(routine, inputs),
            instructions: ends.map_or(0..0, |(first, last)| {
                first.instructions.start..last.instructions.end
            }),
            work: INSTRUCTION * statements.len(),
            outputs: registers(routine, outputs),
            splits: Vec::new(),
        }
    }

    /// The stretch that takes the variables that are `kept` across a `toss`, and then its outputs.
    pub fn after(
        toss: &Statement,
        kept: &[Var],
        routine: &'p Routine,
        statements: &[Planned<'_>],
        outputs: &[Operand],
    ) -> Self {
        let inputs = [kept, &toss.outputs].concat();
        let reads_toss = |one: &Planned<'_>| toss.outputs.iter().any(|var| one.read.contains(var));
        let last = || {
            let costly = statements.iter().rposition(|one| is_costly(one.statement));
            costly.max(statements.iter().rposition(reads_toss))
        };
        // A longer head ends just before it would read one more of the variables that are kept.
        let mut unread: FxHashSet<Var> = kept.iter().copied().collect();
        let reads_more =
            |one: &Planned<'_>| one.read.iter().filter(|var| unread.remove(var)).count() > 0;
        let firsts = statements.iter().map(reads_more).chain([true]).enumerate();
        let shortest = (toss.op != Op::Coins)
            .then(last)
            .flatten()
            .map(|last| last + 1);
        let longer = firsts.filter(|(end, is_first)| {
            *is_first && shortest.is_some_and(|shortest| *end > shortest)
        });
        let ends = shortest
            .into_iter()
            .chain(longer.map(|(end, _)| end))
            .take(SPLITS);
        let split = |end| Split::new(routine, &inputs, statements.split_at(end).into(), outputs);
        Stretch {
            splits: ends.map(split).collect(),
            ..Stretch::new(routine, &inputs, statements, outputs)
        }
    }

    pub fn changes_nothing(&self) -> bool {
        let [inputs, outputs] =
            [&self.inputs, &self.outputs].map(|all| all.iter().map(|one| one.number()));
        self.instructions.is_empty() && inputs.eq(outputs)
    }
}

impl<'p> Split<'p> {
    fn new(
        routine: &'p Routine,
        inputs: &[Var],
        [head, tail]: [&[Planned<'_>]; 2],
        outputs: &[Operand],
    ) -> Self {
        let reads = |part: &[Planned<'_>]| {
            part.iter()
                .flat_map(|one| &one.read)
                .copied()
                .collect::<FxHashSet<Var>>()
        };
        let (early, mut late) = (reads(head), reads(tail));
        late.extend(outputs.iter().filter_map(|output| output.var()));
        let among = |vars: &FxHashSet<Var>| -> (Vec<usize>, Vec<Var>) {
            let inputs = inputs.iter().copied().enumerate();
            inputs.filter(|(_, var)| vars.contains(var)).unzip()
        };
        let ((read, taken), (passed, mut handed)) = (among(&early), among(&late));
        let made = head.iter().flat_map(|one| &one.statement.outputs);
        let made: Vec<Var> = made.copied().filter(|var| late.contains(var)).collect();
        handed.extend(&made);
        let made: Vec<Operand> = made.into_iter().map(Operand::Var).collect();
        Split {
            head: Stretch::new(routine, &taken, head, &made),
            tail: Stretch::new(routine, &handed, tail, outputs),
            read,
            passed,
        }
    }
}

fn is_costly(statement: &Statement) -> bool {
    let mut found = false;
    statement
        .walk(&mut |inner| found |= matches!(inner.op, Op::Loop(_) | Op::Invoke(_) | Op::Call));
    found
}
