//! Turns a cheap branch into straight code, since a branch on a coin is mispredicted every other time.
//!
//! All blocks are computed, and selects pick the words that count. A block that is not taken tosses 0 coins. A long
//! number is not selected but edited: if each block drops some digits of it and appends some, only those are picked.
//!
//! ```text
//! take y                 │  take y
//! coin≤1 = Coins 1       │  t1≤1 = Coins 1
//! z = Branch(0) coin     │  t2≤1 = Xor t1 1
//!   less = Drop y 1      │  t3 = Drop y 1
//!   give less            │  t4 = Append y 1 1
//!   more = Append y 1 1  │  t5 = Drop y t2
//!   give more            │  t6 = Append t5 t1 t1
//! give z                 │  give t6
//! ```

use super::Purpose;
use super::simplify::{Rewriter, rewrite};
use crate::ir::{Block, Branch, Code, Kind, Op, Operand, Statement, Word};

/// The most statements and selects that replace one branch.
const BUDGET: usize = 48;

const ZERO: Operand = Operand::Word(0);

/// `number`, without its last `dropped` digits, and then with `count` `digits`.
#[derive(Clone, Copy)]
struct Edit {
    number: Operand,
    dropped: Operand,
    digits: Operand,
    count: Operand,
}

impl Edit {
    fn of(number: Operand) -> Edit {
        Edit {
            number,
            dropped: ZERO,
            digits: ZERO,
            count: ZERO,
        }
    }
}

pub(super) fn run(code: &mut Code, purpose: Purpose) -> bool {
    let mut changed = false;
    rewrite(code, &mut |rewriter, statement| {
        convert(rewriter, statement, purpose).inspect(|_| changed = true)
    });
    changed
}

fn convert(
    rewriter: &mut Rewriter<'_>,
    branch: &mut Statement,
    purpose: Purpose,
) -> Option<Vec<Operand>> {
    let Branch { subject, keys, .. } = branch.as_branch()?;
    let keys = keys.to_vec();
    // Where a number is found to be this short, 0 is the same as that number without its digits.
    let zero = match rewriter.builder.definition(subject) {
        Some(&(Op::Exceeds(length), [number, ..])) if keys == [0] => Edit {
            dropped: Operand::Word(length.into()),
            ..Edit::of(number)
        },
        _ => Edit::of(ZERO),
    };
    let kinds: &[Kind] = rewriter.builder.kinds;
    let size = branch
        .blocks
        .iter()
        .map(|block| block.statements.len())
        .sum::<usize>()
        + keys
            .len()
            .saturating_mul(branch.outputs.len())
            .min(usize::MAX / 2);
    if size > BUDGET
        || !branch
            .blocks
            .iter()
            .all(|block| can_speculate(block, kinds, purpose))
    {
        return None;
    }
    let edits: Vec<Option<Vec<Edit>>> = (branch.outputs.iter().enumerate())
        .map(|(index, output)| match kinds[output.index()] {
            Kind::Word(_) => Some(None),
            Kind::Nat => edits(&branch.blocks, index, zero, kinds).map(Some),
            _ => None,
        })
        .collect::<Option<_>>()?;

    let builder = &mut rewriter.builder;
    let mut guards: Vec<Operand> = keys
        .iter()
        .map(|key| builder.emit(Op::Equals, &[subject, Operand::Word(*key)]))
        .collect();
    let any_key = guards
        .iter()
        .fold(ZERO, |any, guard| builder.word(Word::Or, &[any, *guard]));
    guards.push(builder.not(any_key));
    for (block, guard) in branch.blocks.iter_mut().zip(&guards) {
        for mut statement in block.take_statements() {
            // A block that is not taken must use up no coins, or a seed would give another result.
            if statement.op == Op::Coins {
                let count = rewriter.value(statement.inputs[0]);
                statement.inputs[0] = rewriter.builder.word(Word::Select, &[*guard, count, ZERO]);
            }
            rewriter.simple(statement);
        }
    }

    let pick = |rewriter: &mut Rewriter<'_>, of_block: &dyn Fn(usize) -> Operand| {
        (0..keys.len())
            .rev()
            .fold(rewriter.value(of_block(keys.len())), |others, index| {
                let value = rewriter.value(of_block(index));
                rewriter
                    .builder
                    .word(Word::Select, &[guards[index], value, others])
            })
    };
    let output = |(index, edits): (usize, &Option<Vec<Edit>>)| {
        let Some(edits) = edits else {
            return pick(rewriter, &|block| branch.blocks[block].results[index]);
        };
        let dropped = pick(rewriter, &|block| edits[block].dropped);
        let (digits, count) = (
            pick(rewriter, &|block| edits[block].digits),
            pick(rewriter, &|block| edits[block].count),
        );
        let kept = rewriter.builder.emit(Op::Drop, &[edits[0].number, dropped]);
        rewriter.builder.emit(Op::Append, &[kept, digits, count])
    };
    Some(edits.iter().enumerate().map(output).collect())
}

/// Whether running the block in vain is cheap. A long number that it builds and then reads would have to be copied.
fn can_speculate(block: &Block, kinds: &[Kind], purpose: Purpose) -> bool {
    let built_here =
        |input: &Operand| input.kind(kinds) == Kind::Nat && block.maker(*input).is_some();
    block
        .statements
        .iter()
        .all(|statement| match &statement.op {
            op if op.is_read() => !statement.inputs.iter().any(built_here),
            op => op.is_pure() || *op == Op::Coins && purpose == Purpose::Sampling,
        })
}

/// Each block's result at `index`, as an edit of one and the same long number. `zero` is for a 0 in the first.
fn edits(blocks: &[Block], index: usize, zero: Edit, kinds: &[Kind]) -> Option<Vec<Edit>> {
    let edit = |block: &Block| {
        let mut edit = Edit::of(block.results[index]);
        if let Some(Statement {
            op: Op::Append,
            inputs,
            ..
        }) = block.maker(edit.number)
        {
            (edit.number, edit.digits, edit.count) = (inputs[0], inputs[1], inputs[2]);
        }
        if let Some(Statement {
            op: Op::Drop,
            inputs,
            ..
        }) = block.maker(edit.number)
        {
            (edit.number, edit.dropped) = (inputs[0], inputs[1]);
        }
        edit
    };
    let mut edits: Vec<Edit> = blocks.iter().map(edit).collect();
    if blocks[0].results[index] == ZERO {
        edits[0] = zero;
    }
    (edits[0].number.kind(kinds) == Kind::Nat
        && edits.iter().all(|edit| edit.number == edits[0].number))
    .then_some(edits)
}
