//! Reduces a function to the [imperative language](crate::ir), by running all of it that does not depend on its input.
//!
//! Every call is written out, so closures, iterators and references vanish. What remains is the work on numbers.

mod calls;
mod cases;
mod comparisons;
mod control;
mod entry;
mod expressions;
mod fold;
mod intrinsics;
mod operators;
mod patterns;
mod places;
mod values;

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Span;

pub use self::entry::{Interface, interface, reduce};
use self::values::{Place, Value};
use crate::error::Error;
use crate::infer::{self, Body};
use crate::ir::{Arithmetic, Atom, Function, Label, Op, Sort, Stmt, Variable};
use crate::limits;
use crate::program::{Author, Program, Routine};
use crate::tree::{Expr, Local, Target};
use crate::types::Ty;

/// Why an expression gives no value.
enum Stop {
    /// Control does not come out at its end.
    Diverged,
    Rejected(Box<Error>),
}

impl From<Box<Error>> for Stop {
    fn from(error: Box<Error>) -> Stop {
        Stop::Rejected(error)
    }
}

type Reduced<T> = Result<T, Stop>;
type FrameId = usize;

/// The variables of one call, of a function or of a closure.
struct Frame<'a> {
    body: Rc<Body<'a>>,
    /// For a closure, the frame that it was made in.
    parent: Option<FrameId>,
    locals: HashMap<Local, Place<'a>>,
    joins: HashMap<Target, Join<'a>>,
    /// Whether it is a method of an integer, which is one step of the Rust function however the model does it.
    is_one_step: bool,
}

/// Where paths meet, and the variables in which they leave their value.
struct Join<'a> {
    label: Label,
    slot: Value<'a>,
    is_reached: bool,
}

/// The bodies that have been inferred, by routine and type arguments.
#[derive(Default)]
pub struct Bodies<'a>(HashMap<(*const syn::Ident, Vec<Ty>), Rc<Body<'a>>>);

impl<'a> Bodies<'a> {
    pub fn get(
        &mut self,
        program: &Program<'a>,
        routine: Routine<'a>,
        arguments: &[Ty],
    ) -> Rc<Body<'a>> {
        self.0
            .entry((routine.id(), arguments.to_vec()))
            .or_insert_with(|| Rc::new(infer::body(program, routine, arguments)))
            .clone()
    }
}

struct Reducer<'a, 'p> {
    program: &'p Program<'a>,
    bodies: &'p mut Bodies<'a>,
    function: Function,
    /// The statements of the innermost block that is being written.
    code: Vec<Stmt>,
    frames: Vec<Frame<'a>>,
    /// The user's innermost expression. Errors and panics of the library's code are placed there.
    site: Span,
    labels: Label,
    steps: usize,
    depth: usize,
}

impl<'a> Reducer<'a, '_> {
    /// Runs `work` for `expr`, within the limits.
    fn at<T>(
        &mut self,
        expr: &Expr<'a>,
        frame: FrameId,
        work: impl FnOnce(&mut Self) -> Reduced<T>,
    ) -> Reduced<T> {
        let help = "calls are written out, so a function that is called from many places counts each time: call it from one loop";
        self.steps += 1;
        if self.steps + self.function.variables.len() > limits::STEPS {
            return Err(limits::passed(
                self.site,
                limits::STEPS,
                "steps, once calls are written out",
            )
            .help(help)
            .into());
        } else if self.depth >= limits::INLINED_NESTING {
            return Err(limits::passed(
                self.site,
                limits::INLINED_NESTING,
                "expressions inside one another, once calls are written out",
            )
            .into());
        }
        let outer = self.site;
        if self.is_users(frame) {
            self.site = expr.span;
        }
        self.depth += 1;
        let result = rslr_core::support::stack::grow(|| work(self));
        self.depth -= 1;
        self.site = outer;
        result
    }

    fn is_users(&self, frame: FrameId) -> bool {
        self.frames[frame].body.author == Author::User
    }

    fn ty(&self, ty: &Ty, frame: FrameId) -> Ty {
        self.frames[frame].body.solution.settled(ty)
    }

    /// The frame, and those that it was made in.
    fn lineage(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(frame), |&frame| self.frames[frame].parent)
    }

    fn local(&self, local: Local, frame: FrameId) -> Reduced<Place<'a>> {
        let place = self
            .lineage(frame)
            .find_map(|frame| self.frames[frame].locals.get(&local));
        Ok(place
            .cloned()
            .ok_or_else(|| Error::ill_typed(self.site, "this variable has no value here"))?)
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    /// The statements that `work` writes, which are kept out of the current block.
    fn collect<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = std::mem::take(&mut self.code);
        let result = work(self);
        (std::mem::replace(&mut self.code, outer), result)
    }

    fn variable(&mut self, sort: Sort) -> Atom {
        self.function.variables.push(Variable {
            name: String::new(),
            sort,
        });
        Atom::Var(self.function.variables.len() - 1, sort)
    }

    fn variable_with(&mut self, value: Atom) -> Atom {
        let variable = self.variable(value.sort());
        self.assign(&variable, Op::Copy, vec![value]);
        variable
    }

    fn assign(&mut self, variable: &Atom, op: Op, operands: Vec<Atom>) {
        let var = variable.var().expect("what can be assigned is a variable");
        self.code.push(Stmt::Assign {
            var,
            op,
            operands,
            span: self.site,
        });
    }

    fn op(&mut self, op: Op, operands: impl Into<Vec<Atom>>, sort: Sort) -> Atom {
        let operands = operands.into();
        fold::fold(op, &operands, sort).unwrap_or_else(|| {
            let result = self.variable(sort);
            self.assign(&result, op, operands);
            result
        })
    }

    fn add(&mut self, left: Atom, right: Atom) -> Atom {
        let sort = left.sort();
        self.op(Op::Exact(Arithmetic::Add), [left, right], sort)
    }

    fn not(&mut self, truth: Atom) -> Atom {
        match self.code.last() {
            Some(Stmt::Assign {
                var,
                op: Op::Not,
                operands,
                ..
            }) if truth.var() == Some(*var) => operands[0].clone(),
            _ => self.op(Op::Not, [truth], Sort::BOOL),
        }
    }

    fn and(&mut self, left: Atom, right: Atom) -> Atom {
        self.op(Op::And, [left, right], Sort::BOOL)
    }

    /// Panics if `fails`.
    fn check(&mut self, fails: Atom, why: &str) -> Reduced<()> {
        if fails.is(0) {
            return Ok(());
        }
        self.function.panics.push((self.site, why.into()));
        let panic = self.function.panics.len() - 1;
        if fails.is(1) {
            self.code.push(Stmt::Panic(panic));
            return Err(Stop::Diverged);
        }
        self.code.push(Stmt::Check(fails, panic));
        Ok(())
    }
}
