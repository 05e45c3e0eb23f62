//! Functions summed up as a few polynomials, for where the code behind them is not known.

use super::cost::Cost;
use super::polynomial::{Polynomial, Run};
use super::size::Size;
use crate::language::types::Type;

/// A bound on a function's results. No result is longer than `growth`, plus the larger of `captured` and the non-modal
/// arguments, plus what `modal` adds.
#[derive(Clone)]
pub(super) struct Weight {
    pub ty: Type,
    pub growth: Polynomial,
    pub captured: Size,
    pub modal: ModalWeight,
}

/// What modal arguments add: `cost` and `growth`, each times their total length to the power `degree`.
#[derive(Clone, Default)]
pub(super) struct ModalWeight {
    pub degree: u64,
    pub cost: Cost,
    pub growth: Polynomial,
    /// The total length of the modal arguments that have been given so far.
    pub given: Polynomial,
}

impl Weight {
    pub fn new(ty: &Type, growth: Polynomial, captured: Size) -> Weight {
        Weight {
            ty: ty.clone(),
            growth,
            captured,
            modal: ModalWeight::default(),
        }
    }

    /// A weight that covers both of two functions of one □-free type.
    pub fn max(&self, other: &Weight) -> Run<Weight> {
        Ok(Weight::new(
            &self.ty,
            self.growth.max(&other.growth),
            self.captured.clone().max(&other.captured)?,
        ))
    }
}

/// Whether a function of this type has a weight: its own function arguments must be □-free.
pub(super) fn can_weigh(ty: &Type) -> bool {
    ty.uncurried()
        .0
        .iter()
        .all(|(_, argument)| argument.is_box_free())
}
