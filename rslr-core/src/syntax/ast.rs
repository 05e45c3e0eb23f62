//! The surface tree: a program as it was written.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::language::primitive::Primitive;
use crate::language::types::Aspect;
use crate::support::source::Span;
use crate::support::spelling::Spelling;
use crate::support::stack::Deep;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// A piece of `item* term?`
#[derive(Debug)]
pub(crate) enum Part {
    Item(Item),
    FinalTerm(Attributes, Term),
}

#[derive(Debug, Default)]
pub(crate) struct Attributes {
    pub rust: RustAttributes,
    /// `#[max_degree(k)]`
    pub max_degree: Option<(u64, Span)>,
}

/// What an item says to the Rust function that a macro makes of it. None of it changes what the program means.
#[derive(Clone, Debug, Default)]
pub struct RustAttributes {
    /// In the order of the text.
    pub attributes: Vec<Attribute>,
    /// The brackets of `pub(…)`.
    pub restriction: Option<Span>,
}

/// One of Rust's attributes.
#[derive(Clone, Debug)]
pub enum Attribute {
    /// `/// text`
    Doc(String),
    /// `#[name …]`
    Bracketed {
        /// The attribute's first word.
        name: String,
        /// Whether it is `#[doc = …]`.
        is_comment: bool,
        /// From the `#` to the `]`.
        span: Span,
    },
}

impl Attribute {
    /// The attributes that do nothing where an item has no function, and so may stand on any item.
    pub(crate) const HARMLESS: [&str; 8] = [
        "doc", "allow", "warn", "deny", "forbid", "expect", "rustfmt", "clippy",
    ];
    pub(crate) const FOR_FUNCTIONS: [&str; 7] = [
        "cfg",
        "cfg_attr",
        "deprecated",
        "must_use",
        "inline",
        "cold",
        "track_caller",
    ];

    /// The attribute's first word.
    pub fn name(&self) -> &str {
        match self {
            Attribute::Doc(_) => "doc",
            Attribute::Bracketed { name, .. } => name,
        }
    }

    pub(crate) fn is_comment(&self) -> bool {
        matches!(
            self,
            Attribute::Doc(_)
                | Attribute::Bracketed {
                    is_comment: true,
                    ..
                }
        )
    }
}

#[derive(Debug)]
pub(crate) struct Item {
    pub attributes: Attributes,
    pub public: bool,
    pub kind: ItemKind,
}

#[derive(Debug)]
pub(crate) enum ItemKind {
    Def(Def),
    /// `type Name = A;`
    Type(Name, Type),
    /// `enum Name { A, B }`
    Enum(Name, Vec<Name>),
    Machine(Machine),
    Use(Use),
    /// An item with a syntax error, and the names that it may have meant to define.
    Broken(Vec<Name>),
}

/// `def name<f: A> (x: N): B = t;`
#[derive(Debug)]
pub(crate) struct Def {
    pub name: Name,
    pub template: Vec<(Name, Type)>,
    pub binders: Vec<Binder>,
    pub result: Option<Type>,
    pub body: Term,
}

#[derive(Debug)]
pub(crate) enum Use {
    /// `use "path";`
    File(Name),
    /// `use module::*;`
    All(Name),
    /// `use module::{a, b};`
    Some(Name, Vec<Name>),
    /// A `use` with a syntax error.
    Broken,
}

/// `machine name time (p) { rule* }`
#[derive(Debug)]
pub(crate) struct Machine {
    pub name: Name,
    /// The coefficients of `p`, from the constant up.
    pub time: Vec<u64>,
    pub rules: Vec<Rule>,
}

/// `state, symbol => action | action;`
#[derive(Debug)]
pub(crate) struct Rule {
    pub state: Name,
    pub read: Name,
    pub action: Action,
    pub on_heads: Option<Action>,
}

/// `symbol, move, state`
#[derive(Debug)]
pub(crate) struct Action {
    pub write: Name,
    pub movement: Movement,
    pub next: Name,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Movement {
    Left,
    Right,
    Stay,
}

#[derive(Debug)]
pub(crate) struct Type {
    pub kind: Deep<TypeKind>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TypeKind {
    Name(Path),
    /// `A × B × …`
    Product(Vec<Type>),
    /// `aA → B`
    Arrow(Aspect, Type, Type),
    Invalid,
}

/// `module::name`, or `name` alone.
#[derive(Debug)]
pub(crate) struct Path {
    pub module: Option<Name>,
    pub name: Name,
}

/// `pattern`, or `pattern : aA`.
#[derive(Debug)]
pub(crate) struct Binder {
    pub pattern: Pattern,
    pub declared: Option<(Aspect, Type)>,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub kind: Deep<PatternKind>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Name(String),
    Wildcard,
    Tuple(Vec<Pattern>),
}

#[derive(Debug)]
pub(crate) struct Term {
    pub kind: Deep<TermKind>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TermKind {
    /// `name<t, …>`
    Name(Path, Vec<Term>),
    Numeral(Arc<BigUint>),
    Constant(Constant),
    /// `λx y. t`
    Lambda(Vec<Binder>, Term),
    /// `t s r …`
    Apply(Term, Vec<Term>),
    /// `let x = s in let y = r in … t`
    Let(Vec<(Binder, Term)>, Term),
    /// `case_A t zero s even r odd q`
    Case {
        annotation: Option<Type>,
        subject: Term,
        branches: [Term; 3],
    },
    /// `if t then s else r`
    If {
        subject: Term,
        branches: [Term; 2],
    },
    /// `switch t { k => s, _ => r }`, with one more branch than keys.
    Switch {
        subject: Term,
        keys: Vec<Term>,
        branches: Vec<Term>,
    },
    /// `recursion_A t s r`
    Recursion {
        keyword: Span,
        annotation: Option<Type>,
        subject: Term,
        base: Term,
        step: Term,
    },
    /// `⟨t, s, …⟩`
    Tuple(Vec<Term>),
    /// `π1 t`, `π2 t`
    Project(Side, Term),
    /// `t + s` and its kin, with the place of the sign.
    Operation(Operator, Span, [Term; 2]),
    /// `!t`
    Not(Term),
    /// A term with a syntax error.
    Invalid,
}

/// What stands between two operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Primitive(Primitive),
    /// `&&`
    AndAlso,
    /// `||`
    OrElse,
}

/// The constants other than numerals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constant {
    /// Appends the digit 0.
    S0,
    /// Appends the digit 1.
    S1,
    /// Drops the last digit.
    P,
    /// A fair coin.
    Rand,
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Constant::S0 => "S0",
            Constant::S1 => "S1",
            Constant::P => "P",
            Constant::Rand => "rand",
        })
    }
}

/// Which half of a pair a projection takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    /// `π1`
    First,
    /// `π2`
    Second,
}

impl Side {
    pub fn pick<T>(self, first: T, second: T) -> T {
        match self {
            Side::First => first,
            Side::Second => second,
        }
    }

    pub(crate) fn spelled(self, spelling: Spelling) -> &'static str {
        self.pick(spelling.pick("π1", "fst"), spelling.pick("π2", "snd"))
    }
}
