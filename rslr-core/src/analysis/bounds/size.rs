//! Bounds on the length of a number.

use std::ops::Range;
use std::rc::Rc;

use super::blame::{Blame, Culprit};
use super::polynomial::{Polynomial, Run, Symbol};
use crate::support::budget;
use crate::support::source::Span;

/// The work of going through one term.
const TERM: usize = 30;

/// The largest of some terms `|symbol| + polynomial`, or of a polynomial alone under `None`.
///
/// Keeping a symbol apart from its polynomial is what shows that a step only adds to its accumulator.
#[derive(Debug, Default)]
pub(super) struct Size {
    /// In ascending order of their symbols.
    terms: Vec<(Option<Symbol>, Polynomial)>,
    /// The place that made this size more than linear, if there is one.
    pub grown_by: Option<Rc<Blame>>,
}

impl Clone for Size {
    fn clone(&self) -> Size {
        Size {
            grown_by: self.grown_by.clone(),
            ..Size::new(self.terms.clone())
        }
    }
}

impl Size {
    fn new(terms: Vec<(Option<Symbol>, Polynomial)>) -> Size {
        budget::count(TERM * (1 + 2 * terms.len()));
        Size {
            terms,
            grown_by: None,
        }
    }

    pub fn of(polynomial: Polynomial) -> Size {
        Size::new(vec![(None, polynomial)])
    }

    pub fn symbol(symbol: Symbol) -> Size {
        Size::new(vec![(Some(symbol), Polynomial::ZERO)])
    }

    /// Combines the terms one by one. Each may have a long polynomial, so the allowance is looked at in between.
    fn fold<T>(
        &self,
        start: T,
        mut combine: impl FnMut(T, Option<Symbol>, &Polynomial) -> Run<T>,
    ) -> Run<T> {
        self.terms
            .iter()
            .try_fold(start, |so_far, (symbol, polynomial)| {
                budget::spend(TERM)?;
                combine(so_far, *symbol, polynomial)
            })
    }

    pub fn max(self, other: &Size) -> Run<Size> {
        let terms = other.fold(self.terms, |mut terms, symbol, polynomial| {
            match terms.binary_search_by_key(&symbol, |(known, _)| *known) {
                Ok(index) => terms[index].1 = terms[index].1.max(polynomial),
                Err(index) => {
                    budget::count(TERM + terms.len() - index);
                    terms.insert(index, (symbol, polynomial.clone()));
                }
            }
            Ok(terms)
        })?;
        Ok(Size {
            terms,
            grown_by: self.grown_by.or_else(|| other.grown_by.clone()),
        })
    }

    pub fn largest<'a>(sizes: impl IntoIterator<Item = &'a Size>) -> Run<Size> {
        sizes.into_iter().try_fold(Size::default(), Size::max)
    }

    /// Changes each term's polynomial.
    pub fn map(mut self, mut change: impl FnMut(&Polynomial) -> Polynomial) -> Run<Size> {
        for (_, polynomial) in &mut self.terms {
            budget::spend(TERM)?;
            *polynomial = change(polynomial);
        }
        Ok(self)
    }

    /// Removes the terms of these symbols, and gives them.
    pub fn take(&mut self, symbols: Range<Symbol>) -> impl Iterator<Item = (Symbol, Polynomial)> {
        let [start, end] = [symbols.start, symbols.end].map(|symbol| {
            self.terms
                .partition_point(|(known, _)| *known < Some(symbol))
        });
        self.terms
            .drain(start..end)
            .filter_map(|(symbol, added)| Some((symbol?, added)))
    }

    /// Removes the term of `symbol`, and gives what it adds to that.
    pub fn take_added(&mut self, symbol: Symbol) -> Polynomial {
        self.take(symbol..symbol + 1)
            .next()
            .map(|(_, added)| added)
            .unwrap_or_default()
    }

    pub fn plus(mut self, more: &Polynomial) -> Run<Size> {
        // No terms at all is the length 0, which still grows.
        if self.terms.is_empty() {
            self.terms.push((None, Polynomial::ZERO));
        }
        self.map(|polynomial| polynomial.plus(more))
    }

    /// The size after `P`.
    pub fn predecessor(self) -> Run<Size> {
        self.map(Polynomial::predecessor)
    }

    /// Whether this size adds to some symbol, and so would grow if it were that symbol's next value.
    pub fn adds(&self) -> bool {
        self.terms
            .iter()
            .any(|(symbol, added)| symbol.is_some() && *added != Polynomial::ZERO)
    }

    pub fn polynomial(&self) -> Run<Polynomial> {
        self.fold(Polynomial::ZERO, |largest, symbol, polynomial| {
            Ok(largest.max(
                &symbol
                    .map_or(Polynomial::ZERO, Polynomial::symbol)
                    .plus(polynomial),
            ))
        })
    }

    pub fn substitute<'a>(&self, size_of: &impl Fn(Symbol) -> &'a Size) -> Run<Size> {
        self.fold(Size::default(), |largest, symbol, polynomial| {
            let start = symbol.map_or_else(Size::default, |symbol| size_of(symbol).clone());
            largest
                .max(&start.plus(&polynomial.substitute(&|symbol| size_of(symbol).polynomial())?)?)
        })
    }

    /// Blames `span` if the size is more than linear.
    pub fn made_at(mut self, span: Span) -> Run<Size> {
        if self.fold(false, |grows, _, polynomial| {
            Ok(grows || polynomial.degree() > 1)
        })? {
            self.grown_by = Some(Rc::new(Blame {
                span,
                culprit: Culprit::Growth,
                amount: Some(self.polynomial()?),
            }));
        }
        Ok(self)
    }
}
