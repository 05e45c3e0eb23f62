//! The lint on an ordinary number that is used as a ruler: `8`, where `8ones` was meant, silently counts as 4.

use num_bigint::BigUint;

use super::readings::{Reading, Readings};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::is_decimal_from_3;
use crate::tree::{DefId, ExprId, Form, Module};

const NUMBER_WORDS: [&str; 10] = [
    "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
];

pub(super) fn lint(module: &Module, readings: &Readings, expr: ExprId) -> Option<Diagnostic> {
    let span = module.span(expr);
    match (&module[expr], readings.of(expr)) {
        (Form::Numeral(value), Reading::Measure | Reading::Length)
            if is_decimal_from_3(module.excerpt(span)) =>
        {
            Some(decimal(module.excerpt(span), value, span))
        }
        (Form::Def(_, _, name) | Form::Recursion { keyword: name, .. }, Reading::Length)
            if readings.is_computed(expr) =>
        {
            Some(computed(module, expr, *name))
        }
        (Form::Primitive(operation), Reading::Length) if readings.is_computed(expr) => {
            // A `def` is marked by its name without its module, and so is a primitive.
            let module_length = module
                .excerpt(operation.span)
                .rfind("::")
                .map_or(0, |colons| colons + 2);
            Some(computed(
                module,
                expr,
                Span {
                    start: operation.span.start + module_length as u32,
                    ..operation.span
                },
            ))
        }
        _ => None,
    }
}

/// For each argument of `entry`, whether only its length is read. All are `false` in a program that is too large to
/// analyse.
pub fn arguments(module: &Module, entry: DefId) -> Vec<bool> {
    let mut readings = Readings::of_arguments(module, entry).unwrap_or_default();
    let is_ruler = |_| matches!(readings.pop(), Some(Reading::Measure | Reading::Length));
    (0..module[entry].ty.arity()).map(is_ruler).collect()
}

/// The warning's message for a decimal numeral whose value differs from its length.
pub fn decimal_message(text: &str, value: &BigUint) -> String {
    let digits = value.bits();
    let Ok(count) = u64::try_from(value) else {
        return format!("this numeral has {digits} digits, so it counts {digits}");
    };
    let word = NUMBER_WORDS
        .get(count.saturating_sub(3).min(99) as usize)
        .map_or_else(|| count.to_string(), |word| (*word).into());
    format!(
        "`{text}` has {digits} digits, so this counts {digits}; for {word}, write `{count}ones`"
    )
}

fn decimal(text: &str, value: &BigUint, span: Span) -> Diagnostic {
    let digits = if value.bits() <= 16 {
        format!("`{value:#b}`")
    } else {
        "them in hexadecimal".to_owned()
    };
    Diagnostic::new(
        ErrorKind::Type,
        decimal_message(text, value),
        span,
        "only its length is read",
    )
    .help(format!("if its digits are what you mean, write {digits}"))
}

/// The warning for the number that `expr` computes, whose name, keyword or sign stands at `span`.
fn computed(module: &Module, expr: ExprId, span: Span) -> Diagnostic {
    let item = match &module[expr] {
        Form::Def(def, ..) => module[*def]
            .library
            .map(|library| format!("{library}::{}", module[*def].name)),
        Form::Primitive(operation) => Some(operation.primitive.text().to_owned()),
        _ => None,
    };
    let ruler = match item.as_deref() {
        Some("bytes::len") => "`bytes::ruler a`",
        Some("array::len") => "`array::ruler w a`",
        Some("bits::length") => "the number itself",
        Some("random::count") => "`random::successes`",
        _ => "`unary::from_count 100ones n`, where 100 is the most that `n` can be",
    };
    let message = format!(
        "`{}` gives a count and no ruler: where it is 8, this counts 4",
        module.excerpt(span)
    );
    Diagnostic::new(
        ErrorKind::Type,
        message,
        span,
        "only the length of its result is read",
    )
    .help(format!("for a ruler of that length, use {ruler}"))
    .help("if the digits of the count are what you mean, add `+ 0` to it")
}
