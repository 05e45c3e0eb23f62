//! A pattern is a test without branches. Its variables are bound whether it matches or not, since no read can fail.

use super::values::{Place, Value};
use super::{FrameId, Reduced, Reducer};
use crate::ir::{Atom, Op, Sort};
use crate::tree::{Binding, Expr, Kind, Pattern};
use crate::types::{Head, Ty};

impl<'a> Reducer<'a, '_> {
    /// What the patterns are matched against.
    pub(super) fn subject(
        &mut self,
        subject: &Expr<'a>,
        patterns: &[&Pattern<'a>],
        frame: FrameId,
    ) -> Reduced<Place<'a>> {
        let borrows = patterns
            .iter()
            .any(|pattern| pattern.bindings().iter().any(|binding| binding.borrows));
        if borrows && !matches!(*subject.kind, Kind::Borrow(..)) {
            self.locate(subject, frame)
        } else {
            self.evaluate(subject, frame).map(Place::of)
        }
    }

    pub(super) fn matches(
        &mut self,
        pattern: &Pattern<'a>,
        subject: &Place<'a>,
        frame: FrameId,
    ) -> Reduced<Atom> {
        let mut all = Atom::truth(true);
        let mut parts: Vec<(&Pattern<'a>, Place<'a>)> = Vec::new();
        match pattern {
            Pattern::Wild => {}
            Pattern::Bind(binding) => {
                let value = if binding.borrows {
                    self.borrow(subject.clone())?
                } else {
                    self.read(subject)
                };
                self.bind(binding, value, frame);
            }
            // What is absent belongs to a variant that the value is known not to be.
            _ if matches!(subject.atoms, Value::Absent) => all = Atom::truth(false),
            Pattern::All(patterns) => {
                parts.extend(patterns.iter().map(|pattern| (pattern, subject.clone())))
            }
            Pattern::Any(choices) => all = self.matches_any(choices, subject, frame)?,
            Pattern::Compare(operator, constant) => {
                let (value, other) = (self.read(subject), self.evaluate(constant, frame)?);
                all = self.relation(
                    *operator,
                    value,
                    other,
                    &self.ty(&constant.ty, frame),
                    frame,
                )?;
            }
            Pattern::Deref(inner) => parts.push((inner, self.target(subject.clone()))),
            Pattern::Fields(rank, fields) => {
                let mut record = subject.clone();
                if let Some(rank) = rank {
                    let tag = self.read(&self.field(subject, 0)?);
                    all = self.op(
                        Op::Eq,
                        [self.number(tag)?, Atom::number(*rank, Sort::TAG)],
                        Sort::BOOL,
                    );
                    record = self.field(subject, rank + 1)?;
                }
                for (index, field) in fields {
                    parts.push((field, self.field(&record, *index)?));
                }
            }
            Pattern::Items(front, rest) => {
                let number = |value: usize| Atom::number(value, Sort::USIZE);
                let (length, needed) = (
                    self.length(subject)?,
                    number(front.len() + rest.as_ref().map_or(0, |(_, back)| back.len())),
                );
                for (index, item) in front.iter().enumerate() {
                    parts.push((item, self.item(subject, number(index))?));
                }
                all = self.op(
                    if rest.is_some() { Op::Lt } else { Op::Eq },
                    [length.clone(), needed.clone()],
                    Sort::BOOL,
                );
                if let Some((middle, back)) = rest {
                    all = self.not(all);
                    let spare = self.op(Op::Gap, [needed, length], Sort::USIZE);
                    parts.push((
                        middle,
                        self.window(subject, number(front.len()), spare.clone())?,
                    ));
                    for (index, item) in back.iter().enumerate() {
                        let index = self.add(spare.clone(), number(front.len() + index));
                        parts.push((item, self.item(subject, index)?));
                    }
                }
            }
        }
        for (pattern, place) in parts {
            let matches = rslr_core::support::stack::grow(|| self.matches(pattern, &place, frame))?;
            all = self.and(all, matches);
        }
        Ok(all)
    }

    /// The variables get their values from the first of `choices` that matches.
    fn matches_any(
        &mut self,
        choices: &[Pattern<'a>],
        subject: &Place<'a>,
        frame: FrameId,
    ) -> Reduced<Atom> {
        let bindings = choices.first().map(Pattern::bindings).unwrap_or_default();
        let (mut any, mut chosen) = (Atom::truth(false), Value::Absent);
        for choice in choices.iter().rev() {
            let matches = self.matches(choice, subject, frame)?;
            if matches.is(0) {
                continue;
            }
            let values = bindings
                .iter()
                .map(|binding| {
                    self.local(binding.local, frame)
                        .map(|place| self.read(&place))
                })
                .collect::<Reduced<_>>()?;
            let is_taken = if any.is(0) {
                Atom::truth(true)
            } else {
                matches.clone()
            };
            chosen = self.branch(is_taken, |_| Ok(Value::Record(values)), |_| Ok(chosen))?;
            any = self.op(Op::Or, [matches, any], Sort::BOOL);
        }
        if let Value::Record(values) = chosen {
            bindings
                .iter()
                .zip(values)
                .for_each(|(binding, value)| self.bind(binding, value, frame));
        }
        Ok(any)
    }

    fn bind(&mut self, binding: &Binding, value: Value<'a>, frame: FrameId) {
        let ty = self.ty(&binding.ty, frame);
        let place = if binding.is_mutable {
            let value = self.movable(value, &ty);
            self.stored(value)
        } else {
            Place::of(value)
        };
        if self.is_users(frame) && !binding.name.is_empty() {
            self.christen(&place.atoms, &ty, &binding.name);
        }
        self.frames[frame].locals.insert(binding.local, place);
    }

    /// A `&mut` to a whole slice as one to a subslice, so that its variable can be given another, as in `v = &mut v[1..]`.
    fn movable(&mut self, value: Value<'a>, ty: &Ty) -> Value<'a> {
        let (Value::Mut(list), Some(Head::Slice)) =
            (&value, ty.arguments.first().map(|target| target.head))
        else {
            return value;
        };
        let whole = self
            .length(list)
            .and_then(|length| self.window(list, Atom::number(0, Sort::USIZE), length));
        whole.map_or(value, |whole| Value::Mut(Box::new(whole)))
    }

    /// Variables that get their values later.
    pub(super) fn declare(&mut self, pattern: &Pattern<'a>, frame: FrameId) -> Reduced<Value<'a>> {
        for binding in pattern.bindings() {
            let zero = self.zero(&self.ty(&binding.ty, frame))?;
            self.bind(
                &Binding {
                    is_mutable: true,
                    ..binding.clone()
                },
                zero,
                frame,
            );
        }
        Ok(Value::unit())
    }
}
