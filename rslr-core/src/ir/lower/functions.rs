//! Functions that exist at run time: shared `def`s, closures and thunks.
//!
//! Each has an *arity*, the number of arguments that it takes in one call. A closure's is 1, unless it is the state
//! of a recursion that is known to toss nothing between its arguments.

use std::rc::Rc;
use std::sync::Arc;

use super::{Lowered, Lowering, Staged};
use crate::ir::{Block, Function, FunctionId, Kind, Op, Operand, Signature, Var};
use crate::language::types::{Shape, Type};
use crate::support::budget;
use crate::support::stack::grow;
use crate::tree::{Data, DefId, ExprId, Frame};

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Shared(FunctionId),
    Closure(Operand),
}

/// A call that awaits more arguments.
#[derive(Clone)]
pub(super) struct Pending {
    callee: Callee,
    arguments: Vec<Operand>,
    /// The type after the arguments so far.
    ty: Type,
    missing: usize,
}

impl Pending {
    pub fn new(callee: Callee, ty: &Type, arity: usize) -> Pending {
        Pending {
            callee,
            arguments: Vec::new(),
            ty: ty.clone(),
            missing: arity,
        }
    }
}

/// The variables that hold a value of type `ty`. A function is a closure of this `arity`.
pub(super) fn kinds(ty: &Type, arity: usize) -> Vec<Kind> {
    // A closure is one variable, however wide the tuples in its signature are.
    budget::count(if ty.is_function() {
        300
    } else {
        30 * ty.leaves()
    });
    if ty.is_function() {
        vec![Kind::Closure(signature(ty, arity))]
    } else {
        vec![Kind::Nat; ty.leaves()]
    }
}

fn signature(ty: &Type, arity: usize) -> Arc<Signature> {
    let (parameters, result) = split(ty, arity);
    grow(|| {
        Arc::new(Signature {
            parameters: parameters.into_iter().flat_map(|ty| kinds(ty, 1)).collect(),
            results: kinds(result, 1),
        })
    })
}

/// The types of the first `arity` arguments, and what is left after them.
pub(super) fn split(mut ty: &Type, arity: usize) -> (Vec<&Type>, &Type) {
    let mut parameters = Vec::new();
    while let (true, Shape::Arrow(_, parameter, result)) = (parameters.len() < arity, ty.shape()) {
        parameters.push(parameter);
        ty = result;
    }
    (parameters, ty)
}

/// The value that `operands` hold.
pub(super) fn value(ty: &Type, arity: usize, operands: Vec<Operand>) -> Staged {
    if ty.is_function() {
        Staged::Pending(Rc::new(Pending::new(
            Callee::Closure(operands[0]),
            ty,
            arity,
        )))
    } else {
        Staged::Data(Data::from_leaves(ty, operands))
    }
}

impl Lowering<'_, '_> {
    pub(super) fn function(&mut self, id: DefId, arity: usize) -> Lowered<Function> {
        let (def, frame) = (&self.module[id], self.frames.open(None));
        self.builder.span = def.span;
        let mut thunks = Vec::new();
        for &parameter in &def.template {
            budget::spend(0)?;
            let thunk = self
                .builder
                .var(Kind::Thunk(signature(&self.module[parameter].ty, 0)));
            self.frames
                .bind(frame, parameter, Staged::Thunk(thunk.into()));
            thunks.push(thunk);
        }
        let mut body = self.code(&def.ty, arity, |lowering| lowering.run(def.body, frame))?;
        body.parameters.splice(0..0, thunks);
        Ok(Function {
            body,
            results: kinds(split(&def.ty, arity).1, 1),
            ..Function::default()
        })
    }

    /// A block that takes `arity` arguments, and applies to them what `function` gives.
    fn code(
        &mut self,
        ty: &Type,
        arity: usize,
        function: impl FnOnce(&mut Self) -> Lowered<Staged>,
    ) -> Lowered<Block> {
        let (types, result) = split(ty, arity);
        let (outer, mut parameters) = (self.builder.open(), Vec::new());
        let applied = types
            .into_iter()
            .try_fold(function(self)?, |function, ty| {
                let argument = self.parameter(ty, 1, &mut parameters);
                self.apply(function, argument)
            })?;
        let results = self.operands(applied, result, 1)?;
        Ok(self.builder.close(outer, parameters, results))
    }

    /// A value of type `ty` in new variables, which go to `parameters`.
    pub(super) fn parameter(
        &mut self,
        ty: &Type,
        arity: usize,
        parameters: &mut Vec<Var>,
    ) -> Staged {
        let vars = self.builder.vars(kinds(ty, arity));
        parameters.extend(&vars);
        value(ty, arity, vars.into_iter().map(Operand::Var).collect())
    }

    /// Puts a value into variables. This is where a function becomes a closure.
    pub(super) fn operands(
        &mut self,
        value: Staged,
        ty: &Type,
        arity: usize,
    ) -> Lowered<Vec<Operand>> {
        budget::spend(0)?;
        if let Staged::Pending(pending) = &value
            && let Pending {
                callee: Callee::Closure(closure),
                arguments,
                missing,
                ..
            } = &**pending
            && arguments.is_empty()
            && *missing == arity
        {
            return Ok(vec![*closure]);
        }
        match value {
            Staged::Data(data) => Ok(data.leaves()),
            function => {
                let block = grow(|| self.code(ty, arity, |_| Ok(function)))?;
                Ok(self
                    .builder
                    .statement(Op::Lambda, Vec::new(), vec![block], kinds(ty, arity)))
            }
        }
    }

    pub(super) fn shared_def(
        &mut self,
        id: DefId,
        arguments: &[ExprId],
        frame: Frame,
    ) -> Lowered<Staged> {
        let index = *self.shared.entry(id).or_insert_with(|| {
            self.functions.push(id);
            FunctionId::new(self.functions.len() - 1)
        });
        let def = &self.module[id];
        let mut pending = Pending::new(Callee::Shared(index), &def.ty, self.effects.arity(id));
        for (&parameter, &argument) in def.template.iter().zip(arguments) {
            let ty = &self.module[parameter].ty;
            let block = self.code(ty, 0, |lowering| lowering.run_afresh(argument, frame))?;
            pending.arguments.extend(self.builder.statement(
                Op::Lambda,
                Vec::new(),
                vec![block],
                [Kind::Thunk(signature(ty, 0))],
            ));
        }
        Ok(self.finish(pending))
    }

    pub(super) fn apply_pending(&mut self, pending: &Pending, argument: Staged) -> Lowered<Staged> {
        let (parameters, result) = split(&pending.ty, 1);
        let mut arguments = pending.arguments.clone();
        budget::spend(30 * arguments.len())?;
        arguments.extend(self.operands(argument, parameters[0], 1)?);
        Ok(self.finish(Pending {
            callee: pending.callee,
            arguments,
            ty: result.clone(),
            missing: pending.missing - 1,
        }))
    }

    /// Makes the call if no argument is missing.
    pub(super) fn finish(&mut self, mut pending: Pending) -> Staged {
        if pending.missing > 0 {
            return Staged::Pending(Rc::new(pending));
        }
        let op = match pending.callee {
            Callee::Shared(index) => Op::Invoke(index),
            Callee::Closure(closure) => {
                pending.arguments.insert(0, closure);
                Op::Call
            }
        };
        let results =
            self.builder
                .statement(op, pending.arguments, Vec::new(), kinds(&pending.ty, 1));
        value(&pending.ty, 1, results)
    }
}
