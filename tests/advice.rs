//! The warnings, and the ways out that errors offer.

use rslr::compile;

#[test]
fn a_likely_mistake_gets_a_warning_and_nothing_else_does() {
    let warned = |text: &str| -> Vec<String> {
        compile(text)
            .unwrap()
            .warnings()
            .iter()
            .map(|warning| warning.labels()[0].excerpt().to_owned())
            .collect()
    };
    for (text, numerals) in [
        ("binary::add 8 100 100", &["8"][..]),
        (
            "(binary::mul 9 10 11, binary::gcd 1_2 13 14, random::below 15 16 17)",
            &["9", "1_2", "15", "16"],
        ),
        ("recursion 3 4 (fn _ y. y + 5)", &["3"]),
        (
            "def heads (k: []N) (y: N) = random::digits k + y; def twice (k: []N) = heads k (heads k 6); twice 7",
            &["7"],
        ),
        (
            "def rounds = 10; let width = 11 in (random::all<rand> rounds, random::digits (unary::add 12 (P 13)), bits::take width 14)",
            &["10", "11", "12", "13"],
        ),
        (
            "def t<k: N> = random::digits k; (t<5>, array::len 8 9, array::get 16 17 18, array::push 19 20 21)",
            &["5", "8", "16", "19"],
        ),
        (
            "(random::digits 2, random::digits 0b111, random::digits 0xff, random::digits 8ones, random::digits ((1 << 8) - 1))",
            &[],
        ),
        (
            "(recursion 13 0 (fn prefix y. bits::push y (bits::low prefix)), binary::pow_mod 13 5 10, bits::length 8)",
            &[],
        ),
        ("fn a: []N. recursion (bytes::len a) 0 (fn _. S1)", &["len"]),
        (
            "fn a: []N. let n = array::len 4ones a in (random::digits n, random::digits (bits::length a))",
            &["len", "length"],
        ),
        (
            "def len (a: N) = a; fn a: []N. (random::digits (len a), random::digits (bytes::len a + 0), bytes::len a)",
            &[],
        ),
        (
            "def die = 1 + random::uniform 6; let n = 1 + random::uniform 4 in recursion n 0 (fn _ s. s + die)",
            &["+"],
        ),
        (
            "def die = 1 + random::uniform 6; (die + 1, random::digits die, random::digits (4 * 4))",
            &["die", "*"],
        ),
        (
            "(random::digits (random::uniform 9), random::digits (random::count<rand> 3ones))",
            &["uniform", "count"],
        ),
        (
            "random::digits (recursion 3ones 0 (fn _ sum. sum + rand))",
            &["recursion"],
        ),
        (
            "let n = 1 + random::uniform 4 in (random::digits (unary::from_count 4ones n), bits::length n)",
            &[],
        ),
        (
            "let n = 5 * rand in (bits::length n, if n then 1 else 0, random::digits (1 << 3), random::digits (rand < 1))",
            &[],
        ),
        (
            "(random::chance 95 10, random::chance 1 0, random::chance 10 10, random::chance 0 1)",
            &["95", "0"],
        ),
        (
            "#[allow(warnings)] def quiet = random::digits 8; #[allow(unused)] (quiet, random::digits 9)",
            &["9"],
        ),
        (
            "#![allow(warnings)] def quiet = random::digits 8; random::chance quiet 0",
            &[],
        ),
        (
            "#[allow(clippy::all, deprecated_in_future)] random::chance 2 1",
            &[],
        ),
        ("random::any<random::uniform 6 > 2> 0b11", &[">"]),
        (
            "(random::any<(random::uniform 6 > 2)> 0b11, random::any< rand > 0b11 > 0, random::any<rand> 0b11>0)",
            &[],
        ),
        (
            "def n = 10; (random::digits n, n, if 5 then 1 else 0, random::uniform 6)",
            &[],
        ),
    ] {
        assert_eq!(warned(text), numerals, "{text}");
    }
}

#[test]
fn each_habit_from_rust_is_shown_our_way() {
    for (text, help) in [
        ("fn a: N. a[1]", "`bytes::get a i`"),
        ("fn a: N. a.len()", "`bytes::len a`"),
        ("bytes::len b\"ab\"", "leave the `b` out"),
        ("let mut x = 1 in x", "another `let`"),
        ("1 = 1", "`==`"),
        ("fn (a: N) (b: N). a + b = 10", "`==`"),
        ("def f (a: N) = let c = (a = 1) in c;", "`==`"),
        ("random::chance 0.3", "`random::chance 3 10`"),
        ("if 1 then 12.50 else 0", "`x * 1250 / 100`"),
        ("-1", "`5 + a - b`"),
        ("random::chance -1 10", "`5 + a - b`"),
        (
            "def twice<f: N -> N> (x: N) = f (f x); twice<twice> 0",
            "`twice<twice<…>>`",
        ),
        ("'a'", "`'` is not part"),
        ("fn r: N. 1 << r", "`math::pow_mod 2 r (1 << 64)`"),
        ("fn x: N. x << 1 + 1", "`(x << 1) + 1`"),
        ("random::repeat<fn x. x > 2> 0b11 0", "needs brackets"),
    ] {
        let message = compile(text).unwrap_err().to_string();
        assert!(message.contains(help), "{message}");
    }
}

#[test]
fn a_missing_ending_is_marked_on_the_line_that_lacks_it() {
    for (text, ending, line, after) in [
        ("def a = 1\n\ndef b = 2;\nb", ";", 1, "1"),
        ("def a = S1 2\n// the end\npub def b = 2;", ";", 1, "2"),
        ("def f (x: N) = S1 x\nf 3", ";", 1, "x"),
        ("def f (x: N) =\n    S1\n        (P x)\nf 3", ";", 3, ")"),
        ("type Pair = N * N\ndef a = 1;", ";", 1, "N"),
        ("use logic::*\nnot 1", ";", 1, "*"),
        ("let a = 1\nlet b = 2 in b", "in", 1, "1"),
        ("let a = rand\nS1 a", "in", 1, "rand"),
    ] {
        let errors = compile(text).unwrap_err();
        let (message, place) = (errors[0].message(), &errors[0].labels()[0]);
        assert!(
            message.starts_with(&format!("expected `{ending}`"))
                || place.text().starts_with(&format!("an `{ending}` or")),
            "{errors}"
        );
        assert_eq!((place.line(), place.excerpt()), (line, after), "{errors}");
    }
}

#[test]
fn so_is_one_in_a_file_of_rust() {
    for (text, after) in [
        ("fn f() -> u8 { let a = 1\n\n    a }", "1"),
        ("fn f() { if true { g(2)\n    g(3); } }", ")"),
        ("use rand::Rng\nfn f() {}", "Rng"),
    ] {
        let errors = rslr::load_rust("a.rs", text).unwrap_err();
        let place = &errors[0].labels()[0];
        assert_eq!((place.line(), place.excerpt()), (1, after), "{errors}");
    }
}

#[test]
fn an_accumulator_in_a_templates_argument_is_offered_a_recursion() {
    let inner = "random::repeat<fn t. t + s> k s";
    for outer in [
        "recursion k 1 (fn _ s. @)",
        "random::repeat<fn s. @> k 1",
        "random::repeat<fn s: N. @> k 1",
    ] {
        let program = |inner: &str| compile(&format!("fn k: []N. {}", outer.replace('@', inner)));
        let errors = program(inner).unwrap_err();
        assert!(
            matches!(errors[0].help(), [only] if only.contains("`recursion k start (fn _ so_far. … s …)`")),
            "{errors}"
        );
        let mended = program("recursion k s (fn _ so_far. so_far + s)").unwrap();
        assert_eq!(mended.replay([], 3).unwrap().to_string(), "9");
    }
}
