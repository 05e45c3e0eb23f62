//! A Rust value while translating: its structure is known, and its numbers are atoms.

use std::rc::Rc;

use super::{FrameId, Reduced, Reducer};
use crate::error::Error;
use crate::infer::field_types;
use crate::ir::{Arithmetic, Atom, Loop, Op, Sort, Stmt};
use crate::limits;
use crate::program::Routine;
use crate::tree::{Closure, Local};
use crate::types::{Head, Int, Ty};

#[derive(Clone)]
pub enum Value<'a> {
    Number(Atom),
    /// A tuple or a struct. An enum is its tag and then a record for each variant, of which the others hold zeros.
    Record(Vec<Value<'a>>),
    /// `items` has the structure of one item, with an array in place of each number. A subslice has a `start`.
    List {
        length: Atom,
        start: Option<Atom>,
        items: Box<Value<'a>>,
    },
    Mut(Box<Place<'a>>),
    Function(Rc<Callee<'a>>),
    /// In place of a reference or a function, in a variant that the value is not.
    Absent,
}

/// Where a value is.
#[derive(Clone)]
pub struct Place<'a> {
    /// The atoms that hold it, each inside one array for each of `indices`.
    pub atoms: Value<'a>,
    pub indices: Vec<Atom>,
    /// The start and the length, for a subslice.
    pub window: Option<[Atom; 2]>,
    /// Whether the atoms are variables that can be assigned.
    pub is_mutable: bool,
}

pub enum Callee<'a> {
    Routine(Routine<'a>, Vec<Ty>),
    /// `state` has the variables that a `move` closure owns and can change. A copy of the closure copies them.
    Closure {
        closure: Rc<Closure<'a>>,
        frame: FrameId,
        state: Vec<Local>,
    },
    /// It leaves the frame's only target with `Some` of its argument, which has this type.
    Escape(FrameId, Ty),
}

impl<'a> Place<'a> {
    pub fn of(value: Value<'a>) -> Self {
        Place {
            atoms: value,
            indices: Vec::new(),
            window: None,
            is_mutable: false,
        }
    }
}

impl<'a> Value<'a> {
    pub fn unit() -> Self {
        Value::Record(Vec::new())
    }

    /// The value with each atom replaced. Those of a `&mut` are the ones that say where it points.
    pub fn map(&self, change: &mut impl FnMut(&Atom) -> Atom) -> Self {
        match self {
            Value::Number(atom) => Value::Number(change(atom)),
            Value::Record(parts) => {
                Value::Record(parts.iter().map(|part| part.map(change)).collect())
            }
            Value::List {
                length,
                start,
                items,
            } => Value::List {
                length: change(length),
                start: start.as_ref().map(&mut *change),
                items: Box::new(items.map(change)),
            },
            Value::Mut(place) => Value::Mut(Box::new(Place {
                indices: place.indices.iter().map(&mut *change).collect(),
                window: place
                    .window
                    .as_ref()
                    .map(|window| window.each_ref().map(&mut *change)),
                ..(**place).clone()
            })),
            Value::Function(_) | Value::Absent => self.clone(),
        }
    }

    pub fn atoms(&self) -> Vec<Atom> {
        let mut atoms = Vec::new();
        self.map(&mut |atom| {
            atoms.push(atom.clone());
            atom.clone()
        });
        atoms
    }

    /// Whether it holds nothing that must be known while translating.
    pub fn is_data(&self) -> bool {
        match self {
            Value::Number(_) => true,
            Value::Record(parts) => parts.iter().all(Value::is_data),
            Value::List { items, .. } => items.is_data(),
            Value::Mut(_) | Value::Function(_) | Value::Absent => false,
        }
    }
}

pub fn scalar_sort(head: Head) -> Option<Sort> {
    Some(match head {
        Head::Int(int) => Sort::of(int),
        Head::Bool => Sort::BOOL,
        Head::Char => Sort::of(Int::U32),
        Head::Big => Sort::BIG,
        _ => return None,
    })
}

impl<'a> Reducer<'a, '_> {
    pub(super) fn number(&self, value: Value<'a>) -> Reduced<Atom> {
        match value {
            Value::Number(atom) => Ok(atom),
            _ => Err(Error::ill_typed(self.site, "expected a number").into()),
        }
    }

    /// The value of this type in which every number is 0 and every list is empty.
    pub(super) fn zero(&mut self, ty: &Ty) -> Reduced<Value<'a>> {
        self.zero_within(ty, &mut { limits::TYPE_PARTS })
    }

    fn zero_within(&mut self, ty: &Ty, room: &mut usize) -> Reduced<Value<'a>> {
        *room = room.checked_sub(1).ok_or_else(|| limits::passed(self.site, limits::TYPE_PARTS, "parts in a type").help("a type must not contain itself: for a tree, keep the nodes in a `Vec`, and link them by index"))?;
        if let Some(sort) = scalar_sort(ty.head) {
            return Ok(Value::Number(Atom::number(0, sort)));
        }
        if let Some(item) = ty.item() {
            let item = rslr_core::support::stack::grow(|| self.zero_within(&item, room))?;
            if !item.is_data() {
                return Err(Error::outside(
                    self.site,
                    "a list of `&mut`s, functions or iterators",
                    "keep indices in it, or an enum that says which function to call",
                )
                .into());
            }
            let items = Box::new(item.map(&mut |atom| Atom::number(1, atom.sort().array())));
            return Ok(Value::List {
                length: Atom::number(0, Sort::USIZE),
                start: None,
                items,
            });
        }
        let mut record = |this: &mut Self, rank| -> Reduced<Value<'a>> {
            let fields = field_types(this.program, ty, rank)?;
            Ok(Value::Record(
                fields
                    .iter()
                    .map(|field| rslr_core::support::stack::grow(|| this.zero_within(field, room)))
                    .collect::<Reduced<_>>()?,
            ))
        };
        match ty.head {
            Head::Mut | Head::Function => Ok(Value::Absent),
            Head::Adt(adt) if self.program.adts[adt].is_enum => {
                let mut parts = vec![Value::Number(Atom::number(0, Sort::TAG))];
                for rank in 0..self.program.adts[adt].variants.len() {
                    parts.push(record(self, rank)?);
                }
                Ok(Value::Record(parts))
            }
            _ => record(self, 0),
        }
    }

    /// A struct, a tuple, or the variant of this rank.
    pub(super) fn construct(
        &mut self,
        ty: &Ty,
        rank: usize,
        fields: Vec<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        if !self.is_enum(ty) {
            return Ok(Value::Record(fields));
        }
        let mut value = self.zero(ty)?;
        if let Value::Record(parts) = &mut value {
            parts[0] = Value::Number(Atom::number(rank, Sort::TAG));
            parts[rank + 1] = Value::Record(fields);
        }
        Ok(value)
    }

    pub(super) fn is_enum(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Adt(adt) if self.program.adts[adt].is_enum)
    }

    /// The value with each subslice copied out, which is how variables and arrays hold it.
    pub(super) fn compact(&mut self, value: Value<'a>) -> Value<'a> {
        let (length, start, items) = match value {
            Value::Record(parts) => {
                return Value::Record(parts.into_iter().map(|part| self.compact(part)).collect());
            }
            Value::List {
                length,
                start: Some(start),
                items,
            } => (length, start, items),
            other => return other,
        };
        let copies = items.map(&mut |array| self.variable_with(Atom::number(1, array.sort())));
        let (done, label) = (
            self.variable_with(Atom::number(0, Sort::USIZE)),
            self.label(),
        );
        let (head, ()) = self.collect(|this| {
            let goes_on = this.op(Op::Lt, [done.clone(), length.clone()], Sort::BOOL);
            this.break_unless(goes_on, label);
        });
        let (body, ()) = self.collect(|this| {
            let index = this.add(start, done.clone());
            for (array, copy) in items.atoms().into_iter().zip(copies.atoms()) {
                let item = this.op(Op::Get, [array, index.clone()], copy.sort().item());
                this.assign(&copy, Op::Push, vec![copy.clone(), item]);
            }
            this.assign(
                &done,
                Op::Exact(Arithmetic::Add),
                vec![done.clone(), Atom::number(1, Sort::USIZE)],
            );
        });
        self.code.push(Stmt::Loop(Loop {
            label,
            count: Some(length.clone()),
            exactly: None,
            head,
            body,
            is_free: true,
            span: self.site,
        }));
        Value::List {
            length,
            start: None,
            items: Box::new(copies),
        }
    }

    /// New variables that hold `value`.
    pub(super) fn stored(&mut self, value: Value<'a>) -> Place<'a> {
        let atoms = self
            .compact(value)
            .map(&mut |atom| self.variable_with(atom.clone()));
        Place {
            is_mutable: true,
            ..Place::of(atoms)
        }
    }

    /// Gives the user's names, such as `stack.items.len()`, to those of the value's variables that have none.
    pub(super) fn christen(&mut self, value: &Value<'a>, ty: &Ty, name: &str) {
        match value {
            Value::Number(atom) => {
                if let Some(var) = atom.var()
                    && self.function.variables[var].name.is_empty()
                {
                    self.function.variables[var].name = name.into();
                }
            }
            Value::List { length, items, .. } => {
                self.christen(&Value::Number(length.clone()), ty, &format!("{name}.len()"));
                if let Some(item) = ty.item() {
                    self.christen(items, &item, &format!("{name}[_]"));
                }
            }
            Value::Record(parts) => {
                let is_enum = self.is_enum(ty);
                let variants = if is_enum {
                    self.christen(&parts[0], ty, name);
                    &parts[1..]
                } else {
                    std::slice::from_ref(value)
                };
                for (rank, variant) in variants.iter().enumerate() {
                    let (Value::Record(fields), Ok(types)) =
                        (variant, field_types(self.program, ty, rank))
                    else {
                        continue;
                    };
                    for ((field, inner), member) in fields
                        .iter()
                        .zip(&types)
                        .zip(self.program.field_names(ty, rank))
                    {
                        self.christen(field, inner, &format!("{name}.{member}"));
                    }
                }
            }
            Value::Mut(_) | Value::Function(_) | Value::Absent => {}
        }
    }
}
