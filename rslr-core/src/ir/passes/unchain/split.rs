//! Cuts the code of a closure in two, at its call of the closure before it.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::used;
use crate::effort;
use crate::ir::{Block, Kind, Op, Operand, Statement, Var};
use crate::stack::grow;

const ZERO: Operand = Operand::Word(0);

pub(super) fn is_call_of(statement: &Statement, closure: Var) -> bool {
    statement.op == Op::Call && statement.inputs[0] == closure.into()
}

/// Whether this is the call, or holds it behind branches alone.
pub(super) fn leads_to_call(statement: &Statement, closure: Var) -> bool {
    effort::spend(10);
    is_call_of(statement, closure)
        || matches!(statement.op, Op::Branch(_)) && grow(|| next_towards_call(statement, closure).is_some())
}

pub(super) fn branches_round_call(statement: &Statement, closure: Var) -> usize {
    let inward = std::iter::successors(Some(statement), |outer| next_towards_call(outer, closure));
    inward.take_while(|_| !effort::is_spent()).count().saturating_sub(1)
}

fn next_towards_call(statement: &Statement, closure: Var) -> Option<&Statement> {
    statement.blocks.iter().flat_map(|block| &block.statements).find(|inner| leads_to_call(inner, closure))
}

/// A statement that runs `code` if `flag` is 1, and otherwise gives zeros.
pub(super) fn guarded(flag: Var, mut code: Block, outputs: Vec<Var>) -> Statement {
    code.parameters.clear();
    Statement {
        op: Op::Branch(vec![0]),
        inputs: vec![flag.into()],
        blocks: vec![zeros(outputs.len()), code],
        outputs,
    }
}

fn zeros(count: usize) -> Block {
    Block { parameters: Vec::new(), statements: Vec::new(), results: vec![ZERO; count] }
}

/// The code before the call, which gives whether it is made and then its arguments, and the code after it, which
/// takes its results. A branch that holds the call is taken twice, once in each.
pub(super) fn split(mut before: Block, closure: Var, kinds: &mut Vec<Kind>) -> (Block, Block) {
    let place = before
        .statements
        .iter()
        .position(|statement| leads_to_call(statement, closure))
        .expect("the block holds the call");
    let mut after = Block {
        parameters: Vec::new(),
        statements: before.statements.split_off(place + 1),
        results: mem::take(&mut before.results),
    };
    let mut middle = before.statements.pop().expect("it was just found");
    let holds_call =
        |block: &Block| block.statements.iter().any(|statement| leads_to_call(statement, closure));
    if let Some(arm) = middle.blocks.iter().position(holds_call) {
        let (mut early, mut late) = grow(|| split(mem::take(&mut middle.blocks[arm]), closure, kinds));
        let mut outputs: Vec<Var> = (0..early.results.len())
            .map(|index| Var::fresh(kinds, if index == 0 { Kind::BIT } else { Kind::Nat }))
            .collect();
        before.results = outputs.iter().copied().map(Operand::Var).collect();

        let mut exported = FxHashMap::default();
        for var in used(&late, &[&early], None) {
            let kind = kinds[var.index()].clone();
            let outside = Var::fresh(kinds, kind);
            early.results.push(var.into());
            outputs.push(outside);
            exported.insert(var, Operand::Var(outside));
        }
        late.substitute(&|var| exported.get(&var).copied());
        let mut blocks: Vec<Block> = middle.blocks.iter().map(|_| zeros(outputs.len())).collect();
        after.parameters = mem::take(&mut late.parameters);
        (blocks[arm], middle.blocks[arm]) = (early, late);
        before.statements.push(Statement {
            op: middle.op.clone(),
            inputs: middle.inputs.clone(),
            blocks,
            outputs,
        });
        after.statements.insert(0, middle);
    } else {
        middle.inputs[0] = Operand::Word(1);
        (before.results, after.parameters) = (middle.inputs, middle.outputs);
    }
    hoist_reads(&mut after, &mut before);
    (before, after)
}

/// Moves reads that do not wait for the call to before it, so that a digit is saved and not the whole number.
fn hoist_reads(after: &mut Block, before: &mut Block) {
    let late: FxHashSet<Var> = after
        .parameters
        .iter()
        .chain(after.statements.iter().flat_map(|statement| &statement.outputs))
        .copied()
        .collect();
    let early = |statement: &mut Statement| {
        statement.op.is_read()
            && statement.inputs.iter().filter_map(|input| input.var()).all(|var| !late.contains(&var))
    };
    before.statements.extend(after.statements.extract_if(.., early));
}
