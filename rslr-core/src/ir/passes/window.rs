//! Keeps only the last digits of a state that is appended to and of which only those are read, as is usual for a
//! prefix.
//!
//! Those digits, after a 1 if there are more, answer every read the same way. `ranges` then finds a word.
//!
//! ```text
//! take x                        │  take x
//! all y = Loop(1) x 0 0         │  all y = Loop(1) x 0 0
//!   take d≤1 n≤1 p ones         │    take d≤1 n≤1 p ones
//!   q = Append p d 1            │    q = Append p d 1
//!   older≤1 = Digit(2) q        │    older≤1 = Digit(2) q
//!   more = Append ones older 1  │    more = Append ones older 1
//!   give q more                 │    t1≤15 = Window(3) q
//! give y                        │    give t1 more
//!                               │  give y
//! ```

use super::{Uses, replace_loops};
use crate::ir::builder::Builder;
use crate::ir::views::{Carried, OpenLoop};
use crate::ir::{Block, Code, Kind, Loop, Op};

/// The widest window. Two appends to it must still fit a word.
const MAX_LENGTH: u32 = 30;

pub(super) fn run(code: &mut Code) -> bool {
    replace_loops(code, plan, write)
}

/// For each part of the state, the length of its window if it can have one.
fn plan(repeat: Loop<'_>, uses: &Uses, kinds: &[Kind]) -> Option<Vec<Option<u32>>> {
    let lengths: Vec<Option<u32>> = repeat
        .state()
        .map(|part| digits_read(repeat.body, part, uses, kinds))
        .collect();
    lengths.iter().any(Option::is_some).then_some(lengths)
}

fn write(builder: &mut Builder<'_>, mut repeat: OpenLoop, lengths: Vec<Option<u32>>) {
    for (part, length) in repeat.state.iter_mut().zip(lengths) {
        let Some(window) = length.map(Op::Window) else {
            continue;
        };
        part.first = builder.emit(window.clone(), &[part.first]);
        repeat
            .statements
            .extend(builder.capture(|builder| part.next = builder.emit(window, &[part.next])));
    }
    builder.push(repeat);
}

/// How many digits of this part of the state are ever read, if nothing else is done with it.
fn digits_read(body: &Block, part: Carried, uses: &Uses, kinds: &[Kind]) -> Option<u32> {
    let (state, next) = (part.current, part.next.var()?);
    if kinds[state.index()] != Kind::Nat || uses.of(part.last) > 0 {
        return None;
    }
    let append = body.maker(part.next)?;
    if append.op != Op::Append
        || append.inputs[0] != state.into()
        || append.inputs[2].kind(kinds).max()? > MAX_LENGTH.into()
    {
        return None;
    }
    let (mut length, mut reads) = (0, 0);
    body.walk(&mut |statement| {
        let needed = match statement.op {
            Op::Digit(place) => place + 1,
            Op::Exceeds(length) | Op::Window(length) => length,
            _ => return,
        };
        if statement.inputs == [state.into()] || statement.inputs == [next.into()] {
            (length, reads) = (length.max(needed), reads + 1);
        }
    });
    // The other two uses are the append itself and the loop's result.
    (reads + 2 == uses.of(state) + uses.of(next) && length <= MAX_LENGTH).then_some(length)
}
