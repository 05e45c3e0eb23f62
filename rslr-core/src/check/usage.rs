//! The side conditions on free variables: a function is used once, and what decides a running time is modal.

use std::ops::Range;

use super::Checker;
use super::expectation::Role;
use crate::language::types::{Aspect, Type};
use crate::support::limits;
use crate::support::source::Span;
use crate::tree::{Form, Var};

/// What the checker knows of a variable besides its type.
pub(super) struct Origin {
    pub cause: Cause,
    /// For a function, its latest use.
    last_use: Option<Span>,
    used_twice: bool,
}

impl Origin {
    pub(super) fn new(cause: Cause) -> Origin {
        Origin {
            cause,
            last_use: None,
            used_twice: false,
        }
    }
}

/// Why a variable has its aspect.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Declared,
    /// The variable's binder has no type, and took the expected one.
    Expected,
    Role(Role),
    /// A `let` binds the variable to a term that holds this non-modal variable.
    ComputedFrom(Var),
    /// The variable is a template's parameter, and so counts as a closed term.
    Template,
}

pub(super) struct Use {
    var: Var,
    span: Span,
    /// Whether this use is already blamed, so that an enclosing rule does not blame it again.
    blamed: bool,
}

/// The state of the log where a subterm starts. Variables from before it are the subterm's free ones.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    uses: usize,
    variables: Var,
}

/// A subterm's part of the log.
pub(super) struct Subterm {
    uses: Range<usize>,
    variables: Var,
}

impl Mark {
    pub(super) fn until(self, checker: &Checker<'_>) -> Subterm {
        Subterm {
            uses: self.uses..checker.uses.len(),
            variables: self.variables,
        }
    }
}

/// What asks for modal variables.
pub(super) enum Demand<'a> {
    Subject,
    /// The function at this place, of this type.
    Argument(Span, &'a Type),
    /// The declared type at this place.
    Let(Span),
    /// The template named at this place.
    TemplateArgument(Span),
}

/// What would run a term many times.
#[derive(Clone, Copy)]
pub(super) enum Repeater {
    Step,
    Template,
}

impl Checker<'_> {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            uses: self.uses.len(),
            variables: self.module().variables.next_id(),
        }
    }

    pub(super) fn use_variable(&mut self, var: Var, span: Span) -> Form {
        let origin = self
            .shared
            .origins
            .get_mut(&var)
            .expect("only a variable of this text is in scope");
        if let Cause::Template = origin.cause {
            return Form::Parameter(var);
        }
        if self.shared.module[var].ty.is_function() {
            let earlier = origin.last_use.replace(span);
            if let Some(first) =
                earlier.filter(|_| !std::mem::replace(&mut origin.used_twice, true))
            {
                self.report(self.used_twice(var, first, span));
            }
        }
        self.uses.push(Use {
            var,
            span,
            blamed: false,
        });
        self.shared
            .occurrences
            .extend(span.is_in_program().then_some((var, span)));
        Form::Var(var)
    }

    pub(super) fn first_non_modal(&self, mark: Mark) -> Option<Var> {
        let mut free = self.uses[mark.uses..]
            .iter()
            .map(|usage| usage.var)
            .filter(|var| *var < mark.variables);
        free.find(|&var| self.module()[var].aspect == Aspect::NonModal)
    }

    /// Every free variable of these subterms must be modal.
    pub(super) fn require_modal(&mut self, subterms: &[Subterm], demand: &Demand<'_>) {
        for (var, span) in self.blame(subterms, |checker, var| {
            checker.module()[var].aspect == Aspect::NonModal
        }) {
            self.report(self.not_modal(var, span, demand));
        }
    }

    /// No free variable of the subterm at `whole`, which started at `mark`, may be a function.
    pub(super) fn forbid_functions(&mut self, mark: Mark, whole: Span, repeater: Repeater) {
        for (var, span) in self.blame(&[mark.until(self)], |checker, var| {
            checker.module()[var].ty.is_function()
        }) {
            self.report(self.repeated(var, span, whole, repeater));
        }
    }

    /// The first use of each free variable that `offends`.
    fn blame(&mut self, subterms: &[Subterm], offends: fn(&Self, Var) -> bool) -> Vec<(Var, Span)> {
        let mut offenders = Vec::new();
        for subterm in subterms {
            for index in subterm.uses.clone() {
                let Use { var, span, blamed } = self.uses[index];
                if var < subterm.variables && !blamed && offends(self, var) {
                    self.uses[index].blamed = true;
                    offenders.push((var, span));
                }
            }
        }
        offenders.sort();
        offenders.dedup_by_key(|(var, _)| *var);
        offenders.truncate(limits::ERRORS + 1);
        offenders
    }
}
