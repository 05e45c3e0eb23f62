//! Gives each closure's code a function of its own.
//!
//! Rust closures would do for the macro, but rustc counts boxed closures that lead to one another against its limit
//! on nested instantiations, which a chain of 128 `def`s passes.

use crate::effort::{self, Spent};
use crate::ir::{Function, Kind, Op, Operand, Program, Role};

pub(super) fn run(program: &mut Program) -> Result<(), Spent> {
    let (first, mut lifted) = (program.functions.len(), Vec::new());
    for function in &mut program.functions {
        function.body.visit_blocks(&mut |block| {
            for lambda in block.statements.iter_mut().filter(|statement| statement.op == Op::Lambda) {
                let (Kind::Closure(signature) | Kind::Thunk(signature)) =
                    &program.kinds[lambda.outputs[0].index()]
                else {
                    unreachable!("a lambda makes a closure or a thunk")
                };
                let captures = lambda.free_vars();
                effort::spend(200 * captures.len());
                let mut body = lambda.blocks.remove(0);
                body.parameters.splice(0..0, captures.iter().copied());
                lambda.op = Op::Close(first + lifted.len());
                lifted.push(Function {
                    body,
                    results: signature.results.clone(),
                    role: Role::Closure { captures: captures.len() },
                    vars: 0..0,
                });
                lambda.inputs = captures.into_iter().map(Operand::Var).collect();
            }
        });
    }
    program.functions.append(&mut lifted);
    effort::check()
}

#[cfg(test)]
mod tests {
    use crate::ir::passes::sampling;

    #[test]
    fn captures_become_the_first_parameters() {
        let code = sampling(
            "fn (x: []N) (z: N). recursion x (fn g: N -> N. 0) (fn _ f g. if rand then f g else z) P",
        );
        let closure = code.split("function 1\n").nth(1).unwrap();
        assert_eq!(closure.lines().next().unwrap().split_whitespace().count(), 1 + 3, "{code}");
    }
}
