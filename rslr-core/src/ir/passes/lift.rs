//! Gives each closure's code a function of its own.
//!
//! What it captures become the first parameters of that function.
//!
//! ```text
//! function 0 -> N        │  function 0 -> N
//!   take x               │    take x
//!   f:fn(N)(N) = Lambda  │    f:fn(N)(N) = Close(1) x
//!     take y             │    r = Call f 0
//!     give x             │    give r
//!   r = Call f 0         │  function 1 closure 1 -> N
//!   give r               │    take x y
//!                        │    give x
//! ```

use crate::ir::{Code, Function, FunctionId, Kind, Op, Operand, Provenance};
use crate::support::budget::Spent;

pub(super) fn run(code: &mut Code) -> Result<(), Spent> {
    let (first, mut lifted) = (code.functions.len(), Vec::new());
    for function in &mut code.functions {
        function.body.try_visit_blocks(&mut |block| {
            for lambda in block
                .statements
                .iter_mut()
                .filter(|statement| statement.op == Op::Lambda)
            {
                let (Kind::Closure(signature) | Kind::Thunk(signature)) =
                    &code.kinds[lambda.outputs[0].index()]
                else {
                    unreachable!("a lambda makes a closure or a thunk")
                };
                let captures = lambda.free_vars()?;
                let mut body = lambda.blocks.remove(0);
                body.parameters.splice(0..0, captures.iter().copied());
                lambda.op = Op::Close(FunctionId::new(first + lifted.len()));
                lifted.push(Function {
                    body,
                    results: signature.results.clone(),
                    provenance: Provenance::Closure {
                        captures: captures.len(),
                    },
                    vars: 0..0,
                });
                lambda.inputs = captures.into_iter().map(Operand::Var).collect();
            }
            Ok(())
        })?;
    }
    code.functions.append(&mut lifted);
    Ok(())
}
