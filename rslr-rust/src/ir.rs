//! The small imperative language that a function is reduced to. It has numbers, arrays of numbers, and no calls.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use proc_macro2::Span;

use crate::linear::Linear;
use crate::types::Int;

/// A variable, by its index in [`Function::variables`].
pub type Var = usize;
/// The name of a statement that holds others.
pub type Label = usize;
/// A way to panic, by its index in [`Function::panics`].
pub type PanicId = usize;

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    /// The numbers' type. A `BigUint` has none.
    pub int: Option<Int>,
    /// How many arrays are around the numbers.
    pub depth: u32,
}

impl Sort {
    pub const BOOL: Sort = Sort::of(Int::BOOL);
    pub const TAG: Sort = Sort::of(Int::U8);
    pub const USIZE: Sort = Sort::of(Int::USIZE);
    pub const BIG: Sort = Sort {
        int: None,
        depth: 0,
    };

    pub const fn of(int: Int) -> Sort {
        Sort {
            int: Some(int),
            depth: 0,
        }
    }

    pub fn array(self) -> Sort {
        Sort {
            depth: self.depth + 1,
            ..self
        }
    }

    pub fn item(self) -> Sort {
        Sort {
            depth: self.depth - 1,
            ..self
        }
    }

    pub fn is_signed(self) -> bool {
        self.int.is_some_and(|int| int.is_signed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    /// An integer by its value, or an array as RSLR writes it.
    Const(BigInt, Sort),
    Var(Var, Sort),
}

impl Atom {
    pub fn number(value: impl Into<BigInt>, sort: Sort) -> Atom {
        Atom::Const(value.into(), sort)
    }

    pub fn truth(value: bool) -> Atom {
        Atom::number(value, Sort::BOOL)
    }

    pub fn sort(&self) -> Sort {
        let (Atom::Const(_, sort) | Atom::Var(_, sort)) = self;
        *sort
    }

    pub fn value(&self) -> Option<&BigInt> {
        if let Atom::Const(value, _) = self {
            Some(value)
        } else {
            None
        }
    }

    pub fn is(&self, number: i32) -> bool {
        self.value() == Some(&number.into())
    }

    pub fn var(&self) -> Option<Var> {
        if let Atom::Var(var, _) = self {
            Some(*var)
        } else {
            None
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Copy,
    /// Its result is known to fit, unless the function has panicked.
    Exact(Arithmetic),
    Wrapping(Arithmetic),
    Overflows(Arithmetic),
    Div,
    Rem,
    And,
    Or,
    Xor,
    /// The count is below the width.
    Shl,
    Shr,
    Eq,
    Lt,
    /// Of a truth value.
    Not,
    Min,
    Max,
    /// `as`
    Cast,
    /// A cast that is known to keep the value.
    Convert,
    /// The second operand minus the first, or 0 if that is negative. It is unsigned.
    Gap,
    /// The first operand, which is known not to pass the second. It only informs the bounds.
    Within,
    /// The operand, which is to count as having no bound.
    Data,
    /// The second operand if the first is true, and else the third.
    Select,
    /// The number of binary digits, of an unsigned number.
    Bits,
    PowMod,
    /// The item of an array at an index.
    Get,
    /// An array with an item at an index.
    Set,
    Push,
    /// An array without this many of its last items.
    Drop,
    /// A uniform number between the operands, with both included.
    Draw,
    /// True with the probability of the first operand over the second.
    Chance,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Assign {
        var: Var,
        op: Op,
        operands: Vec<Atom>,
        span: Span,
    },
    /// Panics if the atom is true.
    Check(Atom, PanicId),
    Panic(PanicId),
    If {
        label: Label,
        condition: Atom,
        yes: Vec<Stmt>,
        no: Vec<Stmt>,
    },
    Block(Label, Vec<Stmt>),
    /// Goes on after the block or the loop.
    Break(Label),
    Loop(Loop),
    /// The Rust function spends as many rounds here as the product of the atoms, and the model none. A `BigUint`
    /// stands for its digits, and makes the work arithmetic.
    Charge(Vec<Atom>, Span),
    /// This length, or the digits of this `BigUint`, must fit into an item of an array.
    Fits(Atom, Span),
}

/// Runs `head` and `body` in turn until a `Break`. A *round* is a run of `body`.
#[derive(Clone, Debug)]
pub struct Loop {
    pub label: Label,
    /// A number that the rounds do not pass, as it is before the loop. For a plain `while` it must be inferred.
    pub count: Option<Atom>,
    /// The very number of rounds, or less than 0 for none, in the inputs that are sizes. Such a loop needs no `Break`.
    pub exactly: Option<Linear>,
    pub head: Vec<Stmt>,
    pub body: Vec<Stmt>,
    /// Whether the rounds are the model's alone, as those of `count_ones` are.
    pub is_free: bool,
    pub span: Span,
}

impl Stmt {
    /// The lists of statements directly inside.
    pub fn parts(&self) -> [&[Stmt]; 2] {
        match self {
            Stmt::If { yes, no, .. } => [yes, no],
            Stmt::Block(_, body) => [body, &[]],
            Stmt::Loop(repeat) => [&repeat.head, &repeat.body],
            _ => [&[], &[]],
        }
    }

    /// Calls `visit` on this statement and on each one inside it.
    pub fn walk<'s>(&'s self, visit: &mut impl FnMut(&'s Stmt)) {
        visit(self);
        rslr_core::support::stack::grow(|| {
            self.parts()
                .into_iter()
                .flatten()
                .for_each(|inner| inner.walk(visit))
        });
    }

    /// The atoms that the statement itself reads.
    pub fn reads(&self) -> &[Atom] {
        match self {
            Stmt::Assign { operands, .. } | Stmt::Charge(operands, _) => operands,
            Stmt::Check(atom, _)
            | Stmt::Fits(atom, _)
            | Stmt::If {
                condition: atom, ..
            } => std::slice::from_ref(atom),
            Stmt::Loop(repeat) => repeat.count.as_slice(),
            Stmt::Panic(_) | Stmt::Block(..) | Stmt::Break(_) => &[],
        }
    }

    pub fn assigned(&self) -> BTreeSet<Var> {
        let mut vars = BTreeSet::new();
        self.walk(&mut |inner| {
            if let Stmt::Assign { var, .. } = inner {
                vars.insert(*var);
            }
        });
        vars
    }

    /// The labels outside the statement that it can break to.
    pub fn escapes(&self) -> BTreeSet<Label> {
        let (mut labels, mut own) = (BTreeSet::new(), BTreeSet::new());
        self.walk(&mut |inner| match inner {
            Stmt::Break(label) => _ = labels.insert(*label),
            Stmt::Block(label, _) | Stmt::Loop(Loop { label, .. }) => _ = own.insert(*label),
            _ => {}
        });
        &labels - &own
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// The user's name for it, or else "".
    pub name: String,
    pub sort: Sort,
}

/// One number that encodes the parameters.
#[derive(Clone, Debug)]
pub struct Input {
    pub var: Var,
    pub role: Role,
    /// Its parameter.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Role {
    /// A size, with its name.
    Size(String),
    /// The length of an array.
    Fixed(u64),
    /// Anything else, with its name, and whether `#[size]` could make it a size.
    Data(String, bool),
}

#[derive(Debug, Default)]
pub struct Function {
    pub variables: Vec<Variable>,
    pub inputs: Vec<Input>,
    pub body: Vec<Stmt>,
    pub results: Vec<Atom>,
    pub panics: Vec<(Span, String)>,
}
