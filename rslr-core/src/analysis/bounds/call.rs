//! A call of a `def` as a few sizes, and what is known of all calls like it.

use super::cost::{Cost, Counts};
use super::polynomial::Symbol;
use super::size::Size;
use super::weight::can_weigh;
use crate::support::source::Span;
use crate::tree::{DefId, Module};

/// A `def` with its template arguments, and then its arguments so far.
#[derive(Clone)]
pub(super) struct Call {
    pub key: Key,
    pub arguments: Vec<Argument<Size>>,
    pub span: Span,
}

/// What calls that share a [`Summary`] have in common: the `def`, and the class of each argument.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub def: DefId,
    pub classes: Vec<Class>,
}

/// The properties of a function argument with modal parameters that a summary must fix, since no symbol can stand for
/// them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Class {
    pub degree: u64,
    /// Whether the function's modal growth is at most 1. As a symbol, that would be raised to the power of every call.
    pub gentle: bool,
}

/// All else that a bound can depend on in one argument. `T` is a size in a call, and a symbol in a summary.
#[derive(Clone)]
pub(super) struct Argument<T> {
    pub measures: Measures<T>,
    /// What each use costs, for the argument of a template.
    pub price: Option<Counts<T>>,
}

#[derive(Clone)]
pub(super) enum Measures<T> {
    /// The length of each number, from left to right.
    Numbers(Vec<T>),
    /// The parts of a [`Weight`](super::weight::Weight).
    Function {
        captured: T,
        growth: T,
        modal_price: Counts<T>,
        modal_growth: T,
    },
}

/// What a `def` does with the last argument of a [`Key`].
pub(super) struct Summary {
    /// The symbol for the first of [`Call::sizes`]. The rest follow it.
    pub first: Symbol,
    pub cost: Cost,
    /// Empty while more arguments are due.
    pub result: Vec<Size>,
}

pub(super) fn can_summarise(module: &Module, def: DefId) -> bool {
    let (arguments, _) = module[def].ty.uncurried();
    module[def]
        .template
        .iter()
        .all(|&var| can_weigh(&module[var].ty))
        && arguments.iter().all(|(_, ty)| can_weigh(ty))
}

impl Call {
    pub fn push(&mut self, class: Class, argument: Argument<Size>) {
        self.key.classes.push(class);
        self.arguments.push(argument);
    }

    /// Every size in the call's arguments.
    pub fn sizes(&self) -> Vec<&Size> {
        let mut sizes = Vec::new();
        self.arguments
            .iter()
            .for_each(|argument| _ = argument.map(&mut |size| sizes.push(size)));
        sizes
    }

    /// The call's arguments, with the symbols `first..` in place of its [`sizes`](Self::sizes).
    pub fn symbols(&self, first: Symbol) -> Vec<Argument<Symbol>> {
        let mut symbols = first..;
        let mut next = |_: &Size| symbols.next().expect("the range has no end");
        self.arguments
            .iter()
            .map(|argument| argument.map(&mut next))
            .collect()
    }
}

impl Key {
    /// This key with the most general of its classes for every argument. Otherwise n function arguments could make 2^n
    /// keys.
    pub fn levelled(&self) -> Key {
        let degree = self
            .classes
            .iter()
            .map(|class| class.degree)
            .max()
            .unwrap_or(0);
        let gentle = self
            .classes
            .iter()
            .all(|class| class.gentle || class.degree == 0);
        Key {
            def: self.def,
            classes: vec![Class { degree, gentle }; self.classes.len()],
        }
    }
}

impl<T> Argument<T> {
    fn map<'a, U>(&'a self, change: &mut impl FnMut(&'a T) -> U) -> Argument<U> {
        let measures = match &self.measures {
            Measures::Numbers(lengths) => {
                Measures::Numbers(lengths.iter().map(&mut *change).collect())
            }
            Measures::Function {
                captured,
                growth,
                modal_price,
                modal_growth,
            } => Measures::Function {
                captured: change(captured),
                growth: change(growth),
                modal_price: modal_price.map(&mut *change),
                modal_growth: change(modal_growth),
            },
        };
        Argument {
            measures,
            price: self.price.as_ref().map(|price| price.map(change)),
        }
    }
}
