//! The errors of a function that could run more than once.

use crate::check::Checker;
use crate::check::usage::{Cause, Repeater};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::tree::Var;

const FUNCTIONS_BLOW_UP: &str = "a step that ran a function twice would double the work at each digit, and n digits \
    would take 2^n steps";

impl Checker<'_> {
    pub(in crate::check) fn used_twice(&self, var: Var, first: Span, second: Span) -> Diagnostic {
        let name = &self.module()[var].name;
        let error = Diagnostic::new(ErrorKind::Affine, format!("the function `{name}` is used twice"), second, "second use")
            .label(first, "first use")
            .note(format!("a variable that holds a function occurs once at most, and each branch counts: {FUNCTIONS_BLOW_UP}"))
            .help(format!("if the uses are in two branches, call it once, before or after them: `{name} (if c then a else b)`"));
        match self.shared.origins[&var].cause {
            Cause::Role(_) => error.help(format!(
                "to use one result twice, name it: `let r = {name} … in …`"
            )),
            _ => error.help(self.reusable(var)),
        }
    }

    pub(in crate::check) fn repeated(
        &self,
        var: Var,
        span: Span,
        whole: Span,
        repeater: Repeater,
    ) -> Diagnostic {
        let name = &self.module()[var].name;
        let (what, repeats) = match repeater {
            Repeater::Step => (
                "a step",
                "this step runs once for each digit of the subject",
            ),
            Repeater::Template => (
                "a template's argument",
                "the template may run this any number of times",
            ),
        };
        let message = format!("the function `{name}` is used in {what}, which would repeat it");
        let error = Diagnostic::new(ErrorKind::Affine, message, span, "its one use");
        let error = if whole == span {
            error.note(repeats)
        } else {
            error.label(whole, repeats)
        };
        error
            .label(self.module()[var].binder, "bound out here")
            .note(format!(
                "a variable that holds a function runs once at most: {FUNCTIONS_BLOW_UP}"
            ))
            .help(self.reusable(var))
    }

    fn reusable(&self, var: Var) -> String {
        let variable = &self.module()[var];
        format!(
            "a `def` may be used any number of times, and so may a template's parameter: `def name<{}: {}> … = …;`",
            variable.name,
            variable.ty.text(self.spelling)
        )
    }
}
