//! Exact distributions at sizes that enumeration cannot reach, their queries, and their limits.

use std::ops::ControlFlow;

use rslr::{
    AmplificationError, BigRational, BigUint, Limits, Nat, Probability, RunError, majority_error,
    rslr, runs_needed,
};
use rslr_testing::{SplitMix64, on_small_stack, ones};

fn chance(text: &str) -> Probability {
    text.parse().unwrap()
}

fn choose(n: u64, k: u64) -> BigUint {
    (0..k).fold(BigUint::ONE, |ways, taken| ways * (n - taken) / (taken + 1))
}

fn heads(n: u64, k: u64) -> Probability {
    Probability::new(choose(n, k), BigUint::ONE << n)
}

#[test]
fn the_heads_of_2000_coins_are_binomial() {
    let counted = rslr!(random::successes<rand>)
        .distribution(ones(2000))
        .unwrap()
        .map(|unary| Nat::from(unary.bits()));
    assert!(
        [0, 1, 777, 1000, 2000]
            .into_iter()
            .all(|k| counted.probability(k) == heads(2000, k))
    );
    assert_eq!(
        (
            counted.len(),
            counted.mean().to_string(),
            counted.variance().to_string()
        ),
        (2001, "1000".into(), "500".into())
    );

    let all = counted.probability(2000);
    assert_eq!(all.to_string(), format!("1/{}", BigUint::ONE << 2000));
    assert_eq!(
        (format!("{all:e}"), all.to_f64()),
        ("8.710e-603".into(), 0.0)
    );
    assert_eq!(
        BigRational::from(all),
        BigRational::new(1.into(), 2.into()).pow(2000)
    );
}

#[test]
fn long_loops_with_few_states() {
    let parity = rslr!(fn x: []N. recursion x 0 (fn _ p. logic::xor p rand));
    assert_eq!(
        format!(
            "{:?}",
            parity.distribution_within(ones(100_000), Limits::new().bytes(1 << 20))
        ),
        "Ok({0: 1/2, 1: 1/2})"
    );

    // By the reflection principle, a walk from 10 touches 0 in 1,000 steps as often as a free one ends outside −9..=10.
    let walk =
        rslr!(fn x: []N. recursion x 0x3ff (fn _ y. if y then (if rand then S1 y else P y) else 0));
    let inside: Vec<Probability> = (496..=505).map(|ups| heads(1000, ups)).collect();
    assert_eq!(
        walk.distribution(ones(1000)).unwrap().probability(0),
        inside.iter().sum::<Probability>().complement()
    );

    // The step reads its prefix: a coin counts only after the digits 11.
    let after_ones = rslr!(fn x: []N. recursion x 0 (fn n y. if logic::and (bits::low n) (bits::low (P n)) then (if rand then S1 y else y) else y));
    let x: Nat = format!("0b{}", "110".repeat(300)).parse().unwrap();
    assert_eq!(
        after_ones.distribution(x).unwrap().probability(ones(100)),
        heads(300, 100)
    );
}

#[test]
fn sixty_lets_stay_small_in_any_order() {
    let in_turn = format!(
        "let y = 0 in {} y",
        "let c = rand in let y = if c then S1 y else y in ".repeat(60)
    );
    let tosses: String = (0..60)
        .map(|index| format!("let c{index} = rand in "))
        .collect();
    let counts: String = (0..60).map(|index| format!("count c{index} (")).collect();
    let up_front = format!(
        "def count (c: N) (y: N) = if c then S1 y else y; {tosses}{counts}0{}",
        ")".repeat(60)
    );
    for text in [in_turn, up_front] {
        let distribution = rslr::compile(&text)
            .unwrap()
            .distribution_within((), Limits::new().states(500))
            .unwrap();
        assert_eq!(distribution.probability(ones(30)), heads(60, 30));
    }
}

#[test]
fn the_heads_of_300_coins_by_a_recursion_at_a_function_type() {
    for step in [
        "fn _ f y. f (if rand then S1 y else y)",
        "fn _ f y. let r = f y in if rand then S1 r else r",
        "fn _ f y. (if rand then S1 else fn z. z) (f y)",
        "fn _ f. let c = rand in fn y. f (if c then S1 y else y)",
        "fn _ f. let c = rand in fn y. let r = f y in if c then S1 r else r",
        "fn _ f. (if rand then fn (g: N -> N) (y: N). S1 (g y) else fn g. g) f",
    ] {
        let (program, mut steps) = (
            rslr::compile(&format!("fn x: []N. recursion x (fn y: N. y) ({step}) 0")).unwrap(),
            0,
        );
        let counting = Limits::new().on_progress(|progress| {
            steps = progress.steps;
            ControlFlow::Continue(())
        });
        assert_eq!(
            program
                .distribution_within(ones(300), counting)
                .unwrap()
                .probability(ones(100)),
            heads(300, 100),
            "{step}"
        );
        assert!(steps < 1_000_000, "{steps} steps for {step}");
    }
}

#[test]
fn a_long_chain_of_calls_needs_no_stack() {
    let chain = rslr!(fn x: []N. recursion x (fn y: N. y) (fn _ f y. logic::xor (f y) rand) 0);
    assert_eq!(
        on_small_stack(|| chain.distribution(ones(20_000)))
            .unwrap()
            .acceptance(),
        chance("1/2")
    );
}

#[test]
fn the_default_limits_admit_twenty_digits_and_refuse_sixty_four() {
    let digits = rslr!(random::digits);
    let uniform = digits.distribution(ones(20)).unwrap();
    assert!(
        uniform.len() == 1 << 20
            && uniform
                .iter()
                .zip(0_u32..)
                .all(|((value, probability), index)| *value == index
                    && probability.denominator().bits() == 21)
    );
    assert!(
        uniform
            .to_string()
            .ends_with("… and 1048544 more, none likelier, with ≈0.9999 in all")
    );

    let message = digits.distribution(u64::MAX).unwrap_err().to_string();
    assert!(
        ["2097152 states", "Limits::states", "estimate"]
            .iter()
            .all(|part| message.contains(part)),
        "{message}"
    );
}

#[test]
fn memory_counts_where_states_are_few_and_work_can_be_cancelled() {
    let too_much = Err(RunError::TooMuchMemory { limit: 1 << 20 });
    let long_results = rslr!(fn x: []N. bits::shift x (random::digits 0xff));
    assert_eq!(
        long_results.distribution_within(ones(100_000), Limits::new().bytes(1 << 20)),
        too_much
    );
    let one_number = rslr!(fn x: []N. unary::square (unary::square x));
    assert_eq!(
        one_number.distribution_within(ones(1000), Limits::new().bytes(1 << 20)),
        too_much
    );

    let doubling: String = (0..60)
        .map(|index| format!("def d{} (x: N) = d{index} (d{index} x);", index + 1))
        .collect();
    let endless = rslr::compile(&format!(
        "def d0 (x: N) = bits::push (P x) (logic::not (bits::low x)); {doubling} d60"
    ))
    .unwrap();
    let stop = || {
        Limits::new().on_progress(|progress| {
            if progress.steps > 50_000 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    };
    assert_eq!(
        endless.distribution_within(0, stop()),
        Err(RunError::Cancelled)
    );
    assert_eq!(
        one_number.distribution_within(ones(1000), stop()),
        Err(RunError::Cancelled)
    );
}

#[test]
fn queries_on_two_dice_of_four_sides() {
    let dice = rslr!((random::digits 2ones, random::digits 2ones))
        .distribution(())
        .unwrap();
    let sum = dice.map(|(a, b)| a + b);
    assert_eq!(
        format!("{sum:?}"),
        "{0: 1/16, 1: 1/8, 2: 3/16, 3: 1/4, 4: 3/16, 5: 1/8, 6: 1/16}"
    );
    assert_eq!(
        (sum.probability(7), dice.probability_that(|(a, b)| a < b)),
        (Probability::ZERO, chance("3/8"))
    );
    assert_eq!(
        (sum.mean().to_string(), sum.variance().to_string()),
        ("3".into(), "5/2".into())
    );

    let first = dice.given(|(a, b)| a < b).unwrap().map(|(a, _)| a.clone());
    assert_eq!(
        format!("{first:?} {} {}", first.mean(), first.variance()),
        "{0: 1/2, 1: 1/3, 2: 1/6} 2/3 5/9"
    );
    assert_eq!(
        (first.total_variation(&sum), sum.total_variation(&first)),
        (chance("31/48"), chance("31/48"))
    );
    assert!(dice.given(|(a, _)| *a == 4).is_err());

    let table = "0  1/2   0.5000  ████████████████████████████████\n1  1/3  ≈0.3333  █████████████████████▍\n… and 1 more, none likelier, with ≈0.1667 in all";
    assert_eq!(format!("{first:.2}"), table);
}

#[test]
fn expectations_and_quantiles() {
    let count = rslr!(random::successes<rand>)
        .distribution(ones(100))
        .unwrap()
        .map(|unary| Nat::from(unary.bits()));
    assert_eq!(
        count.expectation(|n| BigRational::from(n).pow(2)),
        count.variance() + count.mean().pow(2)
    );
    assert_eq!(
        (
            count.expectation(|n| n),
            count.expectation(|n| n * n).to_string()
        ),
        (count.mean(), "2525".into())
    );
    assert_eq!(
        count
            .expectation(|n| if *n < 50 { -1 } else { i32::from(*n > 50) })
            .to_string(),
        "0"
    );
    assert_eq!(count.expectation(|n| *n == 7), heads(100, 7).into());
    // The sum of C(n, k) / (k + 1) is (2^(n + 1) − 1) / (n + 1).
    let harmonic = BigRational::from(ones(101)) / BigRational::from((ones(100) + 1) * 101);
    assert_eq!(
        count.expectation(|n| BigRational::from(n + 1).recip()),
        harmonic
    );

    let levels = ["0", "0.025", "1/2", "0.975", "1"].map(chance);
    assert_eq!(
        levels.map(|level| count.quantile(level).clone()),
        [0, 40, 50, 60, 100]
    );
    let coin = rslr!(rand).distribution(()).unwrap();
    assert_eq!(
        ["1/2", "0.5001"].map(|level| coin.quantile(chance(level)).clone()),
        [0, 1]
    );
}

#[test]
fn owned_probabilities_and_mapped_results_need_no_detour() {
    let (p, q) = (|| chance("1/4"), || chance("1/3"));
    assert_eq!(
        [
            p() + q(),
            p() + &q(),
            &p() + q(),
            [p(), q()].into_iter().sum()
        ],
        ["7/12"; 4].map(chance)
    );
    assert_eq!(
        [
            p() * q(),
            p() * &q(),
            &p() * q(),
            [p(), q()].iter().product()
        ],
        ["1/12"; 4].map(chance)
    );

    let pair = rslr!(random::digits).distribution(0b11).unwrap();
    assert_eq!(pair.map(|n| *n == 0).probability(true), p());
    assert_eq!(
        pair.map(|n| (n.bits(), n.bit(0))).probability((2, true)),
        p()
    );
    assert_eq!(pair.map(Nat::to_string).probability("3"), p());
    assert_eq!(
        pair.map(|n| if *n < 3 { "low" } else { "high" })
            .probability("high"),
        p()
    );
}

#[test]
fn a_majority_has_the_binomial_error() {
    for (wrong, ways) in [
        (1_u32, 3_u32),
        (1, 4),
        (3, 10),
        (1, 2),
        (5, 6),
        (0, 1),
        (1, 1),
    ] {
        for runs in 0..12 {
            let losing = (0..=runs).filter(|errors| 2 * errors >= runs);
            let total: BigUint = losing
                .map(|errors| {
                    choose(runs, errors)
                        * BigUint::from(wrong).pow(errors as u32)
                        * BigUint::from(ways - wrong).pow((runs - errors) as u32)
                })
                .sum();
            assert_eq!(
                majority_error(&Probability::new(wrong, ways), runs),
                Ok(Probability::new(
                    total,
                    BigUint::from(ways).pow(runs as u32)
                ))
            );
        }
    }
    for (error, wanted) in [
        ("1/3", "1/3"),
        ("1/3", "7/27"),
        ("1/4", "0.000001"),
        ("0.45", "0.01"),
        ("0", "0"),
        ("0.9", "0.95"),
    ]
    .map(|(a, b)| (chance(a), chance(b)))
    {
        let runs = runs_needed(&error, &wanted).unwrap();
        assert!(
            majority_error(&error, runs).unwrap() <= wanted
                && (runs.saturating_sub(3)..runs)
                    .all(|fewer| majority_error(&error, fewer).unwrap() > wanted)
        );
    }
    assert_eq!(
        runs_needed(&chance("1/3"), &Probability::ZERO),
        Err(AmplificationError::Unreachable)
    );
    assert_eq!(
        majority_error(&chance("1/3"), u64::MAX),
        Err(AmplificationError::TooManyRuns { limit: 1 << 18 })
    );
}

#[test]
fn an_estimate_covers_the_truth_as_often_as_it_says() {
    let (quarter, rng) = (rslr!(logic::and rand rand), &mut SplitMix64::new(4));
    let covered = (0..200)
        .filter(|_| {
            quarter
                .estimate(rng, (), 400, |coin| *coin == 1)
                .interval(0.9)
                .contains(&0.25)
        })
        .count();
    assert!(covered >= 180, "{covered}");

    // With no hit in n samples, the upper end solves (1 − p)^n = 0.025.
    let never = quarter.estimate(rng, (), 1000, |coin| *coin == 2);
    assert!((never.interval(0.95).end() - (1.0 - 0.025_f64.powf(0.001))).abs() < 1e-12);
    assert_eq!(
        never.to_string(),
        "0.0000 (0.0000 to 0.0037 at 95% confidence, from 1000 samples)"
    );
    assert_eq!(
        quarter.estimate(rng, (), 0, |_| true).interval(0.5),
        0.0..=1.0
    );
}
