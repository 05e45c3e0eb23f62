//! A `def` analysed once, on symbols, so that each mention is only a substitution.
//!
//! `unary::add x y` runs on the symbols `a` and `b`, and is found to take `a` unrollings and to give `b + a` digits.
//! For `unary::add (S1 z) z`, that is `|z| + 1` unrollings and `2·|z| + 1` digits, with no second look at its body.

use std::rc::Rc;

use super::analysis::{AbstractValue, Analysis, Precision};
use super::blame::{Blame, Culprit};
use super::call::{Argument, Call, Class, Key, Measures, Summary};
use super::cost::{ANY_LENGTH, Cost, Counts};
use super::polynomial::{Polynomial, Run, Symbol};
use super::size::Size;
use super::weight::{ModalWeight, Weight};
use crate::language::types::Type;
use crate::support::source::Span;
use crate::tree::{Data, DefId, ExprId, Form, Frame, Module};

/// The highest degree that a class keeps exactly. A higher one is rounded up to a power of two, so that a `def` has few
/// summaries.
const EXACT_DEGREE: u64 = 8;

impl Analysis<'_> {
    pub fn mention(
        &mut self,
        def: DefId,
        arguments: &[ExprId],
        frame: Frame,
        span: Span,
    ) -> Run<AbstractValue> {
        let mut call = Call {
            key: Key {
                def,
                classes: Vec::new(),
            },
            arguments: Vec::new(),
            span,
        };
        for (&parameter, &argument) in self.module[def].template.iter().zip(arguments) {
            let (cost, (class, measures)) = self.measure(|analysis| {
                let value = analysis.run_afresh(argument, frame)?;
                analysis.describe(value, &analysis.module[parameter].ty)
            })?;
            call.push(
                class,
                Argument {
                    measures,
                    price: Some(price(&cost)),
                },
            );
            // The counts are charged at each use of the argument. The lengths of its numbers do not depend on how often
            // it runs, so they are recorded once, here.
            self.charge(&Cost {
                counts: Counts::default(),
                blame: Vec::new(),
                ..cost
            });
        }
        self.advance(call)
    }

    pub fn apply_partial(&mut self, call: &Call, argument: AbstractValue) -> Run<AbstractValue> {
        let def = &self.module[call.key.def];
        let (_, ty) = def.ty.uncurried().0[call.arguments.len() - def.template.len()];
        let (class, measures) = self.describe(argument, ty)?;
        let mut call = call.clone();
        call.push(
            class,
            Argument {
                measures,
                price: None,
            },
        );
        self.advance(call)
    }

    fn describe(&mut self, argument: AbstractValue, ty: &Type) -> Run<(Class, Measures<Size>)> {
        if !ty.is_function() {
            return Ok((
                Class::default(),
                Measures::Numbers(argument.data().leaves()),
            ));
        }
        let Weight {
            captured,
            growth,
            modal,
            ..
        } = self.weigh(argument, ty)?;
        let degree = match modal.degree {
            ..=EXACT_DEGREE => modal.degree,
            high => high.checked_next_power_of_two().unwrap_or(u64::MAX),
        };
        let gentle = modal.growth.max(&Polynomial::constant(1)) == Polynomial::constant(1);
        let measures = Measures::Function {
            captured,
            growth: Size::of(growth),
            modal_price: price(&modal.cost),
            modal_growth: Size::of(modal.growth),
        };
        Ok((Class { degree, gentle }, measures))
    }

    /// Charges what the last argument sets off, and gives the value that follows.
    fn advance(&mut self, call: Call) -> Run<AbstractValue> {
        let def = &self.module[call.key.def];
        let given = call.arguments.len() - def.template.len();
        if given < leading_lambdas(self.module, def.body) {
            return Ok(AbstractValue::Partial(Rc::new(call)));
        }
        let summary = self.summary(&call)?;
        let sizes = call.sizes();
        let size_of = |symbol: Symbol| sizes[(symbol - summary.first) as usize];
        let length_of = |symbol| {
            if symbol == ANY_LENGTH {
                Ok(Polynomial::symbol(symbol))
            } else {
                size_of(symbol).polynomial()
            }
        };
        let cost = summary
            .cost
            .clone()
            .map(|cost| cost.substitute(&length_of))?;
        let Counts {
            unrollings,
            arithmetic,
            ..
        } = cost.counts.clone();
        let (culprit, amount) = if arithmetic.degree() > unrollings.degree() {
            (Culprit::Arithmetic, arithmetic)
        } else {
            (Culprit::Call, unrollings)
        };
        self.charge(&cost.blaming(call.span, culprit, amount, sizes.iter().copied()));
        if summary.result.is_empty() {
            return Ok(AbstractValue::Partial(Rc::new(call)));
        }
        let result = summary
            .result
            .iter()
            .map(|size| size.substitute(&size_of)?.made_at(call.span));
        Ok(AbstractValue::Data(Data::from_leaves(
            def.ty.uncurried().1,
            result.collect::<Run<Vec<Size>>>()?,
        )))
    }

    fn summary(&mut self, call: &Call) -> Run<Rc<Summary>> {
        let key = if self.precision == Precision::Coarse {
            call.key.levelled()
        } else {
            call.key.clone()
        };
        if let Some(summary) = self.summaries.get(&key) {
            return Ok(summary.clone());
        }
        let def = &self.module[key.def];
        let first = self.fresh(call.sizes().len());
        let mut arguments = call.symbols(first).into_iter().zip(&key.classes);
        let frame = self.frames.open(None);
        for (&parameter, (argument, class)) in def.template.iter().zip(&mut arguments) {
            self.frames.bind(
                frame,
                parameter,
                symbolic(&self.module[parameter].ty, *class, argument, self.computes),
            );
        }
        let (mut cost, mut value) = self.measure(|analysis| analysis.run(def.body, frame))?;
        for ((_, ty), (argument, class)) in def.ty.uncurried().0.into_iter().zip(arguments) {
            let argument = symbolic(ty, *class, argument, self.computes);
            (cost, value) = self.measure(|analysis| analysis.apply(value, argument))?;
        }
        // Only the user's own text is worth pointing into.
        let own = cost.blame.iter().filter(|blame| blame.span.is_in_program());
        cost.blame = own
            .map(|blame| Blame {
                amount: None,
                ..blame.clone()
            })
            .collect();
        let result = if let AbstractValue::Data(data) = value {
            data.leaves()
        } else {
            Vec::new()
        };

        let summary = Rc::new(Summary {
            first,
            cost,
            result,
        });
        self.summaries.insert(key, summary.clone());
        Ok(summary)
    }
}

/// A symbolic argument that stands for any argument of this type and class.
fn symbolic(
    ty: &Type,
    class: Class,
    Argument { measures, price }: Argument<Symbol>,
    computes: bool,
) -> AbstractValue {
    let value = match measures {
        Measures::Numbers(lengths) => {
            AbstractValue::Data(Data::from_leaves(ty, lengths.into_iter().map(Size::symbol)))
        }
        Measures::Function {
            captured,
            growth,
            modal_price,
            modal_growth,
        } => {
            let mut weight = Weight::new(ty, Polynomial::symbol(growth), Size::symbol(captured));
            if class.degree > 0 {
                weight.modal = ModalWeight {
                    degree: class.degree,
                    cost: symbolic_cost(&modal_price, computes),
                    growth: if class.gentle {
                        Polynomial::constant(1)
                    } else {
                        Polynomial::symbol(modal_growth)
                    },
                    given: Polynomial::ZERO,
                };
            }
            AbstractValue::Weighed(Rc::new(weight))
        }
    };
    match price {
        Some(price) => AbstractValue::Priced(Rc::new((symbolic_cost(&price, computes), value))),
        None => value,
    }
}

fn price(cost: &Cost) -> Counts<Size> {
    cost.counts.map(|count| Size::of(count.clone()))
}

fn symbolic_cost(price: &Counts<Symbol>, computes: bool) -> Cost {
    if computes {
        return price.map(|symbol| Polynomial::symbol(*symbol)).into();
    }
    let [unrollings, coins] = [price.unrollings, price.coins].map(Polynomial::symbol);
    Counts {
        unrollings,
        coins,
        ..Counts::default()
    }
    .into()
}

fn leading_lambdas(module: &Module, mut body: ExprId) -> usize {
    let mut count = 0;
    while let Form::Lambda(_, inner) = module[body] {
        (body, count) = (inner, count + 1);
    }
    count
}
