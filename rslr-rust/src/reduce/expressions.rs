//! The value of each kind of expression.

use num_bigint::BigInt;

use super::values::{Place, Value, scalar_sort};
use super::{FrameId, Reduced, Reducer, Stop};
use crate::error::Error;
use crate::ir::{Atom, Op, Sort};
use crate::tree::{Expr, Kind, Operator};
use crate::types::{Head, Ty};

impl<'a> Reducer<'a, '_> {
    pub(super) fn atom(&mut self, expr: &Expr<'a>, frame: FrameId) -> Reduced<Atom> {
        let value = self.evaluate(expr, frame)?;
        self.number(value)
    }

    pub(super) fn evaluate(&mut self, expr: &Expr<'a>, frame: FrameId) -> Reduced<Value<'a>> {
        self.at(expr, frame, |this| this.value_of(expr, frame))
    }

    fn value_of(&mut self, expr: &Expr<'a>, frame: FrameId) -> Reduced<Value<'a>> {
        let ty = |this: &Self| this.ty(&expr.ty, frame);
        match &*expr.kind {
            Kind::Number(number) => self.literal(number, &ty(self)).map(Value::Number),
            Kind::Local(_)
            | Kind::Field(..)
            | Kind::Index(..)
            | Kind::Window(..)
            | Kind::Deref(_) => {
                let place = self.locate(expr, frame)?;
                let value = self.read(&place);
                self.with_own_state(value)
            }
            Kind::Borrow(target, is_mutable) => {
                let place = self.locate(target, frame)?;
                if *is_mutable && ty(self).head == Head::Mut {
                    return self.borrow(place);
                }
                let value = self.read(&place);
                Ok(Self::sharing_state(value))
            }
            Kind::Construct { rank, fields, base } => {
                let mut values = fields
                    .iter()
                    .map(|(index, field)| Ok((*index, self.evaluate(field, frame)?)))
                    .collect::<Reduced<Vec<_>>>()?;
                if let Some(Value::Record(rest)) = base
                    .as_ref()
                    .map(|base| self.evaluate(base, frame))
                    .transpose()?
                {
                    values.extend(
                        rest.into_iter()
                            .enumerate()
                            .filter(|(index, _)| fields.iter().all(|(given, _)| given != index)),
                    );
                }
                values.sort_by_key(|(index, _)| *index);
                self.construct(
                    &ty(self),
                    *rank,
                    values.into_iter().map(|(_, value)| value).collect(),
                )
            }
            Kind::List(items) => {
                let mut list = self.zero(&ty(self))?;
                for item in items {
                    let item = self.evaluate(item, frame)?;
                    list = self.pushed(list, item)?;
                }
                Ok(list)
            }
            Kind::Negate(operand) => {
                let operand = self.atom(operand, frame)?;
                self.negate(operand, self.is_users(frame))
                    .map(Value::Number)
            }
            Kind::Not(operand) => {
                let operand = self.atom(operand, frame)?;
                self.complement(operand).map(Value::Number)
            }
            Kind::Binary(operator, left, right) => {
                let (one, other) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
                if operator.is_comparison() {
                    return self
                        .relation(*operator, one, other, &self.ty(&left.ty, frame), frame)
                        .map(Value::Number);
                }
                self.arithmetic(
                    *operator,
                    self.number(one)?,
                    self.number(other)?,
                    self.is_users(frame),
                )
                .map(Value::Number)
            }
            Kind::Cast(operand) => {
                let value = self.evaluate(operand, frame)?;
                self.cast(value, &self.ty(&operand.ty, frame), &ty(self))
                    .map(Value::Number)
            }
            Kind::Assign(operator, place, value) => self.assignment(*operator, place, value, frame),
            Kind::Routine(..) | Kind::Closure(_) => self.callee(expr, frame),
            Kind::Call(callee, arguments) => {
                let callee = self.locate(callee, frame)?.atoms;
                let arguments = arguments
                    .iter()
                    .map(|argument| self.evaluate(argument, frame))
                    .collect::<Reduced<_>>()?;
                self.call(callee, arguments)
            }
            Kind::Sequence(steps) => steps
                .iter()
                .try_fold(Value::unit(), |_, step| self.evaluate(step, frame)),
            Kind::If(condition, yes, no) => {
                let condition = self.atom(condition, frame)?;
                self.branch(
                    condition,
                    |this| this.evaluate(yes, frame),
                    |this| this.evaluate(no, frame),
                )
            }
            Kind::Let(pattern, subject) => {
                let subject = self.subject(subject, &[pattern], frame)?;
                self.matches(pattern, &subject, frame).map(Value::Number)
            }
            Kind::Declare(pattern) => self.declare(pattern, frame),
            Kind::Match(subject, arms) => {
                let subject = self.subject(
                    subject,
                    &arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>(),
                    frame,
                )?;
                self.arms(&subject, arms, frame)
            }
            Kind::Labelled(target, body) => {
                self.labelled(*target, frame, |this| this.evaluate(body, frame))
            }
            Kind::Break(target, value) => {
                let value = self.evaluate(value, frame)?;
                self.leave(*target, value, frame)
            }
            Kind::Loop {
                count,
                condition,
                body,
            } => self.repeat(count, condition, body, frame),
            Kind::Panic(why) => self.check(Atom::truth(true), why).and(Err(Stop::Diverged)),
            Kind::Broken => Err(Stop::Diverged),
        }
    }

    fn literal(&self, number: &BigInt, ty: &Ty) -> Reduced<Atom> {
        let sort = scalar_sort(ty.head).unwrap_or(Sort::BIG);
        match sort.int {
            Some(int) if !int.holds(number) => Err(Error::ill_typed(
                self.site,
                format!("{number} is out of range for `{}`", int.name()),
            )
            .into()),
            _ => Ok(Atom::Const(number.clone(), sort)),
        }
    }

    /// A `&mut` to the place. A temporary gets variables first.
    pub(super) fn borrow(&mut self, place: Place<'a>) -> Reduced<Value<'a>> {
        if place.is_mutable {
            return Ok(Value::Mut(Box::new(place)));
        }
        let value = self.read(&place);
        Ok(Value::Mut(Box::new(self.stored(value))))
    }

    fn assignment(
        &mut self,
        operator: Option<Operator>,
        place: &Expr<'a>,
        value: &Expr<'a>,
        frame: FrameId,
    ) -> Reduced<Value<'a>> {
        let mut value = self.evaluate(value, frame)?;
        let place = self.locate(place, frame)?;
        if let Some(operator) = operator {
            let before = self.read(&place);
            value = Value::Number(self.arithmetic(
                operator,
                self.number(before)?,
                self.number(value)?,
                self.is_users(frame),
            )?);
        }
        self.write(&place, value)?;
        Ok(Value::unit())
    }

    /// The list, with `item` at its end.
    pub(super) fn pushed(&mut self, list: Value<'a>, item: Value<'a>) -> Reduced<Value<'a>> {
        let Value::List {
            length,
            start: None,
            items,
        } = list
        else {
            return Err(Error::ill_typed(self.site, "only a `Vec` can grow").into());
        };
        let item = self.compact(item);
        self.fits(&item);
        let mut atoms = item.atoms().into_iter();
        let items = items.map(&mut |array| {
            self.op(
                Op::Push,
                [
                    array.clone(),
                    atoms.next().expect("an item has a number for each array"),
                ],
                array.sort(),
            )
        });
        Ok(Value::List {
            length: self.add(length, Atom::number(1, Sort::USIZE)),
            start: None,
            items: Box::new(items),
        })
    }
}
