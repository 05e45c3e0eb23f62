//! What each pass makes of some programs, in the code that is left at the end.

use std::collections::BTreeMap;

use rslr_core::ir::{Code, Op, Pass, Purpose};
use rslr_testing::checked;

fn compiled(text: &str, purpose: Purpose) -> String {
    let (module, entry) = checked(text);
    Code::new(&module, &[entry], purpose).unwrap().to_string()
}

fn sampling(text: &str) -> String {
    compiled(text, Purpose::Sampling)
}

mod hoist {
    use super::sampling;

    #[test]
    fn a_later_glance_costs_no_copy() {
        let code = sampling("fn x: N. (P x, case x zero 0 even 0 odd 1)");
        assert_eq!(
            code,
            "function 0 -> N,N\n  take v0\n  v1≤1 = Digit(0) v0\n  v2 = Drop v0! 1\n  give v2! v1!\n"
        );
    }
}

mod lift {
    use super::sampling;

    #[test]
    fn captures_become_the_first_parameters() {
        let code = sampling(
            "fn (x: []N) (z: N). recursion x (fn g: N -> N. 0) (fn _ f g. if rand then f g else z) P",
        );
        let closure = code.split("function 1 closure 2 -> N\n").nth(1).unwrap();
        assert_eq!(
            closure.lines().next().unwrap().split_whitespace().count(),
            1 + 3,
            "{code}"
        );
    }
}

mod outline {
    use super::sampling;

    #[test]
    fn no_function_is_long_or_deep() {
        let long = format!(
            "fn y: N. {}y",
            "let y = if rand then S1 y else y in ".repeat(2000)
        );
        let deep = format!(
            "fn x: []N. {}x{}",
            "recursion x 0 (fn _ _. S1 (".repeat(100),
            "))".repeat(100)
        );
        for text in [long, deep] {
            let code = sampling(&text);
            assert!(
                code.split("function")
                    .all(|function| function.lines().count() <= 410)
            );
            assert!(code.lines().all(|line| !line.starts_with(&"  ".repeat(35))));
        }
    }
}

mod own {
    use super::sampling;

    #[test]
    fn only_the_last_use_moves() {
        assert_eq!(
            sampling("fn x: N. (x, x)"),
            "function 0 -> N,N\n  take v0\n  give v0 v0!\n"
        );
    }

    #[test]
    fn a_loop_copies_what_it_captures_and_its_subject() {
        let code = sampling("fn (x: []N) (z: N). recursion x x (fn _ y. if rand then y else z)");
        assert!(
            code.contains(") v0 v0\n") && code.contains("give v1\n"),
            "{code}"
        );
    }
}

mod prune {
    use super::{Purpose, compiled, sampling};

    #[test]
    fn a_state_that_only_feeds_itself_goes() {
        let code = sampling("fn x: []N. fst (recursion x (0, 1) (fn _ (a, b). (S1 a, S0 b)))");
        assert_eq!(code.matches("Append").count(), 1, "{code}");
    }

    #[test]
    fn an_unused_coin_stays_for_sampling_only() {
        let text = "let unused = rand in rand";
        assert_eq!(sampling(text).matches("Coins").count(), 2);
        assert_eq!(
            compiled(text, Purpose::Distribution)
                .matches("Coins")
                .count(),
            1
        );
    }
}

mod ranges {
    use super::sampling;

    #[test]
    fn a_flag_in_a_loop_is_a_bit_and_a_growing_number_is_not() {
        let code = sampling(
            "fn x: []N. recursion x (0, 1) (fn _ (flag, y). if flag then (0, S0 y) else (1, S1 y))",
        );
        let state = code
            .lines()
            .filter(|line| line.contains("take"))
            .nth(1)
            .unwrap();
        let bits: Vec<bool> = state
            .split_whitespace()
            .skip(3)
            .map(|var| var.ends_with("≤1"))
            .collect();
        assert_eq!(bits, [true, false], "{code}");
    }
}

mod renumber {
    use super::sampling;

    #[test]
    fn variables_are_dense_and_in_order() {
        assert_eq!(
            sampling("fn (x: N) (y: N). let z = S1 x in P y"),
            "function 0 -> N\n  take v0 v1\n  v2 = Drop v1! 1\n  give v2!\n"
        );
    }
}

mod select {
    use super::sampling;

    #[test]
    fn a_choice_of_successor_appends_the_coin() {
        let code = sampling("fn y: N. (case rand zero S0 even S1 odd S1) y");
        assert_eq!(
            code,
            "function 0 -> N\n  take v0\n  v1≤1 = Coins 1\n  v2 = Append v0! v1! 1\n  give v2!\n"
        );
    }

    #[test]
    fn a_walk_and_a_coin_behind_a_coin_need_no_branch() {
        for text in [
            "fn y: N. if rand then S1 y else P y",
            "if rand then rand else 0",
            "fn y: N. case y zero 0 even P y odd S1 y",
        ] {
            assert!(!sampling(text).contains("Branch"), "{text}");
        }
    }

    #[test]
    fn a_loop_that_only_tosses_keeps_its_branch() {
        let code = sampling(
            "fn x: []N. if rand then (let a = bits::low x in let _ = random::digits x in a) else 0",
        );
        assert!(code.contains("Branch"), "{code}");
    }

    #[test]
    fn a_choice_between_two_long_numbers_stays_a_branch() {
        assert!(sampling("fn (x: N) (y: N). if rand then x else y").contains("Branch"));
    }
}

mod simplify {
    use super::sampling;

    #[test]
    fn a_coin_is_never_even() {
        let code = sampling("fn x: []N. case rand zero 0 even (recursion x 1 (fn _. S0)) odd 1");
        assert!(!code.contains("Loop"), "{code}");
    }

    #[test]
    fn reads_see_through_appends_and_drops() {
        assert_eq!(
            sampling("fn y: N. case P (S0 (S1 y)) zero 4 even 5 odd P (S1 y)"),
            "function 0 -> N\n  take v0\n  give v0!\n"
        );
    }

    #[test]
    fn a_state_that_never_changes_leaves_its_loop() {
        assert!(!sampling("fn (x: []N) (y: N). recursion x y (fn _ y. y)").contains("Loop"));
    }
}

mod sink {
    use super::{Purpose, compiled};

    #[test]
    fn a_coin_waits_for_its_use() {
        let code = compiled(
            "fn y: N. let a = rand in let b = rand in (if a then S1 else P) ((if b then S1 else P) y)",
            Purpose::Distribution,
        );
        let steps: Vec<&str> = code
            .split_whitespace()
            .filter(|word| ["Coins", "Append"].contains(word))
            .collect();
        assert_eq!(steps, ["Coins", "Append", "Coins", "Append"]);
    }

    #[test]
    fn a_coin_moves_into_the_closure_that_uses_it() {
        let text =
            "fn x: []N. recursion x P (fn _ f. let c = rand in fn y. f (if c then S1 y else y)) 0";
        let code = compiled(text, Purpose::Distribution);
        assert!(code.find("Coins") > code.find("function 1"), "{code}");
    }
}

mod splice {
    use super::sampling;

    #[test]
    fn a_closure_that_a_loop_passes_on_untouched_is_called_in_place() {
        let code = sampling("fn (x: []N) (y: N). recursion x S1 (fn _ f. f) y");
        assert_eq!(
            code,
            "function 0 -> N\n  take v0 v1\n  v2 = Append v1! 1 1\n  give v2!\n"
        );
    }
}

mod stream {
    use super::sampling;

    #[test]
    fn the_inner_loop_of_a_sum_holds_only_words() {
        let code = sampling("binary::add");
        let inner = code
            .lines()
            .find(|line| line.starts_with("      take"))
            .unwrap();
        assert!(
            inner
                .split_whitespace()
                .skip(1)
                .all(|var| var.contains('≤')),
            "{code}"
        );
    }

    #[test]
    fn a_coin_that_may_not_be_tossed_is_not_drawn_ahead() {
        let code =
            sampling("fn x: []N. recursion x 1 (fn _ y. if rand then bits::push y rand else y)");
        assert_eq!(
            code.lines()
                .filter(|line| line.starts_with("      ") && line.contains("Coins"))
                .count(),
            2,
            "{code}"
        );
    }
}

mod tabulate {
    use super::sampling;

    #[test]
    fn an_automaton_is_one_lookup() {
        let code = sampling(
            "def low (x: N) = case x zero 0 even 0 odd 1;
             fn x: []N. recursion x 0 (fn n r. switch r { 0 => low n, 1 => if low n then 3 else 2, 2 => if low n then 0 else 4,
                 3 => if low n then 2 else 1, _ => if low n then 4 else 3 })",
        );
        assert!(
            code.contains("Lookup(0,1,2,3,4,0,1,2,3,4,") || code.contains("Lookup(0,2,4,1,3,"),
            "{code}"
        );
        assert!(!code.contains("Select"), "{code}");
    }

    #[test]
    fn short_logic_stays() {
        assert!(
            !sampling(
                "fn x: []N. recursion x 0 (fn _ p. if rand then (if p then 0 else 1) else p)"
            )
            .contains("Lookup")
        );
    }
}

mod unchain {
    use super::sampling;

    #[test]
    fn work_before_or_after_the_call_needs_no_closure() {
        for step in [
            "fn n f y. f (case n zero y even S0 y odd S1 y)",
            "fn _ f y. (if rand then S1 else S0) (f (P y))",
            "fn _ f. let c = rand in fn y. let r = f (P y) in if c then S1 r else y",
        ] {
            let code = sampling(&format!("fn (x: []N) (y: N). recursion x S1 ({step}) y"));
            assert!(!code.contains("Close"), "{step}\n{code}");
        }
    }

    #[test]
    fn several_arguments_are_passed_at_once() {
        let code =
            sampling("fn x: []N. recursion x (fn (a: N) (b: N). a) (fn _ f a b. f (S1 b) a) 0 0");
        assert!(!code.contains("Close"), "{code}");
    }

    #[test]
    fn a_call_in_a_branch_needs_no_closure_but_one_in_another_closure_does() {
        assert!(
            !sampling("fn x: []N. recursion x S1 (fn _ f y. if rand then f y else 0) 0")
                .contains("Close")
        );
        assert!(
            sampling(
                "fn x: []N. recursion x (fn g: N -> N. g 0) (fn _ f g. f (fn y. g (S1 y))) S0"
            )
            .contains("Close")
        );
    }
}

mod window {
    use super::sampling;

    #[test]
    fn a_prefix_that_is_glanced_at_is_a_word() {
        let code =
            sampling("fn x: []N. recursion x 1 (fn n y. case P (P n) zero y even S0 y odd S1 y)");
        assert!(code.contains("≤7 = Window(2)"), "{code}");
    }

    #[test]
    fn a_prefix_that_is_kept_is_built() {
        let code = sampling("fn x: []N. recursion x 0 (fn n y. case P n zero y even y odd S1 n)");
        assert!(!code.contains("Window"), "{code}");
    }
}

mod wordwise {
    use super::sampling;

    #[test]
    fn independent_rounds_run_together() {
        for (step, stride) in [
            ("S1 y", 64),
            ("P y", 64),
            ("if rand then S1 y else S0 y", 64),
            ("case n zero y even S0 y odd S1 y", 64),
            (
                "(if rand then S1 else S0) ((if rand then S1 else S0) y)",
                32,
            ),
            ("S1 (S0 (S0 y))", 21),
        ] {
            let code = sampling(&format!(
                "fn (x: []N) (y: N). recursion x y (fn n y. {step})"
            ));
            assert!(code.contains(&format!("Loop({stride})")), "{step}\n{code}");
        }
    }

    #[test]
    fn a_round_that_reads_the_last_one_stays_alone() {
        let code = sampling(
            "fn (x: []N) (y: N). recursion x y (fn _ y. case y zero S1 y even S1 y odd S0 y)",
        );
        assert!(code.contains("Loop(1)"), "{code}");
    }
}

mod prefix {
    use super::sampling;

    #[test]
    fn a_prefix_that_is_only_kept_is_never_built() {
        let code = sampling(
            "fn (x: []N) (z: N). recursion x (0, z) (fn n (a, b). if rand then (n, a) else (a, b))",
        );
        assert!(
            !code.contains("Append") && code.matches("DropAny").count() == 2,
            "{code}"
        );
    }
}

#[test]
fn the_architecture_page_follows_its_program() {
    let page = std::fs::read_to_string("docs/architecture.md").unwrap();
    let (module, entry) = checked(
        page.split("```rslr\n")
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap(),
    );
    let mut last = BTreeMap::new();
    let mut observe = |pass: Pass, code: &mut Code| _ = last.insert(pass, code.to_string());
    Code::observed(&module, &[entry], Purpose::Sampling, &mut observe).unwrap();
    for pass in [Pass::Simplify, Pass::Own] {
        assert!(
            page.contains(&format!("```text\n{}```", last[&pass])),
            "after {pass:?} it is\n{}",
            last[&pass]
        );
    }
}

#[test]
fn a_statement_keeps_the_place_of_its_term_through_every_pass() {
    let text =
        "fn (k: []N) (n: N). (recursion k 0 (fn _ y. y + random::uniform n), random::digits k)";
    let (module, entry) = rslr_testing::checked(text);
    for purpose in [Purpose::Sampling, Purpose::Distribution] {
        let mut places = Vec::new();
        for function in &Code::new(&module, &[entry], purpose).unwrap().functions {
            function.body.walk(&mut |statement| {
                assert!(statement.span.start < statement.span.end, "{statement:?}");
                if matches!(statement.op, Op::Uniform | Op::Loop(_) | Op::Arithmetic(_))
                    && statement.span.is_in_program()
                {
                    places.push(module.excerpt(statement.span));
                }
            });
        }
        let expected = [
            "recursion k 0 (fn _ y. y + random::uniform n",
            "random::uniform n",
            "y + random::uniform n",
            "random::digits k",
        ];
        assert_eq!(
            places
                .iter()
                .map(|place| place.trim_end_matches(')'))
                .collect::<Vec<_>>(),
            expected
        );
    }
}
