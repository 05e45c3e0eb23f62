//! Moves a closure's code to its call, where that call is its only use. No box is left.
//!
//! ```text
//! take x               │  take x
//! f:fn(N)(N) = Lambda  │  less = Drop x 1
//!   take y             │  give less
//!   less = Drop y 1    │
//!   give less          │
//! r = Call f x         │
//! give r               │
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::Uses;
use crate::ir::{Block, Code, Kind, Op, Operand, Statement, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code) -> bool {
    let (mut made, mut called) = (FxHashSet::default(), FxHashSet::default());
    for function in &code.functions {
        function.body.walk(&mut |statement| match statement.op {
            Op::Lambda if matches!(code.kind(statement.outputs[0]), Kind::Closure(_)) => {
                _ = made.insert(statement.outputs[0])
            }
            Op::Call => called.extend(
                statement.inputs[0]
                    .var()
                    .filter(|closure| made.contains(closure)),
            ),
            _ => {}
        });
    }
    if called.is_empty() {
        return false;
    }
    let uses = Uses::count(code);
    called.retain(|closure| uses.of(*closure) == 1);
    let mut splicer = Splicer {
        called,
        waiting: FxHashMap::default(),
        values: FxHashMap::default(),
    };
    code.functions
        .iter_mut()
        .for_each(|function| splicer.block(&mut function.body));
    !splicer.called.is_empty()
}

struct Splicer {
    called: FxHashSet<Var>,
    waiting: FxHashMap<Var, Block>,
    values: FxHashMap<Var, Operand>,
}

impl Splicer {
    fn block(&mut self, block: &mut Block) {
        let mut statements = Vec::new();
        self.write(block, &mut statements);
        block.statements = statements;
    }

    fn write(&mut self, block: &mut Block, into: &mut Vec<Statement>) {
        for mut statement in block.take_statements() {
            if statement.op == Op::Lambda && self.called.contains(&statement.outputs[0]) {
                self.waiting
                    .insert(statement.outputs[0], statement.blocks.remove(0));
                continue;
            }
            self.replace(&mut statement.inputs);
            let closure = statement
                .inputs
                .first()
                .and_then(|closure| closure.var())
                .filter(|_| statement.op == Op::Call);
            if let Some(mut code) = closure.and_then(|closure| self.waiting.remove(&closure)) {
                self.values.extend(
                    code.parameters
                        .iter()
                        .copied()
                        .zip(statement.inputs.drain(1..)),
                );
                grow(|| self.write(&mut code, into));
                self.values
                    .extend(statement.outputs.into_iter().zip(code.results.drain(..)));
            } else {
                statement
                    .blocks
                    .iter_mut()
                    .for_each(|inner| grow(|| self.block(inner)));
                into.push(statement);
            }
        }
        self.replace(&mut block.results);
    }

    fn replace(&self, operands: &mut [Operand]) {
        for operand in operands {
            *operand = operand
                .var()
                .and_then(|var| self.values.get(&var).copied())
                .unwrap_or(*operand);
        }
    }
}
