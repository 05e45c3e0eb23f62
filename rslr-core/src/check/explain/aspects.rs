//! The errors of a number that is not modal where it must be, or is modal where it cannot be.

use super::{ACCUMULATOR_BLOWS_UP, ACCUMULATOR_WAY_OUT};
use crate::check::Checker;
use crate::check::binders::pattern_text;
use crate::check::expectation::Role;
use crate::check::usage::{Cause, Demand};
use crate::language::types::{Aspect, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::ast::Pattern;
use crate::tree::Var;

impl Checker<'_> {
    pub(in crate::check) fn not_modal(
        &self,
        var: Var,
        span: Span,
        demand: &Demand<'_>,
    ) -> Diagnostic {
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

    pub(in crate::check) fn modal_binder(
        &self,
        pattern: &Pattern,
        declared: Span,
        role: Role,
    ) -> Diagnostic {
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

    pub(in crate::check) fn not_box_free(&self, span: Span, ty: &Type) -> Diagnostic {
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
}
