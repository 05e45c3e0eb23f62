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
mod expectation;
mod explain;
mod formula;
pub mod highlight;
mod imports;
mod items;
mod loader;
mod machine;
mod names;
mod questions;
mod terms;
mod types;
mod usage;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use attributes::idle_attributes;
pub use entry::{entry_error, no_final_term};
pub use loader::Imports;
pub use questions::{Clause, clause, event, sides};

use self::loader::Loader;
use self::usage::{Origin, Use};
use crate::language::primitive::Primitives;
use crate::language::types::Type;
use crate::support::source::SourceId;
use crate::tree::scope::{Meaning, Namespace};

use crate::support::budget::{self, Budget};
use crate::support::error::{Diagnostic, ErrorKind, Errors};
use crate::support::limits;
use crate::support::source::{Source, Span};
use crate::support::spelling::Spelling;
use crate::syntax::{Reader, lex};
use crate::tree::{DefId, ExprId, Form, Module, Recording, Var};

/// The work of checking a node, each part of its type, a name that an import copies, and a byte that a machine is
/// written out to.
const NODE: usize = 300;
const TYPE_PART: usize = 2;
const IMPORTED_NAME: usize = 100;
const GENERATED_BYTE: usize = 100;

/// All that checking a program finds.
#[derive(Debug)]
pub struct Outcome {
    /// The program. Only `def`s that are not `broken` mean anything.
    pub module: Module,
    /// The errors.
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
    /// The errors of a program that is rejected.
    pub fn into_module(self) -> Result<Module, Errors> {
        let (module, errors) = self.finish();
        errors.map_or(Ok(module), Err)
    }

    /// The module, and the errors if there are any, in the order of the text.
    pub fn finish(self) -> (Module, Option<Errors>) {
        let Outcome {
            module,
            diagnostics,
            ..
        } = self;
        let mut diagnostics = Diagnostic::conceal(diagnostics, &module.sources);
        diagnostics.sort_by_key(|error| (error.span().is_in_program(), error.span()));
        if let Some(first_left_out) = diagnostics.get(limits::ERRORS).map(Diagnostic::span) {
            let message = format!("there are more errors than the limit of {}", limits::ERRORS);
            diagnostics.truncate(limits::ERRORS);
            diagnostics.push(Diagnostic::new(
                ErrorKind::Limit,
                message,
                first_left_out,
                "this is the next",
            ));
        }
        let errors = (!diagnostics.is_empty()).then(|| Errors::new(diagnostics, &module.sources));
        (module, errors)
    }
}

/// Checks a program and all that it imports.
pub fn check(source: Source, imports: &Imports) -> Outcome {
    let mut outcome = check_types(source.into(), Shared::new(Module::default(), imports)).0;
    outcome.module.freeze();
    if outcome.diagnostics.len() <= limits::ERRORS {
        outcome
            .diagnostics
            .extend(crate::analysis::bounds::degree_errors(&outcome.module));
    }
    outcome
}

/// The kind and the message of the first error in a program that imports no file, if it has one.
///
/// The modules of the standard library that `earlier` uses are not checked again. Nothing else of `earlier` is in scope.
pub fn first_error(source: Source, earlier: &Module) -> Option<(ErrorKind, String)> {
    let mut module = earlier.extension();
    module.budget = Budget::default();
    let (outcome, _) = check_types(source.into(), Shared::new(module, &Imports::default()));
    outcome
        .finish()
        .1
        .map(|errors| (errors[0].kind(), errors[0].message().to_owned()))
}

/// Checks again a program that was accepted. Its `def`s have the ids that they had.
pub fn replay(recording: &Recording) -> Module {
    let shared = Shared {
        replayed: Some(recording.clone()),
        ..Shared::new(Module::default(), &Imports::default())
    };
    let (mut outcome, _) = check_types(recording.texts[0].clone(), shared);
    outcome.module.freeze();
    outcome.into_module().expect("it was accepted before")
}

/// Checks all but the caps on degrees. Also gives each binder and each use of a variable in the program's own source.
fn check_types(source: Arc<Source>, mut shared: Shared) -> (Outcome, Vec<(Var, Span)>) {
    budget::within(Budget::default().for_checking().min(budget::left()), || {
        shared.module.recording.texts.push(source.clone());
        let (mut reader, spelling) = shared.open(source);
        let mut checker = Checker::new(&mut shared, spelling);
        checker.program(&mut reader);
        let Checker {
            names, final_term, ..
        } = checker;
        let broken_exports = (names.values.iter())
            .filter(|(_, entry)| matches!(entry.meaning, Meaning::Broken) && entry.is_exported())
            .map(|(name, entry)| (name.clone(), entry.span))
            .collect();

        let Shared {
            mut module,
            errors,
            loader,
            occurrences,
            ..
        } = shared;
        module.budget.checking = module.budget.for_checking().saturating_sub(budget::left());
        (module.items, module.final_term, module.scope.names) =
            (names.own_defs().into(), final_term, names);

        let (files, cut_short) = (loader.into_files(), reader.cut_short);
        (
            Outcome {
                module,
                diagnostics: errors,
                files,
                cut_short,
                broken_exports,
            },
            occurrences,
        )
    })
}

/// Runs `work` in the scope of an accepted `program`, and gives the extension that it made of that.
fn extend<T>(
    program: &Module,
    work: impl FnOnce(&mut Checker<'_>) -> T,
) -> Result<(Module, T), Errors> {
    let mut shared = Shared::new(program.extension(), &Imports::default());
    let added = budget::within(program.budget.for_checking().min(budget::left()), || {
        let checker = Checker::new(&mut shared, program.sources[SourceId::PROGRAM].spelling);
        work(&mut Checker {
            names: program.scope.names.clone(),
            ..checker
        })
    });
    let Shared { module, errors, .. } = shared;
    let outcome = Outcome {
        module,
        diagnostics: errors,
        files: Vec::new(),
        cut_short: false,
        broken_exports: Vec::new(),
    };
    Ok((outcome.into_module()?, added))
}

/// What the checkers of all of a program's sources add to.
struct Shared {
    module: Module,
    errors: Vec<Diagnostic>,
    /// Why each variable has its aspect.
    origins: FxHashMap<Var, Origin>,
    /// Each binder and each use of a variable in the program's own source.
    occurrences: Vec<(Var, Span)>,
    loader: Loader,
    /// What stands in for the files, if the program is checked again.
    replayed: Option<Recording>,
    /// The index of each imported file's text in the recording, by its real path.
    file_indices: HashMap<PathBuf, usize>,
    /// What each of those files offers.
    checked_files: HashMap<usize, Option<Arc<Namespace>>>,
    /// Whether checking has stopped, and an error says why.
    has_stopped: bool,
}

impl Shared {
    fn new(module: Module, imports: &Imports) -> Shared {
        Shared {
            module,
            errors: Vec::new(),
            origins: FxHashMap::default(),
            occurrences: Vec::new(),
            loader: Loader::new(imports),
            replayed: None,
            file_indices: HashMap::new(),
            checked_files: HashMap::new(),

            has_stopped: false,
        }
    }

    fn open(&mut self, source: Arc<Source>) -> (Reader, Spelling) {
        let tokens = lex(
            &source,
            SourceId::new(self.module.sources.len()),
            &mut self.errors,
        );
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
    /// Whether the source has `#![allow(warnings)]`.
    allows_warnings: bool,
    names: Arc<Namespace>,
    final_term: Option<DefId>,
    /// The variables in scope, by name. The last of each list shadows the rest.
    locals: HashMap<String, Vec<Var>>,
    /// The variables in scope, in the order of their binders.
    scope: Vec<Var>,
    /// Every use of a variable in the current item.
    uses: Vec<Use>,
    /// The innermost argument of a template that is being checked, and that template's name.
    template_argument: Option<(Span, Span)>,
    /// Whether the current item has an error, or mentions something that has.
    broken: bool,
    /// The primitives of the current item, with those of all that it mentions.
    primitives: Primitives,
    /// See [`Def::swapped_closers`](crate::tree::Def::swapped_closers).
    swapped_closers: Vec<[Span; 2]>,
}

impl<'a> Checker<'a> {
    fn new(shared: &'a mut Shared, spelling: Spelling) -> Self {
        Checker {
            shared,
            spelling,
            library: None,
            allows_warnings: false,
            names: Arc::default(),
            final_term: None,
            locals: HashMap::new(),
            scope: Vec::new(),
            uses: Vec::new(),
            template_argument: None,
            broken: false,
            primitives: Primitives::default(),
            swapped_closers: Vec::new(),
        }
    }

    fn module(&self) -> &Module {
        &self.shared.module
    }

    fn names_mut(&mut self) -> &mut Namespace {
        Arc::make_mut(&mut self.names)
    }

    fn report(&mut self, error: Diagnostic) {
        if !self.must_stop(error.span(), 0) {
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

    /// Pays for the term, the type or the import at `span`, which takes so many `units` besides those of a node. Says
    /// whether it is to be left unchecked, and the first time reports why.
    fn must_stop(&mut self, span: Span, units: usize) -> bool {
        let Shared {
            module,
            errors,
            has_stopped,
            ..
        } = &mut *self.shared;
        *has_stopped |= errors.len() > limits::ERRORS;
        if !*has_stopped && budget::spend(NODE + units).is_err() {
            let message = format!("checking passes {}", module.budget);
            let error = Diagnostic::new(ErrorKind::Limit, message, span, "it stopped here");
            errors.push(error.help(
                "huge types, machines and imports cost their whole size at each use: use fewer",
            ));
            *has_stopped = true;
        }
        self.broken |= *has_stopped;
        *has_stopped
    }

    /// Adds a term to the module. The rule that takes it may go through all of its type.
    fn add(&mut self, form: Form, ty: Type, span: Span) -> ExprId {
        budget::count(TYPE_PART * ty.size());
        self.shared.module.add(form, ty, span)
    }
}
