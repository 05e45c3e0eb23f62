//! Terms, as users hold them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use num_bigint::BigUint;
use rslr_core::check::{Imports, check};
use rslr_core::language::types::{Aspect, Shape, Type};
use rslr_core::support::error::{Diagnostic, ErrorKind, Errors};
use rslr_core::support::source::Source;
use rslr_core::support::spelling::Spelling;
use rslr_core::support::stack::grow;
use rslr_core::syntax::Constant;
use rslr_core::tree::{Data, DefId, Module};

use super::budget::{Budget, Fuel, Result, SemanticsError};
use super::expand::{expand, value};
use super::print::{Scope, print};
use super::tree::{Head, Tree};

/// A well-typed term of the paper's calculus with pairs, of any order. Terms that differ in the names of bound
/// variables alone are equal.
///
/// ```
/// use rslr::Spelling;
/// use rslr::semantics::Term;
///
/// let twice = Term::parse("λf:■(■N → N). let y = f 0 in ⟨y, y⟩")?;
/// assert_eq!(twice.to_string(), "λf:■(■N → N). (λy:■N. ⟨y, y⟩) (f 0)");
/// assert_eq!(twice.spelled(Spelling::Ascii).to_string(), "fn f: (N -> N). (fn y: N. (y, y)) (f 0)");
///
/// let applied = twice.apply(&Term::parse("S1")?)?;
/// assert_eq!(applied.ty().to_string(), "N × N");
/// assert!(applied.is_explicit() && !applied.is_normal());
/// assert_eq!((applied.size(), applied.size_without_numerals()), (7, 8));
/// assert_eq!(Term::parse("0b11")?.as_numeral(), Some(&3_u32.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Term {
    pub(super) tree: Tree,
    /// The binders around this term, if it is a subterm.
    pub(super) scope: Scope,
}

impl Term {
    /// The final term of a program, with every abbreviation expanded. Unlike an entry, it may take functions.
    ///
    /// # Errors
    ///
    /// If the program is rejected, or its expansion passes the default [`Budget`].
    pub fn parse(text: &str) -> std::result::Result<Term, Errors> {
        let mut outcome = check(Source::new("<string>", text), &Imports::default());
        match outcome.module.final_term {
            _ if !outcome.diagnostics.is_empty() => {}
            None => outcome.miss_entry(None),
            Some(def) => match Term::expand(&outcome.module, def, Budget::default()) {
                Ok(term) => return Ok(term),
                Err(cause) => {
                    let span = outcome.module[def].span;
                    outcome.diagnostics.push(Diagnostic::new(
                        ErrorKind::Limit,
                        cause.to_string(),
                        span,
                        "in expanding this",
                    ));
                }
            },
        }
        Err(outcome
            .into_module()
            .expect_err("there is an error where there is no term"))
    }

    pub(crate) fn expand(module: &Module, def: DefId, budget: Budget) -> Result<Term> {
        expand(module, def, &mut Fuel::new(budget)).map(Term::closed)
    }

    /// The value of type `ty` with these numbers, from left to right.
    pub(crate) fn value(ty: &Type, numbers: impl IntoIterator<Item = BigUint>) -> Term {
        Term::closed(value(&Data::from_leaves(ty, numbers)))
    }

    /// The numbers of a numeral or a pair of values, from left to right.
    pub(crate) fn numbers(&self) -> Option<Vec<&BigUint>> {
        self.tree.is_value.then(|| {
            self.subtrees(|_| true)
                .filter_map(Tree::as_numeral)
                .collect()
        })
    }

    pub(super) fn closed(tree: Tree) -> Term {
        Term {
            tree,
            scope: Scope::default(),
        }
    }

    /// Another term in the same scope.
    pub(super) fn with(&self, tree: Tree) -> Term {
        Term {
            tree,
            scope: self.scope.clone(),
        }
    }

    /// The application `t s` of this term to `argument`.
    ///
    /// # Errors
    ///
    /// If the application is not well typed, or if either term is a subterm with a free variable.
    pub fn apply(&self, argument: &Term) -> Result<Term> {
        let (function, found) = (self.ty().0, argument.ty().0);
        match function.shape() {
            _ if self.tree.reach + argument.tree.reach > 0 => Err(SemanticsError::Undefined(
                "only closed terms can be applied".into(),
            )),
            Shape::Arrow(_, expected, _) if found.is_subtype_of(expected) => Ok(Term::closed(
                self.tree.clone().apply([argument.tree.clone()]),
            )),
            _ => Err(SemanticsError::Undefined(format!(
                "a term of type `{function}` cannot be applied to one of type `{found}`"
            ))),
        }
    }

    /// The term's least type.
    pub fn ty(&self) -> crate::Type {
        let mut context: Vec<Type> = self
            .scope
            .binders()
            .take(self.tree.reach)
            .map(|binder| binder.ty.clone())
            .collect();
        context.reverse();
        crate::Type(least_type(&self.tree, &mut context))
    }

    /// The number, if this is a numeral.
    pub fn as_numeral(&self) -> Option<&BigUint> {
        self.tree.as_numeral()
    }

    /// Whether the term holds no `recursion`.
    pub fn is_explicit(&self) -> bool {
        self.tree.is_explicit
    }

    /// Whether the term has no redex.
    pub fn is_normal(&self) -> bool {
        self.tree.is_normal
    }

    /// The paper's `|t|`: a numeral counts its digits, an application nothing, and all else 1.
    pub fn size(&self) -> u64 {
        self.subtrees(|_| true)
            .map(|tree| {
                tree.as_numeral()
                    .map_or((tree.head != Head::Apply).into(), BigUint::bits)
            })
            .sum()
    }

    /// The paper's `|t|w`: like [`size`](Self::size), except that a numeral counts 1, and so does a pair of values.
    pub fn size_without_numerals(&self) -> u64 {
        self.subtrees(|tree| !tree.is_value)
            .filter(|tree| tree.head != Head::Apply)
            .count() as u64
    }

    /// The term and those inside it, from left to right, as far as `enter` allows.
    fn subtrees(&self, enter: fn(&Tree) -> bool) -> impl Iterator<Item = &Tree> {
        let mut pending = vec![&self.tree];
        std::iter::from_fn(move || {
            pending
                .pop()
                .inspect(|tree| pending.extend(tree.parts.iter().rev().filter(|_| enter(tree))))
        })
    }

    /// The term in the given spelling. `Display` uses the paper's.
    pub fn spelled(&self, spelling: Spelling) -> impl fmt::Display + use<> {
        print(&self.tree, &self.scope, spelling)
    }
}

/// Reads off the type of a term that is known to have one.
fn least_type(tree: &Tree, context: &mut Vec<Type>) -> Type {
    let mut part = |index: usize| grow(|| least_type(&tree.parts[index], context));
    match &tree.head {
        Head::Numeral(_) | Head::Constant(Constant::Rand) | Head::Primitive(_) => Type::NAT,
        Head::Constant(_) => Type::arrow(Aspect::NonModal, Type::NAT, Type::NAT),
        Head::Var(index) => context[context.len() - 1 - index].clone(),
        Head::Lambda(binder) => {
            context.push(binder.ty.clone());
            let result = grow(|| least_type(&tree.parts[0], context));
            context.pop();
            Type::arrow(binder.aspect, binder.ty.clone(), result)
        }
        Head::Case(ty) | Head::Recursion(ty) => ty.clone(),
        Head::Pair => Type::product(vec![part(0), part(1)]),
        Head::Apply | Head::Project(_) => match (&tree.head, part(0).shape()) {
            (Head::Project(side), Shape::Product(first, second)) => {
                side.pick(first, second).clone()
            }
            (_, Shape::Arrow(_, _, result)) => result.clone(),
            _ => unreachable!("reduction keeps terms well typed"),
        },
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print(&self.tree, &self.scope, Spelling::Paper))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.tree == other.tree
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tree.hash(state);
    }
}

/// Numerals are in their own order, and pairs in that of their parts.
impl Ord for Term {
    fn cmp(&self, other: &Term) -> Ordering {
        self.tree.cmp(&other.tree)
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
