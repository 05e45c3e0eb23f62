//! The two exact engines, each forced in turn, against the paper's `⇝` and against each other on generated programs.

use rslr::semantics::{Budget, Relation};
use rslr::{Compiled, Distribution, Limits, Value};
use rslr_core::language::primitive::Primitive;
use rslr_engine::only;
use rslr_testing::engines::{ENGINES, limits, unless_too_large};
use rslr_testing::generate::{self, Generated};
use rslr_testing::{SplitMix64, seeds};

const GENERATORS: [fn(u64) -> Generated; 2] = [generate::program, generate::with_primitives];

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
