//! Reading and writing variables, their fields and their items.

use std::rc::Rc;

use super::values::{Place, Value};
use super::{FrameId, Reduced, Reducer, Stop};
use crate::error::Error;
use crate::ir::{Atom, Op, Sort, Stmt};
use crate::tree::{Expr, Kind};

impl<'a> Reducer<'a, '_> {
    /// Where the expression's value is. That of a temporary cannot be assigned.
    pub(super) fn locate(&mut self, expr: &Expr<'a>, frame: FrameId) -> Reduced<Place<'a>> {
        self.at(expr, frame, |this| match &*expr.kind {
            Kind::Local(local) => this.local(*local, frame),
            Kind::Field(base, index) => {
                let base = this.locate(base, frame)?;
                this.field(&base, *index)
            }
            Kind::Deref(reference) => {
                let reference = this.locate(reference, frame)?;
                Ok(this.target(reference))
            }
            Kind::Index(list, index) => {
                let (list, index) = (this.locate(list, frame)?, this.atom(index, frame)?);
                if this.is_users(frame) {
                    let length = this.length(&list)?;
                    let is_inside = this.op(Op::Lt, [index.clone(), length], Sort::BOOL);
                    let is_outside = this.not(is_inside);
                    this.check(is_outside, "index out of bounds")?;
                }
                this.item(&list, index)
            }
            Kind::Window(list, range) => {
                let list = this.locate(list, frame)?;
                let (range, length) = (this.evaluate(range, frame)?, this.length(&list)?);
                let window = this.call(range, vec![Value::Number(length)])?.atoms();
                this.window(&list, window[0].clone(), window[1].clone())
            }
            _ => this.evaluate(expr, frame).map(Place::of),
        })
    }

    /// What a `&mut` points to. A function or an iterator is its own reference.
    pub(super) fn target(&mut self, reference: Place<'a>) -> Place<'a> {
        match self.read(&reference) {
            Value::Mut(place) => *place,
            value => Place::of(value),
        }
    }

    pub(super) fn field(&self, base: &Place<'a>, index: usize) -> Reduced<Place<'a>> {
        let atoms = match &base.atoms {
            Value::Record(parts) if index < parts.len() => parts[index].clone(),
            other => return Err(self.missing(other)),
        };
        Ok(Place {
            atoms,
            indices: base.indices.clone(),
            window: None,
            is_mutable: base.is_mutable,
        })
    }

    /// Why there is no going on with `value`.
    pub(super) fn missing(&self, value: &Value<'a>) -> Stop {
        match value {
            Value::Absent => Error::outside(
                self.site,
                "a use of a `&mut` or a function that was never given",
                "give it its value where it is declared",
            )
            .into(),
            _ => Error::ill_typed(self.site, "this value has the wrong type").into(),
        }
    }

    /// The start, the place of the length, and the arrays of a list.
    fn list_parts<'v>(
        &self,
        list: &'v Place<'a>,
    ) -> Reduced<(Option<Atom>, &'v Atom, &'v Value<'a>)> {
        let Value::List {
            length,
            start,
            items,
        } = &list.atoms
        else {
            return Err(self.missing(&list.atoms));
        };
        Ok((
            list.window
                .as_ref()
                .map(|[start, _]| start)
                .or(start.as_ref())
                .cloned(),
            length,
            items,
        ))
    }

    pub(super) fn length(&mut self, list: &Place<'a>) -> Reduced<Atom> {
        let (_, length, _) = self.list_parts(list)?;
        Ok(match &list.window {
            Some([_, length]) => length.clone(),
            None => self.read_atom(length, list),
        })
    }

    pub(super) fn item(&mut self, list: &Place<'a>, index: Atom) -> Reduced<Place<'a>> {
        let (start, _, items) = self.list_parts(list)?;
        let index = self.add(start.unwrap_or(Atom::number(0, Sort::USIZE)), index);
        Ok(Place {
            atoms: items.clone(),
            indices: [&list.indices[..], &[index]].concat(),
            window: None,
            is_mutable: list.is_mutable,
        })
    }

    pub(super) fn window(
        &mut self,
        list: &Place<'a>,
        offset: Atom,
        length: Atom,
    ) -> Reduced<Place<'a>> {
        let (start, ..) = self.list_parts(list)?;
        let start = self.add(start.unwrap_or(Atom::number(0, Sort::USIZE)), offset);
        Ok(Place {
            window: Some([start, length]),
            ..list.clone()
        })
    }

    fn read_atom(&mut self, atom: &Atom, place: &Place<'a>) -> Atom {
        if place.indices.is_empty() && place.is_mutable {
            return self.variable_with(atom.clone());
        }
        place.indices.iter().fold(atom.clone(), |array, index| {
            let sort = array.sort().item();
            self.op(Op::Get, [array, index.clone()], sort)
        })
    }

    /// The value as it is now. Its atoms keep their values, whatever is assigned later.
    pub(super) fn read(&mut self, place: &Place<'a>) -> Value<'a> {
        match (
            place.atoms.map(&mut |atom| self.read_atom(atom, place)),
            place.window.clone(),
        ) {
            (Value::List { items, .. }, Some([start, length])) => Value::List {
                length,
                start: Some(start),
                items,
            },
            (value, _) => value,
        }
    }

    pub(super) fn write(&mut self, place: &Place<'a>, value: Value<'a>) -> Reduced<()> {
        if !place.is_mutable || place.window.is_some() {
            return Err(Error::ill_typed(self.site, "this cannot be assigned")
                .help("declare the variable with `mut`, or take a `&mut`")
                .into());
        }
        let value = self.compact(value);
        if !place.indices.is_empty() {
            self.fits(&value);
        }
        self.store(&mut place.atoms.clone(), &value, &place.indices, false)
    }

    /// Notes each length and each `BigUint` of a value that goes into an array.
    pub(super) fn fits(&mut self, value: &Value<'a>) {
        match value {
            Value::Record(parts) => parts.iter().for_each(|part| self.fits(part)),
            Value::List { length, items, .. } => {
                self.code.push(Stmt::Fits(length.clone(), self.site));
                self.fits(items);
            }
            Value::Number(atom) if atom.sort().int.is_none() => {
                self.code.push(Stmt::Fits(atom.clone(), self.site))
            }
            _ => {}
        }
    }

    /// Assigns `value` to the variables of `slot`. If it `extends`, what is absent in `slot` gets new variables.
    pub(super) fn store(
        &mut self,
        slot: &mut Value<'a>,
        value: &Value<'a>,
        indices: &[Atom],
        extends: bool,
    ) -> Reduced<()> {
        match (&mut *slot, value) {
            (_, Value::Absent) => {}
            (Value::Absent, _) if extends => *slot = self.stored(value.clone()).atoms,
            (Value::Number(variable), Value::Number(atom)) => {
                self.store_atom(variable, indices, atom.clone())
            }
            (Value::Record(slots), Value::Record(parts)) => {
                for (slot, part) in slots.iter_mut().zip(parts) {
                    self.store(slot, part, indices, extends)?;
                }
            }
            (
                Value::List {
                    length: variable,
                    items: arrays,
                    ..
                },
                Value::List { length, items, .. },
            ) => {
                self.store_atom(variable, indices, length.clone());
                self.store(arrays, items, indices, extends)?;
            }
            (Value::Function(known), Value::Function(new)) if Rc::ptr_eq(known, new) => {}
            (Value::Mut(known), Value::Mut(new))
                if known.atoms.atoms() == new.atoms.atoms()
                    && known.indices.len() == new.indices.len()
                    && known.window.is_some() == new.window.is_some() =>
            {
                for (variable, atom) in slot.atoms().iter().zip(value.atoms()) {
                    self.store_atom(variable, &[], atom);
                }
            }
            _ => return Err(Error::outside(
                self.site,
                "a `&mut`, a function or an iterator whose target depends on the run",
                "choose an index or an enum first, and then use each target in a branch of its own",
            )
            .into()),
        }
        Ok(())
    }

    fn store_atom(&mut self, variable: &Atom, indices: &[Atom], atom: Atom) {
        let updated = self.updated(variable.clone(), indices, atom);
        self.assign(variable, Op::Copy, vec![updated]);
    }

    fn updated(&mut self, array: Atom, indices: &[Atom], atom: Atom) -> Atom {
        let Some((index, rest)) = indices.split_first() else {
            return atom;
        };
        let sort = array.sort();
        let item = if rest.is_empty() {
            atom
        } else {
            let inner = self.op(Op::Get, [array.clone(), index.clone()], sort.item());
            self.updated(inner, rest, atom)
        };
        self.op(Op::Set, [array, index.clone(), item], sort)
    }
}
