//! The warnings: what is well typed, and likely not what its writer meant.

mod chances;
mod readings;
pub mod rulers;

use self::readings::Readings;
use crate::support::error::{Diagnostic, ErrorKind, Warning, span_of_warning};
use crate::support::limits;
use crate::support::source::Span;
use crate::syntax::BRACKETS_IN_TEMPLATES;
use crate::tree::{DefId, Module};

/// The warnings of a program, in the order of the text, with those of imported files first.
pub fn warnings(module: &Module) -> Vec<Warning> {
    warnings_with(module, &[])
}

/// The warnings that the `questions`, which are `def`s of an `extension` of `program`, add to its own. They may be in
/// the program's text, which a question reads.
pub fn added_warnings(program: &Module, extension: &Module, questions: &[DefId]) -> Vec<Warning> {
    let known: Vec<Span> = warnings(program).iter().map(span_of_warning).collect();
    let all = warnings_with(extension, questions).into_iter();
    all.filter(|warning| !known.contains(&span_of_warning(warning)))
        .collect()
}

fn warnings_with(module: &Module, questions: &[DefId]) -> Vec<Warning> {
    // A program that is too large for this analysis gets only the other warnings.
    let readings = Readings::of_program(module, questions).ok();
    let mut found = Vec::new();
    for def in module
        .defs
        .ids()
        .map(|def| &module[def])
        .filter(|def| def.is_linted)
    {
        found.extend(def.swapped_closers.iter().map(swapped_closers));
        module.walk(def.body, &mut |expr, _| {
            found.extend(
                readings
                    .as_ref()
                    .and_then(|readings| rulers::lint(module, readings, expr)),
            );
            found.extend(chances::lint(module, expr));
        });
    }
    found.sort_by_key(|warning| (warning.span().is_in_program(), warning.span()));
    found
        .into_iter()
        .take(limits::ERRORS)
        .map(|warning| Warning::new(warning, &module.sources))
        .collect()
}

fn swapped_closers(&[closer, comparison]: &[Span; 2]) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Syntax,
        "this `>` ends the template's arguments",
        closer,
        "it does not compare",
    )
    .label(comparison, "this one does")
    .help(BRACKETS_IN_TEMPLATES)
}
