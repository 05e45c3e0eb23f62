//! The generator's own types, so that it does not lean on the checker's subtyping.

use std::fmt;

use super::Generator;

#[derive(Clone, PartialEq)]
pub(super) enum Ty {
    N,
    Pair(Box<Ty>, Box<Ty>),
    /// With whether the argument is modal.
    Arrow(bool, Box<Ty>, Box<Ty>),
}

pub(super) fn arrow(modal: bool, argument: Ty, result: Ty) -> Ty {
    Ty::Arrow(modal, Box::new(argument), Box::new(result))
}

pub(super) fn pair(left: Ty, right: Ty) -> Ty {
    Ty::Pair(Box::new(left), Box::new(right))
}

impl Ty {
    pub fn is_base(&self) -> bool {
        !matches!(self, Ty::Arrow(..))
    }

    /// 1 for a base type, 2 for a function on those, and so on.
    pub fn order(&self) -> usize {
        if let Ty::Arrow(_, argument, result) = self {
            (argument.order() + 1).max(result.order())
        } else {
            1
        }
    }

    pub fn is_box_free(&self) -> bool {
        if let Ty::Arrow(modal, argument, result) = self {
            !modal && argument.is_box_free() && result.is_box_free()
        } else {
            true
        }
    }

    pub fn fits(&self, expected: &Ty) -> bool {
        match (self, expected) {
            (Ty::Arrow(mine, a, c), Ty::Arrow(theirs, b, d)) => {
                (*theirs || !mine) && b.fits(a) && c.fits(d)
            }
            _ => self == expected,
        }
    }

    /// The type as it stands in a binder.
    pub fn declared(&self, modal: bool) -> String {
        format!("{}{self}", if modal { "[]" } else { "" })
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::N => f.write_str("N"),
            Ty::Pair(left, right) => write!(f, "({left} * {right})"),
            Ty::Arrow(modal, argument, result) => {
                write!(f, "({} -> {result})", argument.declared(*modal))
            }
        }
    }
}

impl Generator {
    pub(super) fn base_type(&mut self) -> Ty {
        match self.below(12) {
            0 => pair(Ty::N, pair(Ty::N, Ty::N)),
            1 => pair(pair(Ty::N, Ty::N), Ty::N),
            2 | 3 => pair(Ty::N, Ty::N),
            _ => Ty::N,
        }
    }

    /// A type of at most this order, with a `□` here and there if `boxes` allows.
    pub(super) fn ty(&mut self, order: usize, boxes: bool) -> Ty {
        if order <= 1 {
            return self.base_type();
        }
        let argument_order = if self.one_in(4) { 1 } else { order - 1 };
        let result_order = if self.one_in(3) { 2 } else { 1 };
        arrow(
            boxes && self.one_in(3),
            self.ty(argument_order, boxes),
            self.ty(result_order, boxes),
        )
    }

    pub(super) fn any_type(&mut self, boxes: bool) -> Ty {
        let order = self.pick(&[1, 1, 2, 2, 2, 3]);
        self.ty(order, boxes)
    }
}
