//! Gives each function a run of variables of its own, numbered in the order of their definitions.

use std::mem;

use rustc_hash::FxHashMap;

use crate::ir::{Block, Operand, Program, Var};
use crate::stack::grow;

pub(super) fn run(program: &mut Program) {
    let old_kinds = mem::take(&mut program.kinds);
    for function in &mut program.functions {
        let (start, mut renamed) = (program.kinds.len() as u32, FxHashMap::default());
        rename(&mut function.body, &mut |var| {
            *renamed
                .entry(var)
                .or_insert_with(|| Var::fresh(&mut program.kinds, old_kinds[var.index()].clone()))
        });
        function.vars = start..program.kinds.len() as u32;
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

#[cfg(test)]
mod tests {
    use crate::ir::passes::sampling;

    #[test]
    fn variables_are_dense_and_in_order() {
        assert_eq!(
            sampling("fn (x: N) (y: N). let z = S1 x in P y"),
            "function 0\n  take v0 v1\n  v2 = Drop v1 1\n  give v2\n"
        );
    }
}
