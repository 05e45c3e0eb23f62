//! What has no model is rejected, with a cause. `ui-tests` pins the words.

use rslr::{ErrorKind, load_rust};
use rslr_testing::scratch::Crate;

fn kinds(items: &str) -> Vec<ErrorKind> {
    let errors = load_rust(
        "case.rs",
        &format!("#[rslr::polytime] mod case {{ {items} }}"),
    )
    .err();
    errors.iter().flatten().map(rslr::Error::kind).collect()
}

#[test]
fn a_count_that_can_be_exponential_has_no_bound() {
    for body in [
        "for _ in 0..2_usize.pow(n as u32) {}",
        "for _ in 0..n.wrapping_sub(1) {}",
        "for _ in 0..(n as i64 - 1) as usize {}",
        "for _ in 0..rng.random::<u32>() {}",
        "for _ in 0.. {}",
        "let (mut a, mut b) = (1, 1); for _ in 0..n { (a, b) = (b, a + b); } vec![0; a];",
        "let mut v = vec![1]; for i in 0..n { v.push(v[i] * 2); } for _ in 0..v[n] {}",
        "let mut v = vec![vec![1]]; for _ in 0..n { let w = v[0].clone(); v[0].extend(w); }",
        "let mut i = 0; while i < n { if rng.random() { i += 1; } }",
        "let mut i = 0; while i < n { if i == 3 { continue; } i += 1; }",
        "let mut i = 1; while i < n { i += 2; if rng.random() { i -= 2; } }",
        "let (mut i, mut m) = (0, n); while i < m { i += 1; m += 1; }",
        "let mut i = 0_u8; while usize::from(i) < n { i = i.wrapping_add(1); }",
        "let mut i = 0; while i < n { i += n / 2; }",
        "let (mut i, mut step) = (0, 1); while i < n { i += step; step /= 2; }",
        "let mut p = 1; while p < n { p <<= 1; }",
        "let mut p = n % 2; while p < n { p *= 2; }",
        "let mut c = [0, 0]; while c[0] < n { c[0] += 1; c[n % 2] = 0; }",
        "let (mut c, mut i) = ([0, 0], 0); while c[i] < n { c[0] += 1; i = 1 - i; }",
        "let mut x = -5; while x != 0 { x >>= 1; }",
        "let mut v = vec![1]; while let Some(x) = v.pop() { v.push(x); }",
        "let mut i = 0; while i < n { i += 1; for _ in 0..n { i /= 2; } }",
        "let (mut i, mut j) = (0, 0); while i < n && j < n { if rng.random() { i += 1; j = 0; } else { j += 1; i = 0; } }",
    ] {
        let found = kinds(&format!("fn f(rng: &mut impl Rng, n: usize) {{ {body} }}"));
        assert!(
            !found.is_empty() && found.iter().all(|kind| *kind == ErrorKind::Unbounded),
            "{body}: {found:?}"
        );
    }
}

#[test]
fn what_could_behave_unlike_its_model_is_outside_the_subset() {
    for items in [
        "struct A; impl Drop for A { fn drop(&mut self) {} }",
        "pub struct A(u8); pub fn f(a: A, b: A) -> bool { a == b }",
        "static N: u8 = 1;",
        "fn f(q: &mut VecDeque<u8>) { q.remove(0); }",
        "fn f(v: &mut [u8]) { let mut calls = 0; v.sort_by_key(|_| { calls += 1; calls }) }",
        "fn f() { std::iter::successors(Some(1), |_| None); }",
        "fn f() -> u8 { #[cfg(unix)] let x = 1; 2 }",
        "fn f(c: bool) -> u8 { let (mut a, mut b) = (0, 0); *(if c { &mut a } else { &mut b }) = 1; a }",
        "fn f() -> u8 { g() } fn g() -> u8 { [1].iter().map(|_| f()).sum() }",
        "fn f() -> bool { let mut r = 0..3; r.next(); r.is_empty() }",
        "fn f(v: &[u8]) -> usize { let all = v.iter(); all.clone().count() + all.count() }",
    ] {
        assert_eq!(kinds(items), [ErrorKind::Subset], "{items}");
    }
}

#[test]
fn what_multiplies_when_it_is_written_out_meets_a_limit() {
    let calls: String = (0..40)
        .map(|level| format!("fn f{level}(x: P) -> P {{ f{0}(f{0}(x)) }}", level + 1))
        .collect();
    assert_eq!(
        kinds(&format!("struct P; {calls} fn f40(x: P) -> P {{ x }}")),
        [ErrorKind::Limit]
    );
    assert_eq!(
        kinds("pub struct Tree(Vec<Tree>); pub fn f(tree: Tree) {}"),
        [ErrorKind::Limit]
    );
    assert_eq!(
        kinds(&format!("fn f() -> bool {{ {}true }}", "!".repeat(5000))),
        [ErrorKind::Limit]
    );
}

#[test]
fn a_function_with_any_one_word_missing_gets_an_answer() {
    let text = "pub fn f ( rng : & mut impl Rng , v : & mut Vec < ( u8 , bool ) > ) -> Option < u8 > { let mut i = 0 ; while i < v . len ( ) { \
        match v [ i ] { ( 0 , _ ) => v [ i .. ] . reverse ( ) , ( n , b ) => assert ! ( b && n > rng . random ( ) ) } i += 1 ; } Some ( v . pop ( ) ? . 0 ) }";
    assert_eq!(kinds(text), []);
    let words: Vec<&str> = text.split_whitespace().collect();
    let rejected = (0..words.len())
        .filter(|&gone| !kinds(&[&words[..gone], &words[gone + 1..]].concat().join(" ")).is_empty())
        .count();
    assert!(
        rejected > words.len() * 4 / 5,
        "only {rejected} of {} are rejected",
        words.len()
    );
}

#[test]
fn rustc_finds_a_name_that_is_not_the_standard_one() {
    let cases = [
        (
            "trait Lazy { fn sort(&mut self) {} } impl Lazy for Vec<u8> {}",
            "v.sort();",
        ),
        (
            "trait Lazy { fn push(&self, _: u8) {} } impl<T> Lazy for Vec<T> {}",
            "v.push(1);",
        ),
        (
            "trait Lazy: Sized { fn is_some(self) -> bool { true } } impl<T> Lazy for Option<T> {}",
            "v.pop().is_some();",
        ),
        (
            "macro_rules! assert { ($claim:expr) => { () } }",
            "assert!(v.is_empty());",
        ),
        (
            "macro_rules! vec { ($($item:expr),*) => { Vec::<u8>::new() } }",
            "v = vec![1];",
        ),
        ("macro_rules! panic { () => { () } }", "panic!();"),
        ("fn min<T>(first: T, _: T) -> T { first }", "min(v[0], 1);"),
        ("fn Some<T>(_: T) -> Option<T> { None }", "Some(v);"),
        ("const wanted: u8 = 1;", "if let Some(wanted) = v.pop() {}"),
    ];
    let modules = cases.iter().zip(1..).map(|((outside, body), line)| format!("#[allow(warnings)] mod m{line} {{ {outside} #[rslr::polytime] fn f(mut v: Vec<u8>) {{ {body} }} }}\n"));
    let user = Crate::linked(env!("CARGO_TARGET_TMPDIR"), "shadowed", "rslr");
    let errors = user
        .write("src/main.rs", modules.collect::<String>() + "fn main() {}")
        .errors();
    for (case, line) in cases.iter().zip(1..) {
        let is_rustcs = |error: &String| {
            error.starts_with(&format!("src/main.rs:{line}:")) && error.contains("error[E")
        };
        assert!(errors.iter().any(is_rustcs), "{case:?}: {errors:#?}");
    }
}

#[test]
fn a_file_is_checked_wherever_the_attribute_stands() {
    let endless = "fn f(n: u64) { for _ in 0..n {} }";
    for (text, kind) in [
        (
            format!("fn main() {{ #[rslr::polytime] {endless} }}"),
            ErrorKind::Unbounded,
        ),
        (
            format!("#[cfg_attr(unix, inline, rslr::polytime)] {endless}"),
            ErrorKind::Unbounded,
        ),
        (
            format!("impl S {{ #[rslr::polytime] {endless} }}"),
            ErrorKind::Subset,
        ),
        (
            format!("trait T {{ #[polytime] {endless} }}"),
            ErrorKind::Subset,
        ),
    ] {
        assert_eq!(
            load_rust("case.rs", &text).unwrap_err()[0].kind(),
            kind,
            "{text}"
        );
    }
    let inner = load_rust("case.rs", "fn main() { #[rslr::polytime] fn f() {} }").unwrap();
    assert_eq!(inner[0].name(), "main::f");
}

#[test]
fn a_while_on_data_is_offered_at_most_first() {
    let text = "#[rslr::polytime] fn gcd(mut a: u64, mut b: u64) -> u64 { while b != 0 { (a, b) = (b, a % b); } a }";
    let errors = load_rust("case.rs", text).unwrap_err();
    assert!(errors[0].help()[0].contains("#[at_most(n)]"), "{errors}");
}

#[test]
fn without_rustc_a_value_that_no_pattern_covers_is_named() {
    let missing = |ty: &str, body: &str| {
        let items = "struct P { a: bool, b: u8 } const TOP: u8 = 100 + 100;";
        let text = format!("#[rslr::polytime] mod case {{ {items} fn f(x: {ty}) {{ {body} }} }}");
        let errors = load_rust("case.rs", &text).err()?;
        Some(errors.iter().map(rslr::Error::message).collect::<String>())
    };
    let matching =
        |patterns: &[&str]| format!("match x {{ {} => {{}} }}", patterns.join(" => {} "));
    for (ty, patterns, value) in [
        ("u8", &["0..=9", "11.."][..], Some("10")),
        ("u8", &["..TOP", "TOP", "202.."], Some("201")),
        ("u8", &["..TOP", "TOP..u8::MAX", "u8::MAX"], None),
        ("i8", &["-127..0", "n @ 0.."], Some("-128")),
        ("i8", &["_ if x > 0", "..=0"], Some("1")),
        ("char", &["..='\\u{d7ff}'", "'\\u{e000}'.."], None),
        (
            "(bool, Option<u8>)",
            &["(true, _)", "(_, None | Some(1..))"],
            Some("(false, Some(0))"),
        ),
        (
            "P",
            &["P { a: true, .. }", "P { b: 0, .. }"],
            Some("P { a: false, b: 1 }"),
        ),
        (
            "&[bool]",
            &["[]", "[true, ..]", "[.., false]"],
            Some("[false, true]"),
        ),
        ("&[bool]", &["[]", "[true, ..]", "[false, ..]"], None),
        ("[bool; 1]", &["[true, ..]", "[.., false]"], None),
        ("&mut Option<u8>", &["Some(_)"], Some("None")),
        ("&str", &["\"a\""], Some("_")),
    ] {
        let expected = value.map(|value| format!("no pattern here covers `{value}`"));
        assert_eq!(missing(ty, &matching(patterns)), expected, "{patterns:?}");
    }
    for body in [
        "let Some(_) = x;",
        "for Some(_) in [x] {}",
        "let _ = |Some(_): Option<u8>| ();",
    ] {
        assert_eq!(
            missing("Option<u8>", body).unwrap(),
            "no pattern here covers `None`"
        );
    }
}
