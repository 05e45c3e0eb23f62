//! What a Rust programmer may write from habit, and our way to write it. None of these words is reserved.

use super::{Parsed, Parser, Reported};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::syntax::ast::Path;
use crate::syntax::token::{Kind, Token};

pub(crate) const NO_NEGATIVES: &str = "no number is negative, and `a - b` stops at 0. Add an offset first: for a difference \
    from −5 to 5, write `5 + a - b`, and read 5 as zero";

impl Parser<'_> {
    /// Fails at a numeral such as `0.3`.
    pub(super) fn refuse_decimal_fraction(&mut self) -> Parsed<()> {
        let [whole, point, places, ..] = &self.tokens[self.at..] else {
            return Ok(());
        };
        let span = whole.span.to(places.span);
        let text = self.text.get(span.range()).unwrap_or_default();
        let is_fraction = matches!(
            (&whole.kind, &point.kind, &places.kind),
            (Kind::Numeral(_), Kind::Symbol("."), Kind::Numeral(_))
        );
        let Some((whole, places)) = text.split_once('.').filter(|_| is_fraction) else {
            return Ok(());
        };
        let places = places.replace('_', "");
        let digits = format!("{}{places}", whole.replace('_', ""));
        let above = Some(digits.trim_start_matches('0'))
            .filter(|above| !above.is_empty())
            .unwrap_or("0");
        let below = format!("1{}", "0".repeat(places.len()));
        let error = Diagnostic::new(
            ErrorKind::Syntax,
            "there are only whole numbers",
            span,
            "this is a fraction",
        )
        .help(format!(
            "for the probability {text}, write `random::chance {above} {below}`"
        ))
        .help(format!(
            "to scale a number by it, write `x * {above} / {below}`"
        ));
        self.fail(error)
    }

    /// Fails if `path` is one of Rust's keywords for control, and the program gives it no meaning.
    pub(super) fn refuse_rust_keyword(&mut self, path: &Path) -> Parsed<()> {
        let keyword = path.name.text.as_str();
        let (why, way) = match keyword {
            "for" => (
                "a loop is a `recursion`, which runs its step once for each digit of a ruler, such as `10ones`",
                "write `recursion 10ones 0 (fn _ sum. sum + rand)`, or over an array `bytes::fold<fn sum byte. sum + byte> data 0`",
            ),
            "loop" if self.symbol() != "{" => return Ok(()),
            "while" | "loop" => (
                "a loop that waits for a condition could run for any time",
                "loop on a ruler that is long enough, and leave the state as it is once the work is done: \
                 `recursion 64ones x (fn _ x. if x > 9 then x / 10 else x)`",
            ),
            "b" if matches!(self.peek(), Kind::String(_))
                && path.name.span.end == self.span().start =>
            {
                (
                    "a string is the array of its bytes already",
                    "leave the `b` out",
                )
            }
            "match" => (
                "a number is matched by `switch`, whose keys are numerals or the names of an `enum`",
                "write `switch t { 1 => …, 2 => …, _ => … }`",
            ),
            _ => return Ok(()),
        };
        if path.module.is_some() || self.scope.is_template(path).is_some() {
            return Ok(());
        }
        let error = Diagnostic::new(
            ErrorKind::Syntax,
            format!("there is no `{keyword}`"),
            path.name.span,
            "this is Rust",
        );
        self.errors.push(error.note(why).help(way));
        Err(Reported)
    }

    /// Fails at the `mut` of `let mut x`.
    pub(super) fn refuse_rust_mut(&mut self) -> Parsed<()> {
        if !matches!((self.peek(), self.peek_after(1)), (Kind::Name(word), Kind::Name(_)) if word == "mut")
        {
            return Ok(());
        }
        let error = self.error("there is no `mut`", "this is Rust");
        self.fail(
            error.help(
                "bind the name again with another `let`, or keep the value in the state of a `recursion`",
            ),
        )
    }

    /// Fails at the `fn` of `fn name(…) -> …` or `fn name(…) { … }`.
    pub(super) fn refuse_rust_function(&mut self) -> Parsed<()> {
        let (Kind::Symbol("fn"), Kind::Name(name), Kind::Symbol("(")) =
            (self.peek(), self.peek_after(1), self.peek_after(2))
        else {
            return Ok(());
        };
        let mut depth = 0_usize;
        let closes = |token: &Token| {
            depth += usize::from(token.kind == Kind::Symbol("("));
            depth -= usize::from(token.kind == Kind::Symbol(")"));
            depth == 0 || matches!(token.kind, Kind::Symbol("." | ";" | "fn"))
        };
        let length = self.tokens[self.at + 2..]
            .iter()
            .position(closes)
            .unwrap_or(0);
        if !matches!(self.peek_after(length + 3), Kind::Symbol("->" | "{")) {
            return Ok(());
        }
        let way = if length == 1 {
            format!("def {name}: N = …;")
        } else {
            format!("def {name} (x: N) (y: N): N = …;")
        };
        let error = self.error("a function with a name is a `def`", "this is Rust");
        self.fail(
            error
                .note("`fn x. …` is a function without a name")
                .help(format!("write `{way}`")),
        )
    }
}
