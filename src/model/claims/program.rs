//! Models in one RSLR program, each applied to the same inputs.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use rslr_runtime::model::{Description, FIRST_PANIC, RETURNED, Shape, terms_of};

use super::inputs::{DIGITS, Inputs, TooWide};
use crate::{Comparison, Compiler, ModelError};

/// What picks the inputs of a claim.
#[derive(Clone, Debug)]
pub enum Condition<'d> {
    Function(&'d Description),
    Term(String),
}

/// What is compared.
#[derive(Clone, Copy)]
pub enum Subject<'d> {
    /// The outcomes of two functions, with every panic as one.
    Outcomes([&'d Description; 2]),
    /// The status of a function, against that of one that returns.
    Status(&'d Description),
}

struct Program {
    items: String,
    inputs: Inputs,
    arguments: String,
    models: usize,
}

fn refuse<T>(why: impl Into<String>) -> Result<T, ModelError> {
    Err(ModelError::Claim(why.into()))
}

/// The comparison, and the capacity by which its results are laid out.
pub fn comparison(
    subject: Subject<'_>,
    conditions: &[Condition<'_>],
) -> Result<(Comparison, u64), ModelError> {
    let mut models = match subject {
        Subject::Outcomes(both) => both.to_vec(),
        Subject::Status(only) => [only].to_vec(),
    };
    if models.iter().any(|model| model.result != models[0].result) {
        return refuse("the two functions give values of different types");
    }
    for condition in conditions {
        let Condition::Function(model) = condition else {
            continue;
        };
        if model.result != Shape::Bool {
            return refuse("a condition is a function to `bool`");
        } else if !terms_of(model.bounds.draws()).is_empty() {
            return refuse("a condition on the inputs may not draw");
        }
        models.push(model);
    }
    let has_terms = conditions
        .iter()
        .any(|condition| matches!(condition, Condition::Term(_)));
    let mut program = Program::new(&models, has_terms)?;
    let [left, right] = match subject {
        Subject::Outcomes(both) => both.map(|model| {
            program.call(model, |results| {
                let status = format!("math::min rslr_status {FIRST_PANIC}");
                format!("({})", [&[status], results].concat().join(", "))
            })
        }),
        Subject::Status(model) => [
            program.call(model, |_| "rslr_status".into()),
            RETURNED.to_string(),
        ],
    };
    let terms: Vec<String> = conditions
        .iter()
        .map(|condition| match condition {
            Condition::Function(model) => program.call(model, |results| results.concat()),
            Condition::Term(term) => term.clone(),
        })
        .collect();
    let inputs: Vec<(&str, u64)> = program
        .inputs
        .all
        .iter()
        .map(|(name, digits)| (name.as_str(), *digits))
        .collect();
    let whole = Compiler::new()
        .definitions(&program.items)
        .and_then(|items| items.compare(&left, &right, &inputs));
    match whole.and_then(|whole| {
        terms
            .iter()
            .try_fold(whole, |narrowed, term| narrowed.only(term))
    }) {
        Ok(comparison) => Ok((comparison, program.inputs.capacity)),
        Err(errors) if has_terms => refuse(format!(
            "a condition is the name of a function to `bool`, or else a term of RSLR on the parameters that are unsigned or `bool`\n{errors}"
        )),
        Err(errors) => refuse(format!(
            "the models are too large together: {}",
            errors[0].message()
        )),
    }
}

impl Program {
    /// The inputs take the parameters' own names only where they are `named`, since RSLR reserves some of Rust's.
    fn new(models: &[&Description], named: bool) -> Result<Program, ModelError> {
        for model in models {
            if let Some(wrapper) = &model.wrapper {
                return refuse(format!(
                    "a claim for all inputs needs parameters of a fixed width, but `{}` is a size\nmake the claim of a wrapper, in one `#[polytime]` module with the function:\n    {wrapper}",
                    model.bounds.rounds().sizes()[0]
                ));
            } else if model.parameters != models[0].parameters {
                return refuse(
                    "the functions of a claim must take parameters of the same types, in the same order",
                );
            }
        }
        let capacities = models
            .iter()
            .filter_map(|model| Some(model.capacity.as_ref()?.at(&[])));
        let capacity = capacities
            .max()
            .unwrap_or_default()
            .try_into()
            .unwrap_or(u64::MAX);
        let mut inputs = Inputs {
            all: Vec::new(),
            capacity,
        };
        let parameters = models[0].parameters.iter().zip(&models[0].names);
        let leaves = parameters
            .map(|(shape, name)| inputs.leaves(shape, named.then_some(name)))
            .collect::<Result<Vec<_>, _>>();
        match leaves {
            Ok(leaves) => Ok(Program {
                items: "#![allow(warnings)]\n".into(),
                inputs,
                arguments: leaves.concat().join(" "),
                models: 0,
            }),
            Err(TooWide) => refuse(format!(
                "the parameters of a claim must have a value, and at most {DIGITS} binary digits"
            )),
        }
    }

    /// Adds the model, and gives a term that calls it. `finish` makes its value from the names of the result's leaves,
    /// which are all 0 after a panic.
    fn call(&mut self, model: &Description, finish: impl FnOnce(&[String]) -> String) -> String {
        self.models += 1;
        let name = format!("rslr_model{}", self.models);
        let lines = model.text.lines().filter(|line| !line.starts_with("#!["));
        self.items += &format!("def {name} =\n{};\n", lines.collect::<Vec<_>>().join("\n"));
        let capacity = model
            .capacity
            .as_ref()
            .map(|_| format!("{}ones", self.inputs.capacity));
        let results: Vec<String> = (0..model.result.widths(0).len())
            .map(|leaf| format!("rslr_result{leaf}"))
            .collect();
        let pattern = if results.is_empty() {
            "rslr_status".into()
        } else {
            format!("(rslr_status, {})", results.join(", "))
        };
        format!(
            "let {pattern} = {name} {} {} in {}",
            capacity.unwrap_or_default(),
            self.arguments,
            finish(&results)
        )
    }
}
