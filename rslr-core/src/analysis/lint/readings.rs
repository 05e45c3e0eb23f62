//! Finds how much of each term's value the program reads.
//!
//! The analysis goes backwards: from what is read of a term's result to what is read of its parts. In
//! `random::digits (unary::add x 3)` a loop reads the length of the sum, for which the lengths of `x` and 3 are enough.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::library;
use crate::language::primitive::Primitive;
use crate::language::types::Aspect;
use crate::support::budget::{self, Spent};
use crate::support::stack::grow;
use crate::syntax::Constant;
use crate::tree::{DefId, ExprId, Form, Module, Operation, Test, Var};

/// The library's items that give an ordinary number, by arithmetic or by a draw, and are no primitive.
const COMPUTING_ITEMS: [(&str, &[&str]); 4] = [
    ("random", &["count", "digits", "below"]),
    ("array", &["len"]),
    ("bytes", &["len", "get"]),
    (
        "binary",
        &[
            "add", "inc", "sub", "mul", "gcd", "add_mod", "mul_mod", "pow_mod",
        ],
    ),
];

/// What is read of a number, or of what a function gives in the end.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Reading {
    #[default]
    Nothing,
    /// No more than the number's length tells, and not as a count: whether it is 0, say.
    Glance,
    /// The number's length, by a `bits::length`.
    Measure,
    /// The number's length, as a count of rounds or of digits.
    Length,
    Value,
}

/// What a function reads of its arguments, from the last that is known. Of any more, it reads the value.
type Arguments = Vec<Reading>;

/// What is known of each term, by its id.
pub(super) struct Readings {
    /// The most that any use reads.
    most: Vec<Reading>,
    is_computed: Vec<bool>,
}

impl Readings {
    /// The readings of a program. The roots are the `questions`, the final term, and each `def` that is public or
    /// unused.
    pub fn of_program(module: &Module, questions: &[DefId]) -> Result<Readings, Spent> {
        Analysis::run(module, |mut analysis| {
            let own = module
                .final_term
                .into_iter()
                .chain(module.items.iter().rev().copied());
            for def in questions.iter().copied().chain(own) {
                if module[def].public || !analysis.reached.contains(&def) {
                    analysis.def(def, Reading::Value)?;
                }
            }
            Ok(analysis.readings)
        })
    }

    /// What `entry` reads of its arguments, from the last that is known.
    pub fn of_arguments(module: &Module, entry: DefId) -> Result<Arguments, Spent> {
        Analysis::run(module, |mut analysis| {
            Ok(analysis.def(entry, Reading::Value)?.arguments.clone())
        })
    }

    pub fn of(&self, expr: ExprId) -> Reading {
        self.most[expr.index()]
    }

    /// Whether arithmetic or a draw makes what `expr` gives in the end, so that its value is what counts.
    pub fn is_computed(&self, expr: ExprId) -> bool {
        self.is_computed[expr.index()]
    }
}

/// [`Readings::is_computed`] for each term. A term's parts, and the `def`s that it mentions, have smaller ids.
fn find_computed(module: &Module) -> Vec<bool> {
    let mut found: Vec<bool> = Vec::with_capacity(module.term_count());
    for expr in (0..module.term_count()).map(ExprId::new) {
        let is_computed = |part: &ExprId| found[part.index()];
        found.push(match &module[expr] {
            Form::Primitive(operation) => makes_a_count(module, operation),
            Form::Def(def, ..) => match module[*def].library {
                Some(library) => is_computing_item(library, &module[*def].name),
                None => is_computed(&module[*def].body),
            },
            Form::Lambda(_, result)
            | Form::Let(_, result)
            | Form::Apply(result, _)
            | Form::Recursion { step: result, .. } => is_computed(result),
            Form::Branch { branches, .. } => branches.iter().any(is_computed),
            Form::Var(_)
            | Form::Parameter(_)
            | Form::Numeral(_)
            | Form::Constant(_)
            | Form::Tuple(_)
            | Form::Project(..) => false,
        });
    }
    found
}

fn is_computing_item(module: &str, name: &str) -> bool {
    library::primitive(module, name).is_some_and(Primitive::gives_a_count)
        || COMPUTING_ITEMS
            .iter()
            .any(|(home, items)| *home == module && items.contains(&name))
}

fn makes_a_count(
    module: &Module,
    Operation {
        primitive,
        operands,
        ..
    }: &Operation,
) -> bool {
    match primitive {
        // `+ 0` says that the digits are meant, and `(1 << 8) - 1` is a ruler.
        Primitive::Add
            if module[operands[1]]
                .as_numeral()
                .is_some_and(|addend| addend.bits() == 0) =>
        {
            false
        }
        Primitive::Sub if module[operands[0]].as_operation(Primitive::Shl).is_some() => false,
        _ => primitive.gives_a_count(),
    }
}

struct Summary {
    template: Vec<Reading>,
    arguments: Arguments,
}

struct Analysis<'m> {
    module: &'m Module,
    summaries: FxHashMap<(DefId, Reading), Rc<Summary>>,
    reached: FxHashSet<DefId>,
    /// The most that is read of each variable in scope, so far.
    variables: FxHashMap<Var, Reading>,
    readings: Readings,
}

impl<'m> Analysis<'m> {
    fn run<T>(module: &'m Module, work: impl FnOnce(Self) -> Result<T, Spent>) -> Result<T, Spent> {
        let (summaries, reached, variables) = Default::default();
        let readings = Readings {
            most: vec![Reading::Nothing; module.term_count()],
            is_computed: find_computed(module),
        };
        budget::within(module.budget.for_checking() / 4, || {
            work(Analysis {
                module,
                summaries,
                reached,
                variables,
                readings,
            })
        })
    }

    fn def(&mut self, def: DefId, wanted: Reading) -> Result<Rc<Summary>, Spent> {
        if let Some(summary) = self.summaries.get(&(def, wanted)) {
            return Ok(summary.clone());
        }
        let arguments = self.term(self.module[def].body, wanted)?;
        let template = self.module[def]
            .template
            .iter()
            .map(|parameter| self.unbind(*parameter))
            .collect();
        self.reached.insert(def);
        Ok(self
            .summaries
            .entry((def, wanted))
            .or_insert(Rc::new(Summary {
                template,
                arguments,
            }))
            .clone())
    }

    fn unbind(&mut self, var: Var) -> Reading {
        self.variables.remove(&var).unwrap_or_default()
    }

    fn term(&mut self, expr: ExprId, wanted: Reading) -> Result<Arguments, Spent> {
        let most = &mut self.readings.most[expr.index()];
        *most = wanted.max(*most);
        let arguments = grow(|| self.form(expr, wanted))?;
        budget::spend(60 + arguments.len()).map(|()| arguments)
    }

    fn terms(&mut self, exprs: &[ExprId], wanted: Reading) -> Result<(), Spent> {
        exprs
            .iter()
            .try_for_each(|&expr| self.term(expr, wanted).map(drop))
    }

    fn form(&mut self, expr: ExprId, wanted: Reading) -> Result<Arguments, Spent> {
        // A computed `def` or loop gets the warning itself, so nothing inside it does.
        let of_inside = if self.readings.is_computed(expr) {
            Reading::Value
        } else {
            wanted
        };
        match &self.module[expr] {
            Form::Var(var) | Form::Parameter(var) => {
                let most = self.variables.entry(*var).or_default();
                *most = wanted.max(*most);
            }
            Form::Numeral(_) | Form::Constant(Constant::Rand) => {}
            Form::Constant(_) => return Ok(vec![wanted]),
            Form::Def(def, arguments, _) => {
                let summary = self.def(*def, of_inside)?;
                for (argument, reading) in arguments.iter().zip(&summary.template) {
                    self.term(*argument, *reading)?;
                }
                return Ok(summary.arguments.clone());
            }
            Form::Lambda(var, body) => {
                let mut readings = self.term(*body, wanted)?;
                readings.push(self.unbind(*var));
                return Ok(readings);
            }
            Form::Apply(function, arguments) => {
                let mut readings = self.term(*function, wanted)?;
                for argument in arguments {
                    self.term(*argument, readings.pop().unwrap_or(Reading::Value))?;
                }
                return Ok(readings);
            }
            Form::Let(bindings, body) => {
                let readings = self.term(*body, wanted)?;
                for (var, bound) in bindings.iter().rev() {
                    let reading = self.unbind(*var);
                    self.term(*bound, reading)?;
                }
                return Ok(readings);
            }
            Form::Branch {
                test,
                subject,
                branches,
            } => {
                self.term(
                    *subject,
                    if *test == Test::If {
                        Reading::Glance
                    } else {
                        Reading::Value
                    },
                )?;
                self.terms(branches, wanted)?;
            }
            Form::Recursion {
                subject,
                base,
                step,
                ..
            } => {
                // Whether `P` leaves anything of a number depends on its whole length.
                let state = if self.module.ty(expr).is_function() {
                    Reading::Value
                } else {
                    of_inside.max(Reading::Measure)
                };
                self.recursion([*subject, *base, *step], state)?;
            }
            Form::Primitive(operation) => self.operation(operation)?,
            form @ (Form::Tuple(_) | Form::Project(..)) => {
                self.terms(&form.children(), Reading::Value)?
            }
        }
        Ok(Arguments::new())
    }

    fn recursion(
        &mut self,
        parts @ [subject, base, step]: [ExprId; 3],
        state: Reading,
    ) -> Result<(), Spent> {
        let mut readings = self.term(step, state)?;
        let [prefix, accumulator] = [(); 2].map(|()| readings.pop().unwrap_or(Reading::Value));
        // If the step reads more of its accumulator than was assumed, it reads as much of its own result.
        if accumulator > state {
            return self.recursion(parts, accumulator);
        }
        self.term(subject, prefix.max(Reading::Length))?;
        self.term(base, state).map(drop)
    }

    fn operation(
        &mut self,
        Operation {
            primitive,
            operands,
            ..
        }: &Operation,
    ) -> Result<(), Spent> {
        let is_modal = matches!(self.module[operands[0]], Form::Var(var) if self.module[var].aspect == Aspect::Modal);
        let first = match primitive {
            Primitive::Get | Primitive::Set | Primitive::Reverse => Reading::Length,
            Primitive::Length if is_modal => Reading::Measure,
            // Whoever writes `bits::length 8` means the length, and needs no warning.
            Primitive::Length => Reading::Glance,
            _ => Reading::Value,
        };
        self.term(operands[0], first)?;
        self.terms(&operands[1..], Reading::Value)
    }
}
