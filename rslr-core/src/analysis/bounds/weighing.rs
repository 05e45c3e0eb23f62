//! How a function gets its [`Weight`], and what a call of one gives.
//!
//! A function is weighed by applying it to arguments that cost and add nothing. No function runs twice, so the
//! weights of functions that call one another add up. The cost is charged at once and not at the call, since the
//! function may be applied in part and dropped, or called while its caller is still being built.

use std::rc::Rc;

use super::analysis::{AbstractValue, Analysis};
use super::cost::{Cost, Counts};
use super::polynomial::{Polynomial, Run};
use super::size::Size;
use super::weight::{ModalWeight, Weight};
use crate::language::types::{Aspect, Shape, Type};
use crate::support::stack::grow;
use crate::tree::Data;

/// A value of any □-free type whose numbers have this `size`, and whose functions add this `growth`.
pub(super) fn stand_in(ty: &Type, size: &Size, growth: &Polynomial) -> AbstractValue {
    if ty.is_function() {
        AbstractValue::Weighed(Rc::new(Weight::new(ty, growth.clone(), size.clone())))
    } else {
        AbstractValue::Data(Data::of_type(ty, &mut || size.clone()))
    }
}

impl Analysis<'_> {
    /// Charges the cost of `function`, and gives its weight.
    pub fn weigh(&mut self, function: AbstractValue, ty: &Type) -> Run<Weight> {
        let (input, modal_input) = (self.fresh(1), self.fresh(1));
        let (cost, result) = self.measure(|analysis| {
            ty.uncurried()
                .0
                .into_iter()
                .try_fold(function, |function, (aspect, ty)| {
                    let argument = match aspect {
                        Aspect::NonModal => stand_in(ty, &Size::symbol(input), &Polynomial::ZERO),
                        Aspect::Modal => {
                            let length = Polynomial::symbol(modal_input);
                            stand_in(ty, &Size::of(length.clone()), &length)
                        }
                    };
                    grow(|| analysis.apply(function, argument))
                })
        })?;

        let cost = cost.at_any_length(input)?;
        let mut modal = ModalWeight::default();
        // Split each polynomial as `fixed + factor · modal_input^degree`. The fixed part is known now. The rest goes
        // into `modal`, to be charged when the modal arguments are given.
        let mut fixed_part =
            |polynomial: &Polynomial, scaled: fn(&mut ModalWeight) -> &mut Polynomial| {
                let (fixed, factor, degree) = polynomial.split(modal_input);
                *scaled(&mut modal) = scaled(&mut modal).max(&factor);
                modal.degree = modal.degree.max(degree);
                fixed
            };
        let counts = Counts {
            unrollings: fixed_part(&cost.counts.unrollings, |modal| {
                &mut modal.cost.counts.unrollings
            }),
            coins: fixed_part(&cost.counts.coins, |modal| &mut modal.cost.counts.coins),
            lengthening: fixed_part(&cost.counts.lengthening, |modal| {
                &mut modal.cost.counts.lengthening
            }),
            arithmetic: cost.counts.arithmetic,
        };
        let mut captured = Size::largest(&result.data().leaves())?
            .map(|term| fixed_part(term, |modal| &mut modal.growth))?;
        // What the result adds to a non-modal argument is the function's growth. The other terms come from its
        // captures.
        let growth = captured.take_added(input);

        // An error could not show an amount that mentions `modal_input`, so such blame is dropped.
        let blame = if modal.degree == 0 {
            cost.blame
        } else {
            Vec::new()
        };
        captured.grown_by = captured.grown_by.filter(|_| modal.degree == 0);
        self.charge(
            &Cost {
                counts,
                blame,
                ..cost
            }
            .at_any_length(modal_input)?,
        );
        Ok(Weight {
            ty: ty.clone(),
            growth,
            captured,
            modal,
        })
    }

    pub fn apply_weighed(
        &mut self,
        function: &Weight,
        argument: AbstractValue,
    ) -> Run<AbstractValue> {
        let Shape::Arrow(aspect, parameter, result) = function.ty.shape() else {
            unreachable!("only functions are weighed")
        };
        let (size, added) = if parameter.is_function() {
            let weight = self.weigh(argument, parameter)?;
            (weight.captured, weight.growth)
        } else {
            (Size::largest(&argument.data().leaves())?, Polynomial::ZERO)
        };
        let Weight {
            mut captured,
            mut growth,
            mut modal,
            ..
        } = function.clone();
        if *aspect == Aspect::Modal {
            modal.given = modal.given.plus(&size.polynomial()?).plus(&added);
            self.charge(
                &modal
                    .cost
                    .clone()
                    .times(&modal.given.power(modal.degree)?)?,
            );
        } else {
            (captured, growth) = (captured.max(&size)?, growth.plus(&added));
        }
        Ok(if result.is_function() {
            AbstractValue::Weighed(Rc::new(Weight {
                ty: result.clone(),
                growth,
                captured,
                modal,
            }))
        } else {
            let size = captured
                .plus(&growth)?
                .plus(&modal.growth.times(&modal.given.power(modal.degree)?)?)?;
            stand_in(result, &size, &Polynomial::ZERO)
        })
    }
}
