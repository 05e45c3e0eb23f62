//! What the checked tree is made of.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::language::primitive::{Primitive, Primitives};
use crate::language::types::{Aspect, Type};
use crate::support::index::index_type;
use crate::support::source::Span;
use crate::syntax::{Constant, RustAttributes, Side};

index_type! {
    /// A `def`. It mentions only those with smaller ids.
    DefId
}

index_type! {
    /// A variable. No two binders share one, and a later binder has a larger one.
    Var
}

index_type! {
    /// A term.
    ExprId
}

/// A closed term with a name.
#[derive(Debug)]
pub struct Def {
    /// The `def`'s name where it is defined.
    pub name: String,
    /// Where the `def`'s name stands.
    pub span: Span,
    /// The `def`'s doc comment, its other attributes and its visibility.
    pub rust: RustAttributes,
    /// Whether it is `pub`.
    pub public: bool,
    /// The `def`'s `#[max_degree(k)]`.
    pub max_degree: Option<(u64, Span)>,
    /// The parameters in `<…>`.
    pub template: Vec<Var>,
    /// The declared type, or else the least one.
    pub ty: Type,
    /// Whether the type of its result is declared.
    pub declares_result: bool,
    /// The term.
    pub body: ExprId,
    /// Whether it, or anything that it mentions, has an error.
    pub broken: bool,
    /// The primitives that it uses, with those of all that it mentions.
    pub primitives: Primitives,
    /// The module of the standard library that holds it, if one does.
    pub library: Option<&'static str>,
    /// Whether its text may get warnings: a user wrote it, it may be quoted, and it has no `#[allow(warnings)]`.
    pub is_linted: bool,
    /// Each `>` in it that ends a template's arguments but is spaced as an operator, with a later one that is spaced as
    /// such an end.
    pub swapped_closers: Vec<[Span; 2]>,
}

/// `x : aA`
#[derive(Debug)]
pub struct Variable {
    /// The name, or the text of the pattern.
    pub name: String,
    /// `a`
    pub aspect: Aspect,
    /// `A`
    pub ty: Type,
    /// Where it is bound.
    pub binder: Span,
}

/// A term's outermost constructor. Each `Span` here is that of one name, keyword or sign.
#[derive(Debug)]
pub enum Form {
    /// `x`
    Var(Var),
    /// A template's parameter, which stands for its argument afresh at each use.
    Parameter(Var),
    /// `name<t, …>`
    Def(DefId, Vec<ExprId>, Span),
    /// `n`
    Numeral(Arc<BigUint>),
    /// `S0`, `S1`, `P`, `rand`
    Constant(Constant),
    /// `λx:aA. t`
    Lambda(Var, ExprId),
    /// `t s r …`
    Apply(ExprId, Vec<ExprId>),
    /// `let x = s in let y = r in … t`
    Let(Vec<(Var, ExprId)>, ExprId),
    /// `case`, `if` or `switch`. Its type has no `□`.
    Branch {
        test: Test,
        subject: ExprId,
        branches: Vec<ExprId>,
    },
    /// `recursion_A t s r`
    Recursion {
        subject: ExprId,
        base: ExprId,
        step: ExprId,
        keyword: Span,
    },
    /// `⟨t, s, …⟩`, nested to the right.
    Tuple(Vec<ExprId>),
    /// `π1 t`, `π2 t`
    Project(Side, ExprId),
    /// `t + s`, `math::gcd t s` and their kin
    Primitive(Operation),
}

/// A primitive with all of its operands.
#[derive(Debug)]
pub struct Operation {
    /// The primitive that is applied.
    pub primitive: Primitive,
    /// The operands, which are evaluated from left to right.
    pub operands: Vec<ExprId>,
    /// Where its sign or its name stands.
    pub span: Span,
    /// Whether it is or holds a product that an operator round it must still cut back.
    pub is_unbounded: bool,
    /// For a product that is not unbounded, a side whose free variables are modal.
    pub modal_factor: Side,
}

impl Operation {
    /// An operation that is no product, and has no unbounded operand.
    pub fn new(primitive: Primitive, operands: Vec<ExprId>, span: Span) -> Operation {
        Operation {
            primitive,
            operands,
            span,
            is_unbounded: false,
            modal_factor: Side::Second,
        }
    }
}

/// How a subject picks a branch.
#[derive(Debug, PartialEq)]
pub enum Test {
    /// zero, even, odd
    Case,
    /// then, else
    If,
    /// A branch for each of these numerals, and a last one for `_`.
    Switch(Vec<ExprId>),
}

impl Form {
    /// The immediate subterms, from left to right. The keys of a `switch` are not among them.
    pub fn children(&self) -> Vec<ExprId> {
        match self {
            Form::Var(_) | Form::Parameter(_) | Form::Numeral(_) | Form::Constant(_) => Vec::new(),
            Form::Def(_, parts, _)
            | Form::Tuple(parts)
            | Form::Primitive(Operation {
                operands: parts, ..
            }) => parts.clone(),
            Form::Lambda(_, inner) | Form::Project(_, inner) => vec![*inner],
            Form::Apply(first, rest)
            | Form::Branch {
                subject: first,
                branches: rest,
                ..
            } => [&[*first], &rest[..]].concat(),
            Form::Let(bindings, body) => bindings
                .iter()
                .map(|(_, bound)| *bound)
                .chain([*body])
                .collect(),
            Form::Recursion {
                subject,
                base,
                step,
                ..
            } => vec![*subject, *base, *step],
        }
    }

    /// The operation, if this is one of that `primitive`.
    pub fn as_operation(&self, primitive: Primitive) -> Option<&Operation> {
        match self {
            Form::Primitive(operation) if operation.primitive == primitive => Some(operation),
            _ => None,
        }
    }

    /// The value, if this is a numeral.
    pub fn as_numeral(&self) -> Option<&Arc<BigUint>> {
        if let Form::Numeral(value) = self {
            Some(value)
        } else {
            None
        }
    }
}
