//! The paper's theorems, and the agreement of everything else with its relations, on generated programs.
//!
//! `RSLR_SCALE=100` runs each property on a hundred times as many.

use std::collections::BTreeMap;

use rand::RngExt;
use rslr::semantics::{Budget, Derivation, Relation, SemanticsError, Term};
use rslr::{Compiled, ErrorKind, Spelling, Value};
use rslr_testing::generate::{self, Corner, Fault};
use rslr_testing::{SplitMix64, seeds, table};

const BUDGET: Budget = Budget::new(60_000);

struct Instance {
    text: String,
    program: Compiled,
    arguments: Vec<Value>,
    term: Term,
    rng: SplitMix64,
}

/// Runs `property` on generated programs with short arguments. Most must stay within the budget.
fn for_all(quick: u64, property: impl Fn(&mut Instance) -> Result<(), SemanticsError>) {
    let mut too_large = 0;
    for seed in seeds(quick) {
        let (text, mut rng) = (generate::program(seed).text, SplitMix64::new(seed));
        let program = rslr::compile(&text).unwrap_or_else(|errors| panic!("{text}\n{errors}"));
        let arguments = rng.arguments(program.ty(), &[0, 1, 2, 2, 3]);
        let term = program.apply(&arguments, Budget::default()).unwrap();
        match property(&mut Instance {
            text,
            program,
            arguments,
            term,
            rng,
        }) {
            Err(SemanticsError::OverBudget { .. }) => too_large += 1,
            other => other.unwrap(),
        }
    }
    assert!(
        4 * too_large < seeds(quick).end,
        "{too_large} programs were too large to test"
    );
}

#[test]
fn the_generator_reaches_every_corner() {
    let mut counts: BTreeMap<Corner, usize> = BTreeMap::new();
    (0..400)
        .flat_map(|seed| generate::program(seed).corners)
        .for_each(|corner| *counts.entry(corner).or_default() += 1);
    assert!(
        counts.len() == Corner::COUNT && counts.values().all(|count| *count >= 8),
        "{counts:?}"
    );
}

#[test]
fn subject_reduction_holds_at_every_redex() {
    for_all(
        100,
        |Instance {
             text,
             program,
             term,
             rng,
             ..
         }| {
            // The unapplied term has redexes under λ, where variables of both aspects are free.
            for mut term in [program.apply((), BUDGET)?, term.clone()] {
                for _ in 0..6 {
                    let results: Vec<Term> = term
                        .redexes()
                        .iter()
                        .flat_map(|redex| redex.results())
                        .collect();
                    if results.is_empty() || results.len() as u64 * term.size() > 10_000 {
                        break;
                    }
                    for result in &results {
                        let checked = Term::parse(&result.to_string())
                            .unwrap_or_else(|errors| panic!("{text}\n{term}\n{errors}"));
                        assert!(
                            checked == *result && checked.ty().is_subtype_of(&term.ty()),
                            "{text}\n{term}\n{result}"
                        );
                    }
                    term = results[rng.random_range(0..results.len())].clone();
                }
            }
            Ok(())
        },
    );
}

#[test]
fn each_redex_is_found_in_the_text_of_its_term() {
    // Variables are renamed as the whole term needs, so only the rest is compared.
    let shape = |text: &str| text.replace(|c: char| c.is_alphanumeric() || "_'".contains(c), "");
    for_all(100, |Instance { term, rng, .. }| {
        let mut term = term.clone();
        for spelling in [Spelling::Paper, Spelling::Ascii].repeat(4) {
            let (text, redexes) = (term.spelled(spelling).to_string(), term.redexes());
            if redexes.is_empty() || redexes.len() * text.len() > 200_000 {
                break;
            }
            let found = term
                .redex_ranges(spelling)
                .into_iter()
                .map(|range| shape(&text[range]));
            assert!(
                found.eq(redexes
                    .iter()
                    .map(|it| shape(&it.subterm().spelled(spelling).to_string()))),
                "{text}"
            );
            let redex = &redexes[rng.random_range(0..redexes.len())];
            term = redex.result(redex.ways() - 1_u32, BUDGET)?;
        }
        Ok(())
    });
}

#[test]
fn every_strategy_gives_one_distribution_at_base_types() {
    for_all(
        150,
        |Instance {
             text, term, rng, ..
         }| {
            let needed = term.outcomes(Relation::Reduction, BUDGET)?;
            // A strategy that tosses in every branch before it takes one is exponential, so it leans to the outer redexes.
            let lean = rng.random_range(2..5);
            let random = term.reduce_with(
                |redexes| {
                    (0..lean)
                        .map(|_| rng.random_range(0..redexes.len()))
                        .min()
                        .unwrap()
                },
                Budget::new(400_000),
            )?;
            assert_eq!(random, needed, "{text}");
            Ok(())
        },
    );
}

#[test]
fn rf_then_nf_is_adequate() {
    for_all(
        300,
        |Instance {
             text, term, rng, ..
         }| {
            let (explicit, _) = term.evaluate(Relation::Rf, rng.clone().coins(), BUDGET)?;
            assert!(
                explicit.is_explicit() && !explicit.to_string().contains("recursion"),
                "{text}"
            );
            assert_eq!(
                term.outcomes(Relation::RfThenNf, BUDGET)?,
                term.outcomes(Relation::Reduction, BUDGET)?,
                "{text}"
            );
            Ok(())
        },
    );
}

#[test]
fn exact_distributions_are_those_of_reduction() {
    for_all(
        400,
        |Instance {
             text,
             program,
             arguments,
             term,
             ..
         }| {
            let expected = table(term.outcomes(Relation::Reduction, BUDGET)?);
            assert_eq!(
                table(program.distribution(&*arguments).unwrap()),
                expected,
                "{text}\n{arguments:?}"
            );
            Ok(())
        },
    );
}

#[test]
fn an_nf_derivation_is_no_larger_than_its_term() {
    fn largest(derivation: &Derivation, measure: fn(&Term) -> u64) -> u64 {
        derivation
            .premises()
            .iter()
            .map(|premise| largest(premise, measure))
            .fold(measure(derivation.term()), u64::max)
    }
    for_all(
        200,
        |Instance {
             text, term, rng, ..
         }| {
            let (explicit, _) = term.evaluate(Relation::Rf, rng.clone().coins(), BUDGET)?;
            let (derivation, weight) = (
                explicit.derive(Relation::Nf, rng.clone().coins(), Budget::new(400_000))?,
                explicit.size_without_numerals(),
            );
            assert!(
                derivation.size() <= weight
                    && largest(&derivation, Term::size_without_numerals) <= weight,
                "{text}"
            );
            if !explicit.to_string().contains('⟨') {
                assert!(
                    largest(&derivation, Term::size) <= weight * (explicit.size() + weight),
                    "{text}"
                );
            }
            Ok(())
        },
    );
}

#[test]
fn programs_print_so_that_they_parse_back() {
    for_all(
        200,
        |Instance {
             text,
             program,
             term,
             arguments,
             ..
         }| {
            for spelling in [Spelling::Paper, Spelling::Ascii] {
                let printed = rslr::compile(&program.spelled(spelling).to_string())
                    .unwrap_or_else(|errors| panic!("{text}\n{errors}"));
                assert!(
                    printed.ty() == program.ty() && printed.apply(&*arguments, BUDGET)? == *term,
                    "{text}"
                );
                assert_eq!(
                    Term::parse(&term.spelled(spelling).to_string()).unwrap(),
                    *term,
                    "{text}"
                );
            }
            Ok(())
        },
    );
}

#[test]
fn a_fault_made_on_purpose_is_rejected_with_its_kind() {
    for (fault, kind) in [
        (Fault::FunctionUsedTwice, ErrorKind::Affine),
        (Fault::FunctionInStep, ErrorKind::Affine),
        (Fault::NonModalSubject, ErrorKind::Aspect),
        (Fault::NonModalArgument, ErrorKind::Aspect),
    ] {
        let texts: Vec<String> = seeds(300)
            .filter_map(|seed| generate::broken(seed, fault))
            .collect();
        assert!(
            texts.len() >= 20,
            "only {} programs have {fault:?}",
            texts.len()
        );
        for text in texts {
            let errors = rslr::compile(&text).expect_err(&text);
            assert!(
                errors.len() == 1 && errors[0].kind() == kind,
                "{text}\n{errors}"
            );
        }
    }
}

#[test]
fn no_mangled_text_panics_or_hangs() {
    let pieces = [
        "(",
        ")",
        "⟨",
        "λ",
        "□",
        "■",
        "→",
        ";",
        ",",
        ".",
        ":",
        "<",
        ">",
        "{",
        "}",
        "\"",
        "/*",
        "//",
        "#[",
        "#[max_degree(0)]",
        "///",
        "r#",
        "0x",
        "_",
        "'",
        "\\",
        "\r",
        "\0",
        "é",
        "\u{301}",
        "::",
        "=>",
        "|",
        " def ",
        " pub ",
        " let ",
        " in ",
        " case_",
        " recursion ",
        " use ",
        " machine ",
        " enum ",
        " type ",
        " x1 ",
    ];
    let (mut rng, mut accepted) = (SplitMix64::new(7), 0);
    for seed in seeds(3000) {
        let mut text: Vec<char> = generate::program(seed % 500).text.chars().collect();
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..=text.len());
            let end = text
                .len()
                .min(start + [0, 1, 5, 1000][rng.random_range(0..4)]);
            text.splice(
                start..end,
                pieces.get(rng.random_range(0..60)).unwrap_or(&"").chars(),
            );
        }
        let text = String::from_iter(text);
        assert!(
            rslr::highlight(&text)
                .into_iter()
                .all(|(bytes, _)| text.get(bytes).is_some_and(|it| !it.is_empty()))
        );
        match rslr::compile(&text) {
            Ok(program) => {
                accepted += 1;
                let arguments = rng.arguments(program.ty(), &[2]);
                assert!(
                    program.sample_within(&mut rng, arguments, 1 << 20).is_ok()
                        || program.bounds().unrollings().degree() > 1
                );
            }
            Err(errors) => assert!(errors.iter().all(|error| {
                error
                    .to_string()
                    .starts_with(&format!("rslr[{}]: ", error.kind()))
            })),
        }
    }
    assert!(accepted > 0);
}
