//! The part of a macro call's work that needs no Rust token, and so can run on a thread with a deep stack.

use std::mem;
use std::path::PathBuf;

use rslr_core::analysis::bounds;
use rslr_core::analysis::lint;
use rslr_core::check::{Imports, Outcome, check, entry_error, idle_attributes, no_final_term};
use rslr_core::ir::{self, Purpose};
use rslr_core::support::budget::Spent;
use rslr_core::support::error::{Diagnostic, ErrorKind, Errors, Warning};
use rslr_core::support::source::{Source, Span};
use rslr_core::syntax::ITEM_KEYWORDS;
use rslr_core::tree::{DefId, Module};
use rslr_runtime::RunError;
use rslr_runtime::bounds::Bounds;

use crate::entry;
use crate::room::stack_room;

pub struct Compilation {
    pub module: Module,
    /// What Rust can call. In a program with errors, these are the `pub def`s that have none.
    pub entries: Vec<(DefId, Bounds)>,
    pub verdict: Result<Accepted, Rejected>,
}

pub struct Accepted {
    pub code: ir::Code,
    /// The stack that the code can need.
    pub room: usize,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
}

pub struct Rejected {
    pub errors: Errors,
    /// Whether the call stands for a value, and not for items.
    pub is_expression: bool,
    /// The `pub def`s that have an error, and the names of those that did not even parse.
    pub broken: Vec<DefId>,
    pub unparsed: Vec<(String, Span)>,
}

pub fn compile(source: Source, imports: Imports, lone_name: Option<String>) -> Compilation {
    let mut outcome = check(source, &imports);
    let entries = entries(&mut outcome, lone_name);
    let files = imports
        .file
        .into_iter()
        .map(|(file, _)| file)
        .chain(mem::take(&mut outcome.files))
        .collect();
    if outcome.diagnostics.is_empty() {
        match lower(&outcome.module, &entries, files) {
            Ok(accepted) => return Compilation::new(outcome.module, entries, Ok(accepted)),
            Err(Spent) => outcome
                .diagnostics
                .push(too_large(&outcome.module, &entries)),
        }
    }
    let unparsed = mem::take(&mut outcome.broken_exports);
    let (module, errors) = outcome.finish();
    let is_expression = is_expression(&module);
    let (sound, broken) = public_defs(&module)
        .filter(|_| !is_expression)
        .partition(|&def| !module[def].broken && export_error(&module, def).is_none());
    let errors = errors.expect("there is an error where there is no code");
    Compilation::new(
        module,
        sound,
        Err(Rejected {
            errors,
            is_expression,
            broken,
            unparsed,
        }),
    )
}

impl Compilation {
    fn new(
        module: Module,
        entries: Vec<DefId>,
        verdict: Result<Accepted, Rejected>,
    ) -> Compilation {
        let bounds = bounds::of(&module, &entries);
        Compilation {
            entries: entries.into_iter().zip(bounds).collect(),
            module,
            verdict,
        }
    }
}

fn lower(module: &Module, entries: &[DefId], files: Vec<PathBuf>) -> Result<Accepted, Spent> {
    let code = ir::Code::new(module, entries, Purpose::Sampling)?;
    Ok(Accepted {
        room: stack_room(&code),
        code,
        files,
        warnings: lint::warnings(module),
    })
}

/// The error for a program that is too large to turn into code, as a loaded program's first run would report it.
fn too_large(module: &Module, entries: &[DefId]) -> Diagnostic {
    let text = RunError::TooLarge {
        limit: module.budget.total,
    }
    .to_string();
    let (message, help) = text.split_once(": ").expect("the way out follows a colon");
    let span = entries
        .last()
        .map(|&entry| module[entry].span)
        .unwrap_or_default();
    Diagnostic::new(ErrorKind::Limit, message, span, "with this entry").help(help)
}

/// What Rust will call: the final term, or else every `pub def`. Adds an error for each that Rust cannot call.
fn entries(outcome: &mut Outcome, lone_name: Option<String>) -> Vec<DefId> {
    if let Some(name) = lone_name {
        let help = format!(
            "if `{name}` is a Rust variable: the macro takes the program itself, as a literal. For text that is known only at run time, use `rslr::compile({name})`"
        );
        outcome.diagnostics = outcome
            .diagnostics
            .drain(..)
            .map(|error| error.help(&help))
            .collect();
    }
    let final_term = outcome.choose_entry(None);
    let Outcome {
        module,
        diagnostics,
        cut_short,
        ..
    } = outcome;
    if let Some(def) = final_term {
        let why = "with a final term, the call is one expression";
        diagnostics
            .extend(public_defs(module).flat_map(|def| idle_attributes(&module[def].rust, why)));
        diagnostics.extend(entry::error(module, def));
        return vec![def];
    }
    if module.sources[0].text.trim().is_empty() {
        diagnostics.push(no_final_term(module));
    }
    // Where a syntax error may hide a final term, a `pub def` need not be an entry.
    if !*cut_short {
        diagnostics.extend(public_defs(module).filter_map(|def| export_error(module, def)));
    }
    public_defs(module).collect()
}

fn export_error(module: &Module, def: DefId) -> Option<Diagnostic> {
    entry_error(module, def).or_else(|| entry::error(module, def))
}

fn public_defs(module: &Module) -> impl Iterator<Item = DefId> {
    module
        .items
        .iter()
        .copied()
        .filter(|&def| module[def].public)
}

/// Whether there is a final term, and it is not just the first letters of another item.
fn is_expression(module: &Module) -> bool {
    module.final_term.is_some_and(|def| {
        let text = module.excerpt(module[def].span);
        !module[def].broken || !ITEM_KEYWORDS.iter().any(|word| word.starts_with(text))
    })
}
