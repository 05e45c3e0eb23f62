//! Where the abbreviations end: from a checked program to a term of the paper's calculus, with its primitives.

use num_bigint::BigUint;
use rslr_core::language::types::{Aspect, Shape, Type};
use rslr_core::support::stack::grow;
use rslr_core::syntax::Constant;
use rslr_core::tree::{Data, DefId, ExprId, Form, Frame, Frames, Module, Test, Var};
use rustc_hash::FxHashMap;

use super::budget::{Fuel, Result};
use super::tree::{Binder, Head, Tree};

#[derive(Clone, Copy)]
enum Binding {
    /// Bound under this many λs.
    Depth(usize),
    Argument(ExprId, Frame),
}

pub(super) fn expand(module: &Module, def: DefId, fuel: &mut Fuel) -> Result<Tree> {
    let mut expander = Expander {
        module,
        frames: Frames::default(),
        closed: FxHashMap::default(),
        fuel,
    };
    let frame = expander.frames.open(None);
    let tree = expander.expr(module[def].body, frame, 0)?;
    fuel.admit(tree.nodes).map(|()| tree)
}

struct Expander<'m, 'f> {
    module: &'m Module,
    frames: Frames<Binding>,
    /// The `def`s that are no templates, each expanded once.
    closed: FxHashMap<DefId, Tree>,
    fuel: &'f mut Fuel,
}

impl Expander<'_, '_> {
    fn expr(&mut self, expr: ExprId, frame: Frame, depth: usize) -> Result<Tree> {
        self.fuel.spend(1)?;
        let (module, ty) = (self.module, self.module.ty(expr));
        grow(|| {
            Ok(match &self.module[expr] {
                Form::Var(var) | Form::Parameter(var) => match self.frames.get(frame, *var) {
                    Binding::Depth(bound) => Tree::var(depth - 1 - bound),
                    Binding::Argument(argument, home) => self.expr(argument, home, depth)?,
                },
                Form::Def(def, _, _) if self.closed.contains_key(def) => self.closed[def].clone(),
                Form::Def(def, arguments, _) => {
                    let inner = self.frames.open(None);
                    for (parameter, argument) in self.module[*def].template.iter().zip(arguments) {
                        self.frames
                            .bind(inner, *parameter, Binding::Argument(*argument, frame));
                    }
                    let tree = self.expr(self.module[*def].body, inner, depth)?;
                    self.closed
                        .extend(arguments.is_empty().then(|| (*def, tree.clone())));
                    tree
                }
                Form::Numeral(value) => {
                    self.fuel.spend(value.bits() / 512)?;
                    Tree::numeral(BigUint::clone(value))
                }
                Form::Constant(constant) => Tree::constant(*constant),
                Form::Lambda(var, body) => Tree::lambda(
                    self.bind(*var, frame, depth)?,
                    self.expr(*body, frame, depth + 1)?,
                ),
                Form::Apply(function, arguments) => self
                    .expr(*function, frame, depth)?
                    .apply(self.all(arguments, frame, depth)?),
                Form::Let(bindings, body) => {
                    let mut outer = Vec::new();
                    for (depth, (var, bound)) in (depth..).zip(bindings) {
                        outer.push((
                            self.expr(*bound, frame, depth)?,
                            self.bind(*var, frame, depth)?,
                        ));
                    }
                    let body = self.expr(*body, frame, depth + bindings.len())?;
                    outer.into_iter().rev().fold(body, |body, (bound, binder)| {
                        Tree::lambda(binder, body).apply([bound])
                    })
                }
                Form::Branch {
                    test: Test::Case, ..
                } => Tree::new(
                    Head::Case(ty.clone()),
                    self.all(&module[expr].children(), frame, depth)?,
                ),
                Form::Branch {
                    test: Test::If,
                    subject,
                    branches,
                } => {
                    let subject = self.expr(*subject, frame, depth)?;
                    let then = self.expr(branches[0], frame, depth)?;
                    let otherwise = self.expr(branches[1], frame, depth)?;
                    conditional(ty, subject, [otherwise, self.unreachable_arm(ty)?, then])
                }
                Form::Branch {
                    test: Test::Switch(keys),
                    subject,
                    branches,
                } => {
                    let keys: Vec<&BigUint> = keys.iter().map(|&key| &**module.key(key)).collect();
                    self.fuel
                        .spend(keys.iter().map(|key| 8 * key.bits()).sum())?;
                    let mut arms = self.all(branches, frame, depth + 1)?;
                    let default = arms.pop().expect("the last arm is for `_`");
                    let unreachable = self.unreachable_arm(ty)?;
                    let body = keys
                        .iter()
                        .zip(arms)
                        .rev()
                        .fold(default, |others, (key, arm)| {
                            conditional(ty, equals(key), [others, unreachable.clone(), arm])
                        });
                    Tree::lambda(number("key"), body).apply([self.expr(*subject, frame, depth)?])
                }
                Form::Recursion { .. } => Tree::new(
                    Head::Recursion(ty.clone()),
                    self.all(&module[expr].children(), frame, depth)?,
                ),
                Form::Tuple(parts) => self
                    .all(parts, frame, depth)?
                    .into_iter()
                    .rev()
                    .reduce(|right, left| pair(left, right))
                    .expect("a tuple has parts"),
                Form::Primitive(operation) => Tree::new(
                    Head::Primitive(operation.primitive),
                    self.all(&operation.operands, frame, depth)?,
                ),
                Form::Project(side, inner) => {
                    Tree::new(Head::Project(*side), vec![self.expr(*inner, frame, depth)?])
                }
            })
        })
    }

    fn all(&mut self, exprs: &[ExprId], frame: Frame, depth: usize) -> Result<Vec<Tree>> {
        exprs
            .iter()
            .map(|&expr| self.expr(expr, frame, depth))
            .collect()
    }

    fn unreachable_arm(&mut self, ty: &Type) -> Result<Tree> {
        self.fuel.spend(ty.size() as u64 - 1).map(|()| any_term(ty))
    }

    fn bind(&mut self, var: Var, frame: Frame, depth: usize) -> Result<Binder> {
        self.frames.bind(frame, var, Binding::Depth(depth));
        let variable = &self.module[var];
        let name = if variable.name.starts_with('(') {
            "p"
        } else {
            &variable.name
        };
        self.fuel.spend(name.len() as u64 / 64)?;
        Ok(Binder {
            name: name.into(),
            aspect: variable.aspect,
            ty: variable.ty.clone(),
        })
    }
}

fn number(name: &str) -> Binder {
    Binder {
        name: name.into(),
        aspect: Aspect::NonModal,
        ty: Type::NAT,
    }
}

fn pair(left: Tree, right: Tree) -> Tree {
    Tree::new(Head::Pair, vec![left, right])
}

fn case(subject: Tree, [zero, even, odd]: [Tree; 3]) -> Tree {
    Tree::new(Head::Case(Type::NAT), vec![subject, zero, even, odd])
}

/// `if t then s else r`. The subject becomes 0 or 1 first, so that neither branch is copied.
fn conditional(ty: &Type, subject: Tree, [zero, even, odd]: [Tree; 3]) -> Tree {
    let truth = case(subject, [0_u8, 1, 1].map(Tree::numeral));
    Tree::new(Head::Case(ty.clone()), vec![truth, zero, even, odd])
}

/// A closed term of type `ty`.
fn any_term(ty: &Type) -> Tree {
    grow(|| match ty.shape() {
        Shape::Arrow(aspect, argument, result) => Tree::lambda(
            Binder {
                name: "_".into(),
                aspect: *aspect,
                ty: argument.clone(),
            },
            any_term(result),
        ),
        _ => value(&Data::of_type(ty, &mut || BigUint::ZERO)),
    })
}

pub(super) fn value(data: &Data<BigUint>) -> Tree {
    match data {
        Data::Number(value) => Tree::numeral(value.clone()),
        Data::Pair(halves) => grow(|| pair(value(&halves.0), value(&halves.1))),
    }
}

/// 1 if the innermost variable equals `key`, and else 0, by one `case` for each digit.
fn equals(key: &BigUint) -> Tree {
    let is_zero = case(Tree::var(0), [1_u8, 0, 0].map(Tree::numeral));
    (0..key.bits()).rev().fold(is_zero, |higher_digits, place| {
        let mut branches = [0_u8; 3].map(Tree::numeral);
        let rest = Tree::constant(Constant::P).apply([Tree::var(0)]);
        branches[1 + usize::from(key.bit(place))] =
            Tree::lambda(number("key"), higher_digits).apply([rest]);
        case(Tree::var(0), branches)
    })
}
