//! Operators, casts and assignments.

use proc_macro2::Span;
use syn::{BinOp, Expr as Written};

use super::Inference;
use crate::edits::Edit;
use crate::error::{Error, Result};
use crate::macros::unbracketed;
use crate::program::numeral;
use crate::tree::{Expr, Kind, Operator, Pattern};
use crate::types::{Head, Int, Ty};

/// The operator, and whether it assigns. `&&` and `||` are none.
fn operator(written: BinOp) -> Option<(Operator, bool)> {
    macro_rules! table {
        ($($plain:ident $($assigning:ident)? => $operator:ident,)*) => {
            match written {
                $(BinOp::$plain(_) => Some((Operator::$operator, false)), $(BinOp::$assigning(_) => Some((Operator::$operator, true)),)?)*
                _ => None,
            }
        };
    }
    table! {
        Add AddAssign => Add, Sub SubAssign => Sub, Mul MulAssign => Mul, Div DivAssign => Div, Rem RemAssign => Rem,
        BitAnd BitAndAssign => And, BitOr BitOrAssign => Or, BitXor BitXorAssign => Xor, Shl ShlAssign => Shl, Shr ShrAssign => Shr,
        Eq => Eq, Ne => Ne, Lt => Lt, Le => Le, Gt => Gt, Ge => Ge,
    }
}

/// The function that stands for an operator whose overflow a release build would let wrap.
fn checked_form(operator: Operator) -> Option<&'static str> {
    Some(match operator {
        Operator::Add => "add",
        Operator::Sub => "sub",
        Operator::Mul => "mul",
        Operator::Shl => "shl",
        Operator::Shr => "shr",
        _ => return None,
    })
}

impl<'a> Inference<'a, '_> {
    pub(super) fn unary(
        &mut self,
        node: &Written,
        unary: &syn::ExprUnary,
        span: Span,
    ) -> Result<Expr<'a>> {
        if let syn::UnOp::Deref(_) = unary.op {
            let reference = self.infer(&unary.expr, None);
            return Ok(self.deref(reference));
        }
        let operand = self.operand(&unary.expr);
        let ty = operand.ty.clone();
        self.numbers.push((ty.clone(), span));
        let kind = match (unary.op, numeral(node)) {
            (syn::UnOp::Not(_), _) => Kind::Not(operand),
            // `-128_i8` is a literal, though `128_i8` is out of range.
            (_, Some(number)) if matches!(unbracketed(&unary.expr), Written::Lit(_)) => {
                Kind::Number(number)
            }
            _ => {
                self.edit(node, Edit::Checked("neg"), &ty);
                Kind::Negate(operand)
            }
        };
        Ok(Expr::new(kind, ty, span))
    }

    pub(super) fn binary(
        &mut self,
        node: &Written,
        binary: &syn::ExprBinary,
        span: Span,
    ) -> Result<Expr<'a>> {
        let Some((operator, assigns)) = operator(binary.op) else {
            let boolean = Head::Bool.ty();
            let (left, right) = (
                self.check(&binary.left, &boolean),
                self.check(&binary.right, &boolean),
            );
            let kind = match binary.op {
                BinOp::And(_) => Kind::If(left, right, Expr::number(0, boolean.clone(), span)),
                _ => Kind::If(left, Expr::number(1, boolean.clone(), span), right),
            };
            return Ok(Expr::new(kind, boolean, span));
        };
        let (left, right) = (self.operand(&binary.left), self.operand(&binary.right));
        if operator.is_comparison() {
            return self.comparison(operator, left, right, span);
        }
        let is_shift = matches!(operator, Operator::Shl | Operator::Shr);
        let is_mixed = !is_shift
            && [&left, &right]
                .iter()
                .any(|side| self.head(&side.ty) == Head::Big);
        if !is_shift && !is_mixed {
            self.unify(&right.ty, &left.ty, &*binary.right)?;
        }
        self.numbers
            .extend([(left.ty.clone(), span), (right.ty.clone(), right.span)]);
        let ty = if is_mixed {
            Head::Big.ty()
        } else {
            left.ty.clone()
        };
        if let Some(function) = checked_form(operator) {
            self.edit(node, Edit::Checked(function), &ty);
        }
        Ok(if assigns {
            Expr::new(Kind::Assign(Some(operator), left, right), Ty::unit(), span)
        } else {
            Expr::new(Kind::Binary(operator, left, right), ty, span)
        })
    }

    pub(super) fn comparison(
        &mut self,
        operator: Operator,
        left: Expr<'a>,
        right: Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        // Lists of different kinds compare by their items.
        let [one, other] = [&left, &right].map(|side| self.solution.shallow(&side.ty));
        if one.head.is_list() && other.head.is_list() {
            self.unify(&other.arguments[0], &one.arguments[0], right.span)?;
        } else {
            self.unify(&other, &one, right.span)?;
        }
        Ok(Expr::new(
            Kind::Binary(operator, left, right),
            Head::Bool.ty(),
            span,
        ))
    }

    pub(super) fn cast(&mut self, cast: &syn::ExprCast, span: Span) -> Result<Expr<'a>> {
        let ty = self.ty(&cast.ty)?;
        let edits = self.edits.len();
        let operand = self.operand(&cast.expr);
        if numeral(&cast.expr).is_some() {
            // rustc gives a literal the type that it is cast to.
            self.solution.unify(
                &operand.ty,
                &if self.head(&ty) == Head::Char {
                    Head::Int(Int::U8).ty()
                } else {
                    ty.clone()
                },
            );
            self.edits.truncate(edits);
        }
        self.numbers.push((ty.clone(), span));
        Ok(Expr::new(Kind::Cast(operand), ty, span))
    }

    pub(super) fn assignment(
        &mut self,
        left: &Written,
        right: &Written,
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut steps = Vec::new();
        if matches!(
            unbracketed(left),
            Written::Tuple(_) | Written::Array(_) | Written::Infer(_)
        ) {
            let value = self.infer(right, None);
            let pattern = self.assignees(left, &value.ty, &mut steps)?;
            steps.insert(
                0,
                Expr::new(Kind::Let(pattern, value), Head::Bool.ty(), span),
            );
        } else {
            let place = self.infer(left, None);
            let value = self.check(right, &place.ty);
            steps.push(Expr::new(
                Kind::Assign(None, place, value),
                Ty::unit(),
                span,
            ));
        }
        steps.push(Expr::unit(span));
        Ok(Expr::new(Kind::Sequence(steps), Ty::unit(), span))
    }

    /// The pattern for the left side of `(a, b) = …`. Each of its temporaries gets an assignment in `steps`.
    fn assignees(
        &mut self,
        left: &Written,
        ty: &Ty,
        steps: &mut Vec<Expr<'a>>,
    ) -> Result<Pattern<'a>> {
        match unbracketed(left) {
            Written::Infer(_) => Ok(Pattern::Wild),
            Written::Tuple(tuple) => {
                let parts = Head::Tuple.of(tuple.elems.iter().map(|_| self.solution.fresh()));
                self.unify(ty, &parts, left)?;
                let fields = tuple
                    .elems
                    .iter()
                    .zip(&*parts.arguments)
                    .map(|(part, ty)| self.assignees(part, ty, steps))
                    .collect::<Result<Vec<_>>>()?;
                Ok(Pattern::Fields(
                    None,
                    fields.into_iter().enumerate().collect(),
                ))
            }
            Written::Array(array) => {
                let item = self.solution.fresh();
                self.unify(
                    ty,
                    &Head::Array(array.elems.len() as u64).of([item.clone()]),
                    left,
                )?;
                Ok(Pattern::Items(
                    array
                        .elems
                        .iter()
                        .map(|part| self.assignees(part, &item, steps))
                        .collect::<Result<_>>()?,
                    None,
                ))
            }
            Written::Range(_) => Err(Error::outside(
                left,
                "`..` in an assignment",
                "write `_` for each part that is not assigned",
            )),
            _ => {
                let place = self.check(left, ty);
                let (span, (pattern, value)) = (place.span, self.temporary(ty.clone(), place.span));
                steps.push(Expr::new(
                    Kind::Assign(None, place, value),
                    Ty::unit(),
                    span,
                ));
                Ok(pattern)
            }
        }
    }
}
