//! A value of base type, with anything in place of its numbers.

use std::rc::Rc;

use crate::language::types::{Shape, Type};
use crate::support::budget;
use crate::support::stack::{Deep, grow};
use crate::syntax::Side;

/// A number, or a pair of such values.
#[derive(Clone, Debug)]
pub enum Data<T> {
    Number(T),
    Pair(Rc<Deep<(Data<T>, Data<T>)>>),
}

impl<T: Clone> Data<T> {
    /// A value of type `ty`, whose numbers come from `next`, left to right.
    pub fn of_type(ty: &Type, next: &mut impl FnMut() -> T) -> Self {
        match ty.shape() {
            Shape::Product(left, right) => {
                grow(|| Data::pair(Data::of_type(left, next), Data::of_type(right, next)))
            }
            _ => Data::Number(next()),
        }
    }

    pub fn from_leaves(ty: &Type, leaves: impl IntoIterator<Item = T>) -> Self {
        let mut leaves = leaves.into_iter();
        Data::of_type(ty, &mut || {
            leaves
                .next()
                .expect("there is a leaf for each `N` of the type")
        })
    }

    fn pair(left: Self, right: Self) -> Self {
        // One node of a program may make a value of thousands of these.
        budget::count(200);
        Data::Pair(Rc::new(Deep::new((left, right))))
    }

    /// Combines two values of one type number by number. A part that they share stays as it is.
    ///
    /// # Errors
    ///
    /// The first that `join` gives.
    pub fn join<E>(self, other: &Self, join: &impl Fn(T, &T) -> Result<T, E>) -> Result<Self, E> {
        match (self, other) {
            (Data::Number(mine), Data::Number(theirs)) => join(mine, theirs).map(Data::Number),
            (Data::Pair(mine), Data::Pair(theirs)) if Rc::ptr_eq(&mine, theirs) => {
                Ok(Data::Pair(mine))
            }
            (Data::Pair(mine), Data::Pair(theirs)) => grow(|| {
                Ok(Data::pair(
                    mine.0.clone().join(&theirs.0, join)?,
                    mine.1.clone().join(&theirs.1, join)?,
                ))
            }),
            _ => unreachable!("the checker saw one type here"),
        }
    }

    pub fn tuple(parts: Vec<Self>) -> Self {
        parts
            .into_iter()
            .rev()
            .reduce(|right, left| Data::pair(left, right))
            .expect("a tuple has parts")
    }

    pub fn project(&self, side: Side) -> Self {
        match self {
            Data::Pair(halves) => side.pick(&halves.0, &halves.1).clone(),
            Data::Number(_) => unreachable!("only pairs are projected"),
        }
    }

    pub fn number(self) -> T {
        match self {
            Data::Number(number) => number,
            Data::Pair(_) => unreachable!("the checker saw a number here"),
        }
    }

    /// The numbers, left to right.
    pub fn leaves(&self) -> Vec<T> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(data) = pending.pop() {
            match data {
                Data::Number(number) => leaves.push(number.clone()),
                Data::Pair(halves) => pending.extend([&halves.1, &halves.0]),
            }
        }
        leaves
    }
}
