//! What may be called from outside.

use super::Outcome;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::SourceId;
use crate::support::source::Span;
use crate::tree::{DefId, Module};

/// The error of taking `def` as an entry, if there is one.
pub fn entry_error(module: &Module, id: DefId) -> Option<Diagnostic> {
    let def = &module[id];
    let is_final = module.final_term == Some(id);
    let what = if is_final {
        "the final term".to_owned()
    } else {
        format!("`{}`", def.name)
    };
    let (message, label) = if !def.template.is_empty() {
        (
            format!("{what} is a template, so it cannot be an entry"),
            "it takes terms in `<…>`".to_owned(),
        )
    } else if !def.ty.is_first_order() {
        let ty = def
            .ty
            .text(module.sources[def.span.source.index()].spelling);
        (
            format!("{what} takes a function, so it cannot be an entry"),
            format!("it has type `{ty}`"),
        )
    } else {
        return None;
    };
    Some(
        Diagnostic::new(ErrorKind::Entry, message, def.span, label)
            .note("an entry takes and gives numbers and tuples only: a function from outside could run for any time")
            .help(if is_final { "apply it to a function inside the program" } else { "keep it private, and make an entry of a `def` that applies it" }),
    )
}

/// The error of running a program that is only a list of items.
pub fn no_final_term(module: &Module) -> Diagnostic {
    let end = module.sources[0].text.trim_end().len() as u32;
    let error = Diagnostic::new(
        ErrorKind::Entry,
        "the program has no final term to run",
        Span {
            source: SourceId::PROGRAM,
            start: end,
            end,
        },
        "expected a term",
    );
    match module.items.last() {
        Some(&def) => error.help(format!(
            "end it with a term, such as `{}`, or name a `def` as the entry",
            module[def].name
        )),
        None => error,
    }
}

impl Outcome {
    /// The `def` of this name, or else the final term. If that cannot be called, this adds the error.
    pub fn choose_entry(&mut self, name: Option<&str>) -> Option<DefId> {
        let entry = name.map_or(self.module.final_term, |name| self.module.item(name))?;
        self.diagnostics.extend(entry_error(&self.module, entry));
        Some(entry)
    }

    /// Adds the error that there is no such entry, unless it may be inside a syntax error.
    pub fn miss_entry(&mut self, name: Option<&str>) {
        let Outcome {
            module,
            diagnostics,
            ..
        } = self;
        if diagnostics
            .iter()
            .any(|error| error.kind() == ErrorKind::Syntax)
        {
            return;
        }
        diagnostics.push(name.map_or_else(
            || no_final_term(module),
            |name| {
                let message = format!("there is no `def {name}` to be the entry");
                Diagnostic::new(ErrorKind::Name, message, Span::default(), "in this program")
                    .suggest(
                        name,
                        module.items.iter().map(|&def| module[def].name.as_str()),
                    )
            },
        ));
    }
}
