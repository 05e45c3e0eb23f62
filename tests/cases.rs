//! Every case, through `rslr::compile`, the paper's relations and the counting evaluator. `support/tests` takes
//! them through the macro.

use rslr::Spelling;
use rslr::semantics::{Budget, Relation};
use rslr_testing::cases::{accepted, rejected};
use rslr_testing::{SplitMix64, checked, counting, table};

#[test]
fn splitmix_is_the_generator_of_the_cases() {
    assert_eq!(
        rand::Rng::next_u64(&mut SplitMix64::new(0)),
        0xe220_a839_7b1d_cdaf
    );
}

#[test]
fn rejected_cases_have_their_kinds() {
    for case in rejected() {
        for text in [case.bare_tokens(), case.source.clone()] {
            let errors = rslr::compile(&text).expect_err(&case.name);
            assert!(
                errors
                    .iter()
                    .all(|error| case.error.contains(&error.kind().to_string())),
                "{}\n{errors}",
                case.name
            );
        }
    }
}

#[test]
fn accepted_cases_have_their_types_and_seeded_results() {
    for case in accepted() {
        let program = rslr::compile(&case.source).expect(&case.name);
        let printed = [Spelling::Paper, Spelling::Ascii].map(|spelling| {
            rslr::compile(&program.spelled(spelling).to_string()).expect(&case.name)
        });
        for program in printed.iter().chain([&program]) {
            assert_eq!(program.ty().to_string(), case.ty, "{}", case.name);
            for run in &case.runs {
                let mut rng = SplitMix64::new(run.seed);
                assert_eq!(
                    program
                        .sample(&mut rng, run.arguments())
                        .unwrap()
                        .to_string(),
                    run.result,
                    "{}",
                    case.name
                );
                assert_eq!(rng.words, run.coins.div_ceil(64), "{}", case.name);
            }
        }
    }
}

#[test]
fn runs_count_as_the_cases_do_and_stay_within_their_bounds() {
    for case in accepted() {
        let (module, entry) = checked(&case.source);
        for run in &case.runs {
            let counted = counting::run(
                &module,
                entry,
                &run.arguments(),
                SplitMix64::new(run.seed).coins(),
                u64::MAX,
            )
            .unwrap();
            counted.assert_within_bounds(&rslr::compile(&case.source).unwrap(), &run.arguments());
            assert_eq!(
                (
                    counted.result.to_string(),
                    counted.coins,
                    counted.unrollings
                ),
                (run.result.clone(), run.coins, run.unrollings),
                "{}",
                case.name
            );
        }
    }
}

#[test]
fn every_listed_distribution_is_found_three_ways_within_the_defaults() {
    for case in accepted() {
        let program = rslr::compile(&case.source).unwrap();
        for (run, expected) in case
            .runs
            .iter()
            .filter_map(|run| Some((run, run.distribution()?)))
        {
            assert_eq!(
                table(program.distribution(run.arguments()).unwrap()),
                expected,
                "{}",
                case.name
            );
            let term = program.apply(run.arguments(), Budget::default()).unwrap();
            for relation in [Relation::Reduction, Relation::RfThenNf] {
                assert_eq!(
                    term.outcomes(relation, Budget::default()).map(table),
                    Ok(expected.clone()),
                    "{} by {relation}",
                    case.name
                );
            }
        }
    }
}

#[test]
fn bounds_are_as_tight_as_the_cases() {
    for case in accepted() {
        let program = rslr::compile(&case.source).unwrap();
        let bounds = program.bounds();
        assert!(
            bounds.unrollings().degree() <= case.degree,
            "{}\n{bounds}",
            case.name
        );
    }
}
