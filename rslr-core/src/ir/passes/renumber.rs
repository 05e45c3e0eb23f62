//! Gives each function a run of variables of its own, numbered in the order of their definitions.
//!
//! ```text
//! take v7 v2      │  take v0 v1
//! v5 = Drop v2 1  │  v2 = Drop v1 1
//! give v5 v7      │  give v2 v0
//! ```

use std::mem;

use rustc_hash::FxHashMap;

use crate::ir::builder::Builder;
use crate::ir::{Block, Code, Operand, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code) {
    let (old_kinds, old_names) = (mem::take(&mut code.kinds), mem::take(&mut code.names));
    let mut builder = Builder::new(&mut code.kinds);
    for function in &mut code.functions {
        let start = builder.kinds.len() as u32;
        let mut renamed = FxHashMap::default();
        rename(&mut function.body, &mut |var| {
            *renamed
                .entry(var)
                .or_insert_with(|| builder.var(old_kinds[var.index()].clone()))
        });
        let names = |(old, new)| Some((new, old_names.get(&old)?.clone()));
        code.names.extend(renamed.into_iter().filter_map(names));
        function.vars = start..builder.kinds.len() as u32;
    }
}

fn rename(block: &mut Block, new: &mut impl FnMut(Var) -> Var) {
    let operands = |operands: &mut [Operand], new: &mut dyn FnMut(Var) -> Var| {
        operands
            .iter_mut()
            .for_each(|operand| *operand = operand.var().map_or(*operand, |var| new(var).into()));
    };
    block.parameters.iter_mut().for_each(|var| *var = new(*var));
    for statement in &mut block.statements {
        operands(&mut statement.inputs, new);
        statement
            .blocks
            .iter_mut()
            .for_each(|inner| grow(|| rename(inner, new)));
        statement
            .outputs
            .iter_mut()
            .for_each(|var| *var = new(*var));
    }
    operands(&mut block.results, new);
}
