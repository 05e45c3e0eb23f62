//! Keeps only the last digits of a state that is appended to and glanced at, as a prefix mostly is.
//!
//! Those digits, after a 1 if there are more, answer every read the same way. `ranges` then finds a word.

use super::Uses;
use crate::effort;
use crate::ir::{Block, Code, Kind, Op, Operand, Statement, Var};

/// The widest window. Two appends to it must still fit a word.
const MAX_LENGTH: u32 = 30;

pub(super) fn run(code: &mut Code) -> bool {
    let (uses, kinds, mut changed) = (Uses::count(code), &mut code.kinds, false);
    for function in &mut code.functions {
        function.body.visit_blocks(&mut |block| {
            for mut statement in block.take_statements() {
                if let Op::Loop(_) = statement.op {
                    for index in 0..statement.outputs.len() {
                        let Some(length) = digits_read(&statement, index, &uses, kinds) else { continue };
                        let mut narrow = |operand: &mut Operand, statements: &mut Vec<Statement>| {
                            let window = Var::fresh(kinds, Kind::Word(u64::MAX));
                            statements.push(Statement::simple(Op::Window(length), vec![*operand], window));
                            *operand = window.into();
                        };
                        let Block { statements, results, .. } = &mut statement.blocks[0];
                        narrow(&mut statement.inputs[1 + index], &mut block.statements);
                        narrow(&mut results[index], statements);
                        changed = true;
                    }
                }
                block.statements.push(statement);
            }
        });
    }
    changed
}

/// How many digits of this part of the state are ever read, if nothing else is done with it.
fn digits_read(repeat: &Statement, index: usize, uses: &Uses, kinds: &[Kind]) -> Option<u32> {
    let body = &repeat.blocks[0];
    let (state, next) = (body.parameters[2 + index], body.results[index].var()?);
    if kinds[state.index()] != Kind::Nat || uses.of(repeat.outputs[index]) > 0 || effort::is_spent() {
        return None;
    }
    effort::spend(5 * body.statements.len());
    let append = body.statements.iter().find(|statement| statement.outputs == [next])?;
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
