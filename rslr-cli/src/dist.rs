//! `rslr dist`

use std::io::Write;

use rslr::semantics::{Budget, Relation};
use rslr::{Compiled, Errors, Question};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::guard::Guard;
use crate::load::{load, tell_warnings};
use crate::options::{Dist, Method};
use crate::progress::{show_states, with_progress};
use crate::show::Shown;

pub fn dist(options: &Dist, clock: &Clock, out: &mut dyn Write) -> Result<(), Failure> {
    let loaded = load(&options.input)?;
    let (program, arguments) = (loaded.program()?, &loaded.arguments);
    let question = question(&program, options).map_err(Failure::Rejected)?;
    tell_warnings(&question.warnings());
    let guard = Guard::new(clock, &options.allowance, options.room.max_memory).with_trial(
        &program,
        program.lengths(arguments)?,
        1,
        &options.allowance,
    );
    let by_relation = |relation: Relation| {
        let budget = Budget::new(options.budget);
        with_progress("reducing", None, |_| {
            question.distribution_by(relation, arguments, budget)
        })
    };
    let distribution = match options.by {
        Method::Exact => with_progress("working", None, |line| {
            question.distribution_within(
                arguments,
                guard
                    .limits(line, show_states)
                    .states(options.room.max_states),
            )
        })
        .map_err(|error| guard.hopeless(error, None, !arguments.is_empty()))?,
        Method::Reduction => by_relation(Relation::Reduction)?,
        Method::Unrolling => by_relation(Relation::RfThenNf)?,
    };
    Shown {
        base: options.base,
        form: options.form,
        rows: options.rows.into(),
        namer: question.namer(),
        samples: None,
        guard: &guard,
    }
    .write(&distribution, out)
}

fn question(program: &Compiled, options: &Dist) -> Result<Question, Errors> {
    let given = options
        .given
        .iter()
        .try_fold(program.question(), |question, condition| {
            question.given(condition)
        })?;
    options
        .of
        .iter()
        .try_fold(given, |question, function| question.of(function))
}
