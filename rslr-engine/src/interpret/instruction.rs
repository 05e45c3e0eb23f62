//! Flat code on registers, which is what the interpreter runs.

use std::ops::Range;

use rslr_core::ir::{Arithmetic, FunctionId, NumeralId, Operand};
use rustc_hash::FxHashMap;

/// The work of one instruction, in the units of [`Limits::work`](crate::Limits::work).
pub(crate) const INSTRUCTION: usize = 2;

/// A place in a frame: a plain word, or a cell that holds any value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Register(u32);

impl Register {
    const CELL: u32 = 1 << 31;
    const MOVED: u32 = 1 << 30;

    pub(super) fn word(index: usize) -> Register {
        Register(index as u32)
    }

    pub(super) fn cell(index: usize) -> Register {
        Register(index as u32 | Self::CELL)
    }

    #[inline(always)]
    pub(super) fn is_cell(self) -> bool {
        self.0 & Self::CELL != 0
    }

    /// The register as the last use of its value, which a read may then take out of a cell.
    pub(super) fn moved(self) -> Register {
        Register(self.0 | if self.is_cell() { Self::MOVED } else { 0 })
    }

    /// The register without the mark of [`Self::moved`].
    pub(super) fn kept(self) -> Register {
        Register(self.0 & !Self::MOVED)
    }

    #[inline(always)]
    pub(super) fn is_moved(self) -> bool {
        self.0 & Self::MOVED != 0
    }

    #[inline(always)]
    pub(super) fn word_index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(super) fn cell_index(self) -> usize {
        (self.0 & (Self::MOVED - 1)) as usize
    }

    /// A small number that no other register of the frame has.
    #[inline(always)]
    pub fn number(self) -> usize {
        self.kept().0.rotate_left(1) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction {
    pub opcode: Opcode,
    pub output: Register,
    /// The inputs past the opcode's arity are the first word, which is the constant 0.
    pub inputs: [Register; 4],
}

/// What an instruction does. A `target` is the index of an instruction, and `work` is that of a whole block.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Opcode {
    // On words alone. Each is the function of its name in `rslr_runtime::word`.
    Copy,
    Select,
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Less,
    Equal,
    Append,
    Drop,
    Low,
    Digit,
    Exceeds,
    Window,
    Reverse,
    Spread,
    Gather,
    /// With this one of [`Routine::tables`].
    Lookup(u32),
    Coins,
    Uniform,

    // From a cell and a word to a word.
    CellLow,
    CellDigit,
    CellExceeds,
    CellWindow,
    CellEqual,

    // These change the cell that is their first input.
    CellAppend,
    CellDrop,
    CellDropAny,
    /// With a width that is a word.
    SetItem,
    Save,
    /// Gives the top of the stack.
    Restore,

    // On registers of either kind.
    Assign,
    Length,
    /// With a width that is a word.
    Item,
    Arithmetic(Arithmetic),
    LongUniform,
    Numeral(NumeralId),
    Matches(NumeralId),

    // Each of these has its operands in one of `Routine::sites`.
    Invoke(FunctionId, u32),
    Call(u32),
    Close(FunctionId, u32),

    Jump {
        target: u32,
        work: u32,
    },
    /// Jumps unless its two inputs are equal.
    Branch {
        target: u32,
        work: u32,
    },
    /// Jumps by this one of [`Routine::switches`].
    Switch(u32),
    /// Starts a loop on its input, and jumps to the loop's [`Opcode::Round`].
    Enter {
        target: u32,
        reads_digits: bool,
    },
    /// The [`Opcode::Round`] of a loop that only counts the digits of its subject, one by one.
    Repeat {
        target: u32,
        work: u32,
        /// Whether all instructions of the body are on words alone.
        is_on_words: bool,
    },
    /// Unless the loop is over, gives the next piece's length, and jumps back to the body. The inputs are the three
    /// words that `Enter` set, and where to put the piece.
    Round {
        target: u32,
        work: u32,
        stride: u8,
        reads_digits: bool,
        /// Whether the digits count as steps. A loop over batches leaves that to the loop inside it.
        has_steps: bool,
    },
}

/// The operands of a call or a closure.
#[derive(Debug)]
pub(crate) struct Site {
    pub inputs: Vec<Register>,
    pub outputs: Vec<Register>,
}

#[derive(Debug, Default)]
pub(crate) struct Switch {
    /// Each key with its target, in ascending order.
    pub targets: Vec<(u64, u32)>,
    pub otherwise: u32,
}

/// One function.
#[derive(Debug, Default)]
pub(crate) struct Routine {
    pub instructions: Vec<Instruction>,
    pub parameters: Vec<Register>,
    pub results: Vec<Register>,
    /// The work of the outermost block.
    pub work: usize,
    /// The words of a new frame, with the constants in their places.
    pub words: Vec<u64>,
    /// How many of those are in use, and how many cells a frame has.
    pub(super) used_words: usize,
    pub cells: usize,
    pub tables: Vec<Vec<u64>>,
    pub sites: Vec<Site>,
    pub switches: Vec<Switch>,
    /// The instructions of each statement, which comes after the statements inside it.
    pub statements: Vec<Range<u32>>,
    pub(super) registers: Registers,
}

/// Where a function's operands are. Variables that are live together have registers of their own.
#[derive(Debug, Default)]
pub(super) struct Registers {
    /// The index of the function's first variable.
    pub first: usize,
    pub vars: Vec<Register>,
    pub constants: FxHashMap<u64, Register>,
}

impl Registers {
    pub fn of(&self, operand: Operand) -> Register {
        match operand {
            Operand::Var(var) => self.vars[var.index() - self.first],
            Operand::Last(var) => self.vars[var.index() - self.first].moved(),
            Operand::Word(word) => self.constants[&word],
        }
    }
}

impl Routine {
    /// All registers that are in use.
    pub fn registers(&self) -> impl Iterator<Item = Register> + use<> {
        let words = (0..self.used_words).map(Register::word);
        words.chain((0..self.cells).map(Register::cell))
    }

    /// Where an operand of this function is.
    pub fn register(&self, operand: impl Into<Operand>) -> Register {
        self.registers.of(operand.into())
    }
}

impl Switch {
    #[inline]
    pub fn target(&self, subject: u64) -> usize {
        let found = self.targets.binary_search_by_key(&subject, |(key, _)| *key);
        found.map_or(self.otherwise, |index| self.targets[index].1) as usize
    }
}
