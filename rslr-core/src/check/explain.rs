//! The wording of errors about terms. Each says what is wrong, what could blow up, and the way out.

use super::Checker;
use super::binders::pattern_text;
use super::place::Role;
use super::usage::{Cause, Demand, Repeater};
use crate::language::types::{Aspect, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::Constant;
use crate::syntax::ast::{Path, Pattern, Term, TermKind};
use crate::tree::Var;

const ACCUMULATOR_BLOWS_UP: &str = "a step that loops on its accumulator can double the accumulator's length each time, \
    and n steps would then make 2^n digits";
const ACCUMULATOR_WAY_OUT: &str = "loop on a modal number from outside the step, or on the step's prefix, and pass the \
    accumulator only where a non-modal argument is taken: `unary::add x acc`, not `unary::add acc x`";
const FUNCTIONS_BLOW_UP: &str = "a step that ran a function twice would double the work at each digit, and n digits \
    would take 2^n steps";

impl Checker<'_> {
    pub(super) fn not_modal(&self, var: Var, span: Span, demand: &Demand<'_>) -> Diagnostic {
        let name = &self.module()[var].name;
        let (needs, label) = match demand {
            Demand::Subject => (
                "a recursion's subject",
                "the subject decides how often the step runs",
            ),
            Demand::Argument(..) => ("this argument", "a modal value is needed here"),
            Demand::Let(_) => ("this `let`", "a modal value is needed here"),
            Demand::TemplateArgument(_) => {
                ("a template's argument", "a modal value is needed here")
            }
        };
        let error = Diagnostic::new(
            ErrorKind::Aspect,
            format!("`{name}` is non-modal, but {needs} must be modal"),
            span,
            label,
        );
        let error = match demand {
            Demand::Subject => error,
            Demand::Argument(function, ty) => error.label(
                *function,
                format!(
                    "this may loop on its `{}` arguments: {}",
                    self.modal_mark(),
                    self.quoted(ty)
                ),
            ),
            Demand::Let(declared) => error.label(*declared, "declared modal here"),
            Demand::TemplateArgument(template) => {
                error.label(*template, "this may loop on what it is given in `<…>`")
            }
        };
        self.trace_aspect(error, var, matches!(demand, Demand::TemplateArgument(_)))
    }

    /// Follows `let`s back to the binder that is to blame, and offers the way out that fits it.
    fn trace_aspect(
        &self,
        mut error: Diagnostic,
        mut var: Var,
        is_in_template: bool,
    ) -> Diagnostic {
        let used = &self.module()[var].name;
        let mut shown = 0;
        while let Cause::ComputedFrom(source) = self.shared.origins[&var].cause {
            if shown < 3 {
                let label = format!(
                    "`{}` is computed from `{}`",
                    self.module()[var].name,
                    self.module()[source].name
                );
                error = error.label(self.module()[var].binder, label);
            }
            (var, shown) = (source, shown + 1);
        }
        let (origin, variable) = (&self.shared.origins[&var], &self.module()[var]);
        let name = &variable.name;
        let could_be_accumulator = format!(
            "a non-modal value may be the accumulator of a recursion; {ACCUMULATOR_BLOWS_UP}"
        );
        let (why, danger, way_out) = match origin.cause {
            Cause::Role(Role::Accumulator) => (
                format!("`{name}` is the step's accumulator, which is never modal"),
                ACCUMULATOR_BLOWS_UP.to_owned(),
                ACCUMULATOR_WAY_OUT.to_owned(),
            ),
            Cause::Role(Role::BoxFree) => (
                format!(
                    "`{name}` is non-modal, like every argument of a function from a branch or a recursion"
                ),
                could_be_accumulator,
                format!("bind `{name}` as a modal argument outside the branch or the recursion"),
            ),
            Cause::Expected => (
                format!("`{name}` is non-modal, as the type that is expected here says"),
                could_be_accumulator,
                format!(
                    "loop on a modal number instead, or put a `{}` in the type that is expected",
                    self.modal_mark()
                ),
            ),
            Cause::Declared | Cause::ComputedFrom(_) | Cause::Template => {
                let declared = variable.ty.declared(Aspect::Modal, self.spelling);
                (
                    format!("`{name}` is declared non-modal here"),
                    could_be_accumulator,
                    format!(
                        "declare it modal, `{name}{}{declared}`, or loop on a number that is",
                        self.spelling.colon()
                    ),
                )
            }
        };
        let error = error.label(variable.binder, why).note(danger);
        if !is_in_template {
            return error.help(way_out);
        }
        // An accumulator cannot be made modal, and a variable that is declared non-modal may be given one.
        let error = error.help(format!(
            "in place of the template, write its loop as a `recursion`, whose step may read any number: \
             `recursion k start ({}_ so_far. … {used} …)`",
            self.spelling.lambda()
        ));
        if let Cause::Declared = origin.cause {
            error.help(format!("or {way_out}"))
        } else {
            error
        }
    }

    /// `path` takes `wanted` terms in `<…>`, and is `given` another number of them.
    pub(super) fn wrong_template_arguments(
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

    pub(super) fn modal_binder(&self, pattern: &Pattern, declared: Span, role: Role) -> Diagnostic {
        let (name, mark) = (pattern_text(pattern), self.modal_mark());
        let error = |message: String| {
            Diagnostic::new(
                ErrorKind::Aspect,
                message,
                pattern.span.to(declared),
                "declared modal here",
            )
        };
        match role {
            Role::Accumulator => error(format!(
                "`{name}` is a step's accumulator, which cannot be modal"
            ))
            .note(ACCUMULATOR_BLOWS_UP)
            .help(format!("remove the `{mark}`; {ACCUMULATOR_WAY_OUT}")),
            Role::BoxFree => error(format!(
                "`{name}` cannot be modal in a function from a branch or a recursion"
            ))
            .note(self.box_free_reason())
            .help(format!(
                "remove the `{mark}`, or bind `{name}` outside the branch or the recursion"
            )),
        }
    }

    pub(super) fn not_box_free(&self, span: Span, ty: &Type) -> Diagnostic {
        let message = format!(
            "the type of a branch or a recursion cannot hold a `{}`",
            self.modal_mark()
        );
        Diagnostic::new(
            ErrorKind::Aspect,
            message,
            span,
            format!("this is {}", self.quoted(ty)),
        )
        .note(self.box_free_reason())
    }

    fn box_free_reason(&self) -> String {
        format!(
            "the rules ask for a type with no `{}` here: a recursion could otherwise chain n functions that each double \
             their argument's length, and make 2^n digits",
            self.modal_mark()
        )
    }

    pub(super) fn used_twice(&self, var: Var, first: Span, second: Span) -> Diagnostic {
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

    pub(super) fn repeated(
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

    /// T-Sub does not apply.
    pub(super) fn mismatch(&self, span: Span, found: &Type, expected: &Type) -> Diagnostic {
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

    pub(super) fn wrong_step(&self, span: Span, found: &Type, expected: &Type) -> Diagnostic {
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
    pub(super) fn misread_recursion(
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
    pub(super) fn not_a_function(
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

    pub(super) fn untyped_binder(&self, pattern: &Pattern) -> Diagnostic {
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

    pub(super) fn modal_mark(&self) -> &'static str {
        Aspect::Modal.mark(self.spelling)
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
