//! Runs a term once, on sizes in place of numbers, and adds up its cost on the way.

use std::mem;
use std::rc::Rc;

use rslr_runtime::bounds::Coefficient;
use rustc_hash::FxHashMap;

use super::call::{Call, Key, Summary, can_summarise};
use super::cost::{ANY_LENGTH, Cost, Counts};
use super::polynomial::{Polynomial, Run, Symbol};
use super::size::Size;
use super::weight::Weight;
use crate::language::types::Type;
use crate::support::budget;
use crate::support::stack::grow;
use crate::syntax::Constant;
use crate::tree::{Data, DefId, ExprId, Form, Frame, Frames, Inlining, Module, Var};

/// Up to this many nodes, a higher-order `def` or a template is analysed on its real arguments, which gives a tighter
/// bound than its summary.
const RERUN_SIZE: u64 = 400;

/// The work of running one node or one call.
const NODE: usize = 150;

/// How closely an analysis follows a program.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Fine,
    /// Every `def` that can be summarised is, and more of its calls share one summary.
    Coarse,
}

/// What the analysis knows of a value.
#[derive(Clone)]
pub(super) enum AbstractValue {
    Data(Data<Size>),
    Closure(Var, ExprId, Frame),
    Constant(Constant),
    /// A function of which only the weight is known. Its cost is already charged.
    Weighed(Rc<Weight>),
    /// A summarised `def` that awaits arguments.
    Partial(Rc<Call>),
    /// A template's parameter, as the argument that is run afresh at each use.
    Argument(ExprId, Frame),
    /// A template's parameter, as the cost and the value of its argument.
    Priced(Rc<(Cost, AbstractValue)>),
}

impl AbstractValue {
    pub fn number(size: Size) -> Self {
        AbstractValue::Data(Data::Number(size))
    }

    pub fn data(self) -> Data<Size> {
        match self {
            AbstractValue::Data(data) => data,
            _ => unreachable!("the checker saw a base type here"),
        }
    }
}

pub(super) struct Analysis<'m> {
    pub module: &'m Module,
    inlining: Inlining,
    pub frames: Frames<AbstractValue>,
    pub summaries: FxHashMap<Key, Rc<Summary>>,
    /// What has been spent since the last [`Self::measure`] began.
    cost: Cost,
    next_symbol: Symbol,
    pub precision: Precision,
    /// Whether an entry has a primitive. Only then do the lengths of numbers on the way matter.
    pub computes: bool,
}

impl<'m> Analysis<'m> {
    pub fn new(module: &'m Module, entries: &[DefId], precision: Precision) -> Self {
        let first_order =
            |def: DefId| module[def].template.is_empty() && module[def].ty.is_first_order();
        Analysis {
            module,
            inlining: Inlining::plan(module, entries, |mention| {
                // The cost of a primitive depends on its operands, of which a summary of its template knows nothing.
                let size = mention
                    .added
                    .filter(|_| mention.computes)
                    .unwrap_or(mention.size);
                precision == Precision::Fine && size <= RERUN_SIZE && !first_order(mention.def)
            }),
            frames: Frames::default(),
            summaries: FxHashMap::default(),
            cost: Cost::default(),
            next_symbol: ANY_LENGTH + 1,
            precision,
            computes: entries
                .iter()
                .any(|&entry| !module[entry].primitives.is_empty()),
        }
    }

    /// The cost of a call of `entry`, and the length of its result. The i-th argument has the length of symbol i.
    pub fn entry(&mut self, entry: DefId) -> Run<(Cost, Polynomial)> {
        let def = &self.module[entry];
        self.cost = Cost::default();
        let frame = self.frames.open(None);
        let mut value = self.run(def.body, frame)?;
        for (symbol, (_, ty)) in (0..).zip(def.ty.uncurried().0) {
            value = self.apply(
                value,
                AbstractValue::Data(Data::of_type(ty, &mut || Size::symbol(symbol))),
            )?;
        }
        let length = Size::largest(&value.data().leaves())?.polynomial()?;
        let mut cost = mem::take(&mut self.cost);
        if !def.primitives.is_empty() {
            // `ANY_LENGTH` can be resolved only now that the whole run's lengthening is known. No number is longer than
            // the arguments and the longest numeral, plus that lengthening.
            let arguments =
                (0..def.ty.arity() as Symbol).map(|symbol| (vec![(symbol, 1)], Coefficient::ONE));
            let given =
                Polynomial::sum(arguments).plus(&Polynomial::constant(cost.longest_numeral.max(1)));
            let any_length = given.plus(&cost.counts.lengthening);
            cost = cost.resolve(ANY_LENGTH..ANY_LENGTH + 1, |_| Ok(any_length.clone()))?;
            cost.longest = cost.longest.max(&given);
        }
        Ok((cost, length))
    }

    pub fn run(&mut self, expr: ExprId, frame: Frame) -> Run<AbstractValue> {
        budget::spend(NODE + self.module.ty(expr).size())?;
        grow(|| match &self.module[expr] {
            Form::Var(var) | Form::Parameter(var) => match self.frames.get(frame, *var) {
                AbstractValue::Argument(argument, home) => self.run_afresh(argument, home),
                AbstractValue::Priced(priced) => {
                    self.charge(&priced.0);
                    Ok(priced.1.clone())
                }
                value => Ok(value),
            },
            Form::Def(def, arguments, span) => {
                if !self.inlining.expands(expr) && can_summarise(self.module, *def) {
                    return self.mention(*def, arguments, frame, *span);
                }
                let inner = self.frames.open(None);
                for (parameter, argument) in self.module[*def].template.iter().zip(arguments) {
                    self.frames
                        .bind(inner, *parameter, AbstractValue::Argument(*argument, frame));
                }
                self.run(self.module[*def].body, inner)
            }
            Form::Numeral(value) => {
                self.cost.longest_numeral = self.cost.longest_numeral.max(value.bits());
                Ok(AbstractValue::number(Size::of(Polynomial::constant(
                    value.bits(),
                ))))
            }
            Form::Primitive(operation) => {
                self.primitive(operation, frame).map(AbstractValue::number)
            }
            Form::Constant(Constant::Rand) => {
                self.charge(
                    &Counts {
                        coins: Polynomial::constant(1),
                        ..Counts::default()
                    }
                    .into(),
                );
                Ok(AbstractValue::number(Size::of(Polynomial::constant(1))))
            }
            Form::Constant(constant) => Ok(AbstractValue::Constant(*constant)),
            Form::Lambda(var, body) => Ok(AbstractValue::Closure(*var, *body, frame)),
            Form::Apply(function, arguments) => {
                arguments
                    .iter()
                    .try_fold(self.run(*function, frame)?, |function, &argument| {
                        let argument = self.run(argument, frame)?;
                        self.apply(function, argument)
                    })
            }
            Form::Let(bindings, body) => {
                for (var, bound) in bindings {
                    let value = self.run(*bound, frame)?;
                    self.frames.bind(frame, *var, value);
                }
                self.run(*body, frame)
            }
            Form::Branch {
                subject, branches, ..
            } => {
                self.run(*subject, frame)?;
                self.largest_branch(self.module.ty(expr), branches, frame)
            }
            Form::Recursion {
                subject,
                base,
                step,
                keyword,
            } => self.recursion(
                self.module.ty(expr),
                [*subject, *base, *step],
                *keyword,
                frame,
            ),
            Form::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .map(|&part| self.run(part, frame).map(AbstractValue::data));
                Ok(AbstractValue::Data(Data::tuple(parts.collect::<Run<_>>()?)))
            }
            Form::Project(side, pair) => Ok(AbstractValue::Data(
                self.run(*pair, frame)?.data().project(*side),
            )),
        })
    }

    pub fn run_afresh(&mut self, argument: ExprId, home: Frame) -> Run<AbstractValue> {
        let frame = self.frames.open(Some(home));
        self.run(argument, frame)
    }

    pub fn apply(
        &mut self,
        function: AbstractValue,
        argument: AbstractValue,
    ) -> Run<AbstractValue> {
        budget::spend(NODE)?;
        match function {
            AbstractValue::Closure(var, body, frame) => {
                self.frames.bind(frame, var, argument);
                self.run(body, frame)
            }
            AbstractValue::Constant(Constant::P) => Ok(AbstractValue::number(
                argument.data().number().predecessor()?,
            )),
            AbstractValue::Constant(_) => {
                let size = argument.data().number().plus(&Polynomial::constant(1))?;
                if self.computes {
                    let counts = Counts {
                        lengthening: Polynomial::constant(1),
                        ..Counts::default()
                    };
                    self.charge(&Cost {
                        longest: size.polynomial()?,
                        ..counts.into()
                    });
                }
                Ok(AbstractValue::number(size))
            }
            AbstractValue::Weighed(weight) => grow(|| self.apply_weighed(&weight, argument)),
            AbstractValue::Partial(call) => grow(|| self.apply_partial(&call, argument)),
            AbstractValue::Data(_) | AbstractValue::Argument(..) | AbstractValue::Priced(_) => {
                unreachable!("the checker saw a function here")
            }
        }
    }

    fn largest_branch(
        &mut self,
        ty: &Type,
        branches: &[ExprId],
        frame: Frame,
    ) -> Run<AbstractValue> {
        let (mut largest_cost, mut largest) = (Cost::default(), None);
        for &branch in branches {
            let (cost, value) = self.measure(|analysis| match analysis.run(branch, frame)? {
                function if ty.is_function() => Ok(AbstractValue::Weighed(Rc::new(
                    analysis.weigh(function, ty)?,
                ))),
                data => Ok(data),
            })?;
            largest_cost = largest_cost.max(&cost);
            largest = Some(match (largest, value) {
                (Some(AbstractValue::Weighed(left)), AbstractValue::Weighed(right)) => {
                    AbstractValue::Weighed(Rc::new(left.max(&right)?))
                }
                (Some(AbstractValue::Data(left)), AbstractValue::Data(right)) => {
                    AbstractValue::Data(left.join(&right, &Size::max)?)
                }
                (_, first) => first,
            });
        }
        self.charge(&largest_cost);
        Ok(largest.expect("there is a branch"))
    }

    pub fn charge(&mut self, cost: &Cost) {
        self.cost = mem::take(&mut self.cost).plus(cost);
    }

    /// Gives the cost of `work` to the caller, and charges nothing.
    pub fn measure<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<(Cost, T)> {
        let before = mem::take(&mut self.cost);
        let result = work(self)?;
        Ok((mem::replace(&mut self.cost, before), result))
    }

    /// The first of `count` new symbols.
    pub fn fresh(&mut self, count: usize) -> Symbol {
        self.next_symbol += count as Symbol;
        self.next_symbol - count as Symbol
    }
}
