//! Bounds on the length of a number.

use std::ops::Range;
use std::rc::Rc;

use rslr_runtime::bounds::Coefficient;

use super::blame::{Blame, Culprit};
use super::polynomial::{Polynomial, Symbol};
use crate::support::budget;
use crate::support::source::Span;

/// The largest of some terms `|symbol| + polynomial`, or of a polynomial alone under `None`.
///
/// Keeping a symbol apart from its polynomial is what shows that a step only adds to its accumulator.
#[derive(Debug, Default)]
pub(super) struct Size {
    /// In ascending order of their symbols.
    terms: Vec<(Option<Symbol>, Polynomial)>,
    /// What made it longer than linear, if anything did.
    pub grown_by: Option<Rc<Blame>>,
}

impl Clone for Size {
    fn clone(&self) -> Size {
        Size { grown_by: self.grown_by.clone(), ..Size::new(self.terms.clone()) }
    }
}

impl Size {
    fn new(terms: Vec<(Option<Symbol>, Polynomial)>) -> Size {
        budget::spend(20 + 80 * terms.len());
        Size { terms, grown_by: None }
    }

    pub fn of(polynomial: Polynomial) -> Size {
        Size::new(vec![(None, polynomial)])
    }

    pub fn symbol(symbol: Symbol) -> Size {
        Size::new(vec![(Some(symbol), Polynomial::ZERO)])
    }

    /// The terms, until the allowance is spent.
    fn terms(&self) -> impl Iterator<Item = &(Option<Symbol>, Polynomial)> {
        self.terms.iter().inspect(|_| budget::spend(30)).take_while(|_| !budget::is_spent())
    }

    pub fn max(mut self, other: &Size) -> Size {
        for (symbol, polynomial) in other.terms() {
            match self.terms.binary_search_by_key(symbol, |(known, _)| *known) {
                Ok(index) => self.terms[index].1 = self.terms[index].1.max(polynomial),
                Err(index) => {
                    budget::spend(80 + self.terms.len() - index);
                    self.terms.insert(index, (*symbol, polynomial.clone()));
                }
            }
        }
        self.grown_by = self.grown_by.or_else(|| other.grown_by.clone());
        self
    }

    pub fn largest<'a>(sizes: impl IntoIterator<Item = &'a Size>) -> Size {
        sizes.into_iter().fold(Size::default(), Size::max)
    }

    /// Changes each term's polynomial.
    pub fn map(mut self, mut change: impl FnMut(&Polynomial) -> Polynomial) -> Size {
        budget::spend(20 * self.terms.len());
        self.terms.iter_mut().for_each(|(_, polynomial)| *polynomial = change(polynomial));
        self
    }

    /// Removes the terms of these symbols, and gives them.
    pub fn take(&mut self, symbols: Range<Symbol>) -> impl Iterator<Item = (Symbol, Polynomial)> {
        let [start, end] = [symbols.start, symbols.end]
            .map(|symbol| self.terms.partition_point(|(known, _)| *known < Some(symbol)));
        self.terms.drain(start..end).filter_map(|(symbol, added)| Some((symbol?, added)))
    }

    /// Removes the term of `symbol`, and gives what it adds to that.
    pub fn take_added(&mut self, symbol: Symbol) -> Polynomial {
        self.take(symbol..symbol + 1).next().map(|(_, added)| added).unwrap_or_default()
    }

    pub fn plus(mut self, more: &Polynomial) -> Size {
        // No terms at all is the length 0, which still grows.
        if self.terms.is_empty() {
            self.terms.push((None, Polynomial::ZERO));
        }
        self.map(|polynomial| polynomial.plus(more))
    }

    /// The size after `P`.
    pub fn predecessor(self) -> Size {
        self.map(Polynomial::predecessor)
    }

    /// Its value, if it depends on no symbol.
    pub fn constant(&self) -> Option<Coefficient> {
        let polynomial = self.polynomial();
        (polynomial.degree() == 0).then_some(polynomial.constant)
    }

    /// Whether it adds to some symbol, and so would grow if it were that symbol's next value.
    pub fn adds(&self) -> bool {
        self.terms().any(|(symbol, added)| symbol.is_some() && *added != Polynomial::ZERO)
    }

    pub fn polynomial(&self) -> Polynomial {
        self.terms().fold(Polynomial::ZERO, |largest, (symbol, polynomial)| {
            largest.max(&symbol.map_or(Polynomial::ZERO, Polynomial::symbol).plus(polynomial))
        })
    }

    pub fn substitute<'a>(&self, size_of: &impl Fn(Symbol) -> &'a Size) -> Size {
        self.terms().fold(Size::default(), |largest, (symbol, polynomial)| {
            let start = symbol.map_or_else(Size::default, |symbol| size_of(symbol).clone());
            largest.max(&start.plus(&polynomial.substitute(&|symbol| size_of(symbol).polynomial())))
        })
    }

    /// Blames `span` if the size is more than linear.
    pub fn made_at(mut self, span: Span) -> Size {
        if self.terms().any(|(_, polynomial)| polynomial.degree() > 1) {
            self.grown_by =
                Some(Rc::new(Blame { span, culprit: Culprit::Growth, amount: Some(self.polynomial()) }));
        }
        self
    }
}
