//! Turing machines, and the polynomials that time them.

use super::{Parsed, Parser};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::Span;
use crate::syntax::ast::{Action, Machine, Movement, Name, Rule};
use crate::syntax::token::{Kind, RESERVED};

const HEADER: &str = "a machine reads `machine name time (n + 1) { … }`";
const RULE: &str =
    "a rule reads `state, symbol => symbol, move, state;`, with `| symbol, move, state` for a coin";

/// The coefficients of a polynomial, from the constant up, with no zero at the end.
type Coefficients = Vec<u64>;

impl Parser<'_> {
    /// `name time ( polynomial ) { rule* }`
    pub(super) fn machine(&mut self) -> Parsed<Machine> {
        let name = self.name()?;
        if !matches!(self.peek(), Kind::Name(word) if word == "time") {
            return self.fail(self.expected("`time`").help(HEADER));
        }
        self.advance();
        self.expect_in("(", HEADER)?;
        let time = self.sum()?;
        self.expect_in(
            ")",
            "`time` is a polynomial in `n`, written with `+`, `*`, `^` and numerals",
        )?;
        self.expect_in("{", HEADER)?;
        let mut rules = Vec::new();
        while !self.eat("}") {
            let state = self.state()?;
            self.expect_in(",", RULE)?;
            let read = self.tape_symbol()?;
            self.expect_in("=>", RULE)?;
            let action = self.action()?;
            let on_heads = if self.eat("|") {
                Some(self.action()?)
            } else {
                None
            };
            if self.symbol() != "}" {
                self.expect_in(";", RULE)?;
            }
            rules.push(Rule {
                state,
                read,
                action,
                on_heads,
            });
        }
        Ok(Machine { name, time, rules })
    }

    fn action(&mut self) -> Parsed<Action> {
        let write = self.tape_symbol()?;
        self.expect_in(",", RULE)?;
        let movement = match self.peek() {
            Kind::Name(name) if name == "L" => Movement::Left,
            Kind::Name(name) if name == "R" => Movement::Right,
            Kind::Name(name) if name == "S" => Movement::Stay,
            _ => return self.fail(self.expected("a move: `L`, `R` or `S`").help(RULE)),
        };
        self.advance();
        self.expect_in(",", RULE)?;
        Ok(Action {
            write,
            movement,
            next: self.state()?,
        })
    }

    /// Parses a state's name. A state never stands in a term, so reserved words such as `even` and `odd` are allowed.
    fn state(&mut self) -> Parsed<Name> {
        match self.peek() {
            Kind::Name(_) => self.name(),
            Kind::Symbol(word) if RESERVED.contains(word) => Ok(Name {
                text: word.to_string(),
                span: self.advance(),
            }),
            _ => self.fail(self.expected("the name of a state").help(RULE)),
        }
    }

    fn tape_symbol(&mut self) -> Parsed<Name> {
        let text = match self.peek() {
            Kind::Numeral(digit) if digit.bits() <= 1 => digit.to_string(),
            Kind::Symbol(word) if *word == "_" || RESERVED.contains(word) => word.to_string(),
            Kind::Name(name) => name.clone(),
            _ => {
                return self.fail(
                    self.expected("a symbol: `0`, `1`, `_` or a name")
                        .help(RULE),
                );
            }
        };
        Ok(Name {
            text,
            span: self.advance(),
        })
    }

    fn sum(&mut self) -> Parsed<Coefficients> {
        self.chain("+", add, |parser| parser.chain("*", multiply, Self::power))
    }

    fn chain(
        &mut self,
        operator: &str,
        combine: fn(&[u64], &[u64]) -> Option<Coefficients>,
        operand: fn(&mut Self) -> Parsed<Coefficients>,
    ) -> Parsed<Coefficients> {
        let start = self.span();
        let mut total = operand(self)?;
        while self.eat(operator) {
            let next = operand(self)?;
            total = self.within_limits(start, combine(&total, &next))?;
        }
        Ok(total)
    }

    fn power(&mut self) -> Parsed<Coefficients> {
        let start = self.span();
        let base = self.factor()?;
        if !self.eat("^") {
            return Ok(base);
        }
        let Kind::Numeral(exponent) = self.peek() else {
            return self.fail(
                self.expected("a numeral")
                    .note("with `n` in an exponent, the time would be no polynomial"),
            );
        };
        self.advance();
        let square_and_multiply = |power: Coefficients, digit| {
            let square = multiply(&power, &power)?;
            if exponent.bit(digit) {
                multiply(&square, &base)
            } else {
                Some(square)
            }
        };
        self.within_limits(
            start,
            (0..exponent.bits())
                .rev()
                .try_fold(vec![1], square_and_multiply),
        )
    }

    fn factor(&mut self) -> Parsed<Coefficients> {
        let start = self.span();
        if self.eat("(") {
            let inner = self.nested(Self::sum)?;
            return self.close(start, ")").map(|()| inner);
        }
        let factor = match self.peek() {
            Kind::Name(name) if name == "n" => Some(vec![0, 1]),
            Kind::Numeral(value) => u64::try_from(&**value)
                .ok()
                .map(|value| if value == 0 { Vec::new() } else { vec![value] }),
            _ => {
                return self.fail(
                    self.expected("`n` or a numeral")
                        .note("`n` is the number of the argument's digits"),
                );
            }
        };
        self.advance();
        self.within_limits(start, factor)
    }

    fn within_limits(
        &mut self,
        start: Span,
        polynomial: Option<Coefficients>,
    ) -> Parsed<Coefficients> {
        let Some(polynomial) = polynomial else {
            let limit = format!(
                "the limits are degree {} and coefficients below 2^64",
                limits::TIME_DEGREE
            );
            return self.fail(Diagnostic::new(
                ErrorKind::Limit,
                "this time is too large",
                self.since(start),
                limit,
            ));
        };
        Ok(polynomial)
    }
}

fn add(left: &[u64], right: &[u64]) -> Option<Coefficients> {
    let at = |side: &[u64], degree: usize| side.get(degree).copied().unwrap_or(0);
    (0..left.len().max(right.len()))
        .map(|degree| at(left, degree).checked_add(at(right, degree)))
        .collect()
}

fn multiply(left: &[u64], right: &[u64]) -> Option<Coefficients> {
    if left.is_empty() || right.is_empty() {
        return Some(Vec::new());
    }
    let mut product = vec![0_u64; left.len() + right.len() - 1];
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            product[i + j] = product[i + j].checked_add(a.checked_mul(*b)?)?;
        }
    }
    (product.len() <= limits::TIME_DEGREE + 1).then_some(product)
}
