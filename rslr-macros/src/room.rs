//! How much stack generated code can need.

use rslr_core::ir::{Code, Op};
use rslr_core::support::stack::grow;

/// More than the stack that one variable takes in a debug build, with its temporaries.
const ROOM_PER_VARIABLE: usize = 256;
/// The stack for the runtime and for the user's generator.
const SPARE_ROOM: usize = 32 << 10;
/// The most that is asked for, so that it fits a 32-bit target, whatever the compiler runs on.
const MAX_ROOM: usize = 1 << 30;

/// The bytes for the deepest chain of direct calls. A call of a closure asks for that much again.
pub fn stack_room(code: &Code) -> usize {
    let mut known = vec![None; code.functions.len()];
    SPARE_ROOM
        + (0..known.len())
            .map(|function| room(code, function, &mut known))
            .max()
            .unwrap_or(0)
}

fn room(code: &Code, index: usize, known: &mut [Option<usize>]) -> usize {
    if let Some(room) = known[index] {
        return room;
    }
    let (function, mut deepest) = (&code.functions[index], 0);
    function.body.walk(&mut |statement| {
        if let Op::Invoke(callee) = statement.op {
            deepest = deepest.max(grow(|| room(code, callee.index(), known)));
        }
    });
    *known[index].insert(
        ROOM_PER_VARIABLE
            .saturating_mul(function.vars.len() + 1)
            .saturating_add(deepest)
            .min(MAX_ROOM),
    )
}
