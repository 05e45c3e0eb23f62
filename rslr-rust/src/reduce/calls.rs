//! Functions as values, and calls, which are written out.

use std::collections::HashMap;
use std::rc::Rc;

use super::values::{Callee, Place, Value};
use super::{Frame, FrameId, Reduced, Reducer};
use crate::error::Error;
use crate::program::{Author, Code, Routine};
use crate::tree::{Closure, Expr, Kind, Local};
use crate::types::{Head, Ty};

impl<'a> Reducer<'a, '_> {
    pub(super) fn callee(&mut self, expr: &Expr<'a>, frame: FrameId) -> Reduced<Value<'a>> {
        match &*expr.kind {
            Kind::Routine(routine, arguments) => Ok(Value::Function(Rc::new(Callee::Routine(
                *routine,
                arguments.iter().map(|ty| self.ty(ty, frame)).collect(),
            )))),
            Kind::Closure(closure) => self.capture(closure.clone(), frame, &closure.moved),
            _ => unreachable!("only these two are functions"),
        }
    }

    fn child(&mut self, parent: FrameId) -> FrameId {
        let Frame {
            body, is_one_step, ..
        } = &self.frames[parent];
        self.frames.push(Frame {
            body: body.clone(),
            parent: Some(parent),
            locals: HashMap::new(),
            joins: HashMap::new(),
            is_one_step: *is_one_step,
        });
        self.frames.len() - 1
    }

    /// The closure, with copies of the variables that it takes from `outer`.
    fn capture(
        &mut self,
        closure: Rc<Closure<'a>>,
        outer: FrameId,
        moved: &[Local],
    ) -> Reduced<Value<'a>> {
        let frame = self.child(outer);
        for &local in moved {
            let place = self.local(local, outer)?;
            let value = self.read(&place);
            let value = self.with_own_state(value)?;
            let copy = if place.is_mutable {
                self.stored(value)
            } else {
                Place::of(value)
            };
            self.frames[frame].locals.insert(local, copy);
        }
        Ok(Value::Function(Rc::new(Callee::Closure {
            closure,
            frame,
            state: moved.to_vec(),
        })))
    }

    /// The value as a copy of it is: a `move` closure in it gets variables of its own.
    pub(super) fn with_own_state(&mut self, value: Value<'a>) -> Reduced<Value<'a>> {
        match value {
            Value::Record(parts) => Ok(Value::Record(
                parts
                    .into_iter()
                    .map(|part| self.with_own_state(part))
                    .collect::<Reduced<_>>()?,
            )),
            Value::Function(callee) => match &*callee {
                Callee::Closure {
                    closure,
                    frame,
                    state,
                } if !state.is_empty() => self.capture(closure.clone(), *frame, state),
                _ => Ok(Value::Function(callee)),
            },
            other => Ok(other),
        }
    }

    /// The value as a reference to it is: copies of it share a `move` closure's variables.
    pub(super) fn sharing_state(value: Value<'a>) -> Value<'a> {
        match &value {
            Value::Function(callee) => match &**callee {
                Callee::Closure {
                    closure,
                    frame,
                    state,
                } if !state.is_empty() => Value::Function(Rc::new(Callee::Closure {
                    closure: closure.clone(),
                    frame: *frame,
                    state: Vec::new(),
                })),
                _ => value,
            },
            _ => value,
        }
    }

    pub(super) fn call(
        &mut self,
        callee: Value<'a>,
        arguments: Vec<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        let Value::Function(callee) = callee else {
            return Err(self.missing(&callee));
        };
        match &*callee {
            Callee::Escape(frame, ty) => {
                let some = self.construct(ty, 1, arguments)?;
                self.leave(0, some, *frame)
            }
            Callee::Routine(routine, types) => self.call_routine(*routine, types, arguments),
            Callee::Closure { closure, frame, .. } => {
                let frame = self.child(*frame);
                self.enter(closure, arguments, frame)
            }
        }
    }

    /// `Some` of what `step` hands to its function, or else `None`.
    pub(super) fn first_given(&mut self, step: Value<'a>, option: &Ty) -> Reduced<Value<'a>> {
        let frame = self.child(self.frames.len() - 1);
        self.labelled(0, frame, |this| {
            this.call(
                step,
                vec![Value::Function(Rc::new(Callee::Escape(
                    frame,
                    option.clone(),
                )))],
            )?;
            this.zero(option)
        })
    }

    /// Calls a function of the library that has one type parameter.
    pub(super) fn call_library(
        &mut self,
        name: &str,
        ty: Ty,
        arguments: Vec<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        self.call_routine(
            self.program
                .library
                .function(name, Author::Library)
                .expect("the library has the function"),
            &[ty],
            arguments,
        )
    }

    pub(super) fn call_routine(
        &mut self,
        routine: Routine<'a>,
        types: &[Ty],
        arguments: Vec<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        let is_library = routine.author == Author::Library;
        if is_library && matches!(routine.code, Code::Function(_, body) if body.stmts.is_empty()) {
            return self.intrinsic(&routine.name.to_string(), types, arguments);
        }
        let body = self.bodies.get(self.program, routine, types);
        if let Some(error) = body.errors.first() {
            let in_call = Error::new(
                error.kind,
                self.site,
                format!(
                    "`{}` does not take these types: {}",
                    routine.name, error.message
                ),
            );
            return Err(if is_library {
                in_call
            } else {
                Box::new(error.clone())
            }
            .into());
        }
        let is_one_step = is_library
            && matches!(types.first().map(|ty| ty.head), Some(Head::Int(_)))
            && routine.owner.is_some_and(
                |owner| matches!(owner.ty, syn::Type::Path(ty) if ty.path.is_ident("T")),
            );
        self.frames.push(Frame {
            body: body.clone(),
            parent: None,
            locals: HashMap::new(),
            joins: HashMap::new(),
            is_one_step,
        });
        let frame = self.frames.len() - 1;
        for cases in body.cases.take() {
            self.check_coverage(&cases, frame)?;
        }
        self.enter(&body.closure, arguments, frame)
    }

    fn enter(
        &mut self,
        closure: &Closure<'a>,
        arguments: Vec<Value<'a>>,
        frame: FrameId,
    ) -> Reduced<Value<'a>> {
        for (parameter, argument) in closure.parameters.iter().zip(arguments) {
            self.matches(parameter, &Place::of(argument), frame)?;
        }
        self.evaluate(&closure.body, frame)
    }
}
