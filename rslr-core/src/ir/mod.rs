//! The one intermediate form, which the macro writes out as Rust and the engine interprets.
//!
//! It is first-order code in single assignment. Tuples are gone, since each part has a variable of its own, and so
//! is every function whose code is known where it is called. Each operation is defined on natural numbers; a
//! variable's [`Kind`] only says how much room it needs.
//!
//! `lower` builds it from the checked tree, and each file of `passes` improves it in one way. `docs/architecture.md`
//! explains its text, in which the header of each pass shows an example.

mod builder;
mod compile;
mod fold;
mod free_vars;
mod lower;
mod narrow;
mod network;
mod op;
mod passes;
mod print;
mod stage;
#[cfg(feature = "verify")]
mod verify;
mod views;
mod walk;
mod word;

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

pub use network::{Network, Part, Wire};
pub use op::Op;
pub use stage::{Pass, Purpose};
pub use word::{OnWords, Word};

#[cfg(feature = "verify")]
pub use verify::verify;
pub use views::{Branch, Loop, taken};

pub use crate::language::primitive::Arithmetic;
use crate::support::index::index_type;
use crate::support::source::Span;
use crate::support::stack::grow;
use crate::tree;

/// Compiled code for some entries, and for all that they call.
#[derive(Debug, Default)]
pub struct Code {
    /// The entries come first. Each takes and gives its numbers flattened, left to right.
    pub functions: Vec<Function>,
    /// How many of `functions` are entries.
    pub entries: usize,
    /// For each variable.
    pub kinds: Vec<Kind>,
    /// The constants that do not fit a word, each once.
    pub numerals: Vec<Arc<BigUint>>,
    /// The variables of the user's text that some variables stand for.
    pub names: FxHashMap<Var, Vec<tree::Var>>,
}

index_type! {
    /// One of [`Code::functions`].
    FunctionId in Vec<Function>
}

index_type! {
    /// One of [`Code::numerals`].
    NumeralId in Vec<Arc<BigUint>>
}

/// Code that is called by its id.
#[derive(Clone, Debug, Default)]
pub struct Function {
    /// The function's parameters, statements and results.
    pub body: Block,
    /// What it gives.
    pub results: Vec<Kind>,
    /// Where it comes from.
    pub provenance: Provenance,
    /// The function's variables, once the passes are through.
    pub vars: Range<u32>,
}

/// Where a function comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Provenance {
    /// An entry, or a shared `def`.
    #[default]
    Def,
    /// A closure or a thunk.
    Closure {
        /// How many of its first parameters hold what it captured.
        captures: usize,
    },
    /// A function that was too large, so that this must not be inlined again.
    Part,
}

/// A variable, as an index into [`Code::kinds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

/// What a variable holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A number that is at most this.
    Word(u64),
    /// Any number.
    Nat,
    /// A function that may be called once.
    Closure(Arc<Signature>),
    /// A template's argument, which may be run again and again.
    Thunk(Arc<Signature>),
    /// Numbers that one loop saves for another. The constant 0 is the empty stack.
    Stack,
}

/// What a closure takes and gives. Its numbers are all [`Kind::Nat`], so that closures of one type agree.
#[derive(Debug, PartialEq, Eq)]
pub struct Signature {
    /// What it takes.
    pub parameters: Vec<Kind>,
    /// What it gives.
    pub results: Vec<Kind>,
}

/// An input of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operand {
    /// A variable's value.
    Var(Var),
    /// A variable's value at its last use, where it may be moved. Only the last pass makes these.
    Last(Var),
    /// A constant.
    Word(u64),
}

/// `outputs = op inputs { blocks }`
#[derive(Clone, Debug)]
pub struct Statement {
    /// What it does.
    pub op: Op,
    /// What it reads.
    pub inputs: Vec<Operand>,
    /// The code inside it, which sees the variables around it.
    pub blocks: Vec<Block>,
    /// What it defines.
    pub outputs: Vec<Var>,
    /// The term that it comes from. For code of the standard library, that is the user's call, if it was inlined there.
    pub span: Span,
}

/// Statements that run in order.
#[derive(Debug, Default)]
pub struct Block {
    /// What the enclosing statement or function defines for it.
    pub parameters: Vec<Var>,
    /// The statements, in the order in which they run.
    pub statements: Vec<Statement>,
    /// What it gives back.
    pub results: Vec<Operand>,
}

impl Code {
    /// What `var` holds.
    pub fn kind(&self, var: Var) -> &Kind {
        &self.kinds[var.index()]
    }

    /// For each function, whether it may toss a coin, given whether a call of a closure may.
    pub fn tossing(&self, closures_toss: bool) -> Vec<bool> {
        let mut callers = vec![Vec::new(); self.functions.len()];
        let mut pending = Vec::new();
        for (index, function) in self.functions.iter().enumerate() {
            function.body.walk(&mut |statement| match statement.op {
                ref op if op.tosses() => pending.push(index),
                Op::Call if closures_toss => pending.push(index),
                Op::Invoke(callee) => callers[callee.index()].push(index),
                _ => {}
            });
        }
        let mut tosses = vec![false; callers.len()];
        while let Some(function) = pending.pop() {
            tosses[function] = true;
            pending.append(&mut callers[function]);
        }
        tosses
    }
}

impl Var {
    /// The variable's place in a table of all variables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Kind {
    const BIT: Kind = Kind::Word(1);
    const WORD: Kind = Kind::Word(u64::MAX);

    /// The largest value, if that fits a word.
    pub fn max(&self) -> Option<u64> {
        if let Kind::Word(max) = self {
            Some(*max)
        } else {
            None
        }
    }

    /// How many digits a word of this kind can have.
    fn width(&self) -> Option<u32> {
        self.max().map(|max| u64::BITS - max.leading_zeros())
    }

    fn number(max: Option<u64>) -> Kind {
        max.map_or(Kind::Nat, Kind::Word)
    }

    /// Holds a value of either kind.
    fn join(&self, other: &Kind) -> Kind {
        match (self, other) {
            (Kind::Word(left), Kind::Word(right)) => Kind::Word(*left.max(right)),
            (Kind::Word(_), wider) | (wider, _) => wider.clone(),
        }
    }

    /// Holds a value that is of both kinds.
    fn meet(&self, other: &Kind) -> Kind {
        match (self, other) {
            (Kind::Word(left), Kind::Word(right)) => Kind::Word(*left.min(right)),
            (Kind::Nat, narrower) | (narrower, _) => narrower.clone(),
        }
    }
}

impl Operand {
    /// The variable, unless this is a constant.
    #[inline]
    pub fn var(self) -> Option<Var> {
        match self {
            Operand::Var(var) | Operand::Last(var) => Some(var),
            Operand::Word(_) => None,
        }
    }

    /// What it holds.
    pub fn kind(self, kinds: &[Kind]) -> Kind {
        match self {
            Operand::Var(var) | Operand::Last(var) => kinds[var.index()].clone(),
            Operand::Word(value) => Kind::Word(value),
        }
    }
}

impl From<Var> for Operand {
    fn from(var: Var) -> Operand {
        Operand::Var(var)
    }
}

fn operands(vars: &[Var]) -> Vec<Operand> {
    vars.iter().copied().map(Operand::Var).collect()
}

impl Clone for Block {
    fn clone(&self) -> Block {
        Block {
            parameters: self.parameters.clone(),
            statements: grow(|| self.statements.clone()),
            results: self.results.clone(),
        }
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if !self.statements.is_empty() {
            grow(|| self.statements.clear());
        }
    }
}
