//! Finds the numbers of which only the length is read, since `8` where `8ones` was meant counts 4 in silence.
//!
//! The analysis goes backwards: from what is read of a term's result to what is read of its parts. In
//! `random::digits (unary::add x 3)` a loop reads the length of the sum, for which the lengths of `x` and 3 are enough.

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::primitive::Primitive;
use crate::language::types::Aspect;
use crate::support::budget;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::stack::grow;
use crate::syntax::Constant;
use crate::tree::{DefId, Expr, Form, Module, Operation, Suspects, Test, Var};

const COUNTS: [&str; 10] =
    ["three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

/// What is read of a number, or of what a function gives in the end.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Reading {
    #[default]
    Nothing,
    /// No more than its length tells, and not as a count: whether it is 0, say.
    Glance,
    Length,
    Value,
}

/// What a function reads of its arguments, from the last that is known. Of any more, it reads the value.
type Readings = Vec<Reading>;

/// The decimal numerals and the counts among the module's suspects of which only the length is read.
pub(crate) fn misread(module: &Module) -> Vec<Diagnostic> {
    let Suspects { decimals, counts, .. } = &module.suspects;
    if decimals.is_empty() && counts.is_empty() {
        return Vec::new();
    }
    let (numerals, uses) = analyse(module, |analysis| {
        let own = module.final_term.into_iter().chain(module.items.iter().rev().copied());
        for def in module.questions.iter().copied().chain(own) {
            if module[def].public || !analysis.reached.contains(&def) {
                analysis.def(def, Reading::Value);
            }
        }
        (std::mem::take(&mut analysis.numerals), std::mem::take(&mut analysis.uses))
    });
    let decimals =
        decimals.iter().filter(|(value, _)| numerals.get(&Arc::as_ptr(value)) == Some(&Reading::Length));
    let decimals = decimals.map(|(value, span)| {
        let digits =
            if value.bits() <= 16 { format!("`{:#b}`", **value) } else { "them in hexadecimal".to_owned() };
        Diagnostic::new(ErrorKind::Type, slip(module.excerpt(*span), value), *span, "only its length is read")
            .help(format!("if its digits are what you mean, write {digits}"))
    });
    let counts = counts
        .iter()
        .filter(|(span, _)| uses.get(&(span.source, span.end)) == Some(&Reading::Length))
        .map(|(span, ruler)| {
            let message = format!(
                "`{}` gives a count and no ruler: where it is 8, this counts 4",
                module.excerpt(*span)
            );
            Diagnostic::new(ErrorKind::Type, message, *span, "only the length of its result is read")
                .help(format!("for a ruler of that length, use {ruler}"))
                .help("if the digits of the count are what you mean, add `+ 0` to it")
        });
    decimals.chain(counts).collect()
}

/// For each argument of `entry`, whether only its length is read.
pub fn arguments(module: &Module, entry: DefId) -> Vec<bool> {
    let mut readings = analyse(module, |analysis| analysis.def(entry, Reading::Value).arguments.clone());
    (0..module[entry].ty.arity()).map(|_| readings.pop() == Some(Reading::Length)).collect()
}

/// What to say of a decimal numeral that is not its own length.
pub fn slip(text: &str, value: &BigUint) -> String {
    let digits = value.bits();
    let Ok(count) = u64::try_from(value) else {
        return format!("this numeral has {digits} digits, so it counts {digits}");
    };
    let word = COUNTS
        .get(count.saturating_sub(3).min(99) as usize)
        .map_or_else(|| count.to_string(), |word| (*word).into());
    format!("`{text}` has {digits} digits, so this counts {digits}; for {word}, write `{count}ones`")
}

/// Finds nothing where that would take too long.
fn analyse<T: Default>(module: &Module, work: impl FnOnce(&mut Analysis<'_>) -> T) -> T {
    let (summaries, reached, variables, numerals, uses) = Default::default();
    let mut analysis = Analysis { module, summaries, reached, variables, numerals, uses };
    budget::within(module.budget.for_checking() / 4, || {
        let found = work(&mut analysis);
        if budget::is_spent() { T::default() } else { found }
    })
}

struct Summary {
    template: Vec<Reading>,
    arguments: Readings,
}

struct Analysis<'m> {
    module: &'m Module,
    summaries: FxHashMap<(DefId, Reading), Rc<Summary>>,
    reached: FxHashSet<DefId>,
    /// The most that is read of each, so far.
    variables: FxHashMap<Var, Reading>,
    numerals: FxHashMap<*const BigUint, Reading>,
    /// The same for what an item gives, by the source and the end of its name.
    uses: FxHashMap<(u32, u32), Reading>,
}

impl Analysis<'_> {
    fn def(&mut self, def: DefId, wanted: Reading) -> Rc<Summary> {
        if let Some(summary) = self.summaries.get(&(def, wanted)) {
            return summary.clone();
        }
        let arguments = self.term(&self.module[def].body, wanted);
        let template = self.module[def].template.iter().map(|parameter| self.unbind(*parameter)).collect();
        self.reached.insert(def);
        self.summaries.entry((def, wanted)).or_insert(Rc::new(Summary { template, arguments })).clone()
    }

    fn unbind(&mut self, var: Var) -> Reading {
        self.variables.remove(&var).unwrap_or_default()
    }

    fn term(&mut self, expr: &Expr, wanted: Reading) -> Readings {
        budget::spend(60);
        if budget::is_spent() {
            return Readings::new();
        }
        let readings = grow(|| self.form(expr, wanted));
        budget::spend(readings.len());
        readings
    }

    fn form(&mut self, expr: &Expr, wanted: Reading) -> Readings {
        let raise = |reading: &mut Reading| *reading = wanted.max(*reading);
        match expr.form() {
            Form::Var(var) | Form::Parameter(var) => raise(self.variables.entry(*var).or_default()),
            Form::Numeral(value) => raise(self.numerals.entry(Arc::as_ptr(value)).or_default()),
            Form::Constant(Constant::Rand) => {}
            Form::Constant(_) => return vec![wanted],
            Form::Def(def, arguments, span) => {
                raise(self.uses.entry((span.source, span.end)).or_default());
                let summary = self.def(*def, wanted);
                arguments
                    .iter()
                    .zip(&summary.template)
                    .for_each(|(argument, reading)| _ = self.term(argument, *reading));
                return summary.arguments.clone();
            }
            Form::Lambda(var, body) => {
                let mut readings = self.term(body, wanted);
                readings.push(self.unbind(*var));
                return readings;
            }
            Form::Apply(function, arguments) => {
                let mut readings = self.term(function, wanted);
                arguments
                    .iter()
                    .for_each(|argument| _ = self.term(argument, readings.pop().unwrap_or(Reading::Value)));
                return readings;
            }
            Form::Let(bindings, body) => {
                let readings = self.term(body, wanted);
                for (var, bound) in bindings.iter().rev() {
                    let reading = self.unbind(*var);
                    self.term(bound, reading);
                }
                return readings;
            }
            Form::Branch { test, subject, branches, .. } => {
                self.term(subject, if *test == Test::If { Reading::Glance } else { Reading::Value });
                branches.iter().for_each(|branch| _ = self.term(branch, wanted));
            }
            Form::Recursion { ty, subject, base, step, .. } => {
                // Whether `P` leaves anything of a number depends on its whole length.
                let state = if ty.is_function() { Reading::Value } else { wanted.max(Reading::Length) };
                self.recursion([subject, base, step], state);
            }
            Form::Primitive(operation) => {
                raise(self.uses.entry((operation.span.source, operation.span.end)).or_default());
                self.operation(operation);
            }
            Form::Tuple(_) | Form::Project(..) => {
                expr.children().into_iter().for_each(|part| _ = self.term(part, Reading::Value))
            }
        }
        Readings::new()
    }

    fn recursion(&mut self, parts @ [subject, base, step]: [&Expr; 3], state: Reading) {
        let mut readings = self.term(step, state);
        let [prefix, accumulator] = [(); 2].map(|()| readings.pop().unwrap_or(Reading::Value));
        if accumulator > state {
            return self.recursion(parts, accumulator);
        }
        self.term(subject, prefix.max(Reading::Length));
        self.term(base, state);
    }

    fn operation(&mut self, Operation { primitive, operands, .. }: &Operation) {
        let is_modal =
            matches!(operands[0].form(), Form::Var(var) if self.module[*var].aspect == Aspect::Modal);
        let first = match primitive {
            Primitive::Get | Primitive::Set | Primitive::Reverse => Reading::Length,
            Primitive::Length if is_modal => Reading::Length,
            // Whoever writes `bits::length 8` knows.
            Primitive::Length => Reading::Glance,
            _ => Reading::Value,
        };
        self.term(&operands[0], first);
        operands[1..].iter().for_each(|operand| _ = self.term(operand, Reading::Value));
    }
}
