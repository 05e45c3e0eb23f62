//! A function's body with its names resolved and its types inferred.

use num_bigint::BigInt;
use proc_macro2::Span;

use crate::program::Routine;
use crate::types::Ty;

/// A variable, by its index in its body.
pub type Local = usize;
/// Something that `break`, `continue` or `return` leaves.
pub type Target = usize;

#[derive(Clone)]
pub struct Expr<'a> {
    pub kind: Box<Kind<'a>>,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone)]
pub enum Kind<'a> {
    Number(BigInt),
    Local(Local),
    /// A function with its type arguments.
    Routine(Routine<'a>, Vec<Ty>),
    /// A tuple, a struct, or the variant of this rank. The fields are in the order in which they are evaluated.
    Construct {
        rank: usize,
        fields: Vec<(usize, Expr<'a>)>,
        base: Option<Expr<'a>>,
    },
    List(Vec<Expr<'a>>),
    Field(Expr<'a>, usize),
    Index(Expr<'a>, Expr<'a>),
    /// A subslice. The function takes the list's length, and gives the start and the length of the subslice.
    Window(Expr<'a>, Expr<'a>),
    /// `*` on a `&mut`.
    Deref(Expr<'a>),
    /// `&mut`, or else `&`.
    Borrow(Expr<'a>, bool),
    Negate(Expr<'a>),
    Not(Expr<'a>),
    Binary(Operator, Expr<'a>, Expr<'a>),
    Cast(Expr<'a>),
    Assign(Option<Operator>, Expr<'a>, Expr<'a>),
    Call(Expr<'a>, Vec<Expr<'a>>),
    Closure(std::rc::Rc<Closure<'a>>),
    Sequence(Vec<Expr<'a>>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// `let`. It binds the pattern's variables, and gives whether the pattern matches.
    Let(Pattern<'a>, Expr<'a>),
    /// `let` without a value.
    Declare(Pattern<'a>),
    Match(Expr<'a>, Vec<Arm<'a>>),
    Labelled(Target, Expr<'a>),
    Break(Target, Expr<'a>),
    Loop {
        count: Count<'a>,
        condition: Expr<'a>,
        body: Expr<'a>,
    },
    Panic(String),
    /// What stands for an expression with an error.
    Broken,
}

#[derive(Clone)]
pub enum Count<'a> {
    /// The steps of an iterator, which the loop is known not to pass.
    Steps(Expr<'a>),
    /// The value of `#[at_most]`.
    AtMost(Expr<'a>),
    Inferred,
}

#[derive(Clone)]
pub struct Closure<'a> {
    pub parameters: Vec<Pattern<'a>>,
    pub body: Expr<'a>,
    /// The variables that `move` takes.
    pub moved: Vec<Local>,
}

#[derive(Clone)]
pub struct Arm<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Expr<'a>,
}

/// Patterns that must leave out no value of a type.
pub struct Cases<'a> {
    pub patterns: Vec<Pattern<'a>>,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Operator::Eq | Operator::Ne | Operator::Lt | Operator::Le | Operator::Gt | Operator::Ge
        )
    }
}

#[derive(Clone)]
pub enum Pattern<'a> {
    Wild,
    Bind(Binding),
    /// Every pattern is matched against the same value, as in `name @ pattern`.
    All(Vec<Pattern<'a>>),
    Any(Vec<Pattern<'a>>),
    /// The value stands in this relation to the constant.
    Compare(Operator, Expr<'a>),
    Deref(Box<Pattern<'a>>),
    /// The fields of a record, or of the variant of this rank.
    Fields(Option<usize>, Vec<(usize, Pattern<'a>)>),
    /// The items before a `..`, and then what that binds and the items after it.
    Items(
        Vec<Pattern<'a>>,
        Option<(Box<Pattern<'a>>, Vec<Pattern<'a>>)>,
    ),
}

#[derive(Clone)]
pub struct Binding {
    pub local: Local,
    pub name: String,
    pub ty: Ty,
    pub is_mutable: bool,
    /// Whether it binds a `&mut` to the place, and not its value.
    pub borrows: bool,
}

impl<'a> Expr<'a> {
    pub fn new(kind: Kind<'a>, ty: Ty, span: Span) -> Self {
        Expr {
            kind: Box::new(kind),
            ty,
            span,
        }
    }

    pub fn unit(span: Span) -> Self {
        Expr::new(Kind::Sequence(Vec::new()), Ty::unit(), span)
    }

    pub fn number(number: impl Into<BigInt>, ty: Ty, span: Span) -> Self {
        Expr::new(Kind::Number(number.into()), ty, span)
    }

    /// A closure that the translation adds, which moves nothing.
    pub fn closure(parameters: Vec<Pattern<'a>>, body: Self, ty: Ty, span: Span) -> Self {
        let closure = Closure {
            parameters,
            body,
            moved: Vec::new(),
        };
        Expr::new(Kind::Closure(closure.into()), ty, span)
    }

    pub fn is_place(&self) -> bool {
        matches!(
            *self.kind,
            Kind::Local(_) | Kind::Field(..) | Kind::Index(..) | Kind::Deref(_)
        )
    }

    /// Whether control is known not to come out at its end.
    pub fn diverges(&self) -> bool {
        match &*self.kind {
            Kind::Break(..) | Kind::Panic(_) | Kind::Broken => true,
            Kind::Sequence(steps) => steps.iter().any(Expr::diverges),
            Kind::If(_, yes, no) => yes.diverges() && no.diverges(),
            Kind::Match(_, arms) => arms.iter().all(|arm| arm.body.diverges()),
            Kind::Let(_, value) => value.diverges(),
            _ => false,
        }
    }
}

impl<'a> Pattern<'a> {
    pub fn bindings(&self) -> Vec<&Binding> {
        match self {
            Pattern::Wild | Pattern::Compare(..) => Vec::new(),
            Pattern::Bind(binding) => vec![binding],
            Pattern::All(parts) => parts.iter().flat_map(Pattern::bindings).collect(),
            Pattern::Any(choices) => choices.iter().take(1).flat_map(Pattern::bindings).collect(),
            Pattern::Deref(inner) => inner.bindings(),
            Pattern::Fields(_, fields) => fields
                .iter()
                .flat_map(|(_, field)| field.bindings())
                .collect(),
            Pattern::Items(front, rest) => {
                let rest = rest
                    .iter()
                    .flat_map(|(middle, back)| [&**middle].into_iter().chain(back));
                front
                    .iter()
                    .chain(rest)
                    .flat_map(Pattern::bindings)
                    .collect()
            }
        }
    }
}
