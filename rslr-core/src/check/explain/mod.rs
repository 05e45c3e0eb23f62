//! The wording of errors about terms. Each says what is wrong, what could blow up, and the way out.
//!
//! This file has those about types that do not fit.

mod affinity;
mod aspects;

use crate::check::Checker;
use crate::check::binders::pattern_text;
use crate::language::types::{Aspect, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::Constant;
use crate::syntax::ast::{Path, Pattern, Term, TermKind};

const ACCUMULATOR_BLOWS_UP: &str = "a step that loops on its accumulator can double the accumulator's length each time, \
    and n steps would then make 2^n digits";
const ACCUMULATOR_WAY_OUT: &str = "loop on a modal number from outside the step, or on the step's prefix, and pass the \
    accumulator only where a non-modal argument is taken: `unary::add x acc`, not `unary::add acc x`";

impl Checker<'_> {
    /// `path` takes `wanted` terms in `<…>`, and is `given` another number of them.
    pub(in crate::check) fn wrong_template_arguments(
        &self,
        path: &Path,
        span: Span,
        wanted: usize,
        given: usize,
    ) -> Diagnostic {
        let name = &path.name.text;
        let error = |message: String| {
            Diagnostic::new(
                ErrorKind::Type,
                message,
                span,
                format!("it is given {given}"),
            )
        };
        if wanted == 0 {
            return error(format!("`{name}` is not a template"));
        }
        let error = error(format!(
            "the template `{name}` takes {} in `<…>`",
            count(wanted, "term")
        ));
        let blanks = vec!["…"; wanted].join(", ");
        match self
            .template_argument
            .filter(|(argument, _)| *argument == span && given == 0)
        {
            Some((_, outer)) => {
                let (outer, inner) = (self.module().excerpt(outer), self.module().excerpt(span));
                error
                    .note("a template takes terms, and another template is a term only once it has its own")
                    .help(format!("give the inner one its terms here: `{outer}<{inner}<{blanks}>>`"))
            }
            None => error.help(format!(
                "write `{name}<{blanks}>`, and then its other arguments"
            )),
        }
    }

    /// T-Sub does not apply.
    pub(in crate::check) fn mismatch(
        &self,
        span: Span,
        found: &Type,
        expected: &Type,
    ) -> Diagnostic {
        let message = format!(
            "expected {}, found {}",
            self.quoted(expected),
            self.quoted(found)
        );
        if found.has_shape_of(expected) {
            return Diagnostic::new(ErrorKind::Aspect, message, span, "this differs in its aspects")
                .note(format!(
                    "a function may loop on a `{}` argument, so it cannot stand where it may be given an accumulator; {ACCUMULATOR_BLOWS_UP}",
                    self.modal_mark()
                ))
                .help(format!("expect {} instead, or give a function that loops on none of those arguments", self.quoted(found)));
        }
        let error = Diagnostic::new(ErrorKind::Type, message, span, self.has_type(found));
        match found.arity() {
            missing
                if missing > 0
                    && found.uncurried().1.is_subtype_of(expected)
                    && !expected.is_function() =>
            {
                error.help(format!(
                    "it needs {}; a call that is an argument takes brackets, as in `S1 (S0 y)`",
                    count(missing, "more argument")
                ))
            }
            0 if found.leaves() > 1 && *expected == Type::NAT => error.help(
                "arguments follow a function one by one, as in `f a b`; `(a, b)` is one tuple",
            ),
            _ => error,
        }
    }

    pub(in crate::check) fn wrong_step(
        &self,
        span: Span,
        found: &Type,
        expected: &Type,
    ) -> Diagnostic {
        let message = format!(
            "a step here has type {}, but this one has {}",
            self.quoted(expected),
            self.quoted(found)
        );
        if found.has_shape_of(expected) {
            return Diagnostic::new(
                ErrorKind::Aspect,
                message,
                span,
                "this may loop on its accumulator",
            )
            .note(ACCUMULATOR_BLOWS_UP)
            .help(ACCUMULATOR_WAY_OUT);
        }
        let example = format!("{}prefix acc. …", self.spelling.lambda());
        Diagnostic::new(ErrorKind::Type, message, span, "the step").help(format!(
            "a step takes the prefix and the value so far, and gives the next value: `{example}`"
        ))
    }

    /// A recursion whose parts are plainly not a number, a base and a function: one error says it all.
    pub(in crate::check) fn misordered_recursion(
        &self,
        subject: &Term,
        base: &Term,
        step: &Term,
    ) -> Option<Diagnostic> {
        let is_function = |term: &Term| {
            matches!(
                *term.kind,
                TermKind::Lambda(..)
                    | TermKind::Constant(Constant::S0 | Constant::S1 | Constant::P)
            )
        };
        let (message, span, label) = match *step.kind {
            _ if is_function(subject) => (
                "a recursion's subject is a number",
                subject.span,
                "this is a function",
            ),
            TermKind::Numeral(_) | TermKind::Tuple(_) => (
                "a recursion's step is a function",
                step.span,
                "this is not one",
            ),
            _ => return None,
        };
        let error = Diagnostic::new(ErrorKind::Type, message, span, label)
            .label(base.span, "this is read as the base");
        let example = format!(
            "recursion (P x) (S1 0) ({}prefix acc. …)",
            self.spelling.lambda()
        );
        Some(error.help(format!(
            "the order is subject, base, step, and a call among them takes brackets: `{example}`"
        )))
    }

    /// The function at `function`, of type `ty`, has taken all of its `taken` arguments.
    pub(in crate::check) fn not_a_function(
        &self,
        function: Span,
        ty: &Type,
        taken: usize,
        argument: Span,
    ) -> Diagnostic {
        if taken == 0 {
            let error = Diagnostic::new(
                ErrorKind::Type,
                "only a function can be applied",
                function,
                self.has_type(ty),
            )
            .label(argument, "but is given this argument");
            let is_index = self.module().excerpt(argument).starts_with('[');
            return if is_index {
                error.help("there is no indexing: for `a[i]`, write `bytes::get a i`")
            } else {
                error
            };
        }
        Diagnostic::new(
            ErrorKind::Type,
            format!("the function takes only {}", count(taken, "argument")),
            argument,
            "this is one too many",
        )
        .label(function, self.has_type(ty))
    }

    pub(in crate::check) fn untyped_binder(&self, pattern: &Pattern) -> Diagnostic {
        let (name, mark) = (pattern_text(pattern), self.modal_mark());
        let ty = if name.starts_with('(') {
            self.spelling.pick("(N × N)", "(N * N)")
        } else {
            "N"
        };
        Diagnostic::new(
            ErrorKind::Type,
            format!("`{name}` needs a type"),
            pattern.span,
            "nothing around it gives one",
        )
        .help(format!(
            "write `({name}: {ty})`, or `({name}: {mark}{ty})` if a recursion is to loop on it"
        ))
    }

    pub(in crate::check) fn modal_mark(&self) -> &'static str {
        Aspect::Modal.mark(self.spelling)
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
