//! The sampling order, as plainly as it can be written, with a count of what each run uses.
//!
//! It runs on the checked tree, so it shares nothing with the intermediate form or with the cost analysis.

use std::rc::Rc;

use num_bigint::BigUint;
use rslr_core::support::stack::{Deep, grow};
use rslr_core::syntax::{Constant, Side};
use rslr_core::tree::{DefId, ExprId, Form, Module, Test, Var};
use rslr_engine::{Compiled, Value};
use rslr_runtime::Nat;

use crate::primitives;

#[derive(Debug, PartialEq)]
pub struct Counted {
    pub result: Value,
    pub coins: u64,
    pub unrollings: u64,
    pub arithmetic: u64,
    /// The digits of the longest number on the way.
    pub longest: u64,
}

impl Counted {
    /// Panics if this run of `program` on `arguments` passes one of its bounds.
    pub fn assert_within_bounds(&self, program: &Compiled, arguments: &[Value]) {
        let (bounds, lengths) = (program.bounds(), program.lengths(arguments).unwrap());
        let digits = crate::numbers(std::slice::from_ref(&self.result))
            .iter()
            .map(Nat::bits)
            .max()
            .unwrap();
        for (bound, used) in [
            (bounds.unrollings(), self.unrollings),
            (bounds.coins(), self.coins),
            (bounds.output_bits(), digits),
            (bounds.arithmetic(), self.arithmetic),
        ] {
            assert!(
                bound.at(&lengths) >= used.into(),
                "{program}\non {arguments:?}: {used} passes {bound}"
            );
        }
    }
}

/// One run of `entry`, unless it takes more than `most_unrollings`, or arithmetic to match.
pub fn run(
    module: &Module,
    entry: DefId,
    arguments: &[Value],
    mut coins: impl Iterator<Item = bool>,
    most_unrollings: u64,
) -> Option<Counted> {
    let mut machine = Machine {
        module,
        source: &mut coins,
        coins: 0,
        unrollings: 0,
        most_unrollings,
        arithmetic: 0,
        longest: 0,
    };
    let function = machine.eval(module[entry].body, &Scope(None))?;
    let result = arguments.iter().try_fold(function, |function, argument| {
        machine.apply(function, Thing::of(argument))
    })?;
    let Machine {
        coins,
        unrollings,
        arithmetic,
        longest,
        ..
    } = machine;
    Some(Counted {
        result: result.value(),
        coins,
        unrollings,
        arithmetic,
        longest,
    })
}

#[derive(Clone)]
enum Thing {
    Number(BigUint),
    Pair(Rc<(Thing, Thing)>),
    Constant(Constant),
    Closure(Var, ExprId, Scope),
    TemplateArgument(ExprId, Scope),
}

#[derive(Clone)]
struct Scope(Option<Rc<Deep<(Var, Thing, Scope)>>>);

impl Scope {
    fn with(&self, var: Var, thing: Thing) -> Self {
        Scope(Some(Rc::new(Deep::new((var, thing, self.clone())))))
    }

    fn get(&self, var: Var) -> Thing {
        std::iter::successors(self.0.as_deref(), |link| link.2.0.as_deref())
            .find(|link| link.0 == var)
            .unwrap()
            .1
            .clone()
    }
}

impl Thing {
    fn tuple(parts: Vec<Self>) -> Self {
        parts
            .into_iter()
            .rev()
            .reduce(|right, left| Thing::Pair(Rc::new((left, right))))
            .unwrap()
    }

    fn of(value: &Value) -> Self {
        match value {
            Value::Nat(nat) => Thing::Number(nat.into()),
            Value::Tuple(parts) => Thing::tuple(parts.iter().map(Thing::of).collect()),
        }
    }

    fn value(&self) -> Value {
        let Thing::Pair(halves) = self else {
            return Nat::from(self.clone().number()).into();
        };
        match halves.1.value() {
            Value::Tuple(rest) => Value::Tuple([vec![halves.0.value()], rest].concat()),
            last => Value::Tuple(vec![halves.0.value(), last]),
        }
    }

    fn number(self) -> BigUint {
        let Thing::Number(number) = self else {
            panic!("expected a number")
        };
        number
    }
}

struct Machine<'m, 'c> {
    module: &'m Module,
    source: &'c mut dyn Iterator<Item = bool>,
    coins: u64,
    unrollings: u64,
    most_unrollings: u64,
    arithmetic: u64,
    longest: u64,
}

impl Machine<'_, '_> {
    fn eval(&mut self, expr: ExprId, scope: &Scope) -> Option<Thing> {
        let thing = self.eval_form(expr, scope)?;
        if let Thing::Number(number) = &thing {
            self.longest = self.longest.max(number.bits());
        }
        Some(thing)
    }

    fn coin(&mut self) -> Option<bool> {
        self.coins += 1;
        self.source.next()
    }

    fn eval_form(&mut self, expr: ExprId, scope: &Scope) -> Option<Thing> {
        grow(|| match &self.module[expr] {
            Form::Var(var) | Form::Parameter(var) => match scope.get(*var) {
                Thing::TemplateArgument(argument, home) => self.eval(argument, &home),
                thing => Some(thing),
            },
            Form::Def(def, arguments, _) => {
                let parameters = self.module[*def].template.iter().zip(arguments);
                let inner = parameters.fold(Scope(None), |inner, (var, argument)| {
                    inner.with(*var, Thing::TemplateArgument(*argument, scope.clone()))
                });
                self.eval(self.module[*def].body, &inner)
            }
            Form::Numeral(value) => Some(Thing::Number(BigUint::clone(value))),
            Form::Constant(Constant::Rand) => Some(Thing::Number(self.coin()?.into())),
            Form::Primitive(operation) => {
                let operands = operation
                    .operands
                    .iter()
                    .map(|&operand| Some(self.eval(operand, scope)?.number()));
                let operands: Vec<BigUint> = operands.collect::<Option<_>>()?;
                let (result, digits) =
                    primitives::apply(self.module, operation, &operands, &mut || self.coin())?;
                self.arithmetic += digits;
                Some(Thing::Number(result))
                    .filter(|_| self.arithmetic / 10_000 <= self.most_unrollings)
            }
            Form::Constant(constant) => Some(Thing::Constant(*constant)),
            Form::Lambda(var, body) => Some(Thing::Closure(*var, *body, scope.clone())),
            Form::Apply(function, arguments) => {
                arguments
                    .iter()
                    .try_fold(self.eval(*function, scope)?, |function, &argument| {
                        let argument = self.eval(argument, scope)?;
                        self.apply(function, argument)
                    })
            }
            Form::Let(bindings, body) => {
                let inner = bindings
                    .iter()
                    .try_fold(scope.clone(), |inner, (var, bound)| {
                        Some(inner.with(*var, self.eval(*bound, &inner)?))
                    })?;
                self.eval(*body, &inner)
            }
            Form::Branch {
                test,
                subject,
                branches,
                ..
            } => {
                let n = self.eval(*subject, scope)?.number();
                let index = match test {
                    Test::Case if n == BigUint::ZERO => 0,
                    Test::Case => 1 + usize::from(n.bit(0)),
                    Test::If => usize::from(n == BigUint::ZERO),
                    Test::Switch(keys) => keys
                        .iter()
                        .position(|&key| **self.module.key(key) == n)
                        .unwrap_or(keys.len()),
                };
                self.eval(branches[index], scope)
            }
            Form::Recursion {
                subject,
                base,
                step,
                ..
            } => {
                let n = self.eval(*subject, scope)?.number();
                (0..n.bits())
                    .rev()
                    .try_fold(self.eval(*base, scope)?, |so_far, dropped| {
                        self.unrollings += 1;
                        let step = self
                            .eval(*step, scope)
                            .filter(|_| self.unrollings <= self.most_unrollings)?;
                        let step = self.apply(step, Thing::Number(&n >> dropped))?;
                        self.apply(step, so_far)
                    })
            }
            Form::Tuple(parts) => Some(Thing::tuple(
                parts
                    .iter()
                    .map(|&part| self.eval(part, scope))
                    .collect::<Option<_>>()?,
            )),
            Form::Project(side, pair) => {
                let Thing::Pair(halves) = self.eval(*pair, scope)? else {
                    panic!("expected a pair")
                };
                Some(if *side == Side::First {
                    halves.0.clone()
                } else {
                    halves.1.clone()
                })
            }
        })
    }

    fn apply(&mut self, function: Thing, argument: Thing) -> Option<Thing> {
        Some(Thing::Number(match function {
            Thing::Closure(var, body, scope) => return self.eval(body, &scope.with(var, argument)),
            Thing::Constant(Constant::S0) => argument.number() * 2_u32,
            Thing::Constant(Constant::S1) => argument.number() * 2_u32 + 1_u32,
            Thing::Constant(Constant::P) => argument.number() / 2_u32,
            _ => panic!("expected a function"),
        }))
    }
}
