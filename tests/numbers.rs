//! Operators, literals and arrays: how they read, what they give, and what they leave as it was.

use std::fs;

use rslr::semantics::{Budget, Relation, Term};
use rslr::{Compiler, ErrorKind, Limits, Nat, RunError, Value, compile, rslr};

fn result(text: &str) -> String {
    let program = compile(text).unwrap_or_else(|errors| panic!("{errors}"));
    program.replay([], ()).unwrap().to_string()
}

fn kinds(text: &str) -> Vec<ErrorKind> {
    compile(text)
        .expect_err(text)
        .iter()
        .map(rslr::Error::kind)
        .collect()
}

/// Each formula in bare tokens and as a string, beside Rust's own reading of it.
macro_rules! as_in_rust {
    ($([$($formula:tt)*])*) => {$({
        #[allow(clippy::precedence, clippy::eq_op, clippy::overly_complex_bool_expr)]
        let expected = Nat::from(($($formula)*) as u64);
        assert_eq!(rslr!($($formula)*).replay([], ()), Ok(expected.clone()), stringify!($($formula)*));
        assert_eq!(result(stringify!($($formula)*)), expected.to_string());
    })*};
}

#[test]
fn precedence_is_rusts() {
    as_in_rust! {
        [2 + 3 * 4 - 10 / 3 % 2] [100 - 10 - 1] [100 / 10 / 5] [1 + 2 << 3] [256 >> 1 + 2 >> 1] [6 & 3 << 1]
        [1 | 6 ^ 3 & 5] [5 & 3 == 1] [1 | 2 < 3] [1 > 2 && 3 <= 4 || 5 >= 5] [1 < 2 || 3 != 4 && 5 == 6] [7 - (2 - 1)]
    }
}

#[test]
fn what_rust_leaves_undefined_has_a_value() {
    assert_eq!(
        result("(3 - 5, 7 / 0, 7 % 0, 7 >> 70ones, !5, !0, !0 + 1, !S0 0, 5 && 6, 0 || 6)"),
        "(0, 0, 0, 0, 0, 1, 2, 1, 1, 1)"
    );
    assert_eq!(
        result("(math::pow_mod 0 0 5, math::pow_mod 3 0 1, math::pow_mod 3 3 0, math::gcd 0 0)"),
        "(1, 0, 0, 0)"
    );
    assert_eq!(
        result(
            "(2 * if 0 then 1 else 2 + 3, 1 + let x = 2 in x * x, 1 + switch 2 { 2 => 5, _ => 0 })"
        ),
        "(10, 5, 6)"
    );
    assert_eq!(result("(2 × 3 − 1 ≤ 5, 1 ≥ 2, 1 ≠ 2)"), "(1, 0, 1)");
}

#[test]
fn operands_go_from_left_to_right_and_logic_stops_early() {
    assert_eq!(
        rslr!(rand * 4 + rand * 2 > 2 + rand).replay([true, false, true], ()),
        Ok(1_u8.into())
    );
    assert_eq!(
        rslr!((rand + 1 * rand * 7) % (5 + rand)).replay([false, true, true], ()),
        Ok(1_u8.into())
    );
    assert!(
        rslr!((0 && rand, 1 || rand, random::uniform 1, random::uniform 0))
            .replay([], ())
            .is_ok()
    );
    assert_eq!(
        rslr!(random::uniform 5).replay([true, false, true, false, true, true], ()),
        Ok(3_u8.into())
    );
}

#[test]
fn a_less_than_sign_opens_arguments_only_after_a_template_however_it_is_spaced() {
    let items = "def t<k: N> = k + 1; def u<k: N> = k; def n = 3; ";
    for (term, expected) in [
        ("t < 1 >", "2"),
        ("n<4", "1"),
        ("(n<4, n>2)", "(1, 1)"),
        ("t<u<1>>", "2"),
        ("t<u<1>>>>1", "1"),
        ("t<1>==2", "1"),
        ("t<1>>=2", "1"),
        ("t<1><3", "1"),
        ("t<n<4>", "2"),
        ("t<1<<2>", "5"),
        ("t<(n>>1)>", "2"),
        ("let t = 5 in t<6", "1"),
        ("(fn (a, t): N * N. t<6) (0, 7) + t<0>", "1"),
        ("bits::length 5<4", "1"),
        ("random::repeat < S1 > 1 1 < 4", "1"),
    ] {
        assert_eq!(result(&format!("{items}{term}")), expected, "{term}");
    }
    assert_eq!(kinds("nowhere<S1> 1"), [ErrorKind::Name]);
    assert_eq!(kinds("1 > > 2"), [ErrorKind::Syntax]);
    assert_eq!(
        rslr!(def t<k: N> = k; (t<t<4>>>>1, t<1>==1)).replay([], ()),
        Ok((2_u8.into(), 1_u8.into()))
    );
}

#[test]
fn a_product_needs_a_modal_side_or_to_be_cut_back() {
    let step = |formula: &str| format!("fn (k: []N) (m: N). recursion k 2 (fn n y. {formula})");
    for accepted in [
        "y * k",
        "(n + 1) * y * 3",
        "(y * y + 1) % m",
        "y * y * y / 2 % y",
        "y * m & 0xffff",
        "m & y * y",
        "y * y + m * m < y * m",
        "!(y * y) + (y * y && m * m) + (0 || y * y)",
        "y * y % m * y % m",
        "m % (y * y) % m",
    ] {
        assert!(compile(&step(accepted)).is_ok(), "{accepted}");
    }
    for rejected in [
        "y * m",
        "y * y - 1",
        "m % (y * y)",
        "y * y & y * y",
        "P (y * y) % m",
        "(if y * y then 1 else 0)",
        "y * y * 0",
    ] {
        assert_eq!(kinds(&step(rejected)), [ErrorKind::Aspect], "{rejected}");
    }
}

#[test]
fn literals() {
    assert_eq!(
        result(r#"(0ones, 3ones, 0x10ones, true, false, [], [3, 1,], "", "é\n", r"\n")"#),
        "(0, 7, 65535, 1, 0, 1, 66305, 1, 29600010, 89198)"
    );
    assert_eq!(
        result("def true = 5; (fn false: N. (true, false)) 6"),
        "(5, 6)"
    );
    assert_eq!(
        result(r#"switch "b" { "a" => 1, [98] => 2, true => 3, _ => 4 }"#),
        "2"
    );
    assert_eq!(
        rslr!((52ones, "a\u{e9}", [0, 255])).replay([], ()),
        Ok((
            Nat::ones(52),
            Nat::from_bytes("aé".as_bytes()),
            Nat::from_bytes(&[0, 255])
        ))
    );
    for wrong in [
        "[256]",
        "[rand]",
        "[1 2]",
        r#""\xff""#,
        "ones ones3",
        "3one",
    ] {
        assert!(compile(wrong).is_err(), "{wrong}");
    }
    for huge in [
        "99999999999999999999ones",
        "16777217ones",
        "1 << 16777217",
        &"16777216ones + ".repeat(400),
        &"1 + ".repeat(3000),
    ] {
        assert!(kinds(huge).contains(&ErrorKind::Limit));
    }
}

#[test]
fn arrays() {
    let bytes = |text: &str| {
        compile(text)
            .unwrap()
            .replay([], ())
            .unwrap()
            .as_nat()
            .unwrap()
            .to_bytes()
    };
    assert_eq!(
        result(
            "(bytes::len [3, 1], bytes::get [3, 1] 0, bytes::get [3, 1] 2, array::len 0 5, bytes::len 0)"
        ),
        "(2, 3, 0, 0, 0)"
    );
    assert_eq!(bytes("bytes::set (bytes::set [3, 1] 1 0x107) 2 9"), [3, 7]);
    assert_eq!(bytes("bytes::push (bytes::push 0 0) 0x1ff"), [0, 255]);
    assert_eq!(
        bytes("bytes::swap (bytes::swap [1, 2, 3] 0 2) 1 3"),
        [3, 2, 1]
    );
    assert_eq!(bytes("bytes::build<fn i. i * i % 7> 4ones"), [0, 1, 4, 2]);
    assert_eq!(
        result("array::fold<fn digits item. digits * 100 + item> 4ones 0x1_0_f_3 9"),
        "9001503"
    );

    // The laws hold for every number.
    let laws = rslr! {
        fn (w: []N) (a: []N) (v: N).
        let (count, longer) = (array::len w a, array::push w a v) in
        array::len w longer == count + 1 && array::get w longer count == bits::take w v
            && array::get w longer 0 == (if count then array::get w a 0 else bits::take w v)
            && array::reverse w (array::reverse w a) == a && bits::length (array::ruler w a) == count
            && array::fold<fn n _. n + 1> w a 0 == count
    };
    for (w, a) in (1..5).flat_map(|width| (0..600_u32).map(move |a| (Nat::ones(width), a))) {
        assert_eq!(
            laws.replay([], (&w, a, 0b10110)),
            Ok(1_u8.into()),
            "{w} {a}"
        );
    }
}

rslr! {
    #[max_degree(1)]
    pub def fnv (data: []N) = bytes::fold<fn hash byte. (hash ^ byte) * 16777619 & 0xffff_ffff> data 2166136261;

    #[max_degree(1)]
    pub def crc (data: []N) = bytes::fold<fn crc byte.
        recursion 8ones (crc ^ byte) (fn _ crc. if crc & 1 then (crc >> 1) ^ 0xedb8_8320 else (crc >> 1))> data 32ones ^ 32ones;

    #[max_degree(1)]
    pub def lehmer (k: []N) (seed: N) = recursion k seed (fn _ x. x * 48271 % 31ones);

    pub def squares (k: []N) (m: []N) (seed: N) =
        snd (recursion k (seed, 1) (fn _ (x, out). let x = x * x % m in (x, out << 1 | x & 1)));
}

#[test]
fn known_routines_give_their_known_values() {
    assert_eq!(fnv().replay([], b"a"), Ok(0xe40c_292c_u32.into()));
    assert_eq!(
        crc().replay([], "123456789".as_bytes()),
        Ok(0xcbf4_3926_u32.into())
    );
    assert_eq!(
        crc()
            .compiled()
            .replay([], b"123456789")
            .unwrap()
            .to_string(),
        0xcbf4_3926_u32.to_string()
    );
    assert_eq!(
        lehmer().replay([], (Nat::ones(10_000), 1)),
        Ok(399_268_537_u32.into())
    );
    assert_eq!(
        squares().replay([], (Nat::ones(6), 253, 3)),
        Ok(0b1_110010_u8.into())
    );
}

#[test]
fn a_long_step_leaves_a_hash_linear() {
    let arms: String = (0..255)
        .map(|key| format!("{key} => {} + 1, ", key * 7919))
        .collect();
    let step = format!("fn crc byte. (crc >> 8) ^ switch (crc ^ byte) & 0xff {{ {arms} _ => 0 }}");
    assert!(
        compile(&format!(
            "#[max_degree(1)] fn data: []N. bytes::fold<{step}> data 0"
        ))
        .is_ok()
    );
}

#[test]
fn arithmetic_has_its_own_bound_which_caps_and_budgets_count() {
    let arithmetic = |body: &str| {
        compile(&format!("fn (k: []N) (a: N) (b: N). {body}"))
            .unwrap()
            .bounds()
            .arithmetic()
            .to_string()
    };
    for (body, expected) in [
        ("binary::add k a b", "0"),
        ("!a && b", "0"),
        ("a + b", "|a| + |b|"),
        ("a * k", "|k|·|a|"),
        (
            "(a << 3, a >> 3, a & 0xff, 0xff & a, a < 100, a % 8ones == 1)",
            "8·|a| + 30",
        ),
        ("recursion k a (fn _ y. y + 1)", "|k|^2 + |k|·|a| + 3·|k|"),
    ] {
        assert_eq!(arithmetic(body), expected, "{body}");
    }
    assert_eq!(
        kinds("#[max_degree(1)] fn (a: N) (b: N). a / b"),
        [ErrorKind::Degree]
    );

    let (quotient, rng) = (rslr!(fn (a: N) (b: N). a / b), &mut rand::rng());
    assert_eq!(quotient.sample_within(rng, (255, 15), 32), Ok(17_u8.into()));
    let refusal = RunError::OverBudget {
        bound: 32_u8.into(),
        budget: 31,
    };
    assert_eq!(
        quotient.sample_within(rng, (255, 15), 31),
        Err(refusal.clone())
    );
    assert_eq!(
        quotient.compiled().sample_within(rng, (255, 15), 31),
        Err(refusal)
    );
}

#[test]
fn a_huge_primitive_is_refused_before_it_starts() {
    let limits = || Limits::new().work(1_000_000_000).bytes(1 << 26);
    let run = |text: &str, digits| {
        compile(text)
            .unwrap()
            .replay_under([], Nat::ones(digits), limits())
            .unwrap_err()
    };
    assert!(matches!(
        run("fn x: N. math::pow_mod 3 x x", 1 << 20),
        RunError::TooMuchWork { .. }
    ));
    assert!(matches!(
        run("fn x: N. math::gcd x (x - 2)", 1 << 24),
        RunError::TooMuchWork { .. }
    ));
    assert!(matches!(
        run("fn x: []N. recursion x 1 (fn _ y. y << 16777216)", 100),
        RunError::TooMuchMemory { .. }
    ));

    let wide = compile("random::uniform 100ones % 2").unwrap();
    // Of the numbers below 2^100 − 1, all but one have a partner.
    assert_eq!(
        wide.distribution(()).unwrap().probability(1),
        rslr::Probability::new(Nat::ones(99), Nat::ones(100))
    );
    assert!(
        wide.distribution_by(Relation::RfThenNf, (), Budget::default())
            .is_err()
    );
    assert!(
        Term::parse("random::uniform 100ones").unwrap().redexes()[0]
            .results()
            .is_empty()
    );
    let rare = compile("random::chance 3 1_000_000_000_000_000_000_000")
        .unwrap()
        .distribution(())
        .unwrap();
    assert_eq!(rare.probability(1).to_string(), "3/1000000000000000000000");
}

#[test]
fn a_primitive_is_one_named_step() {
    let term = Term::parse("math::pow_mod 2 (1 + random::uniform 6) 7 >= 4").unwrap();
    let steps = term
        .trace([true, true, false, true, false, false], Budget::default())
        .unwrap();
    let shown: Vec<String> = steps
        .iter()
        .map(|step| format!("{}: {}", step.redex.rule(), step.result))
        .collect();
    assert_eq!(
        shown,
        [
            "uniform: math::pow_mod 2 (1 + 4) 7 >= 4",
            "add: math::pow_mod 2 5 7 >= 4",
            "pow_mod: 4 >= 4",
            "ge: 1"
        ]
    );

    let derivation = Term::parse("math::pow_mod 2 (random::uniform 3) 7 % 3 & 1")
        .unwrap()
        .derive(Relation::Nf, [true, false], Budget::default());
    let latex = derivation.unwrap().to_latex();
    assert!(
        [r"\%", r"\&", r"\scriptsize pow\_mod", "{1/3}"]
            .iter()
            .all(|piece| latex.contains(piece)),
        "{latex}"
    );
}

#[test]
fn no_word_is_reserved_and_no_new_item_takes_a_users_name() {
    let words = "def for (while: N) (match: N) = match; def loop = 1; def ones = 2; def primitive = for loop ones; primitive";
    assert_eq!(result(words), "2");
    assert_eq!(kinds("primitive::add 1 2"), [ErrorKind::Name]);

    let folder = format!("{}/own_uniform", env!("CARGO_TARGET_TMPDIR"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(
        format!("{folder}/own.rslr"),
        "pub def uniform (x: N) = S1 x; pub def length<k: N> = k;",
    )
    .unwrap();
    for imports in [
        r#"use random::*; use bits::*; use "own.rslr";"#,
        r#"use "own.rslr"; use random::*; use bits::*;"#,
    ] {
        let program = Compiler::new()
            .imports_from(&folder)
            .compile(&format!("{imports} uniform length<2>"))
            .unwrap();
        assert_eq!(program.replay([], ()).unwrap().to_string(), "5");
    }
}

#[test]
fn adler_32_folds_a_pair() {
    let adler = rslr!(fn data: []N.
        let (low, high) = bytes::fold_pair<fn (low, high) byte. let low = (low + byte) % 65521 in (low, (high + low) % 65521)> data (1, 0) in
        high << 16 | low);
    assert_eq!(adler.replay([], *b"Wikipedia"), Ok(0x11e6_0398_u32.into()));
    assert_eq!(adler.replay([], Vec::<u8>::new()), Ok(1_u32.into()));
}

#[test]
fn an_argument_may_be_any_literal() {
    let definitions = Compiler::new()
        .definitions("enum Hand { Rock, Paper }")
        .unwrap();
    let value = definitions
        .value(r#"(Paper, 3ones, true, [], [3, 0x01,], "a, (\"\n")"#)
        .unwrap();
    assert_eq!(format!("{value:x}"), "(2, 7, 1, 1, 10301, 1612c2028220a)");
    for wrong in [
        "Paper", "[256]", "[1", "[[1]]", "\"open", r#""\q""#, "ones", "1.5ones",
    ] {
        assert_eq!(
            wrong.parse::<Value>().unwrap_err().kind(),
            ErrorKind::Syntax,
            "{wrong}"
        );
    }
    assert_eq!(
        "(1ones, 1073741824ones)"
            .parse::<Value>()
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}
