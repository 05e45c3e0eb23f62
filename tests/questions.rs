//! Questions whose states cannot be listed, conditions and functions of a result, and comparisons.

use std::ops::ControlFlow;

use rslr::semantics::{Budget, Relation, SemanticsError};
use rslr::{
    BigUint, Compiler, Data, Distribution, ErrorKind, Limits, Nat, Probability, Program, RunError,
    compile, rslr,
};
use rslr_engine::{Engine, only, winner};
use rslr_testing::{on_small_stack, ones, with_work};

mod asked {
    rslr::include_rslr!("benches/exact/questions.rslr");
}

fn chance(text: &str) -> Probability {
    text.parse().unwrap()
}

fn power(base: u32, exponent: u32) -> BigUint {
    BigUint::from(base).pow(exponent)
}

/// What `run` gives, and the engine that found it.
fn with_winner<T>(run: impl FnOnce(Limits<'_>) -> T) -> (T, Engine) {
    let mut engine = None;
    let answer = run(Limits::new().on_progress(|progress| {
        engine = winner(&progress);
        ControlFlow::Continue(())
    }));
    (answer, engine.unwrap())
}

/// The probability of 1, and the work that it took.
fn holds<A: Data>(
    program: Program<A, Nat>,
    arguments: impl rslr::Argument<A>,
) -> (Probability, u64) {
    with_work(|counting| {
        program
            .distribution_within(arguments, counting)
            .unwrap()
            .probability(1)
    })
}

#[test]
fn long_random_numbers_are_compared_and_added() {
    for digits in [64, 1024] {
        for equal in [asked::equal(), asked::plain_equal()] {
            assert_eq!(
                holds(equal, ones(digits.into())).0,
                Probability::new(1_u32, power(2, digits))
            );
        }
        for sum_is_less in [asked::sum_is_less(), asked::plain_sum_is_less()] {
            let expected = Probability::new(power(4, digits) - 1_u32, power(4, digits) * 6_u32);
            assert_eq!(holds(sum_is_less, ones(digits.into())).0, expected);
        }
    }
}

#[test]
fn the_work_of_a_sum_grows_no_faster_than_the_square_and_needs_no_stack() {
    let work = |digits| on_small_stack(|| holds(asked::sum_is_less(), ones(digits)).1);
    assert!(work(4096) < 16 * work(1024) && work(1024) < 16 * work(256));
    assert_eq!(work(256), work(256));
}

#[test]
fn triangles_birthdays_and_matrices() {
    assert_eq!(
        holds(asked::triangle(), 500).0,
        Probability::new(62_500_250_u32, power(500, 3))
    );
    assert_eq!(
        holds(asked::collision(), ones(8)).0,
        Probability::new(470_972_626_997_371_u64, power(2, 52))
    );

    let array = |rows: [u32; 32]| {
        rows.into_iter()
            .fold(Nat::from(1_u32), |array, row| array << 32 | Nat::from(row))
    };
    // `a` moves each row of `b` up by one.
    let a = std::array::from_fn(|row| 1 << (31 - (row + 1) % 32));
    let b: [u32; 32] = std::array::from_fn(|row| 0x9e37_79b9_u32.wrapping_mul(row as u32 + 1));
    let mut c = std::array::from_fn(|row| b[(row + 1) % 32]);
    assert_eq!(
        holds(asked::freivalds(), (ones(32), array(a), array(b), array(c))).0,
        Probability::ONE
    );
    c[7] ^= 1 << 11;
    assert_eq!(
        holds(asked::freivalds(), (ones(32), array(a), array(b), array(c))).0,
        chance("1/2")
    );
}

#[test]
fn the_list_still_wins_at_division_and_at_long_chains() {
    let (coprime, engine) = with_winner(|limits| {
        asked::coprime()
            .distribution_within(1024, limits)
            .unwrap()
            .probability(1)
    });
    assert_eq!(
        (coprime, engine),
        (Probability::new(637_927_u32, power(2, 20)), Engine::List)
    );
    let (survives, engine) = with_winner(|limits| {
        asked::survives()
            .distribution_within(ones(6400), limits)
            .unwrap()
            .probability(1)
    });
    assert_eq!(engine, Engine::List);
    assert_eq!(
        (survives.numerator(), survives.denominator()),
        (&power(19_999, 6400), &power(20_000, 6400))
    );
}

#[test]
fn the_diagram_wins_at_long_sums_and_at_many_inputs() {
    let (_, engine) = with_winner(|limits| {
        asked::sum_is_less()
            .distribution_within(ones(64), limits)
            .unwrap()
    });
    assert_eq!(engine, Engine::Diagram);
    let sums = compile("0")
        .unwrap()
        .compare("a + b", "b + a", &[("a", 10), ("b", 10)])
        .unwrap();
    assert_eq!(
        with_winner(|limits| sums.difference_within(limits).unwrap()).1,
        Engine::Diagram
    );
}

#[test]
fn a_chance_with_a_huge_denominator_is_answered_or_refused_before_its_gcd() {
    let limits = || Limits::new().work(100_000_000);
    let tiny = compile("random::chance 1 4000000ones")
        .unwrap()
        .distribution_within((), limits())
        .unwrap();
    assert!(*tiny.probability(1).denominator() == BigUint::from(ones(4_000_000)));
    let hard = compile("random::chance (2472136ones / 1000003) 4000000ones")
        .unwrap()
        .distribution_within((), limits());
    assert!(hard.err() == Some(RunError::TooMuchWork { limit: 100_000_000 }));
}

#[test]
fn limits_progress_and_cancelling_cover_both_engines() {
    let product = compile("def spread = recursion 40ones 0 (fn _ x. 3 * x + rand); let a = spread in let b = spread in a * b & 64ones & 1 << 40").unwrap();
    let same = product
        .compare("a * b >> 40", "b * a >> 40 ^ 1", &[("a", 40), ("b", 40)])
        .unwrap();
    for engine in [None, Some(Engine::List), Some(Engine::Diagram)] {
        let new = || {
            engine
                .into_iter()
                .fold(Limits::new(), |limits, engine| only(engine, limits))
        };
        let cancelled = || {
            new().on_progress(|progress| {
                if progress.work > 5_000_000 && progress.states > 0 {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
        };
        let expected: [(&dyn Fn() -> Limits<'static>, RunError); 4] = [
            (
                &|| new().states(20_000),
                RunError::TooManyStates { limit: 20_000 },
            ),
            (
                &|| new().bytes(2 << 20),
                RunError::TooMuchMemory { limit: 2 << 20 },
            ),
            (
                &|| new().work(5_000_000),
                RunError::TooMuchWork { limit: 5_000_000 },
            ),
            (&cancelled, RunError::Cancelled),
        ];
        for (limits, error) in expected {
            assert_eq!(
                product.distribution_within((), limits()),
                Err(error.clone()),
                "{engine:?}"
            );
            if engine != Some(Engine::List) {
                assert_eq!(same.difference_within(limits()), Err(error), "{engine:?}");
            }
        }
    }
    let endless = product.compare("a", "a", &[("a", u64::MAX)]).unwrap();
    assert_eq!(
        endless.difference(),
        Err(RunError::TooManyStates {
            limit: Limits::STATES
        })
    );
}

#[test]
fn a_condition_and_a_function_are_those_of_the_listed_distribution() {
    let dice = rslr! {
        enum Verdict { Low, High }
        def judge<limit: N> (x: N) = if x < limit then Low else High;
        fn sides: N. (random::uniform sides, random::uniform sides)
    };
    let listed = dice.distribution(6).unwrap().given(|(a, b)| a < b).unwrap();
    let text = |distribution: &Distribution<rslr::Value>| format!("{distribution:?}");
    let given = dice.given("fn (a, b). a < b").unwrap();
    assert_eq!(text(&given.distribution(6).unwrap()), format!("{listed:?}"));
    assert_eq!(
        text(&given.of("snd").unwrap().distribution(6).unwrap()),
        format!("{:?}", listed.map(|(_, b)| b.clone()))
    );

    let judged = given
        .of("fn (a, b). a + b")
        .unwrap()
        .given("fn sum. sum != 5")
        .unwrap()
        .of("judge<5>")
        .unwrap();
    assert_eq!(text(&judged.distribution(6).unwrap()), "{1: 1/2, 2: 1/2}");
    // A condition may toss coins of its own, as a noisy observation does.
    let observed = rslr!(rand).given("fn coin. coin || rand").unwrap();
    assert_eq!(
        text(&observed.distribution(()).unwrap()),
        "{0: 1/3, 1: 2/3}"
    );
    assert_eq!(given.distribution(1), Err(RunError::ImpossibleCondition));
    assert_eq!(
        given.distribution_by(Relation::Reduction, 1, Budget::default()),
        Err(SemanticsError::ImpossibleCondition)
    );
    assert_eq!(given.distribution(()), dice.compiled().distribution(()));
}

#[test]
fn a_result_of_256_digits_is_read_inside_the_engine() {
    let pair = compile("(random::digits 128ones, random::digits 128ones)").unwrap();
    let tied = pair
        .given("fn (a, b). a <= b")
        .unwrap()
        .of("fn (a, b). a == b")
        .unwrap();
    assert_eq!(
        tied.distribution(()).unwrap().probability(1),
        Probability::new(2_u32, power(2, 128) + 1_u32)
    );
}

#[test]
fn a_question_sees_imports_without_reading_a_file_again() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("question");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("part.rslr"), "pub def twice (x: N) = 2 * x;").unwrap();
    let program = Compiler::new()
        .imports_from(&folder)
        .compile("use \"part.rslr\"; rand")
        .unwrap();
    std::fs::remove_file(folder.join("part.rslr")).unwrap();
    assert_eq!(
        program
            .of("twice")
            .unwrap()
            .distribution(())
            .unwrap()
            .probability(2),
        chance("1/2")
    );
    assert!(
        program
            .of("use \"part.rslr\"; twice")
            .unwrap_err()
            .to_string()
            .contains("expected a term")
    );
}

#[test]
fn a_wrong_question_is_rejected_by_the_rules_of_any_program() {
    let program = compile("(rand, rand)").unwrap();
    let kind = |errors: rslr::Errors| errors.iter().next().unwrap().kind();
    for (text, expected) in [
        ("", ErrorKind::Syntax),
        ("fn (a, b). a < b; 1", ErrorKind::Syntax),
        ("fn (a, b). c", ErrorKind::Name),
        ("1", ErrorKind::Type),
        ("fn x: N. x", ErrorKind::Type),
        ("fn (a, b). (a, b)", ErrorKind::Type),
        (
            "fn (a, b). recursion a 1 (fn _ y. y * y)",
            ErrorKind::Aspect,
        ),
    ] {
        assert_eq!(
            program.given(text).map(drop).map_err(kind),
            Err(expected),
            "{text}"
        );
    }
    for (left, inputs, expected) in [
        ("a", &[("a", 1), ("a", 2)][..], ErrorKind::Name),
        ("0", &[("if", 1)], ErrorKind::Name),
        ("0", &[("a b", 1)], ErrorKind::Name),
        ("a", &[], ErrorKind::Name),
        ("(a, a)", &[("a", 1)], ErrorKind::Type),
        ("S1", &[], ErrorKind::Type),
    ] {
        assert_eq!(
            program.compare(left, "0", inputs).map(drop).map_err(kind),
            Err(expected),
            "{left}"
        );
    }
}

#[test]
fn an_input_is_modal_and_a_comparison_needs_none() {
    let nothing = Compiler::new().definitions("").unwrap();
    let heads = nothing
        .compare("random::all<rand> k", "k == 0", &[("k", 40)])
        .unwrap()
        .difference()
        .unwrap();
    assert_eq!(
        (heads.distance, heads.witness, heads.ratio),
        (chance("1/2"), vec![("k".into(), Nat::from(1_u32))], None)
    );

    let dice = nothing
        .compare("random::uniform 3", "random::digits 2ones % 3", &[])
        .unwrap()
        .difference()
        .unwrap();
    assert_eq!(
        (dice.distance, dice.ratio.unwrap().to_string()),
        (chance("1/6"), "3/2".into())
    );
    assert!(dice.witness.is_empty() && dice.sampling_distance != Probability::ZERO);
}

#[test]
fn claims_of_many_shapes_are_proved_on_64_digits_as_they_are_first_written() {
    let items = "
        def gray (x: N) = x ^ x >> 1;
        def ungray (x: N) = fst (recursion 64ones (0, x) (fn _ (sum, x). (sum ^ x, x >> 1)));
        def by_clearing (x: N) = fst (recursion 64ones (0, x) (fn _ (n, x). if x then (n + 1, x & x - 1) else (n, x)));
        def key = random::digits 64ones;
        def successor (x: N) = x ^ fst (recursion 64ones (1, x) (fn _ (f, x). if x & 1 then (S1 f, P x) else (f, 0)));";
    let definitions = Compiler::new().definitions(items).unwrap();
    for (left, right) in [
        ("ungray (gray a)", "a"),
        (
            "by_clearing (a & 16ones)",
            "bits::length (bits::count 16ones a)",
        ),
        ("math::min a b + math::max a b", "a + b"),
        ("a * 10 / 10", "a"),
        ("(a + b) % 7", "(a % 7 + b % 7) % 7"),
        (
            "bits::reverse 64ones (a ^ b)",
            "bits::reverse 64ones a ^ bits::reverse 64ones b",
        ),
        ("a + key & 64ones", "key"),
        ("bits::reverse 64ones (a ^ key)", "key"),
        (
            "let share = key in (share, a ^ share ^ b ^ key)",
            "(key, key)",
        ),
        ("if rand then successor a else a", "a + rand"),
        (
            "if rand then a - b else b - a",
            "rand * (math::max a b - math::min a b)",
        ),
    ] {
        let comparison = definitions
            .compare(left, right, &[("a", 64), ("b", 64)])
            .unwrap();
        let found = comparison.difference_within(Limits::new().work(500_000_000));
        assert_eq!(
            found.map(|found| found.distance),
            Ok(Probability::ZERO),
            "{left}"
        );
    }
}

#[test]
fn a_function_that_gives_an_enum_keeps_its_names() {
    let text = "enum Hand { Rock, Paper } def hand (n: N): Hand = if n then Paper else Rock; def play: Hand * N = (hand rand, 2); play";
    let program = compile(text).unwrap();
    let name = |function: &str| {
        let question = program
            .given("fn (h, _). h == Paper")
            .unwrap()
            .of(function)
            .unwrap();
        let (answer, _) = question
            .distribution(())
            .unwrap()
            .into_iter()
            .next()
            .unwrap();
        question.namer().map(|name| name(&answer))
    };
    assert_eq!(
        ["fst", "fn (_, n). hand n"].map(name),
        [Some("Paper".into()), Some("Paper".into())]
    );
    assert_eq!(["snd", "fn (h, _). h + 0"].map(name), [None, None]);
}
