//! From the surface tree to the checked one.
//!
//! One pass finds each term's least type, and an expected type flows down only to fill in binders that have none.
//! The paper splits contexts to keep functions affine and arguments modal. Here every use of a variable is
//! logged instead, and a rule that restricts a subterm's free variables reads that subterm's part of the log.
//!
//! A term with an error gets the unknown type, which fits everywhere, so checking goes on and nothing false follows.
//! So does every term once the budget is spent, or once there are more errors than would be shown.

mod attributes;
mod binders;
mod confinement;
mod control;
mod entry;
mod explain;
mod formula;
pub mod highlight;
mod imports;
mod items;
mod loader;
mod machine;
mod names;
mod place;
mod questions;
mod terms;
mod types;
mod usage;

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

pub use attributes::idle_attributes;
pub use entry::{entry_error, no_final_term};
pub use loader::Imports;
pub use questions::{Clause, event, sides};

use self::loader::Loader;
use self::names::{Meaning, Namespace};
use self::usage::{Origin, Use};
use crate::language::primitive::Primitives;
use crate::language::types::Aspect;
use crate::support::budget::{self, Budget};
use crate::support::error::{Diagnostic, ErrorKind, Errors};
use crate::support::limits;
use crate::support::source::{Source, Span};
use crate::support::spelling::Spelling;
use crate::syntax::{Reader, lex};
use crate::tree::{Module, Recording, Var};

/// All that checking a program finds.
#[derive(Debug)]
pub struct Outcome {
    /// The program. Only `def`s that are not `broken` mean anything.
    pub module: Module,
    /// The mistakes.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that an import read.
    pub files: Vec<PathBuf>,
    /// Whether a syntax error may have swallowed an item or the final term.
    pub cut_short: bool,
    /// The names of `pub` items that have a syntax error.
    pub broken_exports: Vec<(String, Span)>,
}

impl Outcome {
    /// The module of a program that is accepted.
    ///
    /// # Errors
    ///
    /// Those of one that is not.
    pub fn into_module(self) -> Result<Module, Errors> {
        let (module, errors) = self.finish();
        errors.map_or(Ok(module), Err)
    }

    /// The module, and the errors if there are any, in the order of the text.
    pub fn finish(self) -> (Module, Option<Errors>) {
        let Outcome { module, diagnostics, .. } = self;
        let mut diagnostics = Diagnostic::conceal(diagnostics, &module.sources);
        diagnostics.sort_by_key(|error| (error.span().source == 0, error.span()));
        if let Some(first_left_out) = diagnostics.get(limits::ERRORS).map(Diagnostic::span) {
            let message = format!("there are more errors than the limit of {}", limits::ERRORS);
            diagnostics.truncate(limits::ERRORS);
            diagnostics.push(Diagnostic::new(ErrorKind::Limit, message, first_left_out, "this is the next"));
        }
        let errors = (!diagnostics.is_empty()).then(|| Errors::new(diagnostics, &module.sources));
        (module, errors)
    }
}

/// Checks a program and all that it imports.
pub fn check(source: Source, imports: &Imports) -> Outcome {
    let mut outcome = check_types(source.into(), Shared::new(imports, None), |_| ()).0;
    if outcome.diagnostics.len() <= limits::ERRORS {
        outcome.diagnostics.extend(crate::analysis::bounds::degree_errors(&outcome.module));
    }
    outcome
}

/// The aspect of each variable in a text that may have errors, by the place and the name of each occurrence.
pub(crate) fn aspects(source: Source) -> HashMap<(Span, String), Aspect> {
    check_types(source.into(), Shared::new(&Imports::default(), None), |checker| checker.aspects()).1
}

/// Checks again a program that was accepted. Its `def`s have the indices that they had.
pub fn replay(recording: &Recording) -> Module {
    let (outcome, ()) = replay_and(recording, |_| ());
    outcome.into_module().expect("it was accepted before")
}

/// The same, and then whatever `more` checks in the program's scope.
fn replay_and<T>(recording: &Recording, more: impl FnOnce(&mut Checker<'_>) -> T) -> (Outcome, T) {
    check_types(recording.texts[0].clone(), Shared::new(&Imports::default(), Some(recording.clone())), more)
}

fn check_types<T>(
    source: Arc<Source>,
    mut shared: Shared,
    more: impl FnOnce(&mut Checker<'_>) -> T,
) -> (Outcome, T) {
    budget::within(Budget::default().for_checking().min(budget::left()), || {
        shared.module.recording.texts.push(source.clone());
        let (mut reader, spelling) = shared.open(source);
        let mut checker = Checker::new(&mut shared, spelling);
        checker.program(&mut reader);
        let added = more(&mut checker);
        let (items, final_term) = (checker.names.own_defs(), checker.final_term);
        let enum_names = checker.names.enum_names();
        let broken_exports = (checker.names.values.into_iter())
            .filter(|(_, entry)| matches!(entry.meaning, Meaning::Broken) && entry.is_exported())
            .map(|(name, entry)| (name, entry.span))
            .collect();

        let Shared { module, errors, loader, .. } = shared;
        let budget =
            Budget { checking: module.budget.for_checking().saturating_sub(budget::left()), ..module.budget };
        let module = Module { items, final_term, enum_names, budget, ..module };
        let (files, cut_short) = (loader.into_files(), reader.cut_short);
        (Outcome { module, diagnostics: errors, files, cut_short, broken_exports }, added)
    })
}

/// What the checkers of all of a program's sources add to.
struct Shared {
    module: Module,
    errors: Vec<Diagnostic>,
    /// Why each of the module's variables has its aspect.
    origins: Vec<Origin>,
    /// Each use of a variable in the program's own source.
    occurrences: Vec<(Var, Span)>,
    loader: Loader,
    /// What stands in for the files, if the program is checked again.
    replayed: Option<Recording>,
    /// The index of each imported file's text in the recording, by its real path, and what each offers.
    file_indices: HashMap<PathBuf, usize>,
    checked_files: HashMap<usize, Option<Rc<Namespace>>>,
    checked_modules: HashMap<&'static str, Rc<Namespace>>,
    /// The index of each one's source.
    library_sources: HashMap<&'static str, u32>,
    /// Whether checking has stopped, and an error says why.
    has_stopped: bool,
}

impl Shared {
    fn new(imports: &Imports, replayed: Option<Recording>) -> Shared {
        Shared {
            module: Module::default(),
            errors: Vec::new(),
            origins: Vec::new(),
            occurrences: Vec::new(),
            loader: Loader::new(imports),
            replayed,
            file_indices: HashMap::new(),
            checked_files: HashMap::new(),
            checked_modules: HashMap::new(),
            library_sources: HashMap::new(),
            has_stopped: false,
        }
    }

    fn open(&mut self, source: Arc<Source>) -> (Reader, Spelling) {
        let tokens = lex(&source, self.module.sources.len() as u32, &mut self.errors);
        self.module.budget.earn(tokens.len());
        let spelling = source.spelling;
        self.module.sources.push(source.clone());
        (Reader::new(tokens, source), spelling)
    }
}

/// The checker of one source.
struct Checker<'a> {
    shared: &'a mut Shared,
    spelling: Spelling,
    /// The name of the source, if it is a module of the standard library.
    library: Option<&'static str>,
    names: Namespace,
    final_term: Option<crate::tree::DefId>,
    /// The variables in scope, by name. The last of each list shadows the rest.
    locals: HashMap<String, Vec<Var>>,
    /// The same variables, in the order of their binders.
    scope: Vec<Var>,
    /// Every use of a variable in the current item.
    uses: Vec<Use>,
    /// The innermost argument of a template that is being checked, and that template's name.
    template_argument: Option<(Span, Span)>,
    /// Whether the current item has an error, or mentions something that has.
    broken: bool,
    /// Those of the current item, with all that it mentions.
    primitives: Primitives,
}

impl<'a> Checker<'a> {
    fn new(shared: &'a mut Shared, spelling: Spelling) -> Self {
        Checker {
            shared,
            spelling,
            library: None,
            names: Namespace::default(),
            final_term: None,
            locals: HashMap::new(),
            scope: Vec::new(),
            uses: Vec::new(),
            template_argument: None,
            broken: false,
            primitives: Primitives::default(),
        }
    }

    fn module(&self) -> &Module {
        &self.shared.module
    }

    fn report(&mut self, error: Diagnostic) {
        if !self.must_stop(error.span()) {
            self.broken = true;
            self.shared.errors.push(error);
        }
    }

    /// Adds `help` to the first error after the `earlier` ones, if there is one.
    fn explain_first_error(&mut self, earlier: usize, help: &str) {
        if self.shared.errors.len() > earlier {
            let explained = self.shared.errors.remove(earlier).help(help);
            self.shared.errors.insert(earlier, explained);
        }
    }

    /// Whether what stands at `span` is to be left unchecked. The first time, it reports why.
    fn must_stop(&mut self, span: Span) -> bool {
        let Shared { module, errors, has_stopped, .. } = &mut *self.shared;
        if errors.len() > limits::ERRORS {
            budget::exhaust();
        } else if budget::is_spent() && !*has_stopped {
            let message = format!("checking passes {}", module.budget);
            let error = Diagnostic::new(ErrorKind::Limit, message, span, "it stopped here");
            errors.push(
                error.help("huge types, machines and imports cost their whole size at each use: use fewer"),
            );
        }
        *has_stopped = budget::is_spent();
        self.broken |= *has_stopped;
        *has_stopped
    }
}
