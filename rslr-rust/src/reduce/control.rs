//! Branches, loops and the ways out of them.

use super::values::{Place, Value};
use super::{FrameId, Join, Reduced, Reducer, Stop};
use crate::ir::{Arithmetic, Atom, Label, Loop, Op, Sort, Stmt};
use crate::tree::{Arm, Count, Expr, Target};

/// The value, or none if control does not come out. Only an error is passed on.
fn unless_diverged<T>(result: Reduced<T>) -> Reduced<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Diverged) => Ok(None),
        Err(error) => Err(error),
    }
}

impl<'a> Reducer<'a, '_> {
    pub(super) fn branch(
        &mut self,
        condition: Atom,
        yes: impl FnOnce(&mut Self) -> Reduced<Value<'a>>,
        no: impl FnOnce(&mut Self) -> Reduced<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        if condition.value().is_some() {
            return if condition.is(0) { no(self) } else { yes(self) };
        }
        let (mut yes, if_yes) = self.collect(yes);
        let if_yes = unless_diverged(if_yes)?;
        let (mut no, if_no) = self.collect(no);
        let value = match (if_yes, unless_diverged(if_no)?) {
            (Some(one), Some(other)) => {
                let mut slot = Value::Absent;
                for (code, value) in [(&mut yes, one), (&mut no, other)] {
                    let (stores, stored) = self.collect(|this| this.join(&mut slot, value));
                    stored?;
                    code.extend(stores);
                }
                Some(slot)
            }
            (one, other) => one.or(other),
        };
        match (&yes[..], &no[..]) {
            ([], []) => {}
            ([Stmt::Panic(panic)], []) => self.code.push(Stmt::Check(condition, *panic)),
            ([], [Stmt::Panic(panic)]) => {
                let fails = self.not(condition);
                self.code.push(Stmt::Check(fails, *panic));
            }
            _ => {
                let label = self.label();
                self.code.push(Stmt::If {
                    label,
                    condition,
                    yes,
                    no,
                });
            }
        }
        value.ok_or(Stop::Diverged)
    }

    fn join(&mut self, slot: &mut Value<'a>, value: Value<'a>) -> Reduced<()> {
        let value = self.compact(value);
        self.store(slot, &value, &[], true)
    }

    pub(super) fn arms(
        &mut self,
        subject: &Place<'a>,
        arms: &[Arm<'a>],
        frame: FrameId,
    ) -> Reduced<Value<'a>> {
        let Some((arm, rest)) = arms.split_first() else {
            return self
                .check(Atom::truth(true), "no arm matches")
                .and(Err(Stop::Diverged));
        };
        self.at(&arm.body, frame, |this| {
            let mut matches = this.matches(&arm.pattern, subject, frame)?;
            match &arm.guard {
                Some(guard) => {
                    let holds = this.branch(
                        matches,
                        |this| this.evaluate(guard, frame),
                        |_| Ok(Value::Number(Atom::truth(false))),
                    )?;
                    matches = this.number(holds)?;
                }
                // rustc, or else `coverage`, has checked that the arms leave no value out.
                None if rest.is_empty() && !matches.is(0) => matches = Atom::truth(true),
                None => {}
            }
            this.branch(
                matches,
                |this| this.evaluate(&arm.body, frame),
                |this| this.arms(subject, rest, frame),
            )
        })
    }

    pub(super) fn labelled(
        &mut self,
        target: Target,
        frame: FrameId,
        body: impl FnOnce(&mut Self) -> Reduced<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        let label = self.label();
        self.frames[frame].joins.insert(
            target,
            Join {
                label,
                slot: Value::Absent,
                is_reached: false,
            },
        );
        let (mut code, value) = self.collect(body);
        let value = unless_diverged(value)?;
        let Some(Join {
            mut slot,
            is_reached: true,
            ..
        }) = self.frames[frame].joins.remove(&target)
        else {
            self.code.append(&mut code);
            return value.ok_or(Stop::Diverged);
        };
        let (stores, stored) =
            self.collect(|this| value.map(|value| this.join(&mut slot, value)).transpose());
        stored?;
        code.extend(stores);
        self.code.push(Stmt::Block(label, code));
        Ok(slot)
    }

    pub(super) fn leave(
        &mut self,
        target: Target,
        value: Value<'a>,
        frame: FrameId,
    ) -> Reduced<Value<'a>> {
        let owner = self
            .lineage(frame)
            .find(|&frame| self.frames[frame].joins.contains_key(&target))
            .expect("a break is inside its target");
        let mut join = self.frames[owner]
            .joins
            .remove(&target)
            .expect("it was just found");
        let stored = self.join(&mut join.slot, value);
        self.code.push(Stmt::Break(join.label));
        self.frames[owner].joins.insert(
            target,
            Join {
                is_reached: true,
                ..join
            },
        );
        stored.and(Err(Stop::Diverged))
    }

    pub(super) fn break_unless(&mut self, condition: Atom, target: Label) {
        let label = self.label();
        self.code.push(Stmt::If {
            label,
            condition,
            yes: Vec::new(),
            no: vec![Stmt::Break(target)],
        });
    }

    pub(super) fn repeat(
        &mut self,
        count: &Count<'a>,
        condition: &Expr<'a>,
        body: &Expr<'a>,
        frame: FrameId,
    ) -> Reduced<Value<'a>> {
        let (count, allowance) = match count {
            Count::Steps(steps) => (Some(self.atom(steps, frame)?), None),
            Count::AtMost(limit) => {
                let limit = self.atom(limit, frame)?;
                (Some(limit.clone()), Some(self.variable_with(limit)))
            }
            Count::Inferred => (None, None),
        };
        let (label, mut ends) = (self.label(), false);
        let (head, goes_on) = self.collect(|this| {
            let goes_on = this.atom(condition, frame)?;
            ends = !goes_on.is(1);
            if ends {
                this.break_unless(goes_on, label);
            }
            allowance.map(|left| this.spend_round(&left)).transpose()
        });
        let (body, finished) =
            self.collect(|this| goes_on.and_then(|_| this.evaluate(body, frame)));
        unless_diverged(finished)?;
        self.code.push(Stmt::Loop(Loop {
            label,
            count,
            exactly: None,
            head,
            body,
            is_free: self.frames[frame].is_one_step,
            span: self.site,
        }));
        if ends {
            Ok(Value::unit())
        } else {
            Err(Stop::Diverged)
        }
    }

    fn spend_round(&mut self, left: &Atom) -> Reduced<()> {
        let one = Atom::number(1, left.sort());
        let is_spent = self.op(Op::Lt, [left.clone(), one.clone()], Sort::BOOL);
        self.check(is_spent, "the loop passed its `at_most`")?;
        self.assign(left, Op::Exact(Arithmetic::Sub), vec![left.clone(), one]);
        Ok(())
    }
}
