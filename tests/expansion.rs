//! A program with primitives is short for a plain one, and means what the paper's relations say.

use std::iter;

use rslr::semantics::{Budget, Relation};
use rslr::{Compiled, Limits, Nat, Probability, RunError, Spelling, Value};
use rslr_core::analysis::bounds;
use rslr_core::language::primitive::Primitive;
use rslr_testing::{SplitMix64, checked, generate, seeds};

fn expanded(program: &Compiled, spelling: Spelling) -> Compiled {
    let text = program.expansion(spelling).unwrap();
    let plain = rslr::compile(&text).unwrap_or_else(|errors| panic!("{text}\n{errors}"));
    assert!(plain.primitives().is_empty(), "{text}");
    plain
}

/// The result, and how many coins it took.
fn replay(
    program: &Compiled,
    coins: impl Iterator<Item = bool>,
    arguments: &[Value],
    work: u64,
) -> Result<(Value, u64), RunError> {
    let mut tossed = 0;
    let result = program.replay_under(
        coins.inspect(|_| tossed += 1),
        arguments,
        Limits::new().work(work),
    )?;
    Ok((result, tossed))
}

#[test]
fn the_fast_form_and_the_expansion_agree_coin_for_coin() {
    let mut runs = 0;
    for seed in seeds(240) {
        let (text, mut rng) = (generate::with_primitives(seed).text, SplitMix64::new(seed));
        let program = rslr::compile(&text).unwrap();
        let plain = expanded(
            &program,
            [Spelling::Paper, Spelling::Ascii][seed as usize % 2],
        );
        for lengths in [&[0, 1, 2][..], &[2, 3, 5], &[1, 4, 10]] {
            let arguments = rng.arguments(program.ty(), lengths);
            let run = |program| {
                replay(
                    program,
                    SplitMix64::new(seed).coins(),
                    &arguments,
                    4_000_000,
                )
            };
            if let Ok(expected) = run(&plain) {
                assert_eq!(run(&program), Ok(expected), "{text}\n{arguments:?}");
                runs += 1;
            }
        }
    }
    assert!(
        10 * runs > 24 * seeds(240).end,
        "only {runs} runs were short enough"
    );
}

#[test]
fn each_primitive_is_its_definition_round_word_boundaries() {
    for primitive in Primitive::all() {
        let names = &["a", "b", "c", "d"][..primitive.arity()];
        let body = match primitive {
            Primitive::Shl => "(a << 0, a << 1, a << 64, b << 70)".to_owned(),
            _ if primitive.precedence().is_some() => names.join(primitive.text()),
            _ => format!("{} {}", primitive.text(), names.join(" ")),
        };
        let binders: String = names.iter().map(|name| format!("({name}: []N)")).collect();
        let program = rslr::compile(&format!("fn {binders}. {body}")).unwrap();
        let (plain, mut rng) = (
            expanded(&program, Spelling::Ascii),
            SplitMix64::new(primitive as u64),
        );
        let (rounds, long): (_, &[u64]) = if primitive == Primitive::PowMod {
            (20, &[1, 3, 9])
        } else {
            (60, &[1, 2, 3, 63, 64, 65])
        };
        for round in 0..rounds {
            let arguments = rng.arguments(
                program.ty(),
                if round % 2 == 0 {
                    &[0, 1, 2, 3, 7]
                } else {
                    long
                },
            );
            let run = |program| {
                replay(
                    program,
                    SplitMix64::new(round).coins(),
                    &arguments,
                    u64::MAX,
                )
            };
            assert_eq!(run(&program), run(&plain), "{primitive:?} on {arguments:?}");
        }
    }
}

#[test]
fn a_draw_gives_0_after_128_misses() {
    let program = rslr::compile("random::uniform").unwrap();
    for (n, digits) in [
        (Nat::from(6_u8), 3),
        (Nat::ones(64), 64),
        (Nat::ones(65), 65),
    ] {
        for program in [&program, &expanded(&program, Spelling::Ascii)] {
            let run = replay(program, iter::repeat(true), &[n.clone().into()], u64::MAX);
            assert_eq!(run, Ok((Nat::ZERO.into(), 128 * digits)));
        }
    }
}

#[test]
fn the_distribution_of_the_expansion_is_the_literal_one_and_within_the_stated_distance() {
    let program = rslr::compile("random::uniform 6 + random::uniform 3").unwrap();
    let [ideal, literal] = [&program, &expanded(&program, Spelling::Paper)]
        .map(|program| program.distribution(()).unwrap());
    assert_eq!(*literal.sampling_distance(), Probability::ZERO);
    let distance = ideal.total_variation(&literal);
    assert!(
        Probability::ZERO < distance && distance <= *ideal.sampling_distance(),
        "{distance:e}"
    );
    assert!(*ideal.sampling_distance() <= Probability::new(1_u8, 2_u8).pow(126));
}

#[test]
fn the_engine_and_the_papers_relations_give_one_distribution() {
    let (mut compared, mut idealised) = (0, 0);
    for seed in seeds(400) {
        let text = generate::with_primitives(seed).text;
        let program = rslr::compile(&text).unwrap();
        let arguments = SplitMix64::new(seed).arguments(program.ty(), &[1, 2, 2, 3]);
        let [reduced, unrolled] = [Relation::Reduction, Relation::RfThenNf]
            .map(|relation| program.distribution_by(relation, &arguments, Budget::new(60_000)));
        let Ok(reduced) = reduced else { continue };
        let exact = program.distribution(&arguments).unwrap();
        assert!(
            exact == reduced && unrolled.iter().all(|unrolled| *unrolled == exact),
            "{text}\n{arguments:?}"
        );
        compared += 1;
        idealised += u64::from(*exact.sampling_distance() != Probability::ZERO);
    }
    assert!(
        4 * compared > 3 * seeds(400).end && 12 * idealised > compared,
        "{compared} {idealised}"
    );
}

#[test]
fn a_program_with_primitives_prints_as_itself() {
    for seed in seeds(300) {
        let program = rslr::compile(&generate::with_primitives(seed).text).unwrap();
        let again = rslr::compile(&program.to_string())
            .unwrap_or_else(|errors| panic!("{program}\n{errors}"));
        let terms = [&program, &again].map(|program| program.apply((), Budget::default()).unwrap());
        assert!(
            terms[0] == terms[1] && again.ty() == program.ty(),
            "{program}"
        );
    }
}

#[test]
fn no_name_of_the_program_meets_one_of_the_expansion() {
    let text = "def add (ruler: N) = ruler + 1; def main (r: N) (low: N) = add r * 3 + low; \
                fn (add_lengths: N) ((length, (part, argument), r#fn): N * (N * N) * N) (main': N). \
                main add_lengths (length + part + argument + r#fn + main')";
    let program = rslr::compile(text).unwrap();
    for program in [&program, &expanded(&program, Spelling::Paper)] {
        assert_eq!(
            program
                .replay([], (9, (100, (1000, 10_000), 100_000), 1))
                .unwrap()
                .to_string(),
            "111131"
        );
    }
    let rulers =
        rslr::compile("fn x: []N. (random::digits 8ones, binary::add 3ones x 1 + 1)").unwrap();
    assert!(expanded(&rulers, Spelling::Ascii).warnings().is_empty());
}

#[test]
fn a_ruler_of_any_polynomial_can_be_written() {
    let links = |link| rslr_testing::chain(70, "def d0 (x: []N) = x + 1;", link, "@");
    for text in [
        links("def @ (x: []N) = unary::add (# x) (# x);"),
        links("def @ (x: []N) = # x << 1000;"),
    ] {
        let (module, entry) = checked(&text);
        assert!(bounds::ruler(&module, entry).at(&[1]) > 70_000_u32.into());
        assert!(
            rslr::compile(&text)
                .unwrap()
                .expansion(Spelling::Ascii)
                .is_ok_and(|text| rslr::compile(&text).is_ok())
        );
    }
    let long = rslr::compile(
        "fn x: []N. unary::mult (unary::square (unary::square x)) x + (x << 2500) >> 2490",
    )
    .unwrap();
    assert_eq!(
        expanded(&long, Spelling::Ascii).replay([], 3),
        long.replay([], 3)
    );

    let endless = rslr::compile(&links("def @ (x: []N) = unary::square (# x);")).unwrap();
    assert_eq!(
        endless.expansion(Spelling::Ascii).unwrap_err()[0].kind(),
        rslr::ErrorKind::Limit
    );
}
