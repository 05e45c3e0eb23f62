//! Terms as text, by way of the checked tree's printer.

use std::ops::Range;
use std::sync::Arc;

use rslr_core::language::types::Type;
use rslr_core::support::source::Span;
use rslr_core::support::spelling::Spelling;
use rslr_core::support::stack::{Deep, grow};
use rslr_core::tree::{ExprId, Form, Module, Operation, Printer, Test, Var, Variable};

use super::tree::{Binder, Head, Tree, rule_at};

/// The binders around a term, from the innermost. Their names are the ones to print.
#[derive(Clone, Default)]
pub(super) struct Scope(Option<Arc<Deep<(Binder, Scope)>>>);

impl Scope {
    pub fn binders(&self) -> impl Iterator<Item = &Binder> {
        std::iter::successors(self.0.as_deref(), |link| link.1.0.as_deref()).map(|link| &link.0)
    }

    /// The scope of `body`, in which `binder` is renamed if it might capture a variable.
    pub fn enter(&self, binder: &Binder, body: &Tree) -> Scope {
        let outer = body.reach.saturating_sub(1);
        let is_free = |name: &String| {
            name == "_"
                || self
                    .binders()
                    .take(outer)
                    .all(|binder| *binder.name != *name)
        };
        let (name, stem) = (&binder.name, binder.name.trim_end_matches('\''));
        let mut names = [name.to_string(), format!("{name}'")]
            .into_iter()
            .chain((outer..).map(|number| format!("{stem}_{number}")));
        let name = names.find(is_free).expect("there is no last number").into();
        Scope(Some(Arc::new(Deep::new((
            Binder {
                name,
                ..binder.clone()
            },
            self.clone(),
        )))))
    }
}

pub(super) fn print(tree: &Tree, scope: &Scope, spelling: Spelling) -> String {
    let (reader, expr) = Reader::read(tree, scope);
    Printer::term(&reader.module, expr, spelling)
}

/// Where each redex stands in what [`print`] gives, outer ones first and from left to right.
pub(super) fn redex_ranges(tree: &Tree, scope: &Scope, spelling: Spelling) -> Vec<Range<usize>> {
    let (reader, expr) = Reader::read(tree, scope);
    let ranges = Printer::ranges(&reader.module, expr, spelling)
        .into_iter()
        .zip(reader.is_redex);
    ranges
        .filter_map(|(range, is_redex)| is_redex.then_some(range))
        .collect()
}

#[derive(Default)]
struct Reader {
    module: Module,
    /// The variables in scope, from the outermost.
    vars: Vec<Var>,
    /// For each subterm so far, in the printer's order.
    is_redex: Vec<bool>,
    /// Whether it is in a place where nothing reduces.
    is_frozen: bool,
}

impl Reader {
    fn read(tree: &Tree, scope: &Scope) -> (Reader, ExprId) {
        let mut reader = Reader::default();
        scope
            .binders()
            .take(tree.reach)
            .for_each(|binder| reader.bind(binder));
        reader.vars.reverse();
        let expr = reader.expr(tree, scope);
        (reader, expr)
    }

    fn bind(&mut self, binder: &Binder) {
        self.vars.push(self.module.variables.push(Variable {
            name: binder.name.to_string(),
            aspect: binder.aspect,
            ty: binder.ty.clone(),
            binder: Span::default(),
        }));
    }

    fn expr(&mut self, tree: &Tree, scope: &Scope) -> ExprId {
        self.is_redex
            .push(!self.is_frozen && rule_at(&tree.head, &tree.parts).is_some());
        let mut part = |index: usize| {
            let was_frozen = self.is_frozen;
            self.is_frozen |= index >= tree.head.contexts(&tree.parts).len();
            let part = grow(|| self.expr(&tree.parts[index], scope));
            self.is_frozen = was_frozen;
            part
        };
        let form = match &tree.head {
            Head::Numeral(value) => Form::Numeral(value.clone().into()),
            Head::Constant(constant) => Form::Constant(*constant),
            Head::Var(index) => Form::Var(self.vars[self.vars.len() - 1 - index]),
            Head::Lambda(binder) => {
                let inner = scope.enter(binder, &tree.parts[0]);
                inner.binders().take(1).for_each(|binder| self.bind(binder));
                let body = grow(|| self.expr(&tree.parts[0], &inner));
                Form::Lambda(self.vars.pop().expect("it was just bound"), body)
            }
            Head::Apply => Form::Apply(part(0), vec![part(1)]),
            Head::Case(_) => Form::Branch {
                test: Test::Case,
                subject: part(0),
                branches: (1..4).map(part).collect(),
            },
            Head::Recursion(_) => Form::Recursion {
                subject: part(0),
                base: part(1),
                step: part(2),
                keyword: Span::default(),
            },
            Head::Pair => {
                let (mut parts, mut rest) = (Vec::new(), tree);
                while let (Head::Pair, [left, right]) = rest.view() {
                    parts.push(left);
                    rest = right;
                }
                Form::Tuple(
                    parts
                        .into_iter()
                        .chain([rest])
                        .map(|part| grow(|| self.expr(part, scope)))
                        .collect(),
                )
            }
            Head::Primitive(primitive) => Form::Primitive(Operation::new(
                *primitive,
                (0..tree.parts.len()).map(part).collect(),
                Span::default(),
            )),
            Head::Project(side) => Form::Project(*side, part(0)),
        };
        // The printer reads only the types that a term writes out.
        let ty = if let Head::Case(ty) | Head::Recursion(ty) = &tree.head {
            ty.clone()
        } else {
            Type::NAT
        };
        self.module.add(form, ty, Span::default())
    }
}
