//! The lint on a `random::chance a b` whose numerals are no probability.

use crate::support::error::{Diagnostic, ErrorKind};
use crate::tree::{ExprId, Form, Module};

pub(super) fn lint(module: &Module, expr: ExprId) -> Option<Diagnostic> {
    let Form::Apply(function, arguments) = &module[expr] else {
        return None;
    };
    let (&Form::Def(def, ..), &[above, below]) = (&module[*function], &arguments[..]) else {
        return None;
    };
    if (module[def].library, module[def].name.as_str()) != (Some("random"), "chance") {
        return None;
    }
    let denominator = module[below].as_numeral()?;
    let (message, span, label) = if denominator.bits() == 0 {
        (
            "a chance out of 0 is no probability",
            module.span(below),
            "this counts as 1",
        )
    } else if module[above].as_numeral()? > denominator {
        (
            "this chance is above 1, so it always gives 1",
            module.span(above),
            "this is more than the whole",
        )
    } else {
        return None;
    };
    let help = "`random::chance a b` gives 1 with probability `a / b`: for 95%, write `random::chance 95 100`";
    Some(Diagnostic::new(ErrorKind::Type, message, span, label).help(help))
}
