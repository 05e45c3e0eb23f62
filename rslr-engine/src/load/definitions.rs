//! All that a checked text defines.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rslr_core::analysis::bounds;
use rslr_core::analysis::lint;
use rslr_core::check::{Imports, check, entry_error};
use rslr_core::language::library::MODULES;
use rslr_core::support::error::{Errors, Warning};
use rslr_core::support::source::Source;
use rslr_core::support::spelling::Spelling;
use rslr_core::syntax::Attribute;
use rslr_core::tree::{DefId, Module};
use rslr_runtime::bounds::Bounds;
use rustc_hash::FxHashMap;

use crate::data::value;
use crate::{Comparison, Compiled, ParseValueError, Type, Value};

/// The `def`s of a checked text, and its entry if it has one.
///
/// ```
/// let text = "def pair<f: N -> N> (x: N) = (f x, f x); def twice (x: []N) = unary::add x x; twice 3";
/// let definitions = rslr::Compiler::new().definitions(text)?;
/// let spelling = definitions.spelling();
///
/// let listed: Vec<String> = definitions.iter().filter_map(|def| def.heading(spelling)).collect();
/// assert_eq!(listed, ["pair<f: N -> N>", "twice"]);
/// assert_eq!(definitions.entry().unwrap().compiled().unwrap().replay([], ())?.to_string(), "15");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Definitions(Arc<Inner>);

struct Inner {
    module: Arc<Module>,
    entry: Option<DefId>,
    bounds: OnceLock<FxHashMap<DefId, Bounds>>,
}

/// One of some [`Definitions`]: a `def`, a machine, or the final term.
///
/// ```
/// let definitions = rslr::Compiler::new().entry("twice").definitions("def twice (x: []N) = unary::add x x;")?;
/// let twice = definitions.entry().unwrap();
/// assert_eq!((twice.name(), twice.ty().to_string()), (Some("twice"), "□N → N".to_owned()));
/// assert_eq!(twice.bounds().unwrap().output_bits().to_string(), "2·|x|");
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone)]
pub struct Definition {
    all: Definitions,
    id: DefId,
}

/// Each module of the standard library, with its name. A module is checked when the iterator reaches it.
///
/// ```
/// let (_, math) = rslr::library().find(|(module, _)| *module == "math").unwrap();
/// let min = math.iter().next().unwrap();
/// assert_eq!((min.name(), min.argument_names()), (Some("min"), vec!["a".into(), "b".into()]));
/// assert_eq!(min.doc(), "The smaller of `a` and `b`.");
/// ```
pub fn library() -> impl Iterator<Item = (&'static str, Definitions)> {
    MODULES.into_iter().map(|(name, _)| {
        let outcome = check(
            Source::generated(&format!("use {name}::*;")),
            &Imports::default(),
        );
        let mut module = outcome.into_module().expect("the library has no errors");
        module.items = module
            .defs
            .ids()
            .filter(|&def| module[def].public && module[def].library == Some(name))
            .collect();
        (name, Definitions::new(module, None))
    })
}

impl Definitions {
    pub(crate) fn new(module: Module, entry: Option<DefId>) -> Definitions {
        Definitions(Arc::new(Inner {
            module: Arc::new(module),
            entry,
            bounds: OnceLock::new(),
        }))
    }

    /// The definitions that have a name, in the order of the text. Imported items are left out.
    pub fn iter(&self) -> impl Iterator<Item = Definition> {
        self.0.module.items.iter().map(|&id| Definition {
            all: self.clone(),
            id,
        })
    }

    /// The definition that [`Compiler::entry`](crate::Compiler::entry) names, or else the final term.
    pub fn entry(&self) -> Option<Definition> {
        self.0.entry.map(|id| Definition {
            all: self.clone(),
            id,
        })
    }

    /// The warnings for the text, as [`Compiled::warnings`] gives them for a program.
    pub fn warnings(&self) -> Vec<Warning> {
        lint::warnings(&self.0.module)
    }

    /// Parses an argument as [`Value`]'s `parse` does, but also accepts the names in this text's `enum`s.
    ///
    /// ```
    /// let definitions = rslr::Compiler::new().definitions("enum Hand { Rock, Paper, Scissors }")?;
    /// assert_eq!(definitions.value("(Scissors, 3ones)")?.to_string(), "(4, 7)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `text` is not a value.
    pub fn value(&self, text: &str) -> Result<Value, ParseValueError> {
        value::parse(text, &|name| self.0.module.enum_name(name))
    }

    /// Prepares a comparison of two RSLR terms on all `inputs`. The terms may use this text's items. Each input is a
    /// name and its number of binary digits, as in `("m", 128)`. See [`Comparison`] for an example.
    ///
    /// # Errors
    ///
    /// If a term is rejected, or the two are not numbers or tuples of one shape.
    pub fn compare(
        &self,
        left: &str,
        right: &str,
        inputs: &[(&str, u64)],
    ) -> Result<Comparison, Errors> {
        Comparison::new(&self.0.module, [left, right], inputs)
    }

    /// The spelling that the text uses, judged by its types or else by its binders.
    pub fn spelling(&self) -> Spelling {
        self.0.module.sources[0].spelling
    }
}

impl Definition {
    /// The definition's name. The final term has none.
    pub fn name(&self) -> Option<&str> {
        (self.module().final_term != Some(self.id)).then(|| self.module()[self.id].name.as_str())
    }

    /// The definition's name, with its parameters if it is a template: `twice<f: N -> N>`.
    pub fn heading(&self, spelling: Spelling) -> Option<String> {
        self.name()
            .map(|_| self.module().heading(self.id, spelling))
    }

    /// The name that the definition's bounds use for each of its arguments. See [`library`] for an example.
    pub fn argument_names(&self) -> Vec<String> {
        self.module().argument_names(self.id)
    }

    /// The definition's `///` comment, without the slashes and the spaces round each line. See [`library`] for an
    /// example.
    pub fn doc(&self) -> String {
        let lines = self.module()[self.id]
            .rust
            .attributes
            .iter()
            .filter_map(|attribute| match attribute {
                Attribute::Doc(line) => Some(line.trim()),
                Attribute::Bracketed { .. } => None,
            });
        lines.collect::<Vec<_>>().join("\n")
    }

    /// The type that the definition declares, or else its least type.
    pub fn ty(&self) -> Type {
        Type(self.module()[self.id].ty.clone())
    }

    /// The primitives that the definition uses, as [`Compiled::primitives`] lists them for a program.
    pub fn primitives(&self) -> Vec<&'static str> {
        self.module()[self.id].primitives.texts()
    }

    /// The definition as a program, or `None` if it is a template or takes a function.
    pub fn compiled(&self) -> Option<Compiled> {
        can_run(self.module(), self.id).then(|| Compiled::new(self.module().clone(), self.id, None))
    }

    /// Bounds on the definition's worst-case cost, or `None` if it is a template or takes a function. The first call
    /// computes the bounds of all definitions in the text, on one shared budget.
    pub fn bounds(&self) -> Option<&Bounds> {
        let module = self.module();
        let all = self.all.0.bounds.get_or_init(|| {
            let own = module.items.iter().copied().chain(module.final_term);
            let entries: Vec<DefId> = own.filter(|&def| can_run(module, def)).collect();
            entries
                .iter()
                .copied()
                .zip(bounds::of(module, &entries))
                .collect()
        });
        all.get(&self.id)
    }

    fn module(&self) -> &Arc<Module> {
        &self.all.0.module
    }
}

fn can_run(module: &Module, def: DefId) -> bool {
    entry_error(module, def).is_none()
}

impl fmt::Debug for Definitions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Definition")
            .field("name", &self.name())
            .field("ty", &self.ty())
            .finish()
    }
}
