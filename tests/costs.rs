//! No text makes the compiler run away. Work and memory are counted here, and nothing is timed.

use rslr::semantics::{Budget, SemanticsError};
use rslr::{Compiled, ErrorKind, Limits, RunError};
use rslr_core::support::budget;
use rslr_testing::allocations::{Counting, allocated};
use rslr_testing::{SplitMix64, chain, generate, ones, seeds};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// `A0` to `A10` and their values `z0` to `z10`, each twice as wide as the last.
fn wide_tuples() -> String {
    let level = |n: usize| format!("type A{n} = A{0} * A{0}; def z{n} = (z{0}, z{0});", n - 1);
    format!(
        "type A0 = N; def z0 = 0; {}",
        (1..=10).map(level).collect::<String>()
    )
}

/// Each `def` calls the last on its own parameters, and again with one of them changed.
fn template_parameters(count: usize) -> String {
    let list =
        |item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<Vec<String>>().join(", ");
    let (heading, same) = (
        list(&|index| format!("f{index}: []N -> N")),
        list(&|index| format!("f{index}")),
    );
    let link = |n: usize| {
        let changed = list(&|index| {
            if index == n {
                "fn _. 0".into()
            } else {
                format!("f{index}")
            }
        });
        format!(
            "def d{}<{heading}> (x: []N) = if rand then d{n}<{same}> x else d{n}<{changed}> x;",
            n + 1
        )
    };
    let links: String = (0..count).map(link).collect();
    format!(
        "def d0<{heading}> (x: []N) = f0 x; {links} d{count}<{}>",
        list(&|_| "unary::encode".into())
    )
}

/// Takes a text as far as it goes: to its errors as they are shown, or to its bounds and its code. Its errors must be
/// of the `expected` kind, but for the one that says that there are too many.
fn compile_fully(text: &str, expected: Option<ErrorKind>) {
    match rslr::compile(text) {
        Err(errors) => {
            let kinds: Vec<ErrorKind> = errors.iter().take(200).map(rslr::Error::kind).collect();
            assert!(
                kinds.iter().all(|kind| Some(*kind) == expected),
                "{:.2000}",
                errors.to_string()
            );
        }
        Ok(program) => {
            assert_eq!(expected, None);
            let arguments = SplitMix64::new(0).arguments(program.ty(), &[0]);
            assert_eq!(program.bounds().arguments().len(), arguments.len());
            let refusal = program.replay_under([], arguments, Limits::new().work(0));
            assert_eq!(refusal, Err(RunError::TooMuchWork { limit: 0 }));
        }
    }
}

#[test]
fn compiling_allocates_in_proportion_to_the_text() {
    let families: [&dyn Fn(usize) -> String; 7] = [
        &|n| chain(n, "def d0 (x: N) = x;", "def @ (x: N) = # x;", "@"),
        &|n| chain(n, "type Td0 = N;", "type T@ = T#;", "0"),
        &|n| chain(n, "", "type Known@ = N; def @ (x: Other@) = x;", "0"),
        &|n| chain(n, "", "use binary::*;", "0"),
        &|n| chain(n, &wide_tuples(), "def @ (a: A10): A10 = a;", "0"),
        &|n| {
            format!(
                "def big = {:#x}; fn x: N. {}x",
                ones(100 * n as u64),
                "let x = if x then big else x in ".repeat(n)
            )
        },
        &|n| {
            chain(
                n,
                "fn x: []N. let d0 = S1 in",
                "let @ = recursion x # (fn _ f y. f (P y)) in ",
                "@ 0",
            )
        },
    ];
    // Only the third has mistakes, since errors take memory too.
    for (index, family) in families.into_iter().enumerate() {
        let expected = (index == 2).then_some(ErrorKind::Name);
        let [short, long] =
            [400, 1600].map(|n| allocated(|| compile_fully(&family(n), expected)).bytes);
        assert!(
            long <= 6 * short,
            "{short} and {long} bytes for {:.200}",
            family(2)
        );
    }
}

#[test]
fn one_more_condition_checks_nothing_again() {
    let cost = |defs: usize, conditions: usize| {
        let program = rslr::compile(&chain(
            defs,
            "def d0 (x: N) = x;",
            "def @ (x: N) = # x;",
            "rand",
        ))
        .unwrap();
        let earlier = (0..conditions)
            .try_fold(program.question(), |question, _| {
                question.given("fn n. n < 2")
            })
            .unwrap();
        allocated(|| _ = earlier.given("fn n. n < 2").unwrap()).blocks
    };
    assert_eq!(cost(1, 1), cost(1000, 1000));
}

#[test]
fn what_compiling_keeps_is_within_its_budget() {
    const ALLOWANCE: u64 = 100_000_000;
    let dear_defs = chain(
        20,
        "type F = ([]N -> N) -> N; def d0 (f: F) = f;",
        "def @ (f: F) = # (# f);",
        "",
    ) + &chain(50, "", "def e@ = d20 (fn g. g 1) S1;", "e@");
    let wide_branches = format!(
        "{} let t = z10 in {}t",
        wide_tuples(),
        "let t = if rand then t else z10 in ".repeat(2000)
    );
    let deep_and_long = format!(
        "fn x: N. {}{}x",
        "if rand then 0 else ".repeat(1000),
        "let x = if x then S1 x else P x in ".repeat(4000)
    );
    for text in [
        template_parameters(20),
        dear_defs,
        wide_branches,
        deep_and_long,
    ] {
        let program = rslr::compile(&text).unwrap();
        let arguments = SplitMix64::new(0).arguments(program.ty(), &[1]);
        let bounds = allocated(|| budget::within(ALLOWANCE, || _ = program.bounds()));
        let code = allocated(|| budget::within(ALLOWANCE, || _ = program.replay([], arguments)));
        assert!(
            bounds.peak.max(code.peak) as u64 <= ALLOWANCE / 2,
            "{bounds:?} {code:?} for {text:.200}"
        );
    }
}

#[test]
fn past_the_budget_a_bound_gets_coarser_and_still_holds() {
    let degree = |allowance: u64| {
        let program = rslr::compile(&template_parameters(12)).unwrap();
        let bound = budget::within(allowance, || program.bounds().unrollings());
        assert!(bound.at(&[100]) >= 100_u32.into(), "{bound}");
        bound.degree()
    };
    assert_eq!([1_000, 30_000_000].map(degree), [u64::MAX, 1]);
}

#[test]
fn past_the_budget_the_checker_and_the_lowering_name_the_limit() {
    let twins = format!(
        "{} {} def f (b: B10) = b; def g (a: A10) = a;",
        wide_tuples(),
        wide_tuples().replace('A', "B").replace('z', "y")
    );
    let text = format!(
        "{twins} let _ = {}z10{} in 0",
        "f (g (".repeat(500),
        "))".repeat(500)
    );
    let errors = budget::within(0, || rslr::compile(&text).unwrap_err());
    assert_eq!(
        errors.iter().map(rslr::Error::kind).collect::<Vec<_>>(),
        [ErrorKind::Limit]
    );
    assert!(
        errors[0]
            .message()
            .starts_with("checking passes the limit of"),
        "{errors}"
    );

    let program = rslr::compile("binary::add").unwrap();
    let error = budget::within(1_000, || program.replay([], (7, 1, 1))).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("turning the program into code passes the limit of"),
        "{error}"
    );

    let program = rslr::compile(&format!("{} if rand then z10 else z10", wide_tuples())).unwrap();
    assert_eq!(
        program.apply((), Budget::new(1000)),
        Err(SemanticsError::OverBudget { limit: 1000 })
    );
}

#[test]
fn wherever_the_budget_ends_the_results_stay_the_same() {
    let mut cut_short = 0;
    for seed in seeds(60) {
        let text = generate::program(seed).text;
        let whole = rslr::compile(&text).unwrap();
        let arguments = SplitMix64::new(seed).arguments(whole.ty(), &[0, 2, 5]);
        let run = |program: &Compiled| program.replay(SplitMix64::new(seed).coins(), &arguments);
        let run_on = |program: &Compiled, allowance: u64| {
            budget::within(1 << 40, || {
                (
                    budget::within(allowance, || run(program)),
                    (1 << 40) - budget::left(),
                )
            })
        };
        let (expected, needed) = run_on(&whole, 1 << 40);
        for sixteenths in 8..32 {
            let (result, spent) = run_on(&rslr::compile(&text).unwrap(), needed * sixteenths / 16);
            if !matches!(result, Err(RunError::TooLarge { .. })) {
                assert_eq!(result, expected, "{text}");
                cut_short += usize::from(spent < needed);
            }
        }
    }
    assert!(cut_short > 60, "only {cut_short} runs left out a pass");
}

#[test]
fn an_inner_allowance_draws_on_the_outer_one() {
    budget::within(100, || {
        assert!(budget::within(10, || budget::spend(11)).is_err());
        assert_eq!((budget::left(), budget::spend(0)), (89, Ok(())));
    });
}
