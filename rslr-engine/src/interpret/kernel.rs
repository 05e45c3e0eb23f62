//! A loop whose body is straight code on words, as most inner loops are, runs on a plain array of registers.

use rslr_core::ir::{Block, Code, Op, Operand, Word};
use rslr_runtime::{Nat, nat, word};

use super::{Cell, Frame};
use crate::meter::{Meter, Run};

/// So that a `u8` names a register, and no access needs a bounds check.
const REGISTERS: usize = 256;
/// Fewer rounds do not repay the decoding.
const MIN_ROUNDS: u64 = 6;

#[derive(Clone, Copy)]
enum Opcode<'p> {
    Move,
    Append,
    Drop,
    Digit,
    Exceeds,
    Window,
    Low,
    Equals,
    Select,
    And,
    Or,
    Xor,
    Add,
    Lookup(&'p [u64]),
}

/// The code, the register for the result, and those of the inputs.
type Instruction<'p> = (Opcode<'p>, u8, [u8; 3]);

struct Decoder<'f> {
    frame: &'f Frame,
    registers: [u64; REGISTERS],
    /// The body's variables are numbered in a row from this one, and have the first registers.
    first: u32,
    used: usize,
}

impl Decoder<'_> {
    fn spare(&mut self, value: u64) -> Option<u8> {
        *self.registers.get_mut(self.used)? = value;
        self.used += 1;
        Some((self.used - 1) as u8)
    }

    fn register(&mut self, operand: Operand) -> Option<u8> {
        match operand.var() {
            Some(var) if var.0 >= self.first => (var.0 - self.first).try_into().ok(),
            _ => self.spare(self.frame.as_word(operand)?),
        }
    }

    fn body<'p>(&mut self, body: &'p Block) -> Option<Vec<Instruction<'p>>> {
        let mut instructions = Vec::with_capacity(body.statements.len() + 2 * body.results.len());
        for statement in &body.statements {
            let (code, constant) = match &statement.op {
                Op::Append => (Opcode::Append, None),
                Op::Drop => (Opcode::Drop, None),
                Op::Digit(place) => (Opcode::Digit, Some(place)),
                Op::Exceeds(length) => (Opcode::Exceeds, Some(length)),
                Op::Window(length) => (Opcode::Window, Some(length)),
                Op::Low => (Opcode::Low, None),
                Op::Equals => (Opcode::Equals, None),
                Op::Word(Word::Select) => (Opcode::Select, None),
                Op::Word(Word::And) => (Opcode::And, None),
                Op::Word(Word::Or) => (Opcode::Or, None),
                Op::Word(Word::Xor) => (Opcode::Xor, None),
                Op::Word(Word::Add) => (Opcode::Add, None),
                Op::Word(Word::Lookup(table)) => (Opcode::Lookup(table), None),
                _ => return None,
            };
            let mut inputs = [0; 3];
            let operands = statement
                .inputs
                .iter()
                .copied()
                .chain(constant.map(|constant| Operand::Word((*constant).into())));
            for (input, operand) in inputs.iter_mut().zip(operands) {
                *input = self.register(operand)?;
            }
            instructions.push((code, self.register(statement.outputs[0].into())?, inputs));
        }
        // A part of the state that moves to a later place is set aside first, since its own is about to be written.
        let mut moves = Vec::new();
        for (state, result) in (2..).zip(&body.results) {
            let mut source = self.register(*result)?;
            if source < state {
                let aside = self.spare(0)?;
                instructions.push((Opcode::Move, aside, [source; 3]));
                source = aside;
            }
            moves.push((Opcode::Move, state, [source; 3]));
        }
        instructions.append(&mut moves);
        Some(instructions)
    }
}

/// Runs a loop of stride 1 on the state in `frame`, if it is of this kind. Says whether it was.
pub(super) fn run(
    code: &Code,
    body: &Block,
    subject: &Nat,
    frame: &mut Frame,
    meter: &mut Meter<'_>,
) -> Run<bool> {
    let (first, locals) = (body.parameters[0].0, body.parameters.len() + body.statements.len());
    if locals >= REGISTERS || subject.bits() < MIN_ROUNDS {
        return Ok(false);
    }
    meter.count(2 * locals);
    let on_words =
        body.statements.iter().all(|statement| statement.blocks.is_empty() && statement.outputs.len() == 1)
            && code.kinds[first as usize..][..locals].iter().all(|kind| kind.max().is_some());
    if !on_words {
        return Ok(false);
    }
    meter.count(100 + 10 * locals);
    let mut decoder = Decoder { frame, registers: [0; REGISTERS], first, used: locals };
    let Some(instructions) = decoder.body(body) else { return Ok(false) };
    let (mut registers, state) = (decoder.registers, &body.parameters[2..]);
    state.iter().zip(&mut registers[2..]).for_each(|(var, register)| *register = frame.word((*var).into()));

    for (digits, length) in nat::words(subject) {
        meter.progress.steps += length;
        meter.spend(length as usize * (1 + 2 * instructions.len()))?;
        rounds(&instructions, digits, length, &mut registers);
    }
    frame.set_all(state, registers[2..].iter().copied().map(Cell::Word));
    Ok(true)
}

fn rounds(instructions: &[Instruction<'_>], digits: u64, length: u64, registers: &mut [u64; REGISTERS]) {
    for (digit, _) in word::pieces(digits, length, 1) {
        registers[0] = digit;
        for &(code, output, inputs) in instructions {
            let [x, y, z] = inputs.map(|input| registers[usize::from(input)]);
            registers[usize::from(output)] = match code {
                Opcode::Move => x,
                Opcode::Append => word::append(x, y, z),
                Opcode::Drop => word::drop(x, y),
                Opcode::Digit => word::digit(x, y),
                Opcode::Exceeds => word::exceeds(x, y),
                Opcode::Window => word::window(x, y),
                Opcode::Low => word::low(x, y),
                Opcode::Equals => (x == y).into(),
                Opcode::Select => word::select(x, y, z),
                Opcode::And => x & y,
                Opcode::Or => x | y,
                Opcode::Xor => x ^ y,
                Opcode::Add => x + y,
                Opcode::Lookup(table) => table[x as usize & (table.len() - 1)],
            };
        }
    }
}
