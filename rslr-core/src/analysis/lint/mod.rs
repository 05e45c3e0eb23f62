//! The warnings: what is well typed, and likely not what its writer meant.

pub mod rulers;

use crate::support::error::{Diagnostic, ErrorKind, Warning, span_of_warning};
use crate::support::limits;
use crate::support::source::Span;
use crate::syntax::BRACKETS_IN_TEMPLATES;
use crate::tree::Module;

/// In the order of the text, with those of imported files first.
pub fn warnings(module: &Module) -> Vec<Warning> {
    let mut slips = rulers::misread(module);
    slips.extend(module.suspects.swapped_closers.iter().map(|&[closer, comparison]| {
        Diagnostic::new(
            ErrorKind::Syntax,
            "this `>` ends the template's arguments",
            closer,
            "it does not compare",
        )
        .label(comparison, "this one does")
        .help(BRACKETS_IN_TEMPLATES)
    }));
    slips.sort_by_key(|slip| (slip.span().source == 0, slip.span()));
    slips.into_iter().take(limits::ERRORS).map(|slip| Warning::new(slip, &module.sources)).collect()
}

/// Those that a `question` about this `program` adds. They may be in the program's text, which the question reads.
pub fn added_warnings(program: &Module, question: &Module) -> Vec<Warning> {
    let known: Vec<Span> = warnings(program).iter().map(span_of_warning).collect();
    warnings(question).into_iter().filter(|warning| !known.contains(&span_of_warning(warning))).collect()
}
