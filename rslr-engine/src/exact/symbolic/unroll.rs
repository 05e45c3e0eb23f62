//! Runs the intermediate form once, on digits that are gates.
//!
//! What is known is computed at once, and makes no gate. A branch on a coin runs every arm and selects.
//! A loop on a number of unknown length runs as long as it could, and keeps its state until that number starts.

use std::collections::hash_map::Entry;
use std::mem;
use std::rc::Rc;

use rslr_core::ir::{
    Block, Branch, Function, FunctionId, Loop, Op, Operand, Statement, Var, taken,
};
use rslr_core::support::budget::Spent;
use rslr_runtime::{nat, word};
use rustc_hash::FxHashMap;

use super::arithmetic::constant;
use super::circuit::{Gates, Variable};
use super::edge::{Edge, FALSE, TRUE};
use super::value::{Closure, Value};
use crate::interpret::{Cell, Runnable, evaluate};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Metered, Run, Stop};

const STATEMENT_WORK: usize = 25;

pub(super) struct Unroller<'a, 'm, 'w> {
    runnable: &'a Runnable,
    pub gates: Gates<'m, 'w>,
    /// What each branch reads from outside.
    free_vars: FxHashMap<*const Statement, Rc<[Var]>>,
    /// The inputs of one statement.
    inputs: Vec<Value>,
}

/// The variables of one call.
struct Scope {
    first: usize,
    values: Vec<Value>,
    _charge: Charge,
}

const ZERO: Value = Value::Known(Cell::ZERO);

impl Scope {
    fn take(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Word(word) => Value::Known(Cell::Word(word)),
            Operand::Var(var) => self.values[var.index() - self.first].clone(),
            Operand::Last(var) => mem::replace(&mut self.values[var.index() - self.first], ZERO),
        }
    }

    fn take_all(&mut self, operands: &[Operand]) -> Vec<Value> {
        operands.iter().map(|operand| self.take(*operand)).collect()
    }

    fn set(&mut self, var: Var, value: Value) {
        self.values[var.index() - self.first] = value;
    }

    fn set_all(&mut self, vars: &[Var], values: impl IntoIterator<Item = Value>) {
        vars.iter()
            .zip(values)
            .for_each(|(var, value)| self.set(*var, value));
    }
}

impl<'a, 'm, 'w> Unroller<'a, 'm, 'w> {
    pub fn new(runnable: &'a Runnable, gates: Gates<'m, 'w>) -> Self {
        Unroller {
            runnable,
            gates,
            free_vars: FxHashMap::default(),
            inputs: Vec::new(),
        }
    }

    pub fn call(&mut self, function: FunctionId, arguments: Vec<Value>) -> Run<Vec<Value>> {
        let Function { body, vars, .. } = &self.runnable.code.functions[function];
        self.gates.meter.spend(150 + 8 * vars.len())?;
        let mut scope = Scope {
            first: vars.start as usize,
            values: vec![ZERO; vars.len()],
            _charge: self.gates.meter.charge(vars.len() * size_of::<Value>()),
        };
        scope.set_all(&body.parameters, arguments);
        self.block(body, &mut scope)
    }

    fn block(&mut self, block: &'a Block, scope: &mut Scope) -> Run<Vec<Value>> {
        self.gates
            .meter
            .count(STATEMENT_WORK * (1 + block.statements.len()) + 10 * block.results.len());
        self.gates.make_room(0)?;
        self.deeper(|this| {
            block
                .statements
                .iter()
                .try_for_each(|statement| this.statement(statement, scope))
        })?;
        Ok(scope.take_all(&block.results))
    }

    fn statement(&mut self, statement: &'a Statement, scope: &mut Scope) -> Run<()> {
        let Statement {
            op,
            inputs,
            outputs,
            ..
        } = statement;
        let results = match op {
            Op::Branch(_) => self.branch(statement, scope)?,
            Op::Loop(_) => self.repeat(statement.as_loop().expect("it is one"), scope)?,
            Op::Invoke(function) => self.call(*function, scope.take_all(inputs))?,
            Op::Call => self.call_closure(&scope.take(inputs[0]), scope.take_all(&inputs[1..]))?,
            Op::Close(function) => vec![
                self.gates
                    .closure(Closure::Code(*function, scope.take_all(inputs))),
            ],
            _ => {
                self.inputs
                    .extend(inputs.iter().map(|input| scope.take(*input)));
                let result = self.simple(op)?;
                self.inputs.clear();
                scope.set(outputs[0], result);
                return Ok(());
            }
        };
        scope.set_all(outputs, results);
        Ok(())
    }

    fn simple(&mut self, op: &Op) -> Run<Value> {
        let Unroller { gates, inputs, .. } = self;
        match op {
            _ if !op.tosses() && inputs.iter().all(|input| matches!(input, Value::Known(_))) => {
                let cells = inputs.drain(..).filter_map(Value::into_known);
                evaluate(self.runnable, op, cells, gates.meter).map(Value::Known)
            }
            Op::Coins => Ok(Value::Bit(gates.variable(Variable::Coin))),
            Op::Uniform => gates.uniform(&inputs[0]),
            Op::Matches(index) => {
                inputs.push(Value::Known(Cell::Long(
                    self.runnable.numeral(*index).clone(),
                )));
                gates.operate(&Op::Equals, inputs)
            }
            _ => gates.operate(op, inputs),
        }
    }

    fn branch(&mut self, statement: &'a Statement, scope: &mut Scope) -> Run<Vec<Value>> {
        let Branch {
            subject,
            keys,
            arms,
            ..
        } = statement.as_branch().expect("it is one");
        let subject = scope.take(subject.var().map_or(subject, Operand::Var));
        if let Some(word) = subject.as_word() {
            self.gates.meter.count(keys.len());
            return self.block(&arms[taken(keys, word)], scope);
        }
        let digits = self.gates.digits(&subject)?;
        let mut conditions: Vec<Edge> = keys
            .iter()
            .map(|key| self.gates.equal(&digits, &constant(*key)))
            .collect();
        conditions.push(!self.gates.any(conditions.iter()));

        // An arm may move what the next needs too.
        let free = match self.free_vars.entry(statement) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place
                .insert(statement.free_vars().map_err(|Spent| Stop::Work)?.into())
                .clone(),
        };
        let kept: Vec<Value> = free.iter().map(|var| scope.take((*var).into())).collect();
        let mut merged: Option<Vec<Value>> = None;
        for (arm, condition) in arms
            .iter()
            .zip(conditions)
            .rev()
            .filter(|(_, condition)| *condition != FALSE)
        {
            self.gates.meter.count(20 * kept.len());
            scope.set_all(&free, kept.iter().cloned());
            let results = self.block(arm, scope)?;
            merged = Some(match merged {
                Some(others) => self.merge_all(condition, results, others)?,
                None => results,
            });
        }
        Ok(merged.expect("the conditions cannot all be false"))
    }

    fn merge_all(
        &mut self,
        condition: Edge,
        then: Vec<Value>,
        otherwise: Vec<Value>,
    ) -> Run<Vec<Value>> {
        then.into_iter()
            .zip(otherwise)
            .map(|(then, otherwise)| self.gates.merge(condition, then, otherwise))
            .collect()
    }

    fn repeat(&mut self, repeat: Loop<'a>, scope: &mut Scope) -> Run<Vec<Value>> {
        let subject = scope.take(repeat.subject);
        let mut state = scope.take_all(repeat.first);
        let mut round = |unroller: &mut Self, digit: Edge, state: Vec<Value>| {
            scope.set(repeat.piece, Value::bit(digit));
            scope.set(repeat.length, Value::bit(TRUE));
            scope.set_all(repeat.current, state);
            unroller.block(repeat.body, scope)
        };
        if let Value::Known(cell) = subject {
            let subject = cell.into_nat();
            let mut digits =
                nat::words(&subject).flat_map(|(word, length)| word::pieces(word, length, 1));
            return digits.try_fold(state, |state, (digit, _)| {
                round(self, Edge::from(digit == 1), state)
            });
        }
        let mut has_started = FALSE;
        for digit in self.gates.digits(&subject)?.into_iter().rev() {
            // Where the first round counts at all, its digit is 1.
            let seen = if has_started == FALSE { TRUE } else { digit };
            has_started = self.gates.or(has_started, digit);
            let before = (has_started != TRUE).then(|| state.clone());
            state = round(self, seen, state)?;
            if let Some(before) = before {
                state = self.merge_all(has_started, state, before)?;
            }
        }
        Ok(state)
    }

    fn call_closure(&mut self, closure: &Value, arguments: Vec<Value>) -> Run<Vec<Value>> {
        let Value::Closure(closure) = closure else {
            unreachable!("this variable holds a closure")
        };
        match &closure.0 {
            Closure::Code(function, captures) => {
                self.call(*function, [captures.clone(), arguments].concat())
            }
            Closure::Either(condition, then, otherwise) => self.deeper(|this| {
                let then = this.call_closure(then, arguments.clone())?;
                let otherwise = this.call_closure(otherwise, arguments)?;
                this.merge_all(*condition, then, otherwise)
            }),
        }
    }
}

impl<'w> Metered<'w> for Unroller<'_, '_, 'w> {
    fn meter(&mut self) -> &mut Meter<'w> {
        self.gates.meter
    }
}
