//! Gives each function a run of variables of its own, numbered in the order of their definitions.

use std::mem;

use rustc_hash::FxHashMap;

use crate::ir::{Block, Code, Operand, Var};
use crate::stack::grow;

pub(super) fn run(code: &mut Code) {
    let old_kinds = mem::take(&mut code.kinds);
    for function in &mut code.functions {
        let (start, mut renamed) = (code.kinds.len() as u32, FxHashMap::default());
        rename(&mut function.body, &mut |var| {
            *renamed.entry(var).or_insert_with(|| Var::fresh(&mut code.kinds, old_kinds[var.index()].clone()))
        });
        function.vars = start..code.kinds.len() as u32;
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
        statement.blocks.iter_mut().for_each(|inner| grow(|| rename(inner, new)));
        statement.outputs.iter_mut().for_each(|var| *var = new(*var));
    }
    operands(&mut block.results, new);
}
