//! The paper's terms. Variables are de Bruijn indices, so terms that differ in names alone are equal.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigUint;
use rslr_core::language::primitive::Primitive;
use rslr_core::language::types::{Aspect, Type};
use rslr_core::support::stack::{Deep, grow};
use rslr_core::syntax::{Constant, Side};
use rustc_hash::FxBuildHasher;

use super::budget::{Fuel, Result};
use super::rule::Rule;

#[derive(Clone)]
pub(super) struct Tree(Arc<Deep<Node>>);

/// A constructor and its subterms, with facts about the whole that would otherwise take a walk.
pub(super) struct Node {
    pub head: Head,
    pub parts: Vec<Tree>,
    pub nodes: u64,
    /// How many enclosing binders its free variables reach.
    pub reach: usize,
    /// Whether the term is a numeral, or a pair of values.
    pub is_value: bool,
    /// Whether the term holds no `recursion`.
    pub is_explicit: bool,
    /// Whether the term holds no redex.
    pub is_normal: bool,
    hash: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Head {
    /// `n`
    Numeral(BigUint),
    /// `S0`, `S1`, `P`, `rand`
    Constant(Constant),
    /// `x`, bound by the λ that is this many out.
    Var(usize),
    /// `λx:aA. t`
    Lambda(Binder),
    /// `t s`
    Apply,
    /// `case_A t zero s even r odd q`
    Case(Type),
    /// `recursion_A t s r`
    Recursion(Type),
    /// `⟨t, s⟩`
    Pair,
    /// `π1 t`, `π2 t`
    Project(Side),
    /// `t + s`, `math::gcd t s` and their kin
    Primitive(Primitive),
}

/// `x:aA`. The name is for printing only.
#[derive(Clone, Eq)]
pub(super) struct Binder {
    pub name: Arc<str>,
    pub aspect: Aspect,
    pub ty: Type,
}

impl Tree {
    pub fn new(head: Head, parts: Vec<Tree>) -> Tree {
        let reach = parts.iter().map(|part| part.reach).max().unwrap_or(0);
        Tree(Arc::new(Deep::new(Node {
            nodes: parts
                .iter()
                .fold(1, |nodes, part| nodes.saturating_add(part.nodes)),
            reach: match head {
                Head::Var(index) => index + 1,
                Head::Lambda(_) => reach.saturating_sub(1),
                _ => reach,
            },
            is_value: matches!(head, Head::Numeral(_) | Head::Pair)
                && parts.iter().all(|part| part.is_value),
            is_explicit: !matches!(head, Head::Recursion(_))
                && parts.iter().all(|part| part.is_explicit),
            is_normal: rule_at(&head, &parts).is_none()
                && head.contexts(&parts).iter().all(|part| part.is_normal),
            hash: FxBuildHasher.hash_one((&head, &parts)),
            head,
            parts,
        })))
    }

    pub fn numeral(value: impl Into<BigUint>) -> Tree {
        Tree::new(Head::Numeral(value.into()), Vec::new())
    }

    pub fn constant(constant: Constant) -> Tree {
        Tree::new(Head::Constant(constant), Vec::new())
    }

    pub fn var(index: usize) -> Tree {
        Tree::new(Head::Var(index), Vec::new())
    }

    pub fn lambda(binder: Binder, body: Tree) -> Tree {
        Tree::new(Head::Lambda(binder), vec![body])
    }

    /// `t s̄`
    pub fn apply(self, arguments: impl IntoIterator<Item = Tree>) -> Tree {
        arguments.into_iter().fold(self, |function, argument| {
            Tree::new(Head::Apply, vec![function, argument])
        })
    }

    /// The inverse of [`Self::apply`]: a term that is no application, and its arguments.
    pub fn spine(&self) -> (&Tree, Vec<Tree>) {
        let (mut function, mut arguments) = (self, Vec::new());
        while let (Head::Apply, [inner, argument]) = function.view() {
            arguments.push(argument.clone());
            function = inner;
        }
        arguments.reverse();
        (function, arguments)
    }

    pub fn view(&self) -> (&Head, &[Tree]) {
        (&self.head, &self.parts)
    }

    pub fn as_numeral(&self) -> Option<&BigUint> {
        if let Head::Numeral(value) = &self.head {
            Some(value)
        } else {
            None
        }
    }

    /// `t[x/s]`, where this is the body `t` of `λx`.
    pub fn substitute(&self, argument: &Tree, fuel: &mut Fuel) -> Result<Tree> {
        self.map_free(0, fuel, &|index, depth, fuel| {
            if index == depth {
                argument.shifted(depth, fuel)
            } else {
                Ok(Tree::var(index - 1))
            }
        })
    }

    /// This term with its free variables shifted, for use under this many more binders.
    pub fn shifted(&self, binders: usize, fuel: &mut Fuel) -> Result<Tree> {
        if binders == 0 {
            Ok(self.clone())
        } else {
            self.map_free(0, fuel, &|index, _, _| Ok(Tree::var(index + binders)))
        }
    }

    fn map_free(
        &self,
        depth: usize,
        fuel: &mut Fuel,
        replace: &dyn Fn(usize, usize, &mut Fuel) -> Result<Tree>,
    ) -> Result<Tree> {
        if self.reach <= depth {
            return Ok(self.clone());
        }
        fuel.spend(1)?;
        let depth = match self.head {
            Head::Var(index) => return replace(index, depth, fuel),
            Head::Lambda(_) => depth + 1,
            _ => depth,
        };
        let parts = self
            .parts
            .iter()
            .map(|part| grow(|| part.map_free(depth, fuel, replace)));
        Ok(Tree::new(self.head.clone(), parts.collect::<Result<_>>()?))
    }
}

impl Head {
    /// The subterms in which reduction may happen: all but a recursion's base and step.
    pub fn contexts<'t>(&self, parts: &'t [Tree]) -> &'t [Tree] {
        if let Head::Recursion(_) = self {
            &parts[..1]
        } else {
            parts
        }
    }

    /// What orders the constructors. Numerals go by value.
    fn key(&self) -> (u8, Option<&BigUint>, usize, String) {
        match self {
            Head::Numeral(value) => (0, Some(value), 0, String::new()),
            Head::Constant(constant) => (1, None, *constant as usize, String::new()),
            Head::Var(index) => (2, None, *index, String::new()),
            Head::Lambda(binder) => (3, None, binder.aspect as usize, binder.ty.to_string()),
            Head::Apply => (4, None, 0, String::new()),
            Head::Case(ty) => (5, None, 0, ty.to_string()),
            Head::Recursion(ty) => (6, None, 0, ty.to_string()),
            Head::Pair => (7, None, 0, String::new()),
            Head::Project(side) => (8, None, *side as usize, String::new()),
            Head::Primitive(primitive) => (9, None, *primitive as usize, String::new()),
        }
    }
}

/// The axiom whose left-hand side this term is.
pub(super) fn rule_at(head: &Head, parts: &[Tree]) -> Option<Rule> {
    let is_zero = |n: &BigUint| n.bits() == 0;
    Some(match (head, parts) {
        (Head::Case(_), [subject, ..]) => match subject.as_numeral()? {
            n if is_zero(n) => Rule::CaseZero,
            n if n.bit(0) => Rule::CaseOdd,
            _ => Rule::CaseEven,
        },
        (Head::Recursion(_), [subject, ..]) if is_zero(subject.as_numeral()?) => {
            Rule::RecursionZero
        }
        (Head::Recursion(_), _) => Rule::RecursionStep,
        (Head::Apply, [function, argument]) => match (function.view(), argument.as_numeral()) {
            ((Head::Constant(Constant::S0), _), Some(_)) => Rule::S0,
            ((Head::Constant(Constant::S1), _), Some(_)) => Rule::S1,
            ((Head::Constant(Constant::P), _), Some(n)) if is_zero(n) => Rule::PZero,
            ((Head::Constant(Constant::P), _), Some(_)) => Rule::P,
            ((Head::Lambda(x), _), _) if x.ty.is_function() => Rule::BetaHigher,
            ((Head::Lambda(_), _), _) if argument.is_value => Rule::BetaBase,
            ((Head::Apply, [inner, _]), _) if matches!(inner.head, Head::Lambda(_)) => Rule::Swap,
            _ => return None,
        },
        (Head::Constant(Constant::Rand), _) => Rule::Rand,
        (Head::Project(_), [pair]) if pair.is_value => Rule::Projection,
        (Head::Primitive(primitive), operands)
            if operands.iter().all(|operand| operand.is_value) =>
        {
            Rule::Primitive(*primitive)
        }
        _ => return None,
    })
}

impl std::ops::Deref for Tree {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.hash == other.hash
                && self.head == other.head
                && grow(|| self.parts == other.parts)
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Ord for Tree {
    fn cmp(&self, other: &Tree) -> Ordering {
        match self.head == other.head {
            _ if Arc::ptr_eq(&self.0, &other.0) => Ordering::Equal,
            true => grow(|| self.parts.cmp(&other.parts)),
            false => self.head.key().cmp(&other.head.key()),
        }
    }
}

impl PartialOrd for Tree {
    fn partial_cmp(&self, other: &Tree) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Binder {
    fn eq(&self, other: &Binder) -> bool {
        (self.aspect, &self.ty) == (other.aspect, &other.ty)
    }
}

impl Hash for Binder {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.aspect, self.ty.size()).hash(state);
    }
}
