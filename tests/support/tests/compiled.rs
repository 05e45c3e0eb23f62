//! The cases and generated programs, through the real macro. `build.rs` writes the calls.

#![forbid(unused, unsafe_code, nonstandard_style)]

use std::fmt::Debug;

use rslr::semantics::{Budget, Relation};
use rslr::{Argument, Compiled, Data, Program, RunError, Value};
use rslr_testing::generate::Generated;
use rslr_testing::{
    SplitMix64, Table, cases, checked, counting, generate, numbers, over_all_coins, table,
};

type List = &'static [fn() -> &'static dyn AnyProgram];

/// Each accepted case as a string, and then as bare tokens.
const CASES: List = include!(concat!(env!("OUT_DIR"), "/cases.rs"));
/// By seed.
const GENERATED: List = include!(concat!(env!("OUT_DIR"), "/generated.rs"));
/// By seed, with primitives.
const COMPUTING: List = include!(concat!(env!("OUT_DIR"), "/computing.rs"));

/// A program of any type, with its results as text.
trait AnyProgram {
    fn sample(&self, rng: &mut SplitMix64, arguments: &[Value]) -> String;
    fn replay(
        &self,
        coins: &mut dyn Iterator<Item = bool>,
        arguments: &[Value],
    ) -> Result<String, RunError>;
    fn distribution(&self, arguments: &[Value]) -> Table;
    fn compiled(&self) -> &'static Compiled;
}

fn typed<A: Data>(arguments: &[Value]) -> A {
    let mut numbers = numbers(arguments).into_iter();
    A::build(&mut || numbers.next().unwrap())
}

impl<A: Data + Argument<A>, B: Data + Debug + Ord> AnyProgram for Program<A, B> {
    fn sample(&self, rng: &mut SplitMix64, arguments: &[Value]) -> String {
        format!("{:?}", Program::sample(self, rng, typed::<A>(arguments)))
    }

    fn replay(
        &self,
        coins: &mut dyn Iterator<Item = bool>,
        arguments: &[Value],
    ) -> Result<String, RunError> {
        Program::replay(self, coins, typed::<A>(arguments)).map(|result| format!("{result:?}"))
    }

    fn distribution(&self, arguments: &[Value]) -> Table {
        table(Program::distribution(self, typed::<A>(arguments)).unwrap())
    }

    fn compiled(&self) -> &'static Compiled {
        Program::compiled(self)
    }
}

#[test]
fn every_case_has_its_type_results_coins_and_distributions() {
    let cases = cases::accepted();
    assert_eq!(CASES.len(), 2 * cases.len());
    for (case, program) in cases
        .iter()
        .flat_map(|case| [case, case])
        .zip(CASES.iter().map(|program| program()))
    {
        assert_eq!(
            program.compiled().ty().to_string(),
            case.ty,
            "{}",
            case.name
        );
        assert_eq!(
            program.compiled().bounds(),
            rslr::compile(&case.source).unwrap().bounds(),
            "{}",
            case.name
        );
        for run in &case.runs {
            let (arguments, mut rng) = (run.arguments(), SplitMix64::new(run.seed));
            assert_eq!(
                (program.sample(&mut rng, &arguments), rng.words),
                (run.result.clone(), run.coins.div_ceil(64)),
                "{}",
                case.name
            );

            let replay = |coins: u64| {
                program.replay(
                    &mut SplitMix64::new(run.seed).coins().take(coins as usize),
                    &arguments,
                )
            };
            assert_eq!(replay(run.coins), Ok(run.result.clone()), "{}", case.name);
            if let Some(given) = run.coins.checked_sub(1) {
                assert_eq!(
                    replay(given),
                    Err(RunError::OutOfCoins { given }),
                    "{}",
                    case.name
                );
            }
            if let Some(expected) = run.distribution() {
                assert_eq!(program.distribution(&arguments), expected, "{}", case.name);
            }
        }
    }
}

#[test]
fn results_over_all_coins_have_the_distribution_of_reduction() {
    let mut compared = 0;
    for (seed, program) in (0..).zip(GENERATED.iter().map(|program| program())) {
        let text = generate::program(seed).text;
        let reference = rslr::compile(&text).unwrap();
        let arguments = SplitMix64::new(seed).arguments(reference.ty(), &[1, 2, 2]);
        let Some(sampled) = over_all_coins(10_000, |coins| program.replay(coins, &arguments))
        else {
            continue;
        };
        let Ok(reduced) = reference
            .apply(&arguments, Budget::default())
            .unwrap()
            .outcomes(Relation::Reduction, Budget::new(200_000))
        else {
            continue;
        };
        assert_eq!(sampled, table(reduced), "{text}\n{arguments:?}");
        compared += 1;
    }
    assert!(
        4 * compared >= 3 * GENERATED.len() && compared >= 300,
        "only {compared} programs were small enough"
    );
}

#[test]
fn every_seed_keeps_its_result_and_its_words_around_word_boundaries() {
    let plain = (0..)
        .zip(GENERATED)
        .map(|(seed, program)| (seed, generate::program(seed), program()));
    let computing = (0..)
        .zip(COMPUTING)
        .map(|(seed, program)| (seed, generate::with_primitives(seed), program()));
    for (seed, Generated { text, .. }, program) in plain.chain(computing) {
        let mut rng = SplitMix64::new(seed);
        let (module, entry) = checked(&text);
        for lengths in [
            &[0, 1, 7][..],
            &[63, 64],
            &[64, 65],
            &[1, 127, 128, 129],
            &[2, 321, 450],
        ] {
            let arguments = rng.arguments(&module[entry].ty, lengths);
            let Some(expected) = counting::run(
                &module,
                entry,
                &arguments,
                SplitMix64::new(seed).coins(),
                5000,
            ) else {
                continue;
            };
            let mut rng = SplitMix64::new(seed);
            assert_eq!(
                (program.sample(&mut rng, &arguments), rng.words),
                (expected.result.to_string(), expected.coins.div_ceil(64)),
                "{text}\n{arguments:?}"
            );
        }
    }
}
