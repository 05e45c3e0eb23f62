//! The instructions on words alone, and a loop that runs nothing else.
//!
//! Most time goes into such instructions. In a loop of their own all that they need stays in the processor's registers.

use rslr_runtime::word;

use super::instruction::{Instruction, Opcode, Register, Routine};

/// A frame with just this many words needs no check of an index, since a byte names each. A function that has a loop on words
/// and fewer words is given this many.
pub(super) const WINDOW: usize = 256;

pub(super) trait Words {
    fn at(&mut self, register: Register) -> &mut u64;
}

impl Words for [u64] {
    #[inline(always)]
    fn at(&mut self, register: Register) -> &mut u64 {
        &mut self[register.word_index()]
    }
}

impl Words for [u64; WINDOW] {
    #[inline(always)]
    fn at(&mut self, register: Register) -> &mut u64 {
        &mut self[usize::from(register.word_index() as u8)]
    }
}

/// Hands the table of the opcodes on words to the macro `$user`, after these tokens. A row has the function and its inputs.
macro_rules! with_table {
    ($user:ident! $before:tt) => {
        $user! { $before
            Copy: u64::from, 0;
            Select: word::select, 0 1 2;
            And: word::and, 0 1;
            Or: word::or, 0 1;
            Xor: word::xor, 0 1;
            Add: word::add, 0 1;
            Sub: word::sub, 0 1;
            Mul: word::mul, 0 1;
            Div: word::div, 0 1;
            Rem: word::rem, 0 1;
            Less: word::less, 0 1;
            Equal: word::equal, 0 1;
            Append: word::append, 0 1 2;
            Drop: word::drop, 0 1;
            Low: word::low, 0 1;
            Digit: word::digit, 0 1;
            Exceeds: word::exceeds, 0 1;
            Window: word::window, 0 1;
            Reverse: word::reverse, 0 1;
            Spread: word::spread, 0 1;
            Gather: word::gather, 0 1;
        }
    };
}

/// A `match` on the instruction's opcode, which runs one on words, and has these further arms.
macro_rules! on_words {
    (($words:expr, $routine:expr, $instruction:expr, { $($others:tt)* }) $($opcode:ident: $function:path, $($index:literal)*;)+) => {
        match $instruction.opcode {
            $(Opcode::$opcode => *$words.at($instruction.output) = $function($(*$words.at($instruction.inputs[$index])),*),)*
            Opcode::Lookup(table) => {
                *$words.at($instruction.output) = word::lookup(&$routine.tables[table as usize], *$words.at($instruction.inputs[0]));
            }
            $($others)*
        }
    };
    ($words:expr, $routine:expr, $instruction:expr, { $($others:tt)* }) => {
        $crate::interpret::words::with_table!(on_words!($words, $routine, $instruction, { $($others)* }))
    };
}
pub(super) use {on_words, with_table};

pub(super) fn is_on_words(instruction: &Instruction) -> bool {
    macro_rules! is_listed {
        (() $($opcode:ident: $function:path, $($index:literal)*;)+) => {
            matches!(instruction.opcode, $(Opcode::$opcode)|+ | Opcode::Lookup(_))
        };
    }
    with_table!(is_listed!())
}

/// Runs the `body` of a loop this many times. All its instructions are on words.
#[inline(never)]
pub(super) fn repeat(
    routine: &Routine,
    body: &[Instruction],
    rounds: u64,
    words: &mut [u64; WINDOW],
) {
    for _ in 0..rounds {
        for instruction in body {
            on_words!(words, routine, instruction, { _ => {} });
        }
    }
}
