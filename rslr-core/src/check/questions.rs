//! Terms that are asked of a program after it was accepted, and that see its items.

use std::sync::Arc;

use super::expectation::Expectation;
use super::items::Signature;
use super::usage::Cause;
use super::{Checker, Shared, extend};
use crate::analysis::bounds;
use crate::language::types::{Aspect, Shape, Type};
use crate::support::error::{Diagnostic, ErrorKind, Errors};
use crate::support::source::SourceId;
use crate::support::source::{Source, Span};
use crate::support::stack::grow;
use crate::syntax::ast::{Attributes, Name, Part};
use crate::syntax::is_plain_name;
use crate::tree::{DefId, ExprId, Form, Module, Var};

/// A function of a result, as text.
#[derive(Clone, Debug)]
pub enum Clause {
    /// Keeps the runs on which the function is not 0.
    Given(Arc<str>),
    /// Replaces the result by the function's value.
    Of(Arc<str>),
}

/// The type of the result after `clause`, where `given` is the type before it. Nothing of `program` is checked again.
///
/// # Errors
///
/// If the clause is rejected.
pub fn clause(program: &Module, clause: &Clause, given: &Type) -> Result<Type, Errors> {
    let (_, (_, gives)) = extend(program, |checker| checker.clause(clause, given))?;
    Ok(if let Clause::Of(_) = clause {
        gives
    } else {
        given.clone()
    })
}

/// An extension of `program` with a `def` that runs `entry` and then the `clauses`. That gives 1 and the result, or
/// zeros if a condition fails.
///
/// # Errors
///
/// If a clause is rejected.
pub fn event(
    program: &Module,
    entry: DefId,
    clauses: &[Clause],
) -> Result<(Module, DefId), Errors> {
    extend(program, |checker| checker.event(entry, clauses))
}

/// An extension of `program` with a `def` for each of two `terms`, which takes the `inputs` as modal numbers. If there
/// are `conditions`, a third tells whether they all hold.
///
/// # Errors
///
/// If a term is rejected, the two are not numbers or tuples of one shape, a condition is no number or may toss a coin,
/// or an input has no name of its own.
pub fn sides(
    program: &Module,
    terms: [&str; 2],
    conditions: &[&str],
    inputs: &[&str],
) -> Result<(Module, Vec<DefId>), Errors> {
    let (module, (defs, last)) =
        extend(program, |checker| checker.sides(terms, conditions, inputs))?;
    let tosses = |def: &DefId| {
        bounds::of(&module, &[*def])[0]
            .coins()
            .at(&vec![1; inputs.len()])
            .bits()
            > 0
    };
    if defs.get(2).is_some_and(tosses) {
        let error = Diagnostic::new(
            ErrorKind::Type,
            "a condition on the inputs may not toss a coin",
            last,
            "this may",
        );
        return Err(Errors::new(
            vec![
                error.help(
                    "to keep some of the runs, make the condition a part of each side's result",
                ),
            ],
            &module.sources,
        ));
    }
    Ok((module, defs))
}

impl Checker<'_> {
    fn event(&mut self, entry: DefId, clauses: &[Clause]) -> DefId {
        self.start_item();
        let (ty, span) = (self.module()[entry].ty.clone(), self.module()[entry].span);
        self.primitives = self.module()[entry].primitives;
        let (types, result) = ty.uncurried();
        let names = self.module().argument_names(entry);
        let parameters: Vec<Var> = names
            .into_iter()
            .zip(types)
            .map(|(name, (_, ty))| self.unnamed(name, ty, span))
            .collect();

        let first = self.unnamed("result".into(), result, span);
        // Each clause's function, the variable that it reads, and for an `Of` the one that it gives.
        let (mut current, mut steps) = (first, Vec::new());
        for clause in clauses {
            let (function, result) = self.clause(clause, &self.module()[current].ty.clone());
            let next = matches!(clause, Clause::Of(_))
                .then(|| self.unnamed("result".into(), &result, span));
            let (argument, place) = (self.variable(current, span), self.module().span(function));
            steps.push((
                self.add(Form::Apply(function, vec![argument]), result, place),
                next,
            ));
            current = next.unwrap_or(current);
        }
        let whole = Type::product(vec![Type::NAT, self.module()[current].ty.clone()]);
        let kept = vec![self.bit(true, span), self.variable(current, span)];
        let kept = self.add(Form::Tuple(kept), whole.clone(), span);
        let body = steps
            .into_iter()
            .rev()
            .fold(kept, |rest, (call, next)| match next {
                Some(next) => self.add(Form::Let(vec![(next, call)], rest), whole.clone(), span),
                None => {
                    let dropped = self.zeros(&whole, span);
                    self.conditional(call, [rest, dropped], self.module().span(call))
                }
            });

        let program = self.add(Form::Def(entry, Vec::new(), span), ty.clone(), span);
        let arguments = parameters
            .iter()
            .map(|&var| self.variable(var, span))
            .collect();
        let run = self.add(Form::Apply(program, arguments), result.clone(), span);
        let body = self.add(Form::Let(vec![(first, run)], body), whole, span);
        self.add_function(&parameters, body, span)
    }

    fn zeros(&mut self, ty: &Type, span: Span) -> ExprId {
        if ty.leaves() == 1 {
            return self.bit(false, span);
        }
        let parts = ty
            .parts()
            .into_iter()
            .map(|part| grow(|| self.zeros(part, span)))
            .collect();
        self.add(Form::Tuple(parts), ty.clone(), span)
    }

    /// A modal variable that no term can name.
    fn unnamed(&mut self, name: String, ty: &Type, span: Span) -> Var {
        let var = self.declare(name, Aspect::Modal, ty.clone(), span, Cause::Declared);
        self.leave(0);
        var
    }

    /// The function, and the type of what it gives.
    fn clause(&mut self, clause: &Clause, given: &Type) -> (ExprId, Type) {
        let (name, text, gives) = match clause {
            Clause::Given(text) => (
                "<given>",
                text,
                "a number, which is 0 where the condition fails",
            ),
            Clause::Of(text) => ("<of>", text, "a number or a tuple"),
        };
        let text = if matches!(text.trim(), "fst" | "snd") {
            &format!("fn result. {text} result")
        } else {
            &**text
        };
        let ((function, ty), span) = self.term_of(
            name,
            text,
            Expectation::expecting(&Type::arrow(Aspect::Modal, given.clone(), Type::NAT)),
        );
        match ty.shape() {
            Shape::Arrow(_, takes, result)
                if given.is_subtype_of(takes)
                    && !result.is_function()
                    && (matches!(clause, Clause::Of(_)) || result.is_subtype_of(&Type::NAT)) =>
            {
                return (function, result.clone());
            }
            Shape::Unknown => {}
            _ => {
                let message = format!(
                    "expected a function from the result, {}, to {gives}",
                    self.quoted(given)
                );
                let example = if given.leaves() > 1 {
                    "fn (a, b). a == b"
                } else {
                    "fn result. result > 3"
                };
                self.report(
                    Diagnostic::new(ErrorKind::Type, message, span, self.has_type(&ty))
                        .help(format!("write one such as `{example}`")),
                );
            }
        }
        (self.unknown(span), Type::unknown())
    }

    /// The `def`s, and the place of the last condition.
    fn sides(
        &mut self,
        terms: [&str; 2],
        conditions: &[&str],
        inputs: &[&str],
    ) -> (Vec<DefId>, Span) {
        let (names, index) = (inputs.join(" "), SourceId::new(self.module().sources.len()));
        let span = Span {
            source: index,
            start: 0,
            end: names.len() as u32,
        };
        self.shared.module.sources.push(Arc::new(Source {
            text: names,
            ..Source::new("<inputs>", "")
        }));
        let is_wrong = |(place, name): &(usize, &&str)| {
            !is_plain_name(name) || inputs[..*place].contains(name)
        };
        if let Some((_, name)) = inputs.iter().enumerate().find(is_wrong) {
            let error = Diagnostic::new(
                ErrorKind::Name,
                format!("`{name}` cannot name this input"),
                span,
                "among these",
            );
            self.report(error.note("each input has a name of its own, which is no reserved word"));
        }
        let mut left: Option<(Type, Span)> = None;
        let sides = [("<left>", terms[0]), ("<right>", terms[1])].map(|(name, text)| {
            let parameters = self.start_on_inputs(inputs, span);
            let ((body, ty), span) = self.term_of(name, text, Expectation::default());
            self.leave(0);
            if ty.is_function() {
                let error = Diagnostic::new(
                    ErrorKind::Type,
                    "a side is a number or a tuple",
                    span,
                    self.has_type(&ty),
                );
                self.report(
                    error.help("apply it to the inputs, and to any other arguments that it takes"),
                );
            } else if let Some((first, place)) = left
                .replace((ty.clone(), span))
                .filter(|(first, _)| !first.is_subtype_of(&ty))
            {
                let error = Diagnostic::new(
                    ErrorKind::Type,
                    "the two sides have different types",
                    span,
                    self.has_type(&ty),
                );
                self.report(error.label(place, self.has_type(&first)));
            }
            self.add_function(&parameters, body, span)
        });
        let (mut defs, mut last) = (sides.to_vec(), span);
        if !conditions.is_empty() {
            let parameters = self.start_on_inputs(inputs, span);
            let mut all = self.bit(true, span);
            for text in conditions {
                let ((holds, ty), place) = self.term_of("<where>", text, Expectation::default());
                if !ty.is_subtype_of(&Type::NAT) {
                    let error = Diagnostic::new(
                        ErrorKind::Type,
                        "a condition is a number, which is 0 where it fails",
                        place,
                        self.has_type(&ty),
                    );
                    self.report(error.help("write a term on the inputs, such as `a < b`"));
                }
                let fails = self.bit(false, place);
                (all, last) = (self.conditional(holds, [all, fails], place), place);
            }
            self.leave(0);
            defs.push(self.add_function(&parameters, all, last));
        }
        (defs, last)
    }

    /// Starts an item in which the `inputs` are modal numbers.
    fn start_on_inputs(&mut self, inputs: &[&str], span: Span) -> Vec<Var> {
        self.start_item();
        let declare = |name: &&str| {
            self.declare(
                (*name).into(),
                Aspect::Modal,
                Type::NAT,
                span,
                Cause::Declared,
            )
        };
        inputs.iter().map(declare).collect()
    }

    /// Checks a `text` that is one term, in the current scope.
    fn term_of(&mut self, name: &str, text: &str, place: Expectation) -> ((ExprId, Type), Span) {
        let source = Arc::new(Source::new(name, text));
        let span = Span {
            source: SourceId::new(self.module().sources.len()),
            start: 0,
            end: source.text.len() as u32,
        };
        let (mut reader, _) = self.shared.open(source);
        let Shared { module, errors, .. } = &mut *self.shared;
        let earlier_errors = errors.len();
        let is_input = |name: &String| self.locals.get(name).is_some_and(|vars| !vars.is_empty());
        let part = reader.next(
            &|path| {
                if path.module.is_none() && is_input(&path.name.text) {
                    Some(false)
                } else {
                    self.names.is_template(module, path)
                }
            },
            errors,
        );
        if let Some(Part::FinalTerm(_, term)) = part {
            return (
                self.with_swapped_closers(&mut reader, |checker| {
                    checker.infer_with_type(&term, place)
                }),
                term.span,
            );
        } else if errors.len() == earlier_errors {
            let error = Diagnostic::new(ErrorKind::Syntax, "expected a term", span, "here");
            self.report(error.note("it sees the program's items, and has none of its own"));
        }
        ((self.unknown(span), Type::unknown()), span)
    }

    fn add_function(&mut self, parameters: &[Var], body: ExprId, span: Span) -> DefId {
        let function = parameters.iter().rev().fold(body, |body, &var| {
            let ty = Type::arrow(
                Aspect::Modal,
                self.module()[var].ty.clone(),
                self.module().ty(body).clone(),
            );
            self.add(Form::Lambda(var, body), ty, span)
        });
        let (name, ty) = (
            Name {
                text: "question".into(),
                span,
            },
            self.module().ty(function).clone(),
        );
        self.add_def(
            &name,
            &Attributes::default(),
            false,
            Signature::default(),
            (function, ty),
        )
    }
}
