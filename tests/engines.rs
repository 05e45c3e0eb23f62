//! The two exact engines, each forced in turn, against the paper's `⇝` and against each other on generated programs.

use rslr::semantics::{Budget, Relation};
use rslr::{Compiled, Distribution, Limits, Probability, RunError, Value};
use rslr_core::language::primitive::Primitive;
use rslr_engine::{Engine, only};
use rslr_testing::generate::{self, Generated};
use rslr_testing::{SplitMix64, seeds};

const ENGINES: [Engine; 2] = [Engine::List, Engine::Diagram];
const GENERATORS: [fn(u64) -> Generated; 2] = [generate::program, generate::with_primitives];

fn limits(engine: Engine) -> Limits<'static> {
    only(engine, Limits::new().work(30_000_000))
}

/// Gives `None` for a limit, and fails on any other error.
fn unless_too_large<T>(outcome: Result<T, RunError>) -> Option<T> {
    match outcome {
        Err(RunError::TooMuchWork { .. } | RunError::TooManyStates { .. }) => None,
        other => Some(other.unwrap()),
    }
}

fn by_each_engine(program: &Compiled, arguments: &[Value]) -> [Option<Distribution<Value>>; 2] {
    ENGINES.map(|engine| unless_too_large(program.distribution_within(arguments, limits(engine))))
}

/// How many of the programs that were compared have what could make an engine wrong.
#[derive(Debug, Default)]
struct Reach {
    compared: u64,
    random: u64,
    many_results: u64,
    odd_denominator: u64,
    random_at_higher_order: u64,
    long_result: u64,
}

impl Reach {
    fn count(&mut self, generated: &Generated, distribution: &Distribution<Value>) {
        let is_random = distribution.len() > 1;
        let results = || {
            rslr_testing::numbers(
                &distribution
                    .iter()
                    .map(|(result, _)| result.clone())
                    .collect::<Vec<_>>(),
            )
        };
        self.compared += 1;
        self.random += u64::from(is_random);
        self.many_results += u64::from(distribution.len() > 4);
        self.odd_denominator += u64::from(
            distribution
                .iter()
                .any(|(_, chance)| chance.denominator().count_ones() > 1),
        );
        self.random_at_higher_order += u64::from(
            is_random
                && generated
                    .corners
                    .contains(&generate::Corner::SecondOrderRecursion),
        );
        self.long_result +=
            u64::from(is_random && results().iter().any(|number| number.bits() > 64));
    }
}

#[test]
fn each_engine_gives_the_distribution_of_reduction() {
    let mut reach = Reach::default();
    for (seed, generate) in seeds(300).flat_map(|seed| GENERATORS.map(|generate| (seed, generate)))
    {
        let generated @ Generated { text, .. } = &generate(seed);
        let program = rslr::compile(text).unwrap();
        let arguments = SplitMix64::new(seed).arguments(program.ty(), &[0, 1, 2, 2, 3]);
        let Ok(expected) =
            program.distribution_by(Relation::Reduction, &arguments, Budget::new(60_000))
        else {
            continue;
        };
        if let [Some(listed), Some(counted)] = by_each_engine(&program, &arguments) {
            assert!(
                listed.iter().eq(&expected) && counted.iter().eq(&expected),
                "{text}\n{arguments:?}\n{expected:?}\n{listed:?}\n{counted:?}"
            );
            reach.count(generated, &expected);
        }
    }
    let Reach {
        compared,
        random,
        many_results,
        odd_denominator,
        random_at_higher_order,
        ..
    } = reach;
    assert!(
        compared > 500
            && random > 150
            && [many_results, odd_denominator, random_at_higher_order]
                .iter()
                .all(|count| *count >= 15),
        "{reach:?}"
    );
}

#[test]
fn the_engines_and_their_race_agree_on_longer_arguments() {
    let mut reach = Reach::default();
    for (seed, generate) in seeds(400).flat_map(|seed| GENERATORS.map(|generate| (seed, generate)))
    {
        let generated @ Generated { text, .. } = &generate(seed + 1000);
        let program = rslr::compile(text).unwrap();
        let arguments = SplitMix64::new(seed).arguments(program.ty(), &[3, 5, 7, 64, 66]);
        if let [Some(listed), Some(counted)] = by_each_engine(&program, &arguments) {
            let raced = program.distribution(&arguments).unwrap();
            assert!(
                listed.iter().eq(&counted) && listed.iter().eq(&raced),
                "{text}\n{arguments:?}\n{listed:?}\n{counted:?}"
            );
            reach.count(generated, &listed);
        }
    }
    let Reach {
        compared,
        random,
        many_results,
        odd_denominator,
        random_at_higher_order,
        long_result,
    } = reach;
    let corners = [
        many_results,
        odd_denominator,
        random_at_higher_order,
        long_result,
    ];
    assert!(
        compared > 650 && random > 200 && corners.iter().all(|count| *count >= 15),
        "{reach:?}"
    );
}

#[test]
fn each_primitive_as_gates_is_what_the_interpreter_computes() {
    for primitive in Primitive::all().filter(|primitive| *primitive != Primitive::Shl) {
        let names = &["a", "b", "c", "d"][..primitive.arity()];
        let body = match primitive.precedence() {
            Some(_) => names.join(primitive.text()),
            None => format!("{} {}", primitive.text(), names.join(" ")),
        };
        // Each operand in turn is long, and known or random in its last digits.
        for (long, digits) in (0..names.len()).flat_map(|long| [(long, 0), (long, 2), (long, 5)]) {
            let draw = |(index, name): (usize, &&str)| match (index == long, digits) {
                (true, 0 | 2) => {
                    format!(
                        "let {name} = 0x1_9e37_79b9_7f4a_7c14 ^ random::digits {digits}ones in "
                    )
                }
                (true, _) => format!("let {name} = random::digits 5ones in "),
                (false, _) => format!("let {name} = random::digits 2ones in "),
            };
            if primitive == Primitive::Uniform && digits < 5 {
                continue;
            }
            let text = format!(
                "{}({}, {body})",
                names.iter().enumerate().map(draw).collect::<String>(),
                names.join(", ")
            );
            let program = rslr::compile(&text).unwrap();
            let [listed, counted] =
                ENGINES.map(|engine| program.distribution_within((), only(engine, Limits::new())));
            assert_eq!(listed.unwrap(), counted.unwrap(), "{text}");
        }
    }
}

fn items_and_term(text: &str) -> (&str, &str) {
    let are_items = |end: &usize| {
        rslr::Compiler::new()
            .definitions(&text[..*end])
            .is_ok_and(|all| all.entry().is_none())
    };
    text.split_at(
        text.rmatch_indices([';', '}'])
            .map(|(place, _)| place + 1)
            .find(are_items)
            .unwrap_or(0),
    )
}

/// Arguments for the program, whose numbers are the `inputs` in turn.
fn applied(program: &Compiled, inputs: [&str; 2], rng: &mut SplitMix64) -> String {
    fn shape<'i>(value: &Value, inputs: &mut impl Iterator<Item = &'i str>) -> String {
        match value {
            Value::Nat(_) => inputs.next().unwrap().to_owned(),
            Value::Tuple(parts) => {
                format!(
                    "({})",
                    parts
                        .iter()
                        .map(|part| shape(part, inputs))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }
    let mut inputs = inputs.into_iter().cycle();
    rng.arguments(program.ty(), &[0])
        .iter()
        .map(|value| format!(" {}", shape(value, &mut inputs)))
        .collect()
}

#[test]
fn a_comparison_is_the_worst_of_all_inputs() {
    let (mut compared, mut partly_apart, mut later_witness, mut finite_ratio) = (0, 0, 0, 0);
    for (seed, generate) in seeds(300).flat_map(|seed| GENERATORS.map(|generate| (seed, generate)))
    {
        let (text, rng) = (generate(seed).text, &mut SplitMix64::new(seed));
        let program = rslr::compile(&text).unwrap();
        let (items, term) = items_and_term(&text);
        let noisy = [
            "(if rand then b else a)",
            "(if random::chance 1 3 then b else a)",
        ];
        let sides = [[["a", noisy[1]][seed as usize % 2], "b"], [noisy[0], "b"]]
            .map(|inputs| format!("({term}){}", applied(&program, inputs, rng)));
        let definitions = rslr::Compiler::new().definitions(items).unwrap();
        let comparison = definitions
            .compare(&sides[0], &sides[1], &[("a", 2), ("b", 2)])
            .unwrap_or_else(|errors| panic!("{text}\n{errors}"));
        let [Some(listed), Some(counted)] =
            ENGINES.map(|engine| unless_too_large(comparison.difference_within(limits(engine))))
        else {
            continue;
        };
        let key = |found: &rslr::Difference| {
            (
                found.distance.clone(),
                found.witness.clone(),
                found.ratio.clone(),
            )
        };
        assert_eq!(key(&listed), key(&counted), "{text}");

        let programs = sides
            .map(|side| rslr::compile(&format!("{items} fn (a: []N) (b: []N). {side}")).unwrap());
        let (mut distance, mut witness, mut ratio) = (
            Probability::ZERO,
            [0, 0],
            Some(rslr::BigRational::from(Probability::ONE)),
        );
        for (a, b) in (0..4_u32).flat_map(|a| (0..4_u32).map(move |b| (a, b))) {
            let [left, right] = programs
                .each_ref()
                .map(|program| program.distribution((a, b)).unwrap());
            if left.total_variation(&right) > distance {
                (distance, witness) = (left.total_variation(&right), [a, b]);
            }
            for (result, _) in left.iter().chain(&right) {
                let mut chances = [&left, &right].map(|side| side.probability(result.clone()));
                chances.sort();
                ratio = ratio
                    .filter(|_| chances[0] != Probability::ZERO)
                    .map(|ratio| {
                        let [less, more] = chances.map(rslr::BigRational::from);
                        ratio.max(more / less)
                    });
            }
        }
        let named = vec![
            ("a".to_owned(), witness[0].into()),
            ("b".to_owned(), witness[1].into()),
        ];
        assert_eq!(
            key(&counted),
            (distance.clone(), named, ratio.clone()),
            "{text}"
        );
        compared += 1;
        partly_apart += u32::from(distance != Probability::ZERO && distance != Probability::ONE);
        later_witness += u32::from(witness > [0, 1]);
        finite_ratio += u32::from(ratio.is_some() && distance != Probability::ZERO);
    }
    let reach = [compared, partly_apart, later_witness, finite_ratio];
    assert!(
        compared > 450 && reach.iter().all(|count| *count >= 10),
        "{reach:?}"
    );
}
