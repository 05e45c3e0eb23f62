//! `rslr dist`

use std::io::Write;
use std::ops::ControlFlow;

use rslr_core::semantics::{Budget, Relation};
use rslr_runtime::{Compiled, Distribution, Limits, Value};
use serde_json::json;

use crate::failure::Failure;
use crate::load::load;
use crate::options::{Dist, Method};
use crate::output::write_outcomes;
use crate::progress::with_progress;
use crate::refusal;

pub fn dist(options: &Dist, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    let distribution = match options.by {
        Method::Exact => exact(&program, arguments, options)?,
        Method::Reduction => {
            by_relation(&program, arguments, Relation::Reduction, Budget::new(options.budget))?
        }
        Method::Unrolling => {
            by_relation(&program, arguments, Relation::RfThenNf, Budget::new(options.budget))?
        }
    };
    if !options.json {
        return Ok(writeln!(out, "{}", options.base.table(&distribution).rows(options.rows.into()))?);
    }
    let outcomes = distribution
        .iter()
        .map(|(value, probability)| json!({ "value": options.base.show(value), "probability": probability.to_string() }));
    write!(out, "{{")?;
    write_outcomes(out, outcomes)?;
    Ok(writeln!(out, "}}")?)
}

fn exact(program: &Compiled, arguments: &[Value], options: &Dist) -> Result<Distribution<Value>, Failure> {
    if !options.force {
        refusal::for_time(program, &program.lengths(arguments)?, 1)?;
    }
    let distribution = with_progress("working", None, |line| {
        let limits = Limits::new()
            .states(options.max_states)
            .bytes(options.max_memory.saturating_mul(1 << 20))
            .on_progress(|progress| {
                line.set_message(format!(
                    "{} steps, up to {} states, {} MiB",
                    progress.steps,
                    progress.states,
                    progress.bytes >> 20
                ));
                ControlFlow::Continue(())
            });
        program.distribution_within(arguments, limits)
    });
    Ok(distribution?)
}

fn by_relation(
    program: &Compiled,
    arguments: &[Value],
    relation: Relation,
    budget: Budget,
) -> Result<Distribution<Value>, Failure> {
    let outcomes =
        with_progress("reducing", None, |_| program.apply(arguments, budget)?.outcomes(relation, budget))?;
    let values = outcomes.into_iter().map(|(term, probability)| {
        (program.result_of(&term).expect("a closed normal form of base type is a value"), probability)
    });
    Ok(Distribution::from_outcomes(values.collect()))
}
