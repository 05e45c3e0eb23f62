//! Which mentions of a `def` are replaced by its body.
//!
//! Replacing all of them is exponential: sixty `def`s may each mention the last one twice. So each mention is
//! measured as it would be once expanded, and a policy decides. One that is not expanded counts as a single node.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DefId, ExprId, Form, Module, Var};
use crate::support::stack::grow;

/// A mention of a `def`, as it would be once expanded.
pub(crate) struct Mention {
    pub def: DefId,
    /// The nodes of the expanded mention, with those of its template arguments at each of their uses.
    pub size: u64,
    /// How deep its branches and recursions nest.
    pub depth: u64,
    /// Whether nothing else mentions the `def`, and no template argument is copied, so that expanding adds nothing.
    pub free: bool,
    /// Whether it holds a recursion.
    pub loops: bool,
    /// Whether it holds a primitive.
    pub computes: bool,
    /// The nodes that expanding adds, unless that would copy a template argument.
    pub added: Option<u64>,
}

pub(crate) struct Inlining {
    /// The nodes of the last root, as planned.
    pub size_of_last: u64,
    /// The nodes of the roots, and of every `def` that some mention leaves shared.
    pub total_size: u64,
    expanded: FxHashSet<ExprId>,
}

#[derive(Clone, Default)]
struct Measure {
    size: u64,
    depth: u64,
    loops: bool,
    computes: bool,
    /// How often each parameter of the enclosing template occurs.
    parameters: FxHashMap<Var, u64>,
}

impl Measure {
    fn include(&mut self, part: &Measure, times: u64) {
        self.size = self.size.saturating_add(part.size.saturating_mul(times));
        self.depth = self.depth.max(part.depth);
        self.loops |= part.loops;
        self.computes |= part.computes;
        for (&parameter, uses) in &part.parameters {
            let total = self.parameters.entry(parameter).or_default();
            *total = total.saturating_add(uses.saturating_mul(times));
        }
    }
}

impl Module {
    /// The nodes of `def` once every `def` and template in it is expanded, or `u64::MAX`.
    pub fn expanded_size(&self, def: DefId) -> u64 {
        Inlining::plan(self, &[def], |_| true).size_of_last
    }
}

impl Inlining {
    /// Decides for every mention that `roots` lead to.
    pub fn plan(module: &Module, roots: &[DefId], expand: impl Fn(&Mention) -> bool) -> Inlining {
        let defs = module.reachable(roots);
        let mut mentions = vec![0; module.defs.count()];
        roots.iter().for_each(|root| mentions[root.index()] += 1);
        for &def in &defs {
            module.walk(module[def].body, &mut |_, form| {
                if let Form::Def(mentioned, ..) = form {
                    mentions[mentioned.index()] += 1;
                }
            });
        }
        let mut planner = Planner {
            module,
            mentions,
            bodies: FxHashMap::default(),
            expanded: FxHashSet::default(),
            shared: roots.iter().copied().collect(),
            expand,
        };
        for def in defs {
            let measure = planner.measure(module[def].body);
            planner.bodies.insert(def, measure);
        }
        Inlining {
            size_of_last: roots.last().map_or(0, |root| planner.bodies[root].size),
            total_size: planner.shared.iter().fold(0, |total, def| {
                total.saturating_add(planner.bodies[def].size)
            }),
            expanded: planner.expanded,
        }
    }

    pub fn expands(&self, mention: ExprId) -> bool {
        self.expanded.contains(&mention)
    }
}

struct Planner<'m, F> {
    module: &'m Module,
    mentions: Vec<usize>,
    bodies: FxHashMap<DefId, Measure>,
    expanded: FxHashSet<ExprId>,
    shared: FxHashSet<DefId>,
    expand: F,
}

impl<F: Fn(&Mention) -> bool> Planner<'_, F> {
    fn measure(&mut self, expr: ExprId) -> Measure {
        let parts: Vec<Measure> = self.module[expr]
            .children()
            .into_iter()
            .map(|child| grow(|| self.measure(child)))
            .collect();
        let mut whole = Measure {
            size: 1,
            ..Measure::default()
        };
        parts.iter().for_each(|part| whole.include(part, 1));
        match &self.module[expr] {
            Form::Parameter(var) => _ = whole.parameters.insert(*var, 1),
            Form::Primitive(_) => whole.computes = true,
            Form::Branch { .. } => whole.depth += 1,
            Form::Recursion { .. } => (whole.depth, whole.loops) = (whole.depth + 1, true),
            Form::Def(def, ..) => {
                let body = &self.bodies[def];
                let mut inlined = Measure {
                    parameters: FxHashMap::default(),
                    ..*body
                };
                for (parameter, argument) in self.module[*def].template.iter().zip(&parts) {
                    inlined.include(
                        argument,
                        body.parameters.get(parameter).copied().unwrap_or(0),
                    );
                }
                inlined.depth = body.depth + whole.depth;
                whole.computes |= body.computes;
                let added = body
                    .parameters
                    .values()
                    .all(|&uses| uses <= 1)
                    .then_some(body.size);
                let mention = Mention {
                    def: *def,
                    size: inlined.size,
                    depth: inlined.depth,
                    free: self.mentions[def.index()] == 1 && added.is_some(),
                    computes: inlined.computes,
                    added,
                    loops: inlined.loops,
                };
                if (self.expand)(&mention) {
                    self.expanded.insert(expr);
                    return inlined;
                }
                self.shared.insert(*def);
            }
            _ => {}
        }
        whole
    }
}
