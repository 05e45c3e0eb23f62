//! `rslr dist`

use std::io::Write;

use indicatif::ProgressBar;
use rslr::semantics::{Budget, Relation};
use rslr::{Compiled, Distribution, Probability, Progress, Value};
use serde_json::json;

use crate::failure::Failure;
use crate::guard::Guard;
use crate::load::load;
use crate::options::{Dist, Method};
use crate::output::write_outcomes;
use crate::progress::with_progress;

pub fn dist(options: &Dist, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    let guard = Guard::new(&program, program.lengths(arguments)?, 1, &options.allowance, options.max_memory);
    let distribution = match options.by {
        Method::Exact => with_progress("working", None, |line| {
            program.distribution_within(arguments, guard.limits(line, show_states).states(options.max_states))
        })
        .map_err(|error| guard.failure(error))?,
        Method::Reduction => {
            by_relation(&program, arguments, Relation::Reduction, Budget::new(options.budget))?
        }
        Method::Unrolling => {
            by_relation(&program, arguments, Relation::RfThenNf, Budget::new(options.budget))?
        }
    };
    if !options.json {
        guard.admit(options.base.printing_table(&distribution, options.rows.into()))?;
        return Ok(writeln!(
            out,
            "{}",
            options.base.table(&program, &distribution).rows(options.rows.into())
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

fn show_states(line: &ProgressBar, progress: Progress) {
    line.set_message(format!(
        "{} steps, up to {} states, {} MiB",
        progress.steps,
        progress.states,
        progress.bytes >> 20
    ));
}

fn by_relation(
    program: &Compiled,
    arguments: &[Value],
    relation: Relation,
    budget: Budget,
) -> Result<Distribution<Value>, Failure> {
    Ok(with_progress("reducing", None, |_| program.distribution_by(relation, arguments, budget))?)
}
