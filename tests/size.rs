//! Long numbers and long programs. Nothing here is timed: quadratic work on a million digits would not end.

use std::iter;

use rslr::semantics::{Budget, Relation, Term};
use rslr::{ErrorKind, Nat, Program, rslr};
use rslr_core::ir::{self, Purpose};
use rslr_testing::allocations::{Counting, allocated};
use rslr_testing::{SplitMix64, chain, checked, on_small_stack, ones};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Each gives at least as many digits as it is given, on coins that are all 1.
const LINEAR: [Program<Nat, Nat>; 10] = [
    rslr!(fn x: []N. recursion x 1 (fn _ y. if rand then S1 y else S0 y)),
    rslr!(fn x: []N. recursion x 0 (fn n y. if rand then n else y)),
    rslr!(fn x: []N. fst (recursion x (1, 1) (fn _ (a, b). if rand then (S1 b, S0 b) else (a, b)))),
    rslr!(fn x: []N. recursion x S1 (fn _ f y. f (S1 y)) 0),
    rslr!(fn x: []N. recursion x S1 (fn n f y. if rand then S1 (f y) else n) 0),
    rslr!(fn x: []N. recursion x S1 (fn _ f y. let r = f (S0 y) in if rand then S1 r else y) 0),
    rslr!(fn x: []N. let f = recursion x (fn g: N -> N. 0) (fn _ f g. S1 (f g)) in if rand then x else f P),
    rslr!(fn x: []N. recursion x (fn g: N -> N. g 1) (fn _ f g. f (fn y. S1 (g y))) S0),
    rslr!(fn x: []N. recursion x S1 (fn _ f y. if P y then f y else x) 0),
    rslr!(machine sweep time (n + 1) { go, 1 => 1, R, go; go, _ => 0, S, done; } sweep),
];

#[test]
fn a_million_digits_run_on_a_small_stack_compiled_or_loaded() {
    let x = ones(1_000_000);
    for program in LINEAR {
        on_small_stack(|| {
            let result = program.replay(iter::repeat(true), &x).unwrap();
            assert!(result.bits() >= 1_000_000, "{}", program.compiled());
            assert!(
                program.compiled().replay(iter::repeat(true), &x) == Ok(result.into()),
                "{}",
                program.compiled()
            );
        });
    }
}

#[test]
fn memory_grows_as_the_bound_does() {
    for program in LINEAR {
        let [short, long] = [20_000, 200_000]
            .map(ones)
            .map(|x| allocated(|| drop(program.replay(iter::repeat(true), x))).bytes);
        assert!(
            long <= 20 * short + 8192,
            "{short} and {long} bytes for {}",
            program.compiled()
        );
    }
}

#[test]
fn primitives_and_copies_never_copy_digits() {
    let primitives = rslr!(fn x: N. (x, x, S0 x, S1 x, P x, case P x zero 0 even 1 odd 2));
    for x in [999_999, 1_000_000, 1_000_001].map(ones) {
        assert!(allocated(|| drop(primitives.replay([], &x))).bytes < 10_000);
    }
}

#[test]
fn pushing_and_popping_at_a_word_boundary_allocates_once() {
    let wobble = rslr!(fn (k: []N) (y: N). recursion k y (fn _ y. if rand then S1 y else P y));
    for y in [64, 128, 320].map(ones) {
        let arguments = (ones(10_000), &y);
        assert!(
            allocated(|| assert_eq!(
                wobble.replay([true, false].into_iter().cycle(), arguments),
                Ok(y.clone())
            ))
            .blocks
                <= 4
        );
    }
}

#[test]
fn a_call_on_words_allocates_nothing() {
    let rng = &mut SplitMix64::new(1);
    let chain = rslr!(fn x: []N. recursion x (fn y: N. y) (fn n f. let c = rand in fn y. bits::push (f (P y)) (logic::xor c (bits::low n))) x);
    let machine =
        rslr!(machine flip time (n) { go, 0 => 1, R, go; go, 1 => 0, R, go | 1, R, go; } flip);
    let calls = || {
        assert_eq!(LINEAR[0].sample(rng, u64::MAX >> 1).bits(), 64);
        assert_eq!(
            rslr!(binary::pow_mod).sample(rng, (1_000_000_007, 2, 1_000_000_006)),
            1
        );
        assert_eq!(
            rslr!(binary::add).sample(rng, (u64::MAX >> 1, u64::MAX >> 1, 1)),
            1_u64 << 63
        );
        assert!(chain.sample(rng, u64::MAX).bits() <= 64 && machine.sample(rng, 0b1011) < 16);
    };
    assert_eq!(allocated(calls).blocks, 0);
}

#[test]
fn the_code_grows_as_the_source_does() {
    for (first, link, last) in [
        ("fn d0: N.", "let @ = if rand then S1 # else # in ", "@"),
        (
            "def d0 (x: N) = bits::push x rand;",
            "def @ (x: N) = # (# x);",
            "@",
        ),
        (
            "def d0<f: N -> N> = f;",
            "def @<f: N -> N> = #<#<f>>;",
            "@<S1>",
        ),
        (
            "def d0 (f: N -> N) = f;",
            "def @ (f: N -> N) = # (if rand then # f else P);",
            "@ S1",
        ),
        ("let d0 = S1 in", "let @ = if rand then # else P in ", "@"),
    ] {
        let [short, long] = [400, 1600].map(|length| {
            let (module, entry) = checked(&chain(length, first, link, last));
            ir::Code::new(&module, &[entry], Purpose::Sampling)
                .unwrap()
                .kinds
                .len()
        });
        assert!(long <= 5 * short, "{short} and {long} variables for {link}");
    }
}

#[test]
fn past_a_limit_comes_a_limit_error() {
    let texts = [
        format!("{}0{}", "(".repeat(100_000), ")".repeat(100_000)),
        "(".repeat(100_000),
        format!("fn x: {}N. 0", "N -> ".repeat(100_000)),
        format!("fn {}. 0", "(".repeat(100_000)),
        format!("fn {}. 0", "(x: N) ".repeat(2100)),
        format!("{}0", "let x = 0 in ".repeat(100_000)),
        " ".repeat(5 << 20),
        chain(60, "let d0 = 0 in", "let @ = (#, #) in ", "@"),
        chain(60, "type Td0 = N;", "type T@ = T# * T#;", "0"),
        "machine m time (n^65) {} m".to_owned(),
        "machine m time (2^64) {} m".to_owned(),
    ];
    for text in texts {
        let errors = on_small_stack(|| rslr::compile(&text).unwrap_err());
        assert!(
            errors.iter().all(|error| error.kind() == ErrorKind::Limit),
            "{errors}"
        );
    }
}

#[test]
fn deep_programs_and_terms_need_no_stack() {
    let nested = format!(
        "fn x: []N. {}x{}",
        "recursion x 0 (fn _ _. if rand then S1 (".repeat(400),
        ") else 0)".repeat(400)
    );
    on_small_stack(|| {
        let program = rslr::compile(&nested).unwrap();
        assert_eq!(
            program
                .replay(iter::repeat(true), 1)
                .unwrap()
                .as_nat()
                .map(Nat::bits),
            Some(401)
        );
        assert_eq!(
            (
                program.bounds().unrollings().degree(),
                program.distribution(1).unwrap().len()
            ),
            (400, 401)
        );

        let term = Term::parse(&format!("recursion {} 0 (fn _. S1)", ones(20_000))).unwrap();
        let (explicit, _) = term.evaluate(Relation::Rf, [], Budget::default()).unwrap();
        assert_eq!(
            (explicit.to_string().len(), explicit.redexes().len()),
            (99_999, 1)
        );
        assert_eq!(
            explicit
                .evaluate(Relation::Nf, [], Budget::default())
                .unwrap()
                .0
                .size(),
            20_000
        );
    });
}
