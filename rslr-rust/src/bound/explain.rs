//! The errors of a function that may take too long.

use proc_macro2::Span;
use rslr_core::support::error::ErrorKind;
use rslr_runtime::model::{Polynomial, polynomial};

use super::Bounds;
use super::extent::{Cause, Poly};
use crate::error::Error;
use crate::limits;

/// What a bound is needed for.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Rounds,
    /// The rounds of a `while`, which were inferred from how far its counter has to go.
    Steps,
    Digits,
    Room,
}

pub(super) fn unbounded(need: Need, span: Span, cause: &Cause) -> Box<Error> {
    let what = match need {
        Need::Rounds | Need::Steps => "the number of rounds here has",
        Need::Digits => "the digits of this number have",
        Need::Room => "the length of what is stored here has",
    };
    let error = Error::new(
        ErrorKind::Unbounded,
        span,
        format!("{what} no polynomial bound"),
    );
    let cap = "cap the count with `min`, or write a `while` with `#[at_most(n)]`";
    match cause {
        Cause::Data(name, parameter, can_be_size) if matches!(need, Need::Steps) => {
            let size = if *can_be_size { format!(". If the cost may grow with the value of `{name}`, mark the parameter `#[size]`") } else { String::new() };
            error
                .label(*parameter, format!("`{name}` is data, so to get through it in steps of 1 is exponential in its digits"))
                .help(format!("if the steps are longer than that, as in Euclid's algorithm, write `#[at_most(n)]` above the loop{size}"))
        }
        Cause::Data(name, parameter, can_be_size) => error
            .label(*parameter, format!("`{name}` is data, so a count up to it is exponential in its digits"))
            .help(if *can_be_size { format!("if the cost may grow with the value of `{name}`, mark the parameter `#[size]`. Otherwise {cap}") } else { format!("pass the count as a `usize` parameter, or {cap}") }),
        Cause::Operation(why, at) => error.label(*at, *why).help(cap),
        Cause::Grows(name, at) => {
            let name = match name.strip_suffix(".len()") {
                Some(list) => format!("the length of `{list}`"),
                None if name.is_empty() => "a value".into(),
                None if matches!(need, Need::Digits) => format!("the digits of `{name}`"),
                None => format!("`{name}`"),
            };
            error.label(*at, format!("each round of this loop can double {name}")).help(match need {
                Need::Digits => "reduce the product in each round, as in `&x * &x % &m`",
                Need::Rounds | Need::Steps | Need::Room => "let each round add an amount that does not depend on what it adds to, or cap the count with `min`",
            })
        }
        Cause::TooLarge => Error::new(ErrorKind::Limit, span, format!("this bound passes a limit: degree {}, {} terms, or coefficients below 2^128", limits::DEGREE, limits::TERMS)),
    }
}

pub(super) fn endless(span: Span) -> Box<Error> {
    Error::new(ErrorKind::Unbounded, span, "this `while` has no bound that is certain on every path through it")
        .help("write `#[at_most(n)]` above it, to panic in place of starting round n + 1. None is needed where each round moves a counter towards a limit, halves a word, or takes an item from a vector")
}

impl Bounds {
    /// The polynomial, with the user's names for the sizes.
    pub fn named(&self, poly: &Poly) -> Polynomial {
        polynomial(
            self.sizes.iter().map(|(name, _)| name.clone()).collect(),
            poly.0
                .iter()
                .map(|(term, &coefficient)| (coefficient, term.clone()))
                .collect(),
        )
    }
}

/// The error, if a bound's degree is above `cap`. It stands at the costliest place, and shows the loops around that.
pub fn over_cap(bounds: &Bounds, cap: usize, function: Span) -> Option<Box<Error>> {
    let (name, total) = ["rounds", "draws", "arithmetic"]
        .into_iter()
        .zip(&bounds.totals)
        .find(|(_, total)| total.degree() > cap)?;
    let worst = bounds
        .costs
        .iter()
        .position(|(_, cost, visits)| cost.degree() + visits.degree() > cap);
    let message = format!(
        "the bound on {name}, `{}`, has degree {}, and `max_degree` is {cap}",
        bounds.named(total),
        total.degree()
    );
    let mut error = Error::new(
        ErrorKind::Degree,
        worst.map_or(function, |worst| bounds.costs[worst].0),
        message,
    );
    let mut inside = usize::MAX;
    for (span, cost, visits) in bounds.costs[..worst.map_or(0, |worst| worst + 1)]
        .iter()
        .rev()
    {
        if visits.degree() < inside {
            inside = visits.degree();
            error = error.label(*span, format!("this counts up to `{}`", bounds.named(cost)));
        }
    }
    Some(error.help(format!(
        "take the inner work out of the loop, or raise `max_degree` to {}",
        total.degree()
    )))
}
