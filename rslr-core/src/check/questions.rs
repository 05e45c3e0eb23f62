//! Terms that are asked of a program after it was accepted, and that see its items.

use std::sync::Arc;

use super::formula::{bit, conditional};
use super::place::Place;
use super::terms::Typed;
use super::usage::Cause;
use super::{Checker, Shared, replay_and};
use crate::language::types::{Aspect, Shape, Type};
use crate::support::error::{Diagnostic, ErrorKind, Errors};
use crate::support::source::{Source, Span};
use crate::support::stack::grow;
use crate::syntax::ast::{Attributes, Name, Part};
use crate::syntax::is_plain_name;
use crate::tree::{DefId, Expr, Form, Module, Recording, Var};

/// A function of a result, as text.
#[derive(Clone, Debug)]
pub enum Clause {
    /// Keeps the runs on which it is not 0.
    Given(String),
    /// Takes the place of the result.
    Of(String),
}

/// A `def` that runs `entry` and then the `clauses`. It gives 1 and the result, or zeros if a condition fails.
///
/// # Errors
///
/// Those of the clauses.
pub fn event(recording: &Recording, entry: DefId, clauses: &[Clause]) -> Result<(Module, DefId), Errors> {
    let (outcome, def) = replay_and(recording, |checker| checker.event(entry, clauses));
    Ok((outcome.into_module()?, def))
}

/// A `def` for each of two `terms`, which takes the `inputs` as modal numbers.
///
/// # Errors
///
/// Those of the terms, and if they are not numbers or tuples of one shape, or an input has no name of its own.
pub fn sides(
    recording: &Recording,
    terms: [&str; 2],
    inputs: &[&str],
) -> Result<(Module, [DefId; 2]), Errors> {
    let (outcome, defs) = replay_and(recording, |checker| checker.sides(terms, inputs));
    Ok((outcome.into_module()?, defs))
}

impl Checker<'_> {
    fn event(&mut self, entry: DefId, clauses: &[Clause]) -> DefId {
        self.start_item();
        let (ty, span) = (self.module()[entry].ty.clone(), self.module()[entry].span);
        self.primitives = self.module()[entry].primitives;
        let (types, result) = ty.uncurried();
        let names = self.module().argument_names(entry);
        let parameters: Vec<Var> =
            names.into_iter().zip(types).map(|(name, (_, ty))| self.unnamed(name, ty, span)).collect();

        let first = self.unnamed("result".into(), result, span);
        // Each clause's function, the variable that it reads, and for an `Of` the one that it gives.
        let (mut current, mut steps) = (first, Vec::new());
        for clause in clauses {
            let (function, result) = self.clause(clause, &self.module()[current].ty.clone());
            let next = matches!(clause, Clause::Of(_)).then(|| self.unnamed("result".into(), &result, span));
            steps.push((Expr::new(Form::Apply(function, vec![variable(current)])), next));
            current = next.unwrap_or(current);
        }
        let whole = Type::product(vec![Type::NAT, self.module()[current].ty.clone()]);
        let kept = Expr::new(Form::Tuple(vec![bit(true), variable(current)]));
        let body = steps.into_iter().rev().fold(kept, |rest, (call, next)| match next {
            Some(next) => Expr::new(Form::Let(vec![(next, call)], rest)),
            None => conditional(&whole, call, rest, zeros(&whole)),
        });

        let program = Expr::new(Form::Def(entry, Vec::new(), span));
        let run = Expr::new(Form::Apply(program, parameters.iter().copied().map(variable).collect()));
        self.add_function(&parameters, (Expr::new(Form::Let(vec![(first, run)], body)), whole), span)
    }

    /// A modal variable that no term can name.
    fn unnamed(&mut self, name: String, ty: &Type, span: Span) -> Var {
        let var = self.declare(name, Aspect::Modal, ty.clone(), span, Cause::Declared);
        self.leave(0);
        var
    }

    /// The function, and the type of what it gives.
    fn clause(&mut self, clause: &Clause, given: &Type) -> Typed {
        let (name, text, gives) = match clause {
            Clause::Given(text) => ("<given>", text, "a number, which is 0 where the condition fails"),
            Clause::Of(text) => ("<of>", text, "a number or a tuple"),
        };
        let text =
            if matches!(text.trim(), "fst" | "snd") { &format!("fn result. {text} result") } else { text };
        let ((function, ty), span) =
            self.term_of(name, text, Place::expecting(&Type::arrow(Aspect::Modal, given.clone(), Type::NAT)));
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
                let message =
                    format!("expected a function from the result, {}, to {gives}", self.quoted(given));
                let example = if given.leaves() > 1 { "fn (a, b). a == b" } else { "fn result. result > 3" };
                self.report(
                    Diagnostic::new(ErrorKind::Type, message, span, self.has_type(&ty))
                        .help(format!("write one such as `{example}`")),
                );
            }
        }
        self.unknown()
    }

    fn sides(&mut self, terms: [&str; 2], inputs: &[&str]) -> [DefId; 2] {
        let (names, index) = (inputs.join(" "), self.module().sources.len() as u32);
        let span = Span { source: index, start: 0, end: names.len() as u32 };
        self.shared.module.sources.push(Arc::new(Source { text: names, ..Source::new("<inputs>", "") }));
        let is_wrong =
            |(place, name): &(usize, &&str)| !is_plain_name(name) || inputs[..*place].contains(name);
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
        [("<left>", terms[0]), ("<right>", terms[1])].map(|(name, text)| {
            self.start_item();
            let declare =
                |name: &&str| self.declare((*name).into(), Aspect::Modal, Type::NAT, span, Cause::Declared);
            let parameters: Vec<Var> = inputs.iter().map(declare).collect();
            let ((body, ty), span) = self.term_of(name, text, Place::default());
            self.leave(0);
            if ty.is_function() {
                let error = Diagnostic::new(
                    ErrorKind::Type,
                    "a side is a number or a tuple",
                    span,
                    self.has_type(&ty),
                );
                self.report(error.help("apply it to the inputs, and to any other arguments that it takes"));
            } else if let Some((first, place)) =
                left.replace((ty.clone(), span)).filter(|(first, _)| !first.is_subtype_of(&ty))
            {
                let error = Diagnostic::new(
                    ErrorKind::Type,
                    "the two sides have different types",
                    span,
                    self.has_type(&ty),
                );
                self.report(error.label(place, self.has_type(&first)));
            }
            self.add_function(&parameters, (body, ty), span)
        })
    }

    /// Checks a `text` that is one term, in the current scope.
    fn term_of(&mut self, name: &str, text: &str, place: Place) -> (Typed, Span) {
        let source = Arc::new(Source::new(name, text));
        let span =
            Span { source: self.module().sources.len() as u32, start: 0, end: source.text.len() as u32 };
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
            return (self.minding_closers(&mut reader, |checker| checker.infer(&term, place)), term.span);
        } else if errors.len() == earlier_errors {
            let error = Diagnostic::new(ErrorKind::Syntax, "expected a term", span, "here");
            self.report(error.note("it sees the program's items, and has none of its own"));
        }
        (self.unknown(), span)
    }

    fn add_function(&mut self, parameters: &[Var], typed: Typed, span: Span) -> DefId {
        let function = parameters.iter().rev().fold(typed, |(body, ty), &var| {
            (
                Expr::new(Form::Lambda(var, body)),
                Type::arrow(Aspect::Modal, self.module()[var].ty.clone(), ty),
            )
        });
        let name = Name { text: "question".into(), span };
        let def = self.add_def(&name, &Attributes::default(), false, Vec::new(), function);
        self.shared.module.questions.push(def);
        def
    }
}

fn variable(var: Var) -> Expr {
    Expr::new(Form::Var(var))
}

fn zeros(ty: &Type) -> Expr {
    match &ty.parts()[..] {
        [_] => bit(false),
        parts => Expr::new(Form::Tuple(parts.iter().map(|part| grow(|| zeros(part))).collect())),
    }
}
