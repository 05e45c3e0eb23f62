//! A checked program, and the arenas that hold its nodes.

use std::ops::Index;
use std::sync::Arc;

use num_bigint::BigUint;

use super::nodes::{Def, DefId, ExprId, Form, Var, Variable};
use super::scope::Scope;
use crate::language::types::{EnumId, Type};
use crate::support::budget::Budget;
use crate::support::index::Arena;
use crate::support::source::{Source, Span};
use crate::support::stack::grow;

/// A program with all that it imports. Index it with a [`DefId`], a [`Var`] or an [`ExprId`].
#[derive(Debug, Default)]
pub struct Module {
    /// Every `def`, with those of imports and of the library.
    pub defs: Arena<DefId, Def>,
    /// Every binder's variable.
    pub variables: Arena<Var, Variable>,
    /// The names of each `enum`.
    pub enumerations: Arena<EnumId, Vec<String>>,
    forms: Arena<ExprId, Form>,
    spans: Arena<ExprId, Span>,
    types: Arena<ExprId, Type>,
    /// The `def`s of the program's own source, in order.
    pub items: Arc<[DefId]>,
    /// The final term, as a `def` that nothing can name.
    pub final_term: Option<DefId>,
    /// What a term at the end of the program can name.
    pub(crate) scope: Scope,
    /// The texts that spans point into.
    pub sources: Vec<Arc<Source>>,
    /// The texts that the user wrote.
    pub recording: Recording,
    /// The work that compiling it may take.
    pub budget: Budget,
}

/// All that it takes to check a program again, without its files.
#[derive(Clone, Debug, Default)]
pub struct Recording {
    /// The program's own, and then each file that it leads to.
    pub texts: Vec<Arc<Source>>,
    /// For each `use "…"` in the order in which they are met, the index of its text.
    pub imports: Vec<usize>,
}

impl Module {
    /// Adds a term, whose subterms are here already.
    pub fn add(&mut self, form: Form, ty: Type, span: Span) -> ExprId {
        self.spans.push(span);
        self.types.push(ty);
        self.forms.push(form)
    }

    /// How many terms there are. Every [`ExprId`] is below that.
    pub fn term_count(&self) -> usize {
        self.forms.count()
    }

    /// The least type of `expr`.
    pub fn ty(&self, expr: ExprId) -> &Type {
        &self.types[expr]
    }

    /// Where `expr` stands. A term that the checker made has the span of what it stands for.
    pub fn span(&self, expr: ExprId) -> Span {
        self.spans[expr]
    }

    /// The value of a key of a `switch`.
    pub fn key(&self, key: ExprId) -> &Arc<BigUint> {
        self[key]
            .as_numeral()
            .expect("the checker saw a numeral here")
    }

    /// Ends the checking of a program, so that it can have extensions.
    pub(crate) fn freeze(&mut self) {
        self.defs.freeze();
        self.variables.freeze();
        self.enumerations.freeze();
        self.forms.freeze();
        self.spans.freeze();
        self.types.freeze();
    }

    /// A module for what is asked of this program later. It shares all nodes so far, under the same ids.
    pub(crate) fn extension(&self) -> Module {
        Module {
            defs: self.defs.extension(),
            variables: self.variables.extension(),
            enumerations: self.enumerations.extension(),
            forms: self.forms.extension(),
            spans: self.spans.extension(),
            types: self.types.extension(),
            items: self.items.clone(),
            final_term: self.final_term,
            scope: self.scope.clone(),
            sources: self.sources.clone(),
            recording: self.recording.clone(),
            budget: self.budget,
        }
    }

    /// Visits `expr` and every term inside it, but not the bodies of `def`s.
    pub(crate) fn walk<'m>(&'m self, expr: ExprId, visit: &mut impl FnMut(ExprId, &'m Form)) {
        visit(expr, &self[expr]);
        for child in self[expr].children() {
            grow(|| self.walk(child, visit));
        }
    }

    /// The `roots` and every `def` that they lead to, each after those that it mentions.
    pub fn reachable(&self, roots: &[DefId]) -> Vec<DefId> {
        let mut seen = vec![false; self.defs.count()];
        let mut pending = roots.to_vec();
        while let Some(def) = pending.pop() {
            if !std::mem::replace(&mut seen[def.index()], true) {
                self.walk(self[def].body, &mut |_, form| {
                    if let Form::Def(mentioned, ..) = form {
                        pending.push(*mentioned);
                    }
                });
            }
        }
        self.defs.ids().filter(|def| seen[def.index()]).collect()
    }

    /// The text at `span`.
    pub fn excerpt(&self, span: Span) -> &str {
        &self.sources[span.source.index()].text[span.range()]
    }

    /// The program's own `def` of this name.
    pub fn item(&self, name: &str) -> Option<DefId> {
        self.items
            .iter()
            .copied()
            .find(|&def| self[def].name == name)
    }

    /// The place of `name` in its `enum`, if the program can name such a member.
    pub fn enum_name(&self, name: &str) -> Option<usize> {
        self.scope.names.enum_name(name)
    }
}

impl Index<DefId> for Module {
    type Output = Def;

    fn index(&self, id: DefId) -> &Def {
        &self.defs[id]
    }
}

impl Index<Var> for Module {
    type Output = Variable;

    fn index(&self, id: Var) -> &Variable {
        &self.variables[id]
    }
}

impl Index<ExprId> for Module {
    type Output = Form;

    fn index(&self, id: ExprId) -> &Form {
        &self.forms[id]
    }
}
