//! An effect analysis. The only effect is a coin, and a term's *pure arity* is how many arguments it takes before it
//! may toss one.
//!
//! Up to that many arguments can be gathered and passed in one call: work that tosses nothing may run later, or never,
//! without changing the result of any seed.

use rustc_hash::FxHashMap;

use crate::language::types::Type;
use crate::support::stack::grow;
use crate::syntax::Constant;
use crate::tree::{DefId, ExprId, Form, Module};

/// The pure arity of a term that never tosses.
const PURE: usize = usize::MAX;

pub(super) struct Effects<'m> {
    module: &'m Module,
    defs: FxHashMap<DefId, usize>,
}

impl<'m> Effects<'m> {
    pub fn new(module: &'m Module, entries: &[DefId]) -> Self {
        let mut effects = Effects {
            module,
            defs: FxHashMap::default(),
        };
        for def in module.reachable(entries) {
            effects
                .defs
                .insert(def, effects.pure_arity(module[def].body));
        }
        effects
    }

    /// How many arguments the shared code of `def` takes.
    pub fn arity(&self, def: DefId) -> usize {
        self.defs[&def].min(self.module[def].ty.arity())
    }

    /// How many arguments the closure that a recursion builds takes: all of them, or else one.
    pub fn state_arity(&self, ty: &Type, base: ExprId, step: ExprId) -> usize {
        let arity = ty.arity();
        if arity > 1 && self.built_by(base, 0) >= arity && self.built_by(step, 2) >= arity {
            arity
        } else {
            1
        }
    }

    /// The pure arity of the function that `expr` gives after `given` arguments. Coins before that are tossed in time.
    fn built_by(&self, mut expr: ExprId, mut given: usize) -> usize {
        loop {
            match self.module[expr] {
                Form::Let(_, body) => expr = body,
                Form::Lambda(_, body) if given > 0 => (expr, given) = (body, given - 1),
                _ => return self.pure_arity(expr).saturating_sub(given),
            }
        }
    }

    fn pure_arity(&self, expr: ExprId) -> usize {
        let is_pure = |expr: &ExprId| self.pure_arity(*expr) == PURE;
        grow(|| match &self.module[expr] {
            Form::Constant(Constant::Rand) | Form::Parameter(_) => 0,
            Form::Primitive(operation) if operation.primitive.draws() => 0,
            Form::Var(var) if self.module[*var].ty.is_function() => 0,
            Form::Def(def, ..) => self.defs[def],
            Form::Lambda(_, body) => self.pure_arity(*body).saturating_add(1),
            Form::Let(bindings, body) if bindings.iter().all(|(_, bound)| is_pure(bound)) => {
                self.pure_arity(*body)
            }
            Form::Let(..) => 0,
            Form::Apply(function, arguments) if arguments.iter().all(is_pure) => {
                match self.pure_arity(*function) {
                    PURE => PURE,
                    arity => arity.saturating_sub(arguments.len()),
                }
            }
            Form::Apply(..) => 0,
            _ if self.module[expr].children().iter().all(is_pure) => PURE,
            _ => 0,
        })
    }
}
