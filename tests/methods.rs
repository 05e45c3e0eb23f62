//! The ways in which the exact engines save work, on generated programs: each against the paper's `⇝`, and each shown
//! to have run.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rslr::semantics::{Budget, Relation};
use rslr::{BigUint, Compiled, Distribution, Limits, Probability, Progress, RunError, Value};
use rslr_engine::{Engine, Method, has_used, only, winner};
use rslr_testing::engines::unless_too_large;
use rslr_testing::generate::networks::Network;
use rslr_testing::generate::{draws, pairs};
use rslr_testing::{generate, seeds};

const ON_DRAWS: [Method; 7] = [
    Method::Pieces,
    Method::Checkpoint,
    Method::Residues,
    Method::SharedHead,
    Method::Differences,
    Method::Gathering,
    Method::Threshold,
];
const ON_PAIRS: [Method; 3] = [Method::Trapezoids, Method::Densities, Method::WholeArgument];
const ENGINES: [Engine; 3] = [Engine::List, Engine::Diagram, Engine::Network];

/// What `ask` gives within some work, and its last progress.
fn watched<T>(
    engine: Option<Engine>,
    work: u64,
    ask: impl FnOnce(Limits<'_>) -> Result<T, RunError>,
) -> Option<(T, Progress)> {
    let last = Cell::new(Progress::default());
    let limits = Limits::new().work(work).on_progress(|progress| {
        last.set(progress);
        ControlFlow::Continue(())
    });
    let answer = unless_too_large(ask(engine
        .into_iter()
        .fold(limits, |limits, engine| only(engine, limits))))?;
    Some((answer, last.get()))
}

fn by(engine: Engine, program: &Compiled) -> Option<(Distribution<Value>, Progress)> {
    watched(Some(engine), 5_000_000, |limits| {
        program.distribution_within((), limits)
    })
}

/// How many of the answers that were compared each method had a part in.
#[derive(Debug, Default)]
struct Reach(BTreeMap<Method, u32>);

impl Reach {
    fn count(&mut self, progress: &Progress) {
        for method in ON_DRAWS
            .into_iter()
            .chain(ON_PAIRS)
            .chain([Method::Evidence])
        {
            *self.0.entry(method).or_default() += u32::from(has_used(progress, method));
        }
    }
}

#[test]
fn whole_draws_give_the_distribution_of_reduction() {
    let mut reach = Reach::default();
    for text in seeds(400).map(draws::narrow) {
        let program = rslr::compile(&text).unwrap();
        let Ok(expected) = program.distribution_by(Relation::Reduction, (), Budget::new(400_000))
        else {
            continue;
        };
        for (found, progress) in ENGINES
            .into_iter()
            .filter_map(|engine| by(engine, &program))
        {
            assert!(
                found.iter().eq(&expected),
                "{text}\n{:?}\n{found:?}\n{expected:?}",
                winner(&progress)
            );
            reach.count(&progress);
        }
    }
    assert!(
        ON_DRAWS.iter().all(|method| reach.0[method] >= 5),
        "{reach:?}"
    );
}

#[test]
fn the_engines_agree_on_draws_that_are_too_wide_to_list() {
    let mut reach = Reach::default();
    for text in seeds(400).map(draws::wide) {
        let program = rslr::compile(&text).unwrap();
        let Some((listed, progress)) = by(Engine::List, &program) else {
            continue;
        };
        assert_eq!(
            listed
                .iter()
                .map(|(_, chance)| chance.clone())
                .sum::<Probability>(),
            Probability::ONE,
            "{text}"
        );
        if let Some((counted, other)) = by(Engine::Diagram, &program) {
            assert!(
                listed.iter().eq(&counted),
                "{text}\n{listed:?}\n{counted:?}"
            );
            [progress, other]
                .iter()
                .for_each(|progress| reach.count(progress));
        }
    }
    assert!(
        ON_DRAWS.iter().all(|method| reach.0[method] >= 3),
        "{reach:?}"
    );
}

#[test]
fn draws_that_meet_give_the_distribution_of_reduction() {
    let mut reach = Reach::default();
    for seed in seeds(120) {
        let text = pairs::folded(
            seed,
            [&[20, 37][..], &[37, 24], &[18, 20, 3]][seed as usize % 3],
        );
        let program = rslr::compile(&text).unwrap();
        let expected = program.distribution_by(Relation::Reduction, (), Budget::new(1_000_000));
        let (expected, (found, progress)) = (
            expected.expect(&text),
            by(Engine::List, &program).expect(&text),
        );
        assert!(
            found.iter().eq(&expected),
            "{text}\n{found:?}\n{expected:?}"
        );
        reach.count(&progress);
    }
    assert!(
        ON_PAIRS.iter().all(|method| reach.0[method] >= 10),
        "{reach:?}"
    );
}

#[test]
fn many_draws_that_meet_give_what_they_do_when_each_is_listed() {
    let ranges: [&[u64]; 3] = [&[60, 50, 40, 45, 6], &[150, 20, 60, 2, 30], &[40; 7]];
    let mut reach = Reach::default();
    for seed in seeds(300) {
        let text = pairs::folded(seed, ranges[seed as usize % ranges.len()]);
        // No slope is known for a gcd.
        let opaque = "def draw (n: N) = math::gcd (random::uniform n) 0;\n".to_owned()
            + &text.replace("random::uniform", "draw");
        let [whole, listed] = [&text, &opaque].map(|text| {
            let program = rslr::compile(text).unwrap();
            watched(Some(Engine::List), 50_000_000, |limits| {
                program.distribution_within((), limits)
            })
        });
        if let Some(((found, progress), (expected, plain))) = whole.zip(listed) {
            assert!(
                found.iter().eq(&expected),
                "{text}\n{found:?}\n{expected:?}"
            );
            assert!(!has_used(&plain, Method::Trapezoids), "{opaque}");
            reach.count(&progress);
        }
    }
    assert!(
        ON_PAIRS.iter().all(|method| reach.0[method] >= 25),
        "{reach:?}"
    );
}

#[test]
fn the_engines_agree_on_wide_draws_that_meet() {
    let ranges: [&[u64]; 3] = [
        &[1 << 20, 1 << 20, 1 << 19],
        &[u64::MAX, 1 << 63],
        &[1 << 63, u64::MAX, u64::MAX],
    ];
    let mut reach = Reach::default();
    for seed in seeds(150) {
        let text = pairs::folded(seed, ranges[seed as usize % ranges.len()]);
        let program = rslr::compile(&text).unwrap();
        if let Some((listed, progress)) = by(Engine::List, &program)
            && let Some((counted, _)) = by(Engine::Diagram, &program)
        {
            assert!(
                listed.iter().eq(&counted),
                "{text}\n{listed:?}\n{counted:?}"
            );
            reach.count(&progress);
        }
    }
    assert!(reach.0[&Method::Trapezoids] >= 15, "{reach:?}");
}

#[test]
fn a_comparison_of_whole_draws_is_that_of_their_listed_results() {
    let mut compared = 0;
    for seed in seeds(60) {
        let (a, b, c) = (20 + seed * 7 % 90, 17 + seed * 13 % 60, 1 + seed % 4);
        let sides = [
            format!("({c} * random::uniform {a} + {b}, 1)"),
            format!(
                "if rand then (random::uniform {b} * {}, 1) else let u = random::uniform {a} in (u, {})",
                1 + seed % 2 * (c - 1),
                ["1", "u", "200 - u"][seed as usize % 3]
            ),
        ];
        let [left, right] = sides
            .each_ref()
            .map(|side| rslr::compile(side).unwrap().distribution(()).unwrap());
        let claim = rslr::Compiler::new()
            .definitions("")
            .unwrap()
            .compare(&sides[0], &sides[1], &[])
            .unwrap();
        let found = claim
            .difference_within(only(Engine::List, Limits::new()))
            .unwrap();
        assert_eq!(found.distance, left.total_variation(&right), "{sides:?}");
        let [listed, counted] = [Engine::List, Engine::Diagram]
            .map(|engine| claim.contrast(&[], 7, only(engine, Limits::new())));
        assert_eq!(listed, counted, "{sides:?}");
        compared += usize::from(found.distance != Probability::ONE);
    }
    assert!(compared > 30);
}

#[test]
fn inputs_that_are_only_tested_fall_into_cases() {
    let tests = [
        "a == b",
        "b < c",
        "a + c > 4",
        "a == c",
        "c == 2",
        "a * b == 3",
    ];
    let mut split = 0;
    for seed in seeds(60) {
        let test = |index: u64| tests[(seed / index + index) as usize % tests.len()];
        let side = |[x, y, z]: [u64; 3]| {
            let [x, y, z] = [x, y, z].map(test);
            format!("let u = random::uniform (3 + ({x})) in (u, if {y} then u else rand + ({z}))")
        };
        let inputs = [("a", 2), ("b", 2), ("c", 2)];
        let claim = rslr::Compiler::new().definitions("").unwrap();
        let claim = claim
            .compare(&side([1, 2, 3]), &side([1, 5, 7]), &inputs)
            .unwrap();
        let claim = claim
            .only(["1", "a != 0", test(4)][seed as usize % 3])
            .unwrap()
            .ratio("3/2".parse().unwrap());
        let [(listed, _), (counted, progress)] = [Engine::List, Engine::Diagram].map(|engine| {
            watched(Some(engine), 50_000_000, |limits| {
                claim.difference_within(limits)
            })
            .unwrap()
        });
        // The bound on the sampling distance is left out. The diagram counts the draws on inputs that are not kept too.
        let [listed, counted] = [listed, counted].map(|found| {
            (
                found.distance,
                found.witness,
                found.ratio,
                found.ratio_witness,
                found.delta,
            )
        });
        assert_eq!(listed, counted, "seed {seed}");
        split += u32::from(has_used(&progress, Method::Cases));
    }
    assert!(split > 50, "{split}");
}

#[test]
fn a_network_gives_the_distribution_of_reduction() {
    let mut reach = Reach::default();
    for seed in seeds(40) {
        let text = Network::new(seed, 6, 3).in_rslr();
        let program = rslr::compile(&text).unwrap();
        let joint = program
            .distribution_by(Relation::Reduction, (), Budget::new(5_000_000))
            .unwrap();
        let (found, progress) = by(Engine::Network, &program).unwrap();
        assert!(found.iter().eq(&joint), "{text}\n{found:?}\n{joint:?}");
        reach.count(&progress);

        let question = program.given("fst").unwrap().of("snd").unwrap();
        let posterior = question
            .distribution_within((), only(Engine::Network, Limits::new()))
            .unwrap();
        assert_eq!(
            posterior,
            question
                .distribution_within((), only(Engine::List, Limits::new()))
                .unwrap(),
            "{text}"
        );
    }
    assert!(reach.0[&Method::Evidence] >= 30, "{reach:?}");
}

#[test]
fn any_program_that_falls_into_parts_keeps_its_distribution() {
    let mut compared = 0;
    for seed in seeds(300) {
        let text = generate::with_primitives(seed).text;
        let program = rslr::compile(&text).unwrap();
        let arguments = rslr_testing::SplitMix64::new(seed).arguments(program.ty(), &[0, 2, 3, 5]);
        let solve = |engine| {
            watched(Some(engine), 5_000_000, |limits| {
                program.distribution_within(&arguments, limits)
            })
        };
        if let Some((found, _)) = solve(Engine::Network)
            && let Some((listed, _)) = solve(Engine::List)
        {
            assert!(
                found.iter().eq(&listed),
                "{text}\n{arguments:?}\n{found:?}\n{listed:?}"
            );
            compared += 1;
        }
    }
    assert!(compared >= 15, "{compared}");
}

#[test]
fn a_large_network_takes_little_work_in_either_language() {
    let network = Network::new(1, 60, 10);
    let question = rslr::compile(&network.in_rslr())
        .unwrap()
        .given("fst")
        .unwrap()
        .of("snd")
        .unwrap();
    let (posterior, progress) = watched(None, 200_000_000, |limits| {
        question.distribution_within((), limits)
    })
    .unwrap();
    assert_eq!(winner(&progress), Some(Engine::Network));
    for is_early in [false, true] {
        let model =
            rslr::load_rust("network.rs", &network.in_rust(is_early)).unwrap()[0].compiled();
        let question = model
            .given("fn (_, is_some, _). is_some")
            .unwrap()
            .of("fn (_, _, value). value")
            .unwrap();
        let (found, _) = watched(None, 200_000_000, |limits| {
            question.distribution_within((), limits)
        })
        .unwrap();
        assert!(found.iter().eq(&posterior), "{is_early}");
    }
}

#[test]
fn sums_and_extremes_take_little_work_however_wide_the_draws() {
    const RANGE: u64 = 1_000_000_007;
    let choose =
        |from: u64, count: u64| (1..=count).fold(BigUint::ONE, |ways, k| ways * (from + 1 - k) / k);
    let of_all = |ways: BigUint| Probability::new(ways, BigUint::from(RANGE).pow(20));
    let sum_is_less = |limit: u64| {
        // Inclusion and exclusion, on the draws that pass the range.
        let mut ways = [BigUint::ZERO, BigUint::ZERO];
        for passing in 0..=(limit - 1) / RANGE {
            ways[passing as usize % 2] +=
                choose(20, passing) * choose(limit - 1 - passing * RANGE + 20, 20);
        }
        of_all(&ways[0] - &ways[1])
    };
    let all_among = |values: u64| of_all(BigUint::from(values).pow(20));
    let later =
        "snd (recursion 30ones (0, 0) (fn _ (k, x). (k + 1, if k < 10 then x else x + draw)))";
    for (text, chance) in [
        (
            "recursion 20ones 0 (fn _ x. x + draw) < 9000000000".to_owned(),
            sum_is_less(9_000_000_000),
        ),
        (
            "recursion 10ones 0 (fn _ x. x + draw + draw) < 9000000000".into(),
            sum_is_less(9_000_000_000),
        ),
        (format!("{later} < 4000000000"), sum_is_less(4_000_000_000)),
        (
            format!("{} < 12345678901", ["draw"; 20].join(" + ")),
            sum_is_less(12_345_678_901),
        ),
        (
            "recursion 20ones 0 (fn _ x. math::max x draw) < 900000000".into(),
            all_among(900_000_000),
        ),
        (
            "recursion 19ones draw (fn _ x. math::min draw x) >= 7".into(),
            all_among(RANGE - 7),
        ),
        (
            "recursion 20ones (rand * rand) (fn _ x. let u = draw in if u > x then u else x) < 5"
                .into(),
            all_among(5),
        ),
    ] {
        let text = text.replace("draw", &format!("(random::uniform {RANGE})"));
        let program = rslr::compile(&text).unwrap();
        let (found, _) = watched(None, 60_000_000, |limits| {
            program.distribution_within((), limits)
        })
        .expect(&text);
        assert_eq!(
            found.probability(Value::from(rslr::Nat::from(1_u32))),
            chance,
            "{text}"
        );
    }
}

#[test]
fn a_round_of_two_wide_draws_is_not_a_move_to_each_of_their_sums() {
    let by_rounds = |rounds: u32, step: &str| {
        let text = format!("recursion {rounds}ones 0 (fn _ x. {step})");
        let program = rslr::compile(&text).unwrap();
        watched(Some(Engine::List), 60_000_000, |limits| {
            program.distribution_within((), limits)
        })
        .expect(&text)
        .0
    };
    let [both, each] = [
        by_rounds(8, "x + random::uniform 400 + random::uniform 400"),
        by_rounds(16, "x + random::uniform 400"),
    ];
    assert!(both.iter().eq(&each));
}

#[test]
fn a_mask_leaves_the_digits_that_another_draw_moves() {
    let program = rslr::compile("(256 * random::uniform 100 + random::uniform 200) | 255").unwrap();
    let (found, _) = by(Engine::List, &program).unwrap();
    assert_eq!(
        found
            .probability("511".parse::<Value>().unwrap())
            .to_string(),
        "1/100"
    );
}

#[test]
fn densities_past_a_word_do_not_multiply() {
    for (text, chance) in [
        (
            "recursion 300ones ((1 << 64) + random::uniform 200 + random::uniform 200) (fn _ x. x + rand) == 1 << 64",
            Probability::new(1_u32, BigUint::from(40_000_u32) << 300),
        ),
        (
            "recursion 16ones 0 (fn _ x. x + random::uniform (1 << 64)) == 1",
            Probability::new(16_u32, BigUint::ONE << 1024),
        ),
    ] {
        let program = rslr::compile(text).unwrap();
        let (found, _) = watched(Some(Engine::List), 200_000_000, |limits| {
            program.distribution_within((), limits)
        })
        .expect(text);
        assert_eq!(
            found.probability("1".parse::<Value>().unwrap()),
            chance,
            "{text}"
        );
    }
}

#[test]
fn a_comparison_lists_densities() {
    let sides = [
        "random::uniform 5000 + random::uniform 5000",
        "4999 + random::uniform 5000 - random::uniform 4000",
    ];
    let [left, right] = sides.map(|side| rslr::compile(side).unwrap().distribution(()).unwrap());
    let items = rslr::Compiler::new().definitions("").unwrap();
    let claim = items.compare(sides[0], sides[1], &[]).unwrap();
    let (found, progress) = watched(Some(Engine::List), 100_000_000, |limits| {
        claim.difference_within(limits)
    })
    .unwrap();
    assert_eq!(found.distance, left.total_variation(&right));
    assert!(has_used(&progress, Method::Densities));
}

#[test]
fn each_kind_of_question_takes_little_work_however_it_is_spelled() {
    let reservoir = |test: &str| {
        format!(
            "fst (recursion 1000ones (0, 0) (fn _ (kept, n). (if {test} then n else kept, n + 1)))"
        )
    };
    for (text, result, chance) in [
        (reservoir("random::uniform (n + 1) == 0"), "999", "1/1000"),
        (reservoir("random::chance 1 (n + 1)"), "0", "1/1000"),
        (reservoir("1 + random::uniform (n + 1) > n"), "17", "1/1000"),
        ("random::digits 32ones % 1000000 < 967296".into(), "1", "64914630/67108864"),
        ("random::uniform (1 << 64) % 6".into(), "5", "3074457345618258602/18446744073709551616"),
        ("random::uniform (1 << 200) >> 198".into(), "3", "1/4"),
        ("recursion 3ones 0 (fn _ x. x + random::uniform 10000) == 1".into(), "1", "3/1000000000000"),
        ("recursion 3ones 0 (fn _ x. math::max x (random::uniform 10000)) < 100".into(), "1", "1/1000000"),
        ("(random::chance 1 (rand + (1 << 128)) < 2, random::digits 40ones < random::digits 40ones)".into(), "(1, 0)", "1099511627777/2199023255552"),
    ] {
        let program = rslr::compile(&text).unwrap();
        let (found, _) = watched(None, 150_000_000, |limits| program.distribution_within((), limits)).expect(&text);
        assert_eq!(found.probability(result.parse::<Value>().unwrap()), chance.parse().unwrap(), "{text}");
    }
}
