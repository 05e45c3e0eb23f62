//! Replaces long logic on a few bits by a table, as one would write a small automaton by hand.
//!
//! A word is a function of some *sources*: words that no pure logic in the same block computes. If they have few
//! bits between them and the logic is deep, all words with those sources share one lookup.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Uses;
use crate::effort;
use crate::ir::op::ones;
use crate::ir::{Block, Code, Kind, Op, Operand, Statement, Var, Word};

/// The most bits in a table's index.
const MAX_INDEX_BITS: u32 = 7;
/// The fewest operations in a row that a lookup beats.
const MIN_DEPTH: u32 = 5;
/// The most statements in a block that is worth looking at.
const MAX_STATEMENTS: usize = 400;

#[derive(Clone, Default)]
struct Logic {
    sources: Vec<Var>,
    depth: u32,
}

pub(super) fn run(code: &mut Code) -> bool {
    let (uses, kinds, mut changed) = (Uses::count(code), &mut code.kinds, false);
    for function in &mut code.functions {
        function.body.visit_blocks(&mut |block| {
            let bodies = block.statements.iter_mut().filter(|statement| statement.op == Op::Loop(1));
            for body in bodies
                .map(|repeat| &mut repeat.blocks[0])
                .filter(|body| body.statements.len() <= MAX_STATEMENTS && !effort::is_spent())
            {
                changed |= tabulate(body, &uses, kinds);
            }
        });
    }
    changed
}

fn bits(kinds: &[Kind], var: Var) -> Option<u32> {
    Some(u64::BITS - kinds[var.index()].max()?.leading_zeros())
}

fn tabulate(body: &mut Block, uses: &Uses, kinds: &mut Vec<Kind>) -> bool {
    let (logic, inner_uses) = find_logic(body, kinds);
    // Only what is used outside the logic needs a column, and the widest tables go first, to serve the narrower too.
    let mut wanted: Vec<(&Var, &Logic)> = logic
        .iter()
        .filter(|(var, logic)| {
            logic.depth >= MIN_DEPTH && uses.of(**var) > inner_uses.get(var).copied().unwrap_or(0)
        })
        .collect();
    wanted.sort_by_key(|(var, _)| **var);
    let columns: FxHashMap<Var, Vec<u64>> =
        wanted.iter().map(|(var, logic)| (**var, column(body, **var, &logic.sources, kinds))).collect();

    let mut indices: FxHashMap<&[Var], Operand> = FxHashMap::default();
    for mut statement in body.take_statements() {
        if let Some((var, table)) = statement.outputs.first().and_then(|output| columns.get_key_value(output))
        {
            let sources = &logic[var].sources;
            let index = *indices.entry(sources).or_insert_with(|| {
                sources.iter().fold(Operand::Word(0), |index, &source| {
                    let (count, max) =
                        (bits(kinds, source).unwrap_or(0), index.kind(kinds).max().unwrap_or(0));
                    let wider = Var::fresh(kinds, Kind::Word(max << count | ones(count.into())));
                    body.statements.push(Statement::simple(
                        Op::Append,
                        vec![index, source.into(), Operand::Word(count.into())],
                        wider,
                    ));
                    wider.into()
                })
            });
            statement = Statement::simple(Op::Word(Word::Lookup(table.clone())), vec![index], *var);
        }
        body.statements.push(statement);
    }
    !columns.is_empty()
}

/// The words that few bits decide, and how often each is used to compute another of them.
fn find_logic(body: &Block, kinds: &[Kind]) -> (FxHashMap<Var, Logic>, FxHashMap<Var, u32>) {
    let (mut found, mut inner_uses) = (FxHashMap::<Var, Logic>::default(), FxHashMap::default());
    for statement in body.statements.iter().filter(|statement| statement.op.is_pure()) {
        let inputs = || statement.inputs.iter().filter_map(|input| input.var());
        let mut logic = Logic::default();
        for input in inputs() {
            let Logic { sources, depth } =
                found.get(&input).cloned().unwrap_or(Logic { sources: vec![input], depth: 0 });
            logic.sources.extend(sources);
            logic.depth = logic.depth.max(depth + 1);
        }
        logic.sources.sort_unstable();
        logic.sources.dedup();
        let index_bits: Option<u32> = logic.sources.iter().map(|source| bits(kinds, *source)).sum();
        if index_bits.is_some_and(|bits| bits <= MAX_INDEX_BITS)
            && bits(kinds, statement.outputs[0]).is_some()
        {
            inputs().for_each(|input| *inner_uses.entry(input).or_default() += 1);
            found.insert(statement.outputs[0], logic);
        }
    }
    (found, inner_uses)
}

/// The value of `target` for each index, in which the first source is the most significant.
fn column(body: &Block, target: Var, sources: &[Var], kinds: &[Kind]) -> Vec<u64> {
    let mut needed = FxHashSet::from_iter([target]);
    let mut statements: Vec<&Statement> = Vec::new();
    for statement in body.statements.iter().rev() {
        if statement.outputs.iter().any(|output| needed.contains(output) && !sources.contains(output)) {
            needed.extend(statement.inputs.iter().filter_map(|input| input.var()));
            statements.push(statement);
        }
    }
    let width = |source: &Var| bits(kinds, *source).unwrap_or(0);
    let mut values: FxHashMap<Var, u64> = FxHashMap::default();
    let entry = |mut index: u64| {
        effort::spend(40 * statements.len());
        for source in sources.iter().rev() {
            values.insert(*source, index & ones(width(source).into()));
            index >>= width(source);
        }
        for statement in statements.iter().rev() {
            let value = |input: &Operand| {
                if let Operand::Word(value) = input {
                    *value
                } else {
                    input.var().map_or(0, |var| values[&var])
                }
            };
            let inputs: Vec<u64> = statement.inputs.iter().map(value).collect();
            // An index that no run reaches may give anything.
            values.insert(statement.outputs[0], statement.op.evaluate(&inputs).unwrap_or(0));
        }
        values[&target].min(kinds[target.index()].max().unwrap_or(0))
    };
    (0..1 << sources.iter().map(width).sum::<u32>()).map(entry).collect()
}
