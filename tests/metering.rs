//! A run is charged for what it does, and stops at its limits. Work and memory are counted here, and nothing is timed.

use rslr::{Limits, Nat, RunError, rslr};
use rslr_core::language::primitive::Primitive;
use rslr_testing::allocations::{Counting, allocated};
use rslr_testing::{SplitMix64, chain, on_small_stack, ones, with_work};
use std::iter;
use std::ops::ControlFlow;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn all_the_memory_of_a_run_and_of_a_distribution_counts() {
    const LIMIT: usize = 4 << 20;
    let inner_number = format!(
        "fn x: []N. if recursion (unary::square x) 1 (fn _ y. {}y{}) then 1 else 0",
        "S1 (".repeat(60),
        ")".repeat(60)
    );
    let texts = [
        "fn x: []N. recursion (unary::square x) (fn g: N -> N. g 0) (fn _ f g. f (fn y. g (P y))) P",
        "fn x: []N. recursion (unary::square x) S1 (fn n f y. let r = f (S0 y) in if r then y else r) 0",
        &chain(
            36,
            "def d0 (f: N -> N) = fn y: N. f (P y);",
            "def @ (f: N -> N) = # (# f);",
            "fn x: N. @ P x",
        ),
        &inner_number,
    ];
    for text in texts {
        let (program, x) = (rslr::compile(text).unwrap(), ones(3000));
        let limits = || Limits::new().bytes(LIMIT);
        let error = Some(RunError::TooMuchMemory { limit: LIMIT });
        let run = allocated(|| {
            assert_eq!(
                program.replay_under([], &x, limits()).err(),
                error,
                "{text}"
            )
        });
        let exact = allocated(|| {
            assert_eq!(
                program.distribution_within(&x, limits()).err(),
                error,
                "{text}"
            )
        });
        // A list that doubles holds three times its old size for a moment.
        assert!(
            run.peak.max(exact.peak) < 4 * LIMIT,
            "{run:?} {exact:?} for {text}"
        );
    }
}

#[test]
fn work_counts_with_no_loop_and_can_be_cancelled() {
    let days = chain(
        45,
        "def d0 (x: N) = if x then 0 else 1;",
        "def @ (x: N) = # (# x);",
        "@ rand",
    );
    let (program, rng) = (rslr::compile(&days).unwrap(), &mut SplitMix64::new(0));
    let (limits, error) = (
        || Limits::new().work(1_000_000),
        Some(RunError::TooMuchWork { limit: 1_000_000 }),
    );
    assert_eq!(program.sample_under(rng, (), limits()).err(), error);
    assert_eq!(program.distribution_within((), limits()).err(), error);
    assert_eq!(
        rslr::compile("0")
            .unwrap()
            .frequencies(rng, (), u64::MAX, limits())
            .err(),
        error
    );

    let impatient = Limits::new().on_progress(|progress| {
        if progress.steps > 1000 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    assert_eq!(
        program.sample_under(rng, (), impatient),
        Err(RunError::Cancelled)
    );
}

#[test]
fn a_long_numeral_or_key_costs_a_step_no_more_than_a_short_one() {
    let cost_of_more_steps = |step: &str, digits: u64| {
        let numeral = format!("{:#x}", ones(digits));
        let text = format!(
            "fn (x: []N) (y: N). recursion x y (fn _ y. {})",
            step.replace('@', &numeral)
        );
        let (program, y) = (rslr::compile(&text).unwrap(), ones(digits));
        let [few, many] = [1, 1_000, 11_000].map(ones).map(|x| {
            let (allocations, work) = with_work(|limits| {
                allocated(|| {
                    assert!(
                        program
                            .replay_under(iter::repeat(false), (x, &y), limits)
                            .unwrap()
                            == y.clone().into()
                    )
                })
            });
            allocations.bytes as u64 + work
        })[1..] else {
            unreachable!()
        };
        many.saturating_sub(few)
    };
    for step in [
        "if rand then y else @",
        "switch y { @ => S1 (P y), _ => 0 }",
    ] {
        let [short, long] = [640, 640_000].map(|digits| cost_of_more_steps(step, digits));
        assert!(long <= 2 * short, "{short} and {long} for {step}");
    }
}

#[test]
fn the_macro_builds_a_long_numeral_once() {
    let program = rslr!(fn x: []N. recursion x 0 (fn _ y.
        switch y { 0x1_0000_0000_0000_0000_0000 => 0x2_0000_0000_0000_0000_0000, _ => 0x1_0000_0000_0000_0000_0000 }));
    let x = ones(10_000);
    assert_eq!(program.replay([], &x), Ok(Nat::from(1_u32) << 81));
    assert_eq!(allocated(|| drop(program.replay([], &x))).blocks, 0);
}

#[test]
fn numbers_that_fit_a_word_allocate_nothing() {
    let program = rslr::rslr! {
        fn (k: []N) (a: N) (m: N).
        recursion k a (fn _ x. (x * x + a / 3 - (x >> a & 1)) % m ^ math::gcd x m & math::pow_mod x a m | random::uniform m)
            + bytes::get (bytes::reverse (bytes::set "abc" 1 a)) 1 * 0
    };
    let (rng, rounds) = (&mut rslr_testing::SplitMix64::new(1), Nat::ones(60));
    assert_eq!(
        allocated(|| _ = program.sample(rng, (&rounds, 12_345, 0xffff_fffb_u32))).blocks,
        0
    );
    let squares = rslr::rslr!(fn (k: []N) (a: N) (m: N). recursion k a (fn _ x. (x * x + a) % m));
    assert_eq!(
        allocated(|| _ = squares.sample(rng, (&rounds, u64::MAX, u64::MAX - 58))).blocks,
        0
    );
}

/// The work of so many `rounds` of `step`, from `y`.
fn work_of(step: &str, rounds: u64, y: Nat) -> u64 {
    let program = rslr::compile(&format!(
        "fn (k: []N) (y: N). recursion k y (fn _ y. {step}) & 1"
    ))
    .unwrap();
    with_work(|limits| program.replay_under([], (ones(rounds), y), limits).unwrap()).1
}

#[test]
fn a_shift_a_mask_or_a_comparison_with_a_numeral_costs_the_same_at_any_length() {
    let step =
        "if y & 0xff < 7 || y == 70ones || (y & 15) > y then (y << 70 ^ 1) >> 70 else y << 1 | 1";
    let [short, long] =
        [1 << 10, 1 << 20].map(|digits| work_of(step, 1000, Nat::from(1_u8) << digits));
    assert_eq!(short, long);
}

#[test]
fn a_model_skips_the_rounds_that_are_left_when_its_loop_is_done() {
    #[rslr::polytime]
    fn triangle(n: u32) -> u32 {
        (0..n.min(100_000_000)).sum()
    }
    let limits = Limits::new().work(30_000_000);
    let found = triangle::MODEL.compiled().replay_under([], 10_u32, limits);
    assert_eq!(found.unwrap().to_string(), format!("(0, {})", triangle(10)));
}

/// The work of 20,000 more rounds of `step`, on an array of 1 kB and on one of 100 kB.
fn work_on_two_arrays(step: &str) -> [u64; 2] {
    [1_004, 100_004].map(|bytes| {
        let work = |rounds| work_of(step, rounds, Nat::from_bytes(&vec![7; bytes]));
        work(30_000) - work(10_000)
    })
}

#[test]
fn an_operation_is_not_charged_for_the_words_that_it_skips() {
    for step in [
        "y ^ bytes::get y 3",
        "bytes::set y 3 (y & 0xff)",
        "bytes::swap y 3 900",
        "y + 1",
        "y - 1",
        "y ^ (y >> (bits::length y - 5) & 1)",
        "y ^ (3 % y & 1) ^ (3 / y & 1) ^ (3 - y & 1)",
        "let none = y < 3 in y ^ (y / none) ^ (y % none) ^ (y * none > y)",
    ] {
        let [short, long] = work_on_two_arrays(step);
        assert!(long <= 2 * short, "{short} and {long} for {step}");
    }
}

#[test]
fn a_copy_of_a_shared_array_is_charged_for() {
    let [short, long] = work_on_two_arrays("y ^ bytes::get (bytes::set y 3 (y & 0xff)) 5");
    assert!(long > 20 * short, "{short} and {long}");
}

#[test]
fn an_item_behind_many_small_chunks_counts_as_more_work() {
    let fork = rslr!(fn y: N. let u = y << 64 | 5 in (u, y << 64 | 9));
    let forked = (0..2_000).fold(ones(100), |y, _| fork.replay([], y).unwrap().1);
    let whole = Nat::from(rslr::BigUint::from(&forked));
    let [scattered, together] = [forked, whole].map(|y| work_of("y ^ bytes::get y 0", 100, y));
    assert!(scattered > 2 * together, "{scattered} and {together}");
}

#[test]
fn every_primitive_works_within_its_bound_on_arithmetic_at_every_length() {
    const LENGTHS: [u64; 5] = [0, 1, 64, 65, 100_000];
    let formulas = Primitive::all().map(|primitive| match primitive.precedence() {
        Some(_) if primitive == Primitive::Shl => "a << 70".to_owned(),
        Some(_) => format!("a {} b", primitive.text()),
        None => format!(
            "{} {}",
            primitive.text(),
            ["a", "b", "c", "d"][..primitive.arity()].join(" ")
        ),
    });
    for formula in formulas.chain(["(a * b + c) % d".to_owned()]) {
        let program = rslr::compile(&format!(
            "fn (a: []N) (b: []N) (c: []N) (d: []N). {formula}"
        ))
        .unwrap();
        let coins = || iter::repeat(false);
        program.replay(coins(), (0, 0, 0, 0)).unwrap();
        for choice in 0..LENGTHS.len().pow(4) {
            let lengths = [0, 1, 2, 3]
                .map(|place| LENGTHS[choice / LENGTHS.len().pow(place) % LENGTHS.len()]);
            // A large bound leaves room for anything that these lengths could take.
            let Ok(digits @ ..1000) = u64::try_from(program.bounds().arithmetic().at(&lengths))
            else {
                continue;
            };
            let arguments = lengths
                .map(|length| rslr::Value::from(ones(length)))
                .to_vec();
            let (memory, work) = with_work(|limits| {
                allocated(|| _ = program.replay_under(coins(), &arguments, limits).unwrap())
            });
            let allowed = 500 + 20 * digits;
            assert!(
                work <= allowed && memory.bytes as u64 <= 10 * allowed,
                "{formula} on {lengths:?}: {work} {memory:?}"
            );
        }
    }
}

#[test]
fn a_gcd_or_a_power_with_an_operand_of_0_leaves_a_loop_linear() {
    for step in [
        "math::gcd p 0",
        "math::pow_mod 0 0 p",
        "math::pow_mod p p 0",
        "(p * 0 + 0) % p",
    ] {
        let program = rslr::compile(&format!(
            "fn k: []N. recursion k 0 (fn p y. bits::low ({step}))"
        ))
        .unwrap();
        let [short, long] = [10_000, 100_000].map(|digits| {
            with_work(|limits| program.replay_under([], ones(digits), limits).unwrap()).1
        });
        assert!(long <= 11 * short, "{short} and {long} for {step}");
    }
}

#[test]
fn a_short_exponent_costs_what_its_products_do() {
    let modulus = Nat::from(SplitMix64::new(1).number(2048) | rslr::BigUint::ONE);
    let arguments = (&(&modulus - 12_345), &modulus);
    let [power, product] = [
        rslr!(fn (x: []N) (m: N). math::pow_mod x 3 m),
        rslr!(fn (x: []N) (m: N). x * x * x % m),
    ];
    assert_eq!(power.replay([], arguments), product.replay([], arguments));
    let [power, product] =
        [power, product].map(|program| allocated(|| _ = program.replay([], arguments)).bytes);
    assert!(power <= 2 * product, "{power} and {product}");
    assert_eq!(
        rslr!(math::pow_mod 3 5)
            .replay([], ones(3_000_000))
            .unwrap(),
        243
    );
}

#[test]
fn the_work_is_the_same_however_much_stack_is_left() {
    let chain = rslr::compile(
        "fn x: []N. recursion x (fn g: N -> N. g 1) (fn _ f g. f (fn y. S1 (g y))) S0",
    )
    .unwrap();
    let work = || with_work(|limits| chain.replay_under([], ones(3000), limits).unwrap()).1;
    assert_eq!(on_small_stack(work), work());
}
