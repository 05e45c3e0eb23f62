//! The checked tree: names are resolved and every binder has its type. Nothing that reads it reports a type error.
//!
//! `let`, `if` and `switch` stay as they were written, and `def`s stay shared. The engine expands them
//! to the paper's calculus, and [`crate::ir`] compiles them directly, so that each is a check on the other.

mod data;
mod frames;
mod inlining;
mod print;

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::sync::Arc;

use num_bigint::BigUint;

pub use data::Data;
pub use frames::{Frame, Frames};
pub(crate) use inlining::Inlining;
pub use print::Printer;

use crate::language::primitive::{Primitive, Primitives};
use crate::language::types::{Aspect, Type};
use crate::support::budget::{self, Budget};
use crate::support::source::{Source, Span};
use crate::support::spelling::Spelling;
use crate::support::stack::{Deep, grow};
use crate::syntax::{Constant, ForRust, Side};

/// A program with all that it imports.
#[derive(Debug, Default)]
pub struct Module {
    /// Each mentions earlier ones only.
    pub defs: Vec<Def>,
    /// Every binder's variable.
    pub variables: Vec<Variable>,
    /// The `def`s of the program's own source, in order.
    pub items: Vec<DefId>,
    /// The final term, as a `def` that nothing can name.
    pub final_term: Option<DefId>,
    /// The `def`s for what was asked of it later, which nothing can name either.
    pub questions: Vec<DefId>,
    /// What in the user's own texts may be a slip.
    pub suspects: Suspects,
    /// The names of each `enum`.
    pub enumerations: Vec<Vec<String>>,
    /// Those that the program's own source can name, each with its index.
    pub enum_names: HashMap<String, usize>,
    /// The texts that spans point into.
    pub sources: Vec<Arc<Source>>,
    /// Those that the user wrote.
    pub recording: Recording,
    /// What may be spent on it.
    pub budget: Budget,
}

/// The places that a warning may be about.
#[derive(Debug, Default)]
pub struct Suspects {
    /// The decimal numerals from 3 up.
    pub decimals: Vec<(Arc<BigUint>, Span)>,
    /// The uses of the library's items that count digits or items, each with what gives a ruler in its place.
    pub counts: Vec<(Span, &'static str)>,
    /// A `>` that ends a template's arguments but is spaced as an operator, and a later one that is the reverse.
    pub swapped_closers: Vec<[Span; 2]>,
}

/// All that it takes to check a program again, without its files.
#[derive(Clone, Debug, Default)]
pub struct Recording {
    /// The program's own, and then each file that it leads to.
    pub texts: Vec<Arc<Source>>,
    /// For each `use "…"` in the order in which they are met, the index of its text.
    pub imports: Vec<usize>,
}

/// An index into [`Module::defs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId(pub usize);

/// An index into [`Module::variables`]. No two binders share one, and a later binder has a larger one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub usize);

/// A closed term with a name.
#[derive(Debug)]
pub struct Def {
    /// Its name where it is defined.
    pub name: String,
    /// Where that name stands.
    pub span: Span,
    /// Its doc comment, its other attributes and its visibility.
    pub for_rust: ForRust,
    /// Whether it is `pub`.
    pub public: bool,
    /// Its `#[max_degree(k)]`.
    pub max_degree: Option<(u64, Span)>,
    /// The parameters in `<…>`.
    pub template: Vec<Var>,
    /// The declared type, or else the least one.
    pub ty: Type,
    /// Whether the type of its result is declared.
    pub declares_result: bool,
    /// The term.
    pub body: Expr,
    /// Whether it, or anything that it mentions, has an error.
    pub broken: bool,
    /// Those that it uses, with all that it mentions.
    pub primitives: Primitives,
    /// The primitive that it is, for such an item of the library.
    pub stands_for: Option<Primitive>,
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
}

/// A checked term.
#[derive(Debug)]
pub struct Expr(Deep<Form>);

/// The outermost constructor of an [`Expr`].
#[derive(Debug)]
pub enum Form {
    /// `x`
    Var(Var),
    /// A template's parameter, which stands for its argument afresh at each use.
    Parameter(Var),
    /// `name<t, …>`
    Def(DefId, Vec<Expr>, Span),
    /// `n`
    Numeral(Arc<BigUint>),
    /// `S0`, `S1`, `P`, `rand`
    Constant(Constant),
    /// `λx:aA. t`
    Lambda(Var, Expr),
    /// `t s r …`
    Apply(Expr, Vec<Expr>),
    /// `let x = s in let y = r in … t`
    Let(Vec<(Var, Expr)>, Expr),
    /// `case`, `if` or `switch`, at the □-free type `ty`.
    Branch { test: Test, ty: Type, subject: Expr, branches: Vec<Expr> },
    /// `recursion_A t s r`
    Recursion { ty: Type, subject: Expr, base: Expr, step: Expr, keyword: Span },
    /// `⟨t, s, …⟩`, nested to the right.
    Tuple(Vec<Expr>),
    /// `π1 t`, `π2 t`
    Project(Side, Expr),
    /// `t + s`, `math::gcd t s` and their kin
    Primitive(Operation),
}

/// A primitive with all of its operands.
#[derive(Debug)]
pub struct Operation {
    /// Which one.
    pub primitive: Primitive,
    /// They are evaluated from left to right.
    pub operands: Vec<Expr>,
    /// Where its sign or its name stands.
    pub span: Span,
    /// Whether it is or holds a product that an operator round it must still cut back.
    pub is_unbounded: bool,
    /// For any other product, a side whose free variables are modal.
    pub modal_factor: Side,
}

impl Operation {
    /// One that is no product, and is given none that is unbounded.
    pub fn new(primitive: Primitive, operands: Vec<Expr>, span: Span) -> Operation {
        Operation { primitive, operands, span, is_unbounded: false, modal_factor: Side::Second }
    }
}

/// How a subject picks a branch.
#[derive(Debug, PartialEq)]
pub enum Test {
    /// zero, even, odd
    Case,
    /// then, else
    If,
    /// A branch for each key, and a last one for `_`.
    Switch(Vec<Arc<BigUint>>),
}

impl Expr {
    pub fn new(form: Form) -> Expr {
        Expr(Deep::new(form))
    }

    /// The outermost constructor.
    pub fn form(&self) -> &Form {
        &self.0
    }

    /// The operation, if it is one of this primitive.
    pub fn as_operation(&self, primitive: Primitive) -> Option<&Operation> {
        match self.form() {
            Form::Primitive(operation) if operation.primitive == primitive => Some(operation),
            _ => None,
        }
    }

    /// The immediate subterms, from left to right.
    pub fn children(&self) -> Vec<&Expr> {
        budget::spend(30);
        match self.form() {
            Form::Var(_) | Form::Parameter(_) | Form::Numeral(_) | Form::Constant(_) => Vec::new(),
            Form::Def(_, parts, _)
            | Form::Tuple(parts)
            | Form::Primitive(Operation { operands: parts, .. }) => parts.iter().collect(),
            Form::Lambda(_, inner) | Form::Project(_, inner) => vec![inner],
            Form::Apply(first, rest) | Form::Branch { subject: first, branches: rest, .. } => {
                [first].into_iter().chain(rest).collect()
            }
            Form::Let(bindings, body) => bindings.iter().map(|(_, bound)| bound).chain([body]).collect(),
            Form::Recursion { subject, base, step, .. } => vec![subject, base, step],
        }
    }

    /// Visits this term and every term inside it, but not the bodies of `def`s.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        for child in self.children() {
            grow(|| child.walk(visit));
        }
    }
}

impl Module {
    /// The `roots` and every `def` that they lead to, each after those that it mentions.
    pub fn reachable(&self, roots: &[DefId]) -> Vec<DefId> {
        let mut seen = vec![false; self.defs.len()];
        let mut pending = roots.to_vec();
        while let Some(def) = pending.pop() {
            if !std::mem::replace(&mut seen[def.0], true) {
                self[def].body.walk(&mut |expr| {
                    if let Form::Def(mentioned, ..) = expr.form() {
                        pending.push(*mentioned);
                    }
                });
            }
        }
        (0..self.defs.len()).filter(|&index| seen[index]).map(DefId).collect()
    }

    /// The text at `span`.
    pub fn excerpt(&self, span: Span) -> &str {
        &self.sources[span.source as usize].text[span.range()]
    }

    /// The program's own `def` of this name.
    pub fn item(&self, name: &str) -> Option<DefId> {
        self.items.iter().copied().find(|&def| self[def].name == name)
    }

    /// The name of `def`, with its template's parameters.
    pub fn heading(&self, def: DefId, spelling: Spelling) -> String {
        let parameters: Vec<String> = self[def]
            .template
            .iter()
            .map(|&var| format!("{}: {}", self[var].name, self[var].ty.text(spelling)))
            .collect();
        if parameters.is_empty() {
            self[def].name.clone()
        } else {
            format!("{}<{}>", self[def].name, parameters.join(", "))
        }
    }

    /// The nodes of `def` once every `def` and template in it is expanded, or `u64::MAX`.
    pub fn expanded_size(&self, def: DefId) -> u64 {
        Inlining::plan(self, &[def], |_| true).size_of_last
    }

    /// The type of what `def` gives in the end, if it declares that or only calls a `def` that does.
    pub fn declared_result(&self, mut def: DefId) -> Option<&Type> {
        let mut expr = &self[def].body;
        while !self[def].declares_result {
            expr = match expr.form() {
                Form::Lambda(_, inner) | Form::Apply(inner, _) | Form::Let(_, inner) => inner,
                Form::Def(called, ..) => {
                    def = *called;
                    &self[def].body
                }
                _ => return None,
            }
        }
        Some(self[def].ty.uncurried().1)
    }

    /// A distinct name for each argument of `def`: the user's own where a `λ` gives one, else `x1`, `x2`, ….
    pub fn argument_names(&self, def: DefId) -> Vec<String> {
        let mut written: Vec<&str> = Vec::new();
        let (mut expr, mut supplied) = (&self[def].body, 0);
        let arity = self[def].ty.arity();
        while written.len() < arity && !budget::is_spent() {
            budget::spend(10);
            expr = match expr.form() {
                Form::Lambda(var, body) => {
                    if supplied == 0 {
                        written.push(&self[*var].name);
                    }
                    supplied -= supplied.min(1);
                    body
                }
                Form::Apply(function, arguments) => {
                    supplied += arguments.len();
                    function
                }
                Form::Let(_, body) => body,
                Form::Def(def, ..) => &self[*def].body,
                _ => break,
            }
        }
        // For each name without its primes, the numbers of primes that are taken.
        let mut taken: HashMap<String, HashSet<usize>> = HashMap::new();
        let name = |index: usize| {
            let given = written.get(index).filter(|name| **name != "_" && !budget::is_spent());
            let name = given.map_or_else(|| format!("x{}", index + 1), |name| name.to_string());
            let stem = name.trim_end_matches('\'');
            let taken = taken.entry(stem.to_owned()).or_default();
            let primes = (name.len() - stem.len()..)
                .find(|primes| taken.insert(*primes))
                .expect("the range has no end");
            budget::spend(100 + 2 * stem.len() + 20 * primes);
            stem.to_owned() + &"'".repeat(primes)
        };
        (0..arity).map(name).collect()
    }
}

impl Index<DefId> for Module {
    type Output = Def;

    fn index(&self, def: DefId) -> &Def {
        &self.defs[def.0]
    }
}

impl Index<Var> for Module {
    type Output = Variable;

    fn index(&self, var: Var) -> &Variable {
        &self.variables[var.0]
    }
}
