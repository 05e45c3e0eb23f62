//! Checks all that the passes, the interpreter and the code writer take for granted. Only tests build this.
//!
//! Here are the rules on variables: each is defined once, used in its scope, and not used after it is moved.
//! `operations` has the rules on each statement's inputs, blocks and outputs. Nothing here counts against the budget,
//! so a program compiles the same with and without the verifier.

mod operations;

use super::{Block, Code, Function, Kind, Op, Operand, Pass, Provenance, Purpose, Statement, Var};
use crate::support::stack::grow;

/// What is wrong, if anything.
type Verdict = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Whether `code` is as it should be `after` this pass, or after lowering.
///
/// # Errors
///
/// The first fault, with its function and statement.
pub fn verify(code: &Code, purpose: Purpose, after: Option<Pass>) -> Verdict {
    let mut verifier = Verifier {
        code,
        purpose,
        after,
        states: vec![State::Undefined; code.kinds.len()],
        defined: Vec::new(),
        moved: Vec::new(),
        repeats: 0,
    };
    for (index, function) in code.functions.iter().enumerate() {
        verifier
            .function(index, function)
            .map_err(|fault| format!("function {index}: {fault}"))?;
    }
    require(!has_recursion(code), || {
        "a function calls itself, by way of others or not".to_owned()
    })
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Undefined,
    /// Defined inside this many loops and thunks.
    InScope(u32),
    Moved(u32),
    OutOfScope,
}

struct Verifier<'c> {
    code: &'c Code,
    purpose: Purpose,
    after: Option<Pass>,
    states: Vec<State>,
    /// The variables of this function so far, and those that the current path has moved.
    defined: Vec<Var>,
    moved: Vec<Var>,
    /// How many loops and thunks are open.
    repeats: u32,
}

impl Verifier<'_> {
    fn has_run(&self, pass: Pass) -> bool {
        self.after >= Some(pass)
    }

    fn function(&mut self, index: usize, function: &Function) -> Verdict {
        self.block(&function.body)?;
        self.flows(&function.body.results, &function.results)?;
        if index < self.code.entries {
            let mut kinds = self
                .kinds(&function.body.parameters)
                .into_iter()
                .chain(function.results.clone());
            require(kinds.all(|kind| kind == Kind::Nat), || {
                "an entry takes and gives only `N`".to_owned()
            })?;
            require(function.provenance == Provenance::Def, || {
                "an entry is a `def`".to_owned()
            })?;
        }
        if self.has_run(Pass::Renumber) {
            let is_dense = self
                .defined
                .iter()
                .map(|var| var.0)
                .eq(function.vars.clone());
            require(is_dense, || {
                format!("its variables are not {:?}, in order", function.vars)
            })?;
        }
        // Until `renumber`, a function that was cut out shares variables with the one that it came from.
        if self.has_run(Pass::Lift) && !self.has_run(Pass::Renumber) {
            self.defined
                .iter()
                .for_each(|var| self.states[var.index()] = State::Undefined);
        }
        self.defined.clear();
        self.moved.clear();
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Verdict {
        block
            .parameters
            .iter()
            .try_for_each(|var| self.define(*var))?;
        for statement in &block.statements {
            grow(|| self.statement(statement))?;
        }
        block
            .results
            .iter()
            .try_for_each(|result| self.read(*result))?;
        block
            .definitions()
            .for_each(|var| self.states[var.index()] = State::OutOfScope);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        let here = |fault: String| format!("at `{}`: {fault}", statement.op);
        statement
            .inputs
            .iter()
            .try_for_each(|input| self.read(*input))
            .map_err(here)?;
        let output = statement
            .outputs
            .first()
            .and_then(|output| self.code.kinds.get(output.index()));
        let repeats = matches!(
            (&statement.op, output),
            (Op::Loop(_), _) | (Op::Lambda, Some(Kind::Thunk(_)))
        );
        self.repeats += u32::from(repeats);
        self.alternatives(&statement.blocks)?;
        self.repeats -= u32::from(repeats);
        statement
            .outputs
            .iter()
            .try_for_each(|var| self.define(*var))
            .map_err(here)?;
        // A loop reads its subject to the end.
        let subject = statement.as_loop().and_then(|repeat| repeat.subject.var());
        let is_moved =
            subject.is_some_and(|subject| matches!(self.states[subject.index()], State::Moved(_)));
        require(!is_moved, || "the subject is moved".to_owned())
            .and_then(|()| self.operation(statement))
            .map_err(here)
    }

    /// Each block starts from the same state, and what any of them moves is gone after them.
    fn alternatives(&mut self, blocks: &[Block]) -> Verdict {
        let (before, mut moved) = (self.moved.len(), Vec::new());
        for block in blocks {
            self.block(block)?;
            for var in self.moved.drain(before..) {
                if let State::Moved(repeats) = self.states[var.index()] {
                    self.states[var.index()] = State::InScope(repeats);
                    moved.push((var, repeats));
                }
            }
        }
        for (var, repeats) in moved {
            if self.states[var.index()] == State::InScope(repeats) {
                self.states[var.index()] = State::Moved(repeats);
                self.moved.push(var);
            }
        }
        Ok(())
    }

    fn define(&mut self, var: Var) -> Verdict {
        let state = self
            .states
            .get_mut(var.index())
            .ok_or_else(|| format!("v{} has no kind", var.0))?;
        require(*state == State::Undefined, || {
            format!("v{} is defined twice", var.0)
        })?;
        *state = State::InScope(self.repeats);
        self.defined.push(var);
        Ok(())
    }

    fn read(&mut self, operand: Operand) -> Verdict {
        let Some(var) = operand.var() else {
            return Ok(());
        };
        let repeats = match self.states.get(var.index()) {
            Some(State::InScope(repeats)) => *repeats,
            Some(State::Moved(_)) => return Err(format!("v{} is used after it is moved", var.0)),
            _ => return Err(format!("v{} is not in scope", var.0)),
        };
        let is_marked = matches!(operand, Operand::Last(_));
        let is_closure = matches!(self.code.kind(var), Kind::Closure(_));
        if self.has_run(Pass::Own) {
            require(is_marked || !is_closure, || {
                format!("the closure v{} is copied", var.0)
            })?;
        } else {
            require(!is_marked, || {
                format!("v{} is marked as moved before `own`", var.0)
            })?;
        }
        if is_marked || is_closure {
            require(repeats == self.repeats, || {
                format!("v{} is moved in every round", var.0)
            })?;
            self.states[var.index()] = State::Moved(repeats);
            self.moved.push(var);
        }
        Ok(())
    }

    fn kinds(&self, vars: &[Var]) -> Vec<Kind> {
        vars.iter()
            .map(|var| self.code.kind(*var).clone())
            .collect()
    }
}

/// Takes away the functions that nothing calls, for as long as there are any, and says whether some are left.
fn has_recursion(code: &Code) -> bool {
    fn callees(block: &Block, found: &mut Vec<usize>) {
        for statement in &block.statements {
            if let Op::Invoke(callee) = statement.op {
                found.push(callee.index());
            }
            statement
                .blocks
                .iter()
                .for_each(|inner| grow(|| callees(inner, found)));
        }
    }
    let (mut calls, mut callers) = (
        vec![Vec::new(); code.functions.len()],
        vec![0; code.functions.len()],
    );
    for (function, calls) in code.functions.iter().zip(&mut calls) {
        callees(&function.body, calls);
        calls.iter().for_each(|callee| callers[*callee] += 1);
    }
    let mut uncalled: Vec<usize> = (0..calls.len())
        .filter(|function| callers[*function] == 0)
        .collect();
    while let Some(function) = uncalled.pop() {
        for &callee in &calls[function] {
            callers[callee] -= 1;
            uncalled.extend((callers[callee] == 0).then_some(callee));
        }
    }
    callers.iter().any(|count| *count > 0)
}
