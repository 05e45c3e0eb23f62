//! From the checked tree to the intermediate form, by running the term on variables in place of numbers.
//!
//! A `λ` is kept as code until it is called, and its body is then written in place. No function is called twice,
//! so that copies nothing. Statements come out in the sampling order: the function, the argument, the call.

mod control;
mod effects;
mod functions;
mod numerals;
mod primitives;

use std::rc::Rc;

use rslr_runtime::word;
use rustc_hash::{FxHashMap, FxHashSet};

use self::effects::Effects;
use self::functions::{Callee, Pending};
use self::numerals::Numerals;
use super::builder::Builder;
use super::{Code, Function, FunctionId, NumeralId, Op, Operand, Var};
use crate::language::types::Type;
use crate::support::budget::{self, Spent};
use crate::support::stack::{Deep, grow};
use crate::syntax::Constant;
use crate::tree::{self, Data, DefId, ExprId, Form, Frame, Frames, Inlining, Module};

/// The largest `def` without a loop that is inlined wherever it is mentioned, in nodes. The output stays linear.
const INLINE_SIZE: u64 = 160;
/// The largest `def` with a loop that is inlined wherever it is mentioned. The limit is low, since a call costs little
/// beside a loop. It does not apply to a `def` with primitives, which are far faster where the arguments are known to
/// be words.
const INLINE_LOOP_SIZE: u64 = 16;
/// The largest template or higher-order `def` that is inlined. Unless inlined, it calls its arguments through boxes.
const INLINE_GENERIC_SIZE: u64 = 600;
/// A `def` that is mentioned once is inlined up to this size, past which rustc prefers separate functions.
const INLINE_ONCE_SIZE: u64 = 4000;
/// If inlining would make more nodes than this, plus this many times the source's, only the smallest `def`s are inlined.
const INLINE_ALLOWANCE: u64 = 20_000;
const INLINE_GROWTH: u64 = 8;
/// No inlined code nests deeper than this.
const INLINE_DEPTH: u64 = 24;

/// The work of lowering one node or one call.
const NODE: usize = 120;

/// A value while its code is being written.
#[derive(Clone)]
enum Staged {
    Data(Data<Operand>),
    Lambda(tree::Var, ExprId, Frame),
    Constant(Constant),
    /// One of several functions, by [`Op::Branch`] on this subject and these keys. The branch waits for the call.
    Choice(Rc<Deep<Choice>>),
    /// A closure or a shared `def`, with the arguments that it has been given so far.
    Pending(Rc<Pending>),
    /// A template's parameter, as the argument to write in place.
    Argument(ExprId, Frame),
    /// A template's parameter, as a thunk to run.
    Thunk(Operand),
}

struct Choice {
    subject: Operand,
    keys: Vec<u64>,
    options: Vec<Staged>,
    ty: Type,
}

impl Staged {
    fn number(operand: Operand) -> Self {
        Staged::Data(Data::Number(operand))
    }

    fn data(self) -> Data<Operand> {
        match self {
            Staged::Data(data) => data,
            _ => unreachable!("the checker saw a base type here"),
        }
    }
}

struct Lowering<'m, 'k> {
    module: &'m Module,
    builder: Builder<'k>,
    frames: Frames<Staged>,
    inlining: Inlining,
    effects: Effects<'m>,
    /// The `def` behind each function, and the other way round for those that are shared.
    functions: Vec<DefId>,
    shared: FxHashMap<DefId, FunctionId>,
    /// The prefixes of subjects, which are never 0.
    positive: FxHashSet<Operand>,
    numerals: Numerals,
    /// The variables that hold a long numeral.
    long_numerals: FxHashMap<Operand, NumeralId>,
    names: FxHashMap<Var, Vec<tree::Var>>,
}

type Lowered<T> = Result<T, Spent>;

fn plan_inlining(module: &Module, entries: &[DefId]) -> Inlining {
    let eager = Inlining::plan(module, entries, |mention| {
        let def = &module[mention.def];
        let generic = !def.template.is_empty() || !def.ty.is_first_order();
        let limit = match (mention.free, generic, mention.loops && !mention.computes) {
            (true, ..) => INLINE_ONCE_SIZE,
            (_, true, _) => INLINE_GENERIC_SIZE,
            (_, _, true) => INLINE_LOOP_SIZE,
            _ => INLINE_SIZE,
        };
        mention.size <= limit && mention.depth <= INLINE_DEPTH
    });
    if eager.total_size
        <= INLINE_ALLOWANCE + INLINE_GROWTH * Inlining::plan(module, entries, |_| false).total_size
    {
        return eager;
    }
    Inlining::plan(module, entries, |mention| mention.size <= INLINE_LOOP_SIZE)
}

pub(super) fn lower(module: &Module, entries: &[DefId]) -> Lowered<Code> {
    let mut kinds = Vec::new();
    let mut lowering = Lowering {
        module,
        builder: Builder::new(&mut kinds),
        frames: Frames::default(),
        inlining: plan_inlining(module, entries),
        effects: Effects::new(module, entries),
        functions: entries.to_vec(),
        shared: FxHashMap::default(),
        positive: FxHashSet::default(),
        numerals: Numerals::default(),
        long_numerals: FxHashMap::default(),
        names: FxHashMap::default(),
    };
    let mut functions: Vec<Function> = Vec::new();
    while let Some(&def) = lowering.functions.get(functions.len()) {
        let arity = if functions.len() < entries.len() {
            module[def].ty.arity()
        } else {
            lowering.effects.arity(def)
        };
        functions.push(lowering.function(def, arity)?);
    }
    let (numerals, names) = (lowering.numerals.into_list(), lowering.names);
    budget::spend(0).map(|()| Code {
        functions,
        entries: entries.len(),
        kinds,
        numerals,
        names,
    })
}

impl Lowering<'_, '_> {
    fn run(&mut self, expr: ExprId, frame: Frame) -> Lowered<Staged> {
        budget::spend(NODE)?;
        let (outer, span) = (self.builder.span, self.module.span(expr));
        // A line of the library would tell a user less than their own call of it.
        if !self.module.sources[span.source].is_library {
            self.builder.span = span;
        }
        let value = grow(|| self.form(expr, frame));
        self.builder.span = outer;
        value
    }

    fn form(&mut self, expr: ExprId, frame: Frame) -> Lowered<Staged> {
        match &self.module[expr] {
            Form::Var(var) | Form::Parameter(var) => match self.frames.get(frame, *var) {
                Staged::Argument(argument, home) => self.run_afresh(argument, home),
                Staged::Thunk(thunk) => Ok(self.finish(Pending::new(
                    Callee::Closure(thunk),
                    &self.module[*var].ty,
                    0,
                ))),
                value => Ok(value),
            },
            Form::Def(def, arguments, _) if self.inlining.expands(expr) => {
                let inner = self.frames.open(None);
                for (parameter, argument) in self.module[*def].template.iter().zip(arguments) {
                    self.frames
                        .bind(inner, *parameter, Staged::Argument(*argument, frame));
                }
                self.run(self.module[*def].body, inner)
            }
            Form::Def(def, arguments, _) => self.shared_def(*def, arguments, frame),
            Form::Numeral(value) => {
                let numeral = self.numerals.intern(expr, value);
                Ok(Staged::number(self.numeral(numeral)))
            }
            Form::Primitive(operation) => self.primitive(operation, frame).map(Staged::number),
            Form::Constant(Constant::Rand) => Ok(Staged::number(
                self.builder.emit(Op::Coins, &[Operand::Word(1)]),
            )),
            Form::Constant(constant) => Ok(Staged::Constant(*constant)),
            Form::Lambda(var, body) => Ok(Staged::Lambda(*var, *body, frame)),
            Form::Apply(function, arguments) => {
                arguments
                    .iter()
                    .try_fold(self.run(*function, frame)?, |function, &argument| {
                        let argument = self.run(argument, frame)?;
                        self.apply(function, argument)
                    })
            }
            Form::Let(bindings, body) => {
                for (var, bound) in bindings {
                    let value = self.run(*bound, frame)?;
                    self.bind(frame, *var, value);
                }
                self.run(*body, frame)
            }
            Form::Branch {
                test,
                subject,
                branches,
            } => {
                let subject = self.run(*subject, frame)?.data().number();
                self.branch(test, self.module.ty(expr), subject, branches, frame)
            }
            Form::Recursion {
                subject,
                base,
                step,
                ..
            } => self.recursion(self.module.ty(expr), [*subject, *base, *step], frame),
            Form::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .map(|&part| self.run(part, frame).map(Staged::data));
                Ok(Staged::Data(Data::tuple(parts.collect::<Lowered<_>>()?)))
            }
            Form::Project(side, pair) => {
                Ok(Staged::Data(self.run(*pair, frame)?.data().project(*side)))
            }
        }
    }

    fn bind(&mut self, frame: Frame, var: tree::Var, value: Staged) {
        if let Staged::Data(Data::Number(Operand::Var(number))) = value
            && !self.module.sources[self.module[var].binder.source].is_library
        {
            self.names.entry(number).or_default().push(var);
        }
        self.frames.bind(frame, var, value);
    }

    fn run_afresh(&mut self, argument: ExprId, home: Frame) -> Lowered<Staged> {
        let frame = self.frames.open(Some(home));
        self.run(argument, frame)
    }

    /// `S0`, `S1` or `P`, so many `times`.
    fn apply_constant(&mut self, constant: Constant, times: u64, argument: Staged) -> Staged {
        let (x, count) = (argument.data().number(), Operand::Word(times));
        let digits = Operand::Word(if constant == Constant::S1 {
            word::ones(times)
        } else {
            0
        });
        Staged::number(match constant {
            Constant::P => self.builder.emit(Op::Drop, &[x, count]),
            _ => self.builder.emit(Op::Append, &[x, digits, count]),
        })
    }

    fn apply(&mut self, function: Staged, argument: Staged) -> Lowered<Staged> {
        budget::spend(NODE)?;
        match function {
            Staged::Lambda(var, body, frame) => {
                self.bind(frame, var, argument);
                self.run(body, frame)
            }
            Staged::Constant(constant) => Ok(self.apply_constant(constant, 1, argument)),
            Staged::Choice(choice) => grow(|| self.apply_choice(&choice, argument)),
            Staged::Pending(pending) => grow(|| self.apply_pending(&pending, argument)),
            Staged::Data(_) | Staged::Argument(..) | Staged::Thunk(_) => {
                unreachable!("the checker saw a function here")
            }
        }
    }
}
