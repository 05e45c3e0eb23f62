//! Tosses each coin as late as it can be, which changes the order of coins and so is for distributions only.
//!
//! Sixty coins that are tossed first and combined later would be 2^60 live states. So a statement that depends on
//! coins alone waits for its first use. If only a closure uses it, it moves inside: no closure runs twice, and
//! closures that captured no coin are equal, and merge.
//!
//! ```text
//! take y                   │  take y
//! a≤1 = Coins 1            │  b≤1 = Coins 1
//! b≤1 = Coins 1            │  once = Append y b 1
//! once = Append y b 1      │  a≤1 = Coins 1
//! twice = Append once a 1  │  twice = Append once a 1
//! give twice               │  give twice
//! ```

use std::cmp::Reverse;
use std::mem;

use rustc_hash::FxHashMap;

use crate::ir::{Block, Code, Kind, Op, Statement, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code) -> bool {
    let mut free = FreeVars::default();
    let mut record = |statement: &Statement, vars: &[Var]| {
        free.extend(
            statement
                .outputs
                .first()
                .map(|output| (*output, vars.to_vec())),
        )
    };
    for statement in code
        .functions
        .iter()
        .flat_map(|function| &function.body.statements)
    {
        // Where the allowance ends, the order stays as it is.
        if statement.find_free_vars(&mut record).is_err() {
            return false;
        }
    }
    let bodies = code.functions.iter_mut().map(|function| &mut function.body);
    bodies.fold(false, |changed, body| {
        sink(body, &free, &code.kinds) | changed
    })
}

/// What each statement reads from outside, by its first output. After `prune`, each has one.
type FreeVars = FxHashMap<Var, Vec<Var>>;

/// The statements of one block, while they are put in a new order.
struct Schedule {
    statements: Vec<Option<Statement>>,
    /// For each statement, the waiting ones that it needs.
    needs: Vec<Vec<usize>>,
}

impl Schedule {
    fn place(&mut self, index: usize, into: &mut Vec<Statement>) {
        for needed in mem::take(&mut self.needs[index]) {
            grow(|| self.place(needed, into));
        }
        into.extend(self.statements[index].take());
    }
}

fn sink(block: &mut Block, free: &FreeVars, kinds: &[Kind]) -> bool {
    let statements = block.take_statements();
    let order: Vec<Option<Var>> = statements
        .iter()
        .map(|statement| statement.outputs.first().copied())
        .collect();
    let makers: FxHashMap<Var, usize> = statements
        .iter()
        .enumerate()
        .flat_map(|(index, statement)| statement.outputs.iter().map(move |var| (*var, index)))
        .collect();
    let sources = |vars: &[Var]| {
        let mut sources: Vec<Option<usize>> =
            vars.iter().map(|var| makers.get(var).copied()).collect();
        sources.sort_unstable();
        sources.dedup();
        sources
    };
    let mut inputs: Vec<Vec<Option<usize>>> = statements
        .iter()
        .map(|statement| sources(&free[&statement.outputs[0]]))
        .collect();
    inputs.push(sources(
        &block
            .results
            .iter()
            .filter_map(|result| result.var())
            .collect::<Vec<Var>>(),
    ));
    let mut users = vec![0; statements.len()];
    inputs
        .iter()
        .flatten()
        .flatten()
        .for_each(|source| users[*source] += 1);

    // A waiting statement is the root of a tree of them. Its larger subtrees go first, which keeps the fewest live.
    let mut tree_sizes: Vec<Option<usize>> = Vec::new();
    let mut schedule = Schedule {
        statements: statements.into_iter().map(Some).collect(),
        needs: Vec::new(),
    };
    for (index, inputs) in inputs.iter().enumerate() {
        let mut needs: Vec<usize> = inputs
            .iter()
            .flatten()
            .copied()
            .filter(|source| tree_sizes[*source].is_some())
            .collect();
        needs.sort_by_key(|source| Reverse(tree_sizes[*source]));
        let (own, shared): (Vec<usize>, Vec<usize>) =
            needs.iter().partition(|source| users[**source] == 1);
        tree_sizes.push((own.len() == inputs.len()).then(|| {
            1 + own
                .iter()
                .filter_map(|source| tree_sizes[*source])
                .sum::<usize>()
        }));
        let closure = |statement: &mut Statement| {
            statement.op == Op::Lambda
                && matches!(kinds[statement.outputs[0].index()], Kind::Closure(_))
        };
        if let Some(mut lambda) = schedule
            .statements
            .get_mut(index)
            .and_then(|statement| statement.take_if(closure))
        {
            let mut moved = Vec::new();
            own.into_iter()
                .for_each(|source| schedule.place(source, &mut moved));
            lambda.blocks[0].statements.splice(0..0, moved);
            (schedule.statements[index], needs) = (Some(lambda), shared);
        }
        schedule.needs.push(needs);
    }
    schedule.statements.push(None);
    for index in
        (0..=order.len()).filter(|index| *index == order.len() || tree_sizes[*index].is_none())
    {
        schedule.place(index, &mut block.statements);
    }

    let changed = !block
        .statements
        .iter()
        .map(|statement| statement.outputs.first().copied())
        .eq(order);
    let inner = block
        .statements
        .iter_mut()
        .flat_map(|statement| &mut statement.blocks);
    inner.fold(changed, |changed, inner| {
        grow(|| sink(inner, free, kinds)) | changed
    })
}
