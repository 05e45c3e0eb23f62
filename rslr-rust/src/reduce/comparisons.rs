//! What `derive` gives: comparisons, `clone` and `default`.

use super::values::Value;
use super::{FrameId, Reduced, Reducer};
use crate::error::Error;
use crate::infer::field_types;
use crate::ir::{Atom, Op, Sort, Stmt};
use crate::program::Author;
use crate::tree::Operator;
use crate::types::{Head, Ty};

/// The tag of `Ordering::Equal`, which is between those of `Less` and `Greater`.
const EQUAL: u8 = 1;

/// Two values of one type that has no fields.
type Pair<'a> = (Value<'a>, Value<'a>, Ty);

impl<'a> Reducer<'a, '_> {
    /// Requires that the type's behaviour is the derived one, since an `impl` elsewhere could do anything.
    fn derives(&self, ty: &Ty, name: &str) -> Reduced<()> {
        let Head::Adt(adt) = ty.head else {
            return Ok(());
        };
        let adt = &self.program.adts[adt];
        if adt.name == "Iter" && adt.author == Author::Library {
            return Err(Error::outside(
                self.site,
                &format!("`{name}` of an iterator"),
                "`collect` it into a `Vec` first",
            )
            .into());
        } else if adt.author == Author::Library || adt.derives.iter().any(|derived| derived == name)
        {
            return Ok(());
        }
        Err(Error::outside(
            self.site,
            &format!("`{name}` of a type that does not derive it"),
            &format!("add `#[derive({name})]` to `{}`", adt.name),
        )
        .label(adt.span, "declared here")
        .into())
    }

    /// The types of the parts of a record's value. An enum's first part is its tag.
    fn part_types(&self, ty: &Ty) -> Reduced<Vec<Ty>> {
        let Head::Adt(adt) = ty.head else {
            return Ok(ty.arguments.to_vec());
        };
        if !self.is_enum(ty) {
            return Ok(field_types(self.program, ty, 0)?);
        }
        let variants = (0..self.program.adts[adt].variants.len())
            .map(|rank| Ok(Head::Tuple.of(field_types(self.program, ty, rank)?)));
        [Ok(Head::Bool.ty())].into_iter().chain(variants).collect()
    }

    /// The numbers and lists of two values, in the order in which they decide a comparison.
    fn pairs(
        &mut self,
        (left, right, ty): Pair<'a>,
        derived: &str,
        pairs: &mut Vec<Pair<'a>>,
    ) -> Reduced<()> {
        self.derives(&ty, derived)?;
        match (left, right) {
            (Value::Record(left), Value::Record(right)) => {
                for ((left, right), ty) in left.into_iter().zip(right).zip(self.part_types(&ty)?) {
                    self.pairs((left, right, ty), derived, pairs)?;
                }
            }
            (left @ (Value::Number(_) | Value::List { .. }), right) => {
                pairs.push((left, right, ty))
            }
            _ => {
                return Err(Error::outside(
                    self.site,
                    "a comparison of `&mut`s or functions inside other values",
                    "compare the values that they point to",
                )
                .into());
            }
        }
        Ok(())
    }

    fn equal(&mut self, values: Pair<'a>) -> Reduced<Atom> {
        let mut pairs = Vec::new();
        self.pairs(values, "PartialEq", &mut pairs)?;
        pairs
            .into_iter()
            .try_fold(Atom::truth(true), |all, (left, right, ty)| {
                let same = match ty.item() {
                    Some(item) => self
                        .call_library("lists_equal", item, vec![left, right])?
                        .atoms()
                        .swap_remove(0),
                    None => self.op(
                        Op::Eq,
                        [self.number(left)?, self.number(right)?],
                        Sort::BOOL,
                    ),
                };
                Ok(self.and(all, same))
            })
    }

    /// The tag of the `Ordering`.
    pub(super) fn order(&mut self, values: Pair<'a>, derived: &str) -> Reduced<Atom> {
        let mut pairs = Vec::new();
        self.pairs(values, derived, &mut pairs)?;
        let tag = |rank: u8| Atom::number(rank, Sort::TAG);
        pairs
            .into_iter()
            .rev()
            .try_fold(tag(EQUAL), |later, (left, right, ty)| {
                if let Some(item) = ty.item() {
                    let order = self
                        .call_library("lists_order", item, vec![left, right])?
                        .atoms()
                        .swap_remove(0);
                    let is_tie = self.op(Op::Eq, [order.clone(), tag(EQUAL)], Sort::BOOL);
                    return Ok(self.op(Op::Select, [is_tie, later, order], Sort::TAG));
                }
                let (left, right) = (self.number(left)?, self.number(right)?);
                let (is_less, is_greater) = (
                    self.op(Op::Lt, [left.clone(), right.clone()], Sort::BOOL),
                    self.op(Op::Lt, [right, left], Sort::BOOL),
                );
                let otherwise = self.op(Op::Select, [is_greater, tag(EQUAL + 1), later], Sort::TAG);
                Ok(self.op(Op::Select, [is_less, tag(EQUAL - 1), otherwise], Sort::TAG))
            })
    }

    pub(super) fn relation(
        &mut self,
        operator: Operator,
        left: Value<'a>,
        right: Value<'a>,
        ty: &Ty,
        frame: FrameId,
    ) -> Reduced<Atom> {
        let holds = match (operator, left, right) {
            (Operator::Eq | Operator::Ne, left, right) => self.equal((left, right, ty.clone()))?,
            (Operator::Lt | Operator::Ge, left, right) | (_, right, left) => match (left, right) {
                (Value::Number(left), Value::Number(right)) => {
                    self.op(Op::Lt, [left, right], Sort::BOOL)
                }
                (left, right) => {
                    let order = self.order(
                        (left, right, ty.clone()),
                        if self.is_users(frame) {
                            "PartialOrd"
                        } else {
                            "Ord"
                        },
                    )?;
                    self.op(Op::Lt, [order, Atom::number(EQUAL, Sort::TAG)], Sort::BOOL)
                }
            },
        };
        Ok(
            if matches!(operator, Operator::Ne | Operator::Ge | Operator::Le) {
                self.not(holds)
            } else {
                holds
            },
        )
    }

    /// Charges the rounds of a `clone`. `around` has the lengths of the lists that the value is in.
    pub(super) fn charge_clone(
        &mut self,
        value: &Value<'a>,
        ty: &Ty,
        around: &[Atom],
    ) -> Reduced<()> {
        self.derives(ty, "Clone")?;
        match (value, ty.item()) {
            (Value::List { length, items, .. }, Some(item)) => {
                let lengths = [around, std::slice::from_ref(length)].concat();
                self.code.push(Stmt::Charge(lengths.clone(), self.site));
                self.charge_clone(items, &item, &lengths)
            }
            (Value::Number(number), _) if number.sort().int.is_none() => {
                self.code.push(Stmt::Charge(
                    [around, std::slice::from_ref(number)].concat(),
                    self.site,
                ));
                Ok(())
            }
            (Value::Record(parts), _) => parts
                .iter()
                .zip(self.part_types(ty)?)
                .try_for_each(|(part, ty)| self.charge_clone(part, &ty, around)),
            _ => Ok(()),
        }
    }

    pub(super) fn default(&mut self, ty: &Ty) -> Reduced<Value<'a>> {
        self.derives(ty, "Default")?;
        let zero = self.zero(ty)?;
        let rank = match ty.head {
            Head::Array(length) => {
                let item = self.default(&ty.arguments[0])?;
                return self.call_library(
                    "repeated",
                    ty.arguments[0].clone(),
                    vec![item, Value::Number(Atom::number(length, Sort::USIZE))],
                );
            }
            Head::Adt(adt) => self.program.adts[adt]
                .variants
                .iter()
                .position(|variant| variant.is_default)
                .unwrap_or(0),
            Head::Tuple => 0,
            _ => return Ok(zero),
        };
        let fields = field_types(self.program, ty, rank)?
            .iter()
            .map(|field| self.default(field))
            .collect::<Reduced<_>>()?;
        self.construct(ty, rank, fields)
    }
}
