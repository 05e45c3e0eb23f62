//! Makes one toss of a uniform draw that is only compared, so that a distribution need not list all that it can give.
//!
//! ```text
//! take y                    │  take y
//! drawn≤999 = Uniform 1000  │  drawn≤999 = Uniform 1000
//! hit≤1 = LongLess drawn y  │  hit≤1 = Chance 1000 y
//! give hit                  │  give hit
//! ```

use rustc_hash::FxHashMap;

use super::Uses;
use crate::ir::{Arithmetic, Code, Op, Operand, Statement, Word};

pub(super) fn run(code: &mut Code) -> bool {
    let uses = Uses::count(code);
    let mut changed = false;
    for function in &mut code.functions {
        function.body.visit_blocks(&mut |block| {
            // Only draws of this very block, since one from outside a loop is the same in every round.
            let mut ranges: FxHashMap<Operand, Operand> = FxHashMap::default();
            for Statement {
                op,
                inputs,
                outputs,
                ..
            } in &mut block.statements
            {
                match op {
                    Op::Uniform if uses.of(outputs[0]) == 1 => {
                        _ = ranges.insert(outputs[0].into(), inputs[0])
                    }
                    Op::Word(Word::Less) | Op::Arithmetic(Arithmetic::Less)
                        if ranges.contains_key(&inputs[0]) =>
                    {
                        (*op, inputs[0], changed) = (Op::Chance, ranges[&inputs[0]], true);
                    }
                    _ => {}
                }
            }
        });
    }
    changed
}
