//! A loop whose body is straight code on words, as most inner loops are, runs on a plain array of registers.

use rslr_core::ir::{Code, Loop, OnWords, Operand, Var};
use rslr_runtime::{Nat, nat, word};

use super::Frame;
use crate::metering::meter::{Meter, Run};

/// The number of registers, chosen so that a `u8` names one and no access needs a bounds check.
const REGISTERS: usize = 256;
/// The fewest rounds for which decoding a loop's body is worth its cost.
const MIN_ROUNDS: u64 = 6;

/// A copy from one register to another.
const MOVE: OnWords<'_> = OnWords::Or;

struct Instruction<'c> {
    op: OnWords<'c>,
    output: u8,
    inputs: [u8; 3],
}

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

    fn round<'c>(&mut self, repeat: Loop<'c>) -> Option<Vec<Instruction<'c>>> {
        let mut instructions =
            Vec::with_capacity(repeat.body.statements.len() + 2 * repeat.next.len());
        for statement in &repeat.body.statements {
            let mut inputs = [0; 3];
            for (input, operand) in inputs.iter_mut().zip(&statement.inputs) {
                *input = self.register(*operand)?;
            }
            let output = self.register(statement.outputs[0].into())?;
            instructions.push(Instruction {
                op: statement.op.on_words()?,
                output,
                inputs,
            });
        }
        // A part of the state that moves to a later place is set aside first, since its own is about to be written.
        let mut moves = Vec::new();
        for (current, next) in repeat.current.iter().zip(repeat.next) {
            let output = self.register((*current).into())?;
            let mut source = self.register(*next)?;
            if source < output {
                let aside = self.spare(0)?;
                instructions.push(Instruction {
                    op: MOVE,
                    output: aside,
                    inputs: [source; 3],
                });
                source = aside;
            }
            moves.push(Instruction {
                op: MOVE,
                output,
                inputs: [source; 3],
            });
        }
        instructions.append(&mut moves);
        Some(instructions)
    }
}

/// Runs a loop of stride 1 on the state in `frame`, if it is of this kind. Says whether it was.
pub(super) fn run(
    code: &Code,
    repeat: Loop<'_>,
    subject: &Nat,
    frame: &mut Frame,
    meter: &mut Meter<'_>,
) -> Run<bool> {
    let Loop { piece, body, .. } = repeat;
    let locals = body.parameters.len() + body.statements.len();
    if locals >= REGISTERS || subject.bits() < MIN_ROUNDS {
        return Ok(false);
    }
    meter.count(2 * locals);
    let on_words = body
        .statements
        .iter()
        .all(|statement| statement.op.on_words().is_some())
        && code.kinds[piece.index()..][..locals]
            .iter()
            .all(|kind| kind.max().is_some());
    if !on_words {
        return Ok(false);
    }
    meter.count(100 + 10 * locals);
    let mut decoder = Decoder {
        frame,
        registers: [0; REGISTERS],
        first: piece.0,
        used: locals,
    };
    let Some(instructions) = decoder.round(repeat) else {
        return Ok(false);
    };
    let mut registers = decoder.registers;
    let register = |var: &Var| var.index() - piece.index();
    repeat
        .current
        .iter()
        .for_each(|var| registers[register(var)] = frame.word((*var).into()));

    for (digits, length) in nat::words(subject) {
        meter.progress.steps += length;
        meter.spend(length as usize * (1 + 2 * instructions.len()))?;
        rounds(&instructions, digits, length, &mut registers);
    }
    repeat
        .current
        .iter()
        .for_each(|var| frame.set_word(*var, registers[register(var)]));
    Ok(true)
}

fn rounds(
    instructions: &[Instruction<'_>],
    digits: u64,
    length: u64,
    registers: &mut [u64; REGISTERS],
) {
    for (digit, _) in word::pieces(digits, length, 1) {
        registers[0] = digit;
        for Instruction { op, output, inputs } in instructions {
            registers[usize::from(*output)] =
                op.apply(inputs.map(|input| registers[usize::from(input)]));
        }
    }
}
