//! Replaces long logic on a few bits by a table, as one would write a small automaton by hand.
//!
//! A word is a function of some *sources*: words that no pure logic in the same block computes. If they have few
//! bits between them and the logic is deep, all words with those sources share one lookup.
//!
//! ```text
//! take x                │  take x
//! y≤3 = Loop(1) x 0     │  y≤3 = Loop(1) x 0
//!   take d≤1 n≤1 s≤3    │    take d≤1 n≤1 s≤3
//!   a≤1 = Digit(1) s    │    a≤1 = Digit(1) s
//!   b≤1 = Xor a d       │    b≤1 = Xor a d
//!   c≤7 = Append s b 1  │    c≤7 = Append s b 1
//!   e≤7 = Xor c 5       │    e≤7 = Xor c 5
//!   next≤3 = Low e 2    │    t1≤7 = Append d s 2
//!   give next           │    next≤3 = Lookup(1,3,0,2,0,2,1,3) t1
//! give y                │    give next
//!                       │  give y
//! ```

use std::mem;

use rslr_runtime::word::ones;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Uses, replace_loops};
use crate::ir::builder::Builder;
use crate::ir::views::OpenLoop;
use crate::ir::{Block, Code, Kind, Loop, Op, Operand, Statement, Var, Word};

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

/// A word that becomes a lookup.
struct Column {
    sources: Vec<Var>,
    table: Vec<u64>,
}

pub(super) fn run(code: &mut Code) -> bool {
    replace_loops(code, plan, write)
}

fn bits(kinds: &[Kind], var: Var) -> Option<u32> {
    kinds[var.index()].width()
}

fn plan(
    Loop { body, .. }: Loop<'_>,
    uses: &Uses,
    kinds: &[Kind],
) -> Option<FxHashMap<Var, Column>> {
    if body.statements.len() > MAX_STATEMENTS {
        return None;
    }
    let (logic, inner_uses) = find_logic(body, kinds);
    // Only what is used outside the logic needs a column.
    let is_wanted = |(var, logic): &(Var, Logic)| {
        logic.depth >= MIN_DEPTH && uses.of(*var) > inner_uses.get(var).copied().unwrap_or(0)
    };
    let tabulated = |(var, Logic { sources, .. })| {
        (
            var,
            Column {
                table: column(body, var, &sources, kinds),
                sources,
            },
        )
    };
    let columns: FxHashMap<Var, Column> =
        logic.into_iter().filter(is_wanted).map(tabulated).collect();
    (!columns.is_empty()).then_some(columns)
}

fn write(builder: &mut Builder<'_>, mut repeat: OpenLoop, mut columns: FxHashMap<Var, Column>) {
    let statements = mem::take(&mut repeat.statements);
    repeat.statements = builder.capture(|builder| {
        for statement in statements {
            let Some(Column { sources, table }) = statement
                .outputs
                .first()
                .and_then(|output| columns.remove(output))
            else {
                builder.push(statement);
                continue;
            };
            // The builder gives columns with the same sources the same index.
            let index = sources.into_iter().fold(Operand::Word(0), |index, source| {
                let count = Operand::Word(bits(builder.kinds, source).unwrap_or(0).into());
                builder.emit(Op::Append, &[index, source.into(), count])
            });
            builder.assign(
                &statement.outputs,
                Op::Word(Word::Lookup(table)),
                &[index],
                Vec::new(),
            );
        }
    });
    builder.push(repeat);
}

/// The words that few bits decide, and how often each is used to compute another of them.
fn find_logic(body: &Block, kinds: &[Kind]) -> (FxHashMap<Var, Logic>, FxHashMap<Var, u32>) {
    let (mut found, mut inner_uses) = (FxHashMap::<Var, Logic>::default(), FxHashMap::default());
    for statement in body
        .statements
        .iter()
        .filter(|statement| statement.op.is_pure())
    {
        let inputs = || statement.inputs.iter().filter_map(|input| input.var());
        let mut logic = Logic::default();
        for input in inputs() {
            let Logic { sources, depth } = found.get(&input).cloned().unwrap_or(Logic {
                sources: vec![input],
                depth: 0,
            });
            logic.sources.extend(sources);
            logic.depth = logic.depth.max(depth + 1);
        }
        logic.sources.sort_unstable();
        logic.sources.dedup();
        let index_bits: Option<u32> = logic
            .sources
            .iter()
            .map(|source| bits(kinds, *source))
            .sum();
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
        if statement
            .outputs
            .iter()
            .any(|output| needed.contains(output) && !sources.contains(output))
        {
            needed.extend(statement.inputs.iter().filter_map(|input| input.var()));
            statements.push(statement);
        }
    }
    let width = |source: &Var| bits(kinds, *source).unwrap_or(0);
    let mut values: FxHashMap<Var, u64> = FxHashMap::default();
    let entry = |mut index: u64| {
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
            values.insert(
                statement.outputs[0],
                statement.op.evaluate(&inputs).unwrap_or(0),
            );
        }
        values[&target].min(kinds[target.index()].max().unwrap_or(0))
    };
    (0..1 << sources.iter().map(width).sum::<u32>())
        .map(entry)
        .collect()
}
