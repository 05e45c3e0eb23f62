//! `rslr dist`

use std::io::Write;

use rslr::semantics::{Budget, Relation};
use rslr::{Compiled, Errors, Probability, Question};
use serde_json::json;

use crate::failure::Failure;
use crate::guard::Guard;
use crate::load::{load, tell_warnings};
use crate::options::{Dist, Method};
use crate::output::write_outcomes;
use crate::progress::{show_states, with_progress};

pub fn dist(options: &Dist, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    let question = question(&program, options).map_err(Failure::Rejected)?;
    question.iter().for_each(|question| tell_warnings(&question.warnings()));
    let guard =
        Guard::new(&program, program.lengths(arguments)?, 1, &options.allowance, options.room.max_memory);
    let by_relation = |relation: Relation| {
        let budget = Budget::new(options.budget);
        with_progress("reducing", None, |_| match &question {
            Some(question) => question.distribution_by(relation, arguments, budget),
            None => program.distribution_by(relation, arguments, budget),
        })
    };
    let distribution = match options.by {
        Method::Exact => with_progress("working", None, |line| {
            let limits = guard.limits(line, show_states).states(options.room.max_states);
            match &question {
                Some(question) => question.distribution_within(arguments, limits),
                None => program.distribution_within(arguments, limits),
            }
        })
        .map_err(|error| guard.failure(error))?,
        Method::Reduction => by_relation(Relation::Reduction)?,
        Method::Unrolling => by_relation(Relation::RfThenNf)?,
    };
    if !options.json {
        guard.admit(options.base.printing_table(&distribution, options.rows.into()))?;
        return Ok(writeln!(
            out,
            "{}",
            options
                .base
                .table(options.of.is_none().then_some(&program), &distribution)
                .rows(options.rows.into())
        )?);
    }
    guard.admit(options.base.printing_all(&distribution))?;
    let outcomes = distribution
        .iter()
        .map(|(value, probability)| json!({ "value": options.base.show(value), "probability": probability.to_string() }));
    write!(out, "{{")?;
    write_outcomes(out, outcomes)?;
    if *distribution.sampling_distance() != Probability::ZERO {
        write!(out, ",\"sampling_distance\":\"{}\"", distribution.sampling_distance())?;
    }
    Ok(writeln!(out, "}}")?)
}

fn question(program: &Compiled, options: &Dist) -> Result<Option<Question>, Errors> {
    let mut question: Option<Question> = None;
    for condition in &options.given {
        question =
            Some(question.map_or_else(|| program.given(condition), |earlier| earlier.given(condition))?);
    }
    let Some(function) = &options.of else { return Ok(question) };
    question.map_or_else(|| program.of(function), |earlier| earlier.of(function)).map(Some)
}
