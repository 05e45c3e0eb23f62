//! Models in one RSLR program, each applied to the same inputs.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use rslr_runtime::model::{Description, FIRST_PANIC, RETURNED, Shape, terms_of};

use super::inputs::{DIGITS, Inputs, Unfit};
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

fn gives(model: &Description) -> String {
    format!("`{}` gives `{}`", model.name, model.result)
}

fn takes(model: &Description) -> String {
    let types: Vec<String> = model.parameters.iter().map(Shape::to_string).collect();
    format!("`{}` takes `({})`", model.name, types.join(", "))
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
    if let [left, right] = models[..]
        && left.result != right.result
    {
        return refuse(format!(
            "the two functions give values of different types: {}, and {}",
            gives(left),
            gives(right)
        ));
    }
    for condition in conditions {
        let Condition::Function(model) = condition else {
            continue;
        };
        if model.result != Shape::Bool {
            return refuse(format!(
                "a condition is a function to `bool`, with no `&mut` parameter, but {}",
                gives(model)
            ));
        } else if !terms_of(model.bounds.draws()).is_empty() {
            return refuse(format!(
                "a condition on the inputs may not draw, but `{}` does",
                model.name
            ));
        }
        models.push(model);
    }
    let written: Vec<&str> = conditions
        .iter()
        .filter_map(|condition| match condition {
            Condition::Term(term) => Some(term.as_str()),
            Condition::Function(_) => None,
        })
        .collect();
    let mut program = Program::new(&models, &written)?;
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
        Err(errors) if !written.is_empty() => refuse(format!(
            "a condition is a term of RSLR, not of Rust, on the parameters that are unsigned or `bool`\nto write it in Rust, give the name of a `#[polytime]` function from the same parameters to `bool`\n{errors}"
        )),
        Err(errors) => refuse(format!(
            "the models are too large together: {}",
            errors[0].message()
        )),
    }
}

impl Program {
    /// An input takes its parameter's name only where one of the `terms` has that, since RSLR reserves some of Rust's.
    fn new(models: &[&Description], terms: &[&str]) -> Result<Program, ModelError> {
        for model in models {
            if let Some(size) = model.bounds.rounds().sizes().first() {
                let wrapper = model.wrapper.as_ref().map_or_else(
                    || ". It takes arrays and integers other than `usize`, and builds the arguments from those.".into(),
                    |text| format!(":\n    {text}"),
                );
                return refuse(format!(
                    "a claim for all inputs needs parameters of a fixed width, but `{size}` is a size\nmake the claim of a wrapper, in one `#[polytime]` module with the function{wrapper}"
                ));
            } else if model.parameters != models[0].parameters {
                return refuse(format!(
                    "the functions of a claim must take parameters of the same types, in the same order: {}, and {}",
                    takes(models[0]),
                    takes(model)
                ));
            } else if let Some((_, name)) = model
                .names
                .iter()
                .zip(&models[0].names)
                .find(|(own, first)| own != first && model.names.contains(first) && *first != "_")
            {
                return refuse(format!(
                    "the functions of a claim share their parameters by position, but `{name}` stands in different places in `{}` and in `{}`\nreorder or rename the parameters of one",
                    models[0].name, model.name
                ));
            }
        }
        let words = || {
            terms
                .iter()
                .flat_map(|term| term.split(|c: char| !c.is_alphanumeric() && c != '_'))
        };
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
            .map(|(shape, name)| inputs.leaves(shape, words().find(|word| word == name)))
            .collect::<Result<Vec<_>, _>>();
        match leaves {
            Ok(leaves) => Ok(Program {
                items: "#![allow(warnings)]\n".into(),
                inputs,
                arguments: leaves.concat().join(" "),
                models: 0,
            }),
            Err(Unfit::TooWide) => refuse(format!(
                "the parameters of a claim can have {DIGITS} binary digits in all, but {}",
                takes(models[0])
            )),
            Err(Unfit::Empty) => refuse(format!(
                "`{}` has no input, since it takes an enum with no variants",
                models[0].name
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
