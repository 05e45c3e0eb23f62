//! Bounds are tight, print well, and are found quickly. That they are sound is in `differential.rs`.

use rslr::{BigUint, ErrorKind, RunError, rslr};
use rslr_testing::{SplitMix64, chain, checked, counting};

fn bounds(text: &str) -> [String; 3] {
    let program = rslr::compile(text).unwrap();
    [
        program.bounds().unrollings(),
        program.bounds().coins(),
        program.bounds().output_bits(),
    ]
    .map(|bound| bound.to_string())
}

#[test]
fn exact_polynomials() {
    assert_eq!(bounds("unary::add"), ["|x|", "0", "|x| + |y|"]);
    assert_eq!(bounds("unary::mult"), ["|x|·|y| + |x|", "0", "|x|·|y|"]);
    assert_eq!(
        bounds(
            "fn (k: []N) (c: N). case c zero random::digits k even random::digits k odd S1 rand"
        ),
        ["|k|", "|k| + 1", "|k| + 2"]
    );
    assert_eq!(
        bounds("fn ((a, b): [](N * N)) (_: N). (unary::square a, b)"),
        ["|(a, b)|^2 + |(a, b)|", "0", "|(a, b)|^2 + |(a, b)|"]
    );
    assert_eq!(bounds("fn (x: []N) (x: N). P (S1 x)"), ["0", "0", "|x'|"]);
    assert_eq!(bounds("unary::add 0b111"), ["3", "0", "|y| + 3"]);
    assert_eq!(bounds("S1"), ["0", "0", "|x1| + 1"]);
}

#[test]
fn the_degrees_of_arithmetic() {
    let programs = [
        rslr!(binary::add),
        rslr!(binary::mul),
        rslr!(binary::mul_mod),
        rslr!(binary::gcd),
        rslr!(binary::pow_mod),
    ];
    assert_eq!(
        programs.map(|program| program.bounds().unrollings().degree()),
        [1, 2, 2, 2, 3]
    );
    assert_eq!(
        programs.map(|program| program.bounds().output_bits().degree()),
        [1; 5]
    );
}

#[test]
fn at_never_overflows() {
    let (mult, most) = (
        rslr!(unary::mult).bounds().unrollings(),
        BigUint::from(u64::MAX),
    );
    assert_eq!(mult.at(&[u64::MAX; 2]), &most * &most + &most);
}

#[test]
#[should_panic = "one length for each of the arguments [x, y], but was given 1"]
fn at_takes_every_argument() {
    rslr!(unary::add).bounds().unrollings().at(&[1]);
}

#[test]
fn a_refusal_has_the_words_that_users_match_on() {
    let refusal = rslr::compile("unary::square").unwrap().sample_within(
        &mut SplitMix64::new(0),
        u64::MAX,
        1000,
    );
    assert_eq!(
        refusal.unwrap_err().to_string(),
        "the run could take 4160 unrollings, and the budget is 1000"
    );
}

#[test]
fn a_budget_refuses_before_any_coin() {
    let (program, rng) = (
        rslr!(fn (pair: [](N * N)). random::digits (snd pair)),
        &mut SplitMix64::new(0),
    );
    let refusal = RunError::OverBudget {
        bound: 8_u32.into(),
        budget: 7,
    };
    assert_eq!(
        program.sample_within(rng, (255, 1), 7),
        Err(refusal.clone())
    );
    assert_eq!(
        (
            program.compiled().sample_within(rng, (255, 1), 7),
            rng.words
        ),
        (Err(refusal), 0)
    );
    assert!(program.sample_within(rng, (255, 1), 8).is_ok() && rng.words == 1);
}

/// `def`s that each use the one before twice.
const TOWERS: [[&str; 3]; 6] = [
    [
        "def d0 (x: []N) (y: N) = unary::add x y;",
        "def @ (x: []N) (y: N) = # x (# x y);",
        "@",
    ],
    [
        "def d0 (x: []N) (f: N -> N) (y: N) = f (unary::add x y);",
        "def @ (x: []N) (f: N -> N) = # x (# x f);",
        "fn x: []N. @ x (unary::add x)",
    ],
    [
        "def d0<f: N -> N> (y: N) = f y;",
        "def @<f: N -> N> (y: N) = #<f> (#<f> y);",
        "fn x: []N. @<fn y. bits::concat x y (random::digits x)>",
    ],
    [
        "def d0<f: N -> N> = f;",
        "def @<f: N -> N> = #<fn y. f (f y)>;",
        "fn x: []N. @<unary::add x>",
    ],
    [
        "def d0<f: []N -> N> (x: []N) = f x;",
        "def @<f: []N -> N> (x: []N) = #<f> (#<f> x);",
        "@<fn x. S1 (unary::encode x)>",
    ],
    [
        "def d0 (f: [](([]N -> N))) (x: []N) = f x;",
        "def @ (f: []([]N -> N)) (x: []N) = # f (# unary::encode x);",
        "@ unary::encode",
    ],
];

#[test]
fn sixty_doubling_defs_are_summarised() {
    for [first, storey, last] in TOWERS {
        let program = rslr::compile(&chain(60, first, storey, last)).unwrap();
        assert_eq!(program.bounds().unrollings().degree(), 1, "{storey}");
    }
    let [first, storey, last] = TOWERS[0];
    assert_eq!(
        bounds(&chain(60, first, storey, last))[0],
        format!("{}·|x|", 1_u64 << 60)
    );
}

#[test]
fn summaries_are_sound() {
    for [first, storey, last] in TOWERS {
        let text = chain(9, first, storey, last);
        let (program, (module, entry)) = (rslr::compile(&text).unwrap(), checked(&text));
        let arguments = SplitMix64::new(0).arguments(program.ty(), &[2]);
        let run = counting::run(
            &module,
            entry,
            &arguments,
            std::iter::repeat(true),
            u64::MAX,
        )
        .unwrap();
        run.assert_within_bounds(&program, &arguments);
    }
}

#[test]
fn repeated_squaring_keeps_a_coarser_bound_of_the_same_degree() {
    let squared = |times: usize| {
        let lets = "let z = unary::square (S1 z) in ".repeat(times);
        rslr::compile(&format!(
            "fn (x: []N) (y: []N). let z = unary::add x y in {lets} z"
        ))
        .unwrap()
        .bounds()
        .output_bits()
    };
    let exact = (0..10).fold(BigUint::from(5_u32), |length, _| (length + 1_u32).pow(2));
    assert!(
        squared(10).degree() == 1 << 10
            && squared(10).at(&[2, 3]) >= exact
            && squared(10).to_string().len() < 2000
    );
    assert_eq!(
        (squared(60).degree(), squared(60).at(&[2, 3]).bits()),
        (1 << 60, (1 << 22) + 1)
    );
    assert_eq!(squared(200).degree(), u64::MAX);
}

#[test]
fn the_square_of_a_sum_of_many_lengths() {
    let binders: String = (0..100).map(|index| format!("(x{index}: []N) ")).collect();
    let sums: String = (0..100)
        .map(|index| format!("let sum = unary::add x{index} sum in "))
        .collect();
    let bound = rslr::compile(&format!(
        "fn {binders}. let sum = 0 in {sums} unary::square sum"
    ))
    .unwrap()
    .bounds()
    .output_bits();
    assert!(bound.degree() == 2 && bound.at(&[3; 100]) >= 90_000_u32.into());
}

#[test]
fn a_program_too_intricate_to_follow_still_compiles() {
    let ty = "(([]N -> N) -> N)";
    let first = format!("def d0 (k: {ty}) (x: []N) = k unary::encode;");
    let text = chain(
        60,
        &first,
        &format!("def @ (k: {ty}) (x: []N) = logic::or (# k x) (# (fn f. f x) x);"),
        "@ (fn f. f 1)",
    );
    assert_eq!(bounds(&text)[0], "∞·|x|^∞ + ∞");
}

#[test]
fn a_huge_program_without_unrollings_is_not_free() {
    let program = rslr::compile(&chain(
        60,
        "def d0 (x: N) = P x;",
        "def @ (x: N) = # (# x);",
        "@",
    ))
    .unwrap();
    assert!(matches!(
        program.sample_within(&mut SplitMix64::new(0), 1, 1_000_000_000),
        Err(RunError::OverBudget { .. })
    ));
}

#[test]
fn the_cap() {
    let kinds = |text: &str| {
        rslr::compile(text)
            .err()
            .map(|errors| errors.iter().map(rslr::Error::kind).collect::<Vec<_>>())
    };
    assert_eq!(kinds("#[max_degree(2)] unary::mult"), None);
    assert_eq!(
        kinds("#[max_degree(1)] def unused = unary::mult; nowhere"),
        Some(vec![ErrorKind::Degree, ErrorKind::Name])
    );
    assert_eq!(
        kinds("#[max_degree(1)] machine m time (n^2) {} 0"),
        Some(vec![ErrorKind::Degree])
    );
    for misplaced in ["def f (g: N -> N) = 0;", "def f<g: N> = 0;", "type T = N;"] {
        assert_eq!(
            kinds(&format!("#[max_degree(1)] {misplaced} 0")),
            Some(vec![ErrorKind::Entry])
        );
    }
}
