//! Cuts the code of a closure in two, at its call of the closure before it.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::stacks::{own_vars, used_by};
use crate::ir::builder::Builder;
use crate::ir::{Block, Kind, Op, Operand, Statement, Var, operands};
use crate::support::stack::grow;

const ZERO: Operand = Operand::Word(0);

pub(super) fn is_call_of(statement: &Statement, closure: Var) -> bool {
    statement.op == Op::Call && statement.inputs[0] == closure.into()
}

/// Whether this is the call, or holds it behind branches alone.
pub(super) fn leads_to_call(statement: &Statement, closure: Var) -> bool {
    branches_round_call(statement, closure).is_some()
}

/// How many branches stand round the call, if this is the call or holds it behind branches alone.
pub(super) fn branches_round_call(statement: &Statement, closure: Var) -> Option<usize> {
    if is_call_of(statement, closure) {
        return Some(0);
    }
    let mut inside = statement
        .as_branch()?
        .arms
        .iter()
        .flat_map(|arm| &arm.statements);
    inside
        .find_map(|inner| grow(|| branches_round_call(inner, closure)))
        .map(|branches| branches + 1)
}

/// Writes a branch that runs `code` if `flag` is 1, and otherwise gives zeros.
pub(super) fn guard(builder: &mut Builder<'_>, flag: Var, code: Block, outputs: &[Var]) {
    let skipped = zeros(builder, outputs.len());
    builder.assign(
        outputs,
        Op::Branch(vec![0]),
        &[flag.into()],
        vec![skipped, code],
    );
}

fn zeros(builder: &mut Builder<'_>, count: usize) -> Block {
    builder.block(Vec::new(), |_| vec![ZERO; count])
}

pub(super) struct Halves {
    /// The code before the call, which gives the call's arguments.
    pub before: Block,
    /// Whether the call is made: a bit that `before` works out.
    pub makes_call: Operand,
    /// The code after the call, which takes the call's results.
    pub after: Block,
}

/// The code of `block` on either side of its call of `closure`.
pub(super) fn split(builder: &mut Builder<'_>, mut block: Block, closure: Var) -> Halves {
    let holds_call = |block: &Block| {
        block
            .statements
            .iter()
            .position(|statement| leads_to_call(statement, closure))
    };
    let place = holds_call(&block).expect("the block holds the call");
    let mut after = Block::default();
    after.statements = block.statements.split_off(place + 1);
    after.results = mem::take(&mut block.results);
    let middle = block.statements.pop().expect("it was just found");

    let mut halves = Halves {
        before: block,
        makes_call: Operand::Word(1),
        after,
    };
    match middle
        .blocks
        .iter()
        .position(|arm| holds_call(arm).is_some())
    {
        Some(arm) => split_branch(builder, middle, arm, closure, &mut halves),
        None => {
            halves.before.results = middle
                .inputs
                .into_iter()
                .filter(|input| *input != closure.into())
                .collect();
            halves.after.parameters = middle.outputs;
        }
    }
    hoist_reads(&mut halves.after, &mut halves.before);
    halves
}

/// A branch that holds the call is taken twice: once up to the call, and once from there.
fn split_branch(
    builder: &mut Builder<'_>,
    mut branch: Statement,
    arm: usize,
    closure: Var,
    halves: &mut Halves,
) {
    let Halves {
        before: mut early,
        makes_call,
        after: mut late,
    } = grow(|| split(builder, mem::take(&mut branch.blocks[arm]), closure));
    let arguments = builder.vars(early.results.iter().map(|_| Kind::Nat));
    halves.before.results = operands(&arguments);

    // The first time, it also gives whether the call is made, and what the second time needs of the first.
    let flag = builder.var(Kind::BIT);
    halves.makes_call = flag.into();
    early.results.push(makes_call);
    let mut outputs = [arguments, vec![flag]].concat();
    let mut exported = FxHashMap::default();
    for var in used_by(&late, &own_vars(&early)) {
        let outside = builder.like(var);
        early.results.push(var.into());
        outputs.push(outside);
        exported.insert(var, Operand::Var(outside));
    }
    let mut arms: Vec<Block> = branch
        .blocks
        .iter()
        .map(|_| zeros(builder, outputs.len()))
        .collect();
    arms[arm] = early;
    let first_time = builder
        .capture(|builder| builder.assign(&outputs, branch.op.clone(), &branch.inputs, arms));
    halves.before.statements.extend(first_time);

    late.substitute(&|var| exported.get(&var).copied());
    halves.after.parameters = mem::take(&mut late.parameters);
    branch.blocks[arm] = late;
    halves.after.statements.insert(0, branch);
}

/// Moves reads that do not wait for the call to before it, so that a digit is saved and not the whole number.
fn hoist_reads(after: &mut Block, before: &mut Block) {
    let late: FxHashSet<Var> = own_vars(after).into_iter().collect();
    let early = |statement: &mut Statement| {
        statement.op.is_read()
            && statement
                .inputs
                .iter()
                .filter_map(|input| input.var())
                .all(|var| !late.contains(&var))
    };
    before
        .statements
        .extend(after.statements.extract_if(.., early));
}
