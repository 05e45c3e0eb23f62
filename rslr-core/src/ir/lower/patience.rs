//! How many arguments a term takes before it may toss a coin.
//!
//! That many can be gathered and passed in one call: work that tosses nothing may run later, or never, and no seed
//! can tell.

use rustc_hash::FxHashMap;

use crate::checked::{DefId, Expr, Form, Module};
use crate::primitive::Primitive;
use crate::stack::grow;
use crate::syntax::Constant;
use crate::types::Type;

/// The patience of a term that never tosses.
const ENDLESS: usize = usize::MAX;

pub(super) struct Patience<'m> {
    module: &'m Module,
    defs: FxHashMap<DefId, usize>,
}

impl<'m> Patience<'m> {
    pub fn new(module: &'m Module, entries: &[DefId]) -> Self {
        let mut patience = Patience { module, defs: FxHashMap::default() };
        for def in module.reachable(entries) {
            patience.defs.insert(def, patience.of(&module[def].body));
        }
        patience
    }

    /// How many arguments the shared code of `def` takes.
    pub fn arity(&self, def: DefId) -> usize {
        self.defs[&def].min(self.module[def].ty.arity())
    }

    /// How many arguments the closure that a recursion builds takes: all of them, or else one.
    pub fn state_arity(&self, ty: &Type, base: &Expr, step: &Expr) -> usize {
        let arity = ty.arity();
        if arity > 1 && self.built_by(base, 0) >= arity && self.built_by(step, 2) >= arity {
            arity
        } else {
            1
        }
    }

    /// The patience of the function that `expr` gives after `given` arguments. Coins before that are tossed in time.
    fn built_by(&self, mut expr: &Expr, mut given: usize) -> usize {
        loop {
            match expr.form() {
                Form::Let(_, body) => expr = body,
                Form::Lambda(_, body) if given > 0 => (expr, given) = (body, given - 1),
                _ => return self.of(expr).saturating_sub(given),
            }
        }
    }

    fn of(&self, expr: &Expr) -> usize {
        let quiet = |expr: &Expr| self.of(expr) == ENDLESS;
        grow(|| match expr.form() {
            Form::Constant(Constant::Rand) | Form::Parameter(_) => 0,
            Form::Primitive(operation) if operation.primitive == Primitive::Uniform => 0,
            Form::Var(var) if self.module[*var].ty.is_function() => 0,
            Form::Def(def, ..) => self.defs[def],
            Form::Lambda(_, body) => self.of(body).saturating_add(1),
            Form::Let(bindings, body) if bindings.iter().all(|(_, bound)| quiet(bound)) => self.of(body),
            Form::Let(..) => 0,
            Form::Apply(function, arguments) if arguments.iter().all(quiet) => match self.of(function) {
                ENDLESS => ENDLESS,
                patience => patience.saturating_sub(arguments.len()),
            },
            Form::Apply(..) => 0,
            _ if expr.children().into_iter().all(quiet) => ENDLESS,
            _ => 0,
        })
    }
}
