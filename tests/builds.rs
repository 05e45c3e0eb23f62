//! What only a real build of a user's crate can show.

use std::fs;
use std::mem::needs_drop;

use rslr_testing::scratch::Crate;
use rslr_testing::{cases, chain};

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

#[test]
fn every_rejected_case_fails_in_the_macro_with_its_kinds() {
    let cases = cases::rejected();
    let calls = cases.iter().flat_map(|case| {
        [
            format!("{:?}", case.source),
            case.bare_tokens().replace('\n', " "),
        ]
    });
    let lines: String = calls
        .map(|program| format!("    rslr::rslr!({program}).sample(&mut rng, 1);\n"))
        .collect();
    let errors = Crate::linked(SCRATCH, "rejected", "rslr")
        .write(
            "src/main.rs",
            format!("fn main() {{ let mut rng = ();\n{lines}}}"),
        )
        .errors();

    let mut seen = 0;
    for (line, case) in (2..).zip(cases.iter().flat_map(|case| [case, case])) {
        let own: Vec<&String> = errors
            .iter()
            .filter(|error| error.starts_with(&format!("src/main.rs:{line}:")))
            .collect();
        let has_kind = |error: &&String| {
            case.error
                .iter()
                .any(|kind| error.contains(&format!("error: rslr[{kind}]: ")))
        };
        assert!(
            !own.is_empty() && own.iter().all(has_kind),
            "{}: {own:?}",
            case.name
        );
        seen += own.len();
    }
    assert_eq!(seen, errors.len(), "{errors:?}");
}

#[test]
fn a_renamed_crate_rebuilds_when_any_file_changes_and_otherwise_builds_the_same() {
    let main = r#"fn main() {
        let (included, used) = (coin::include_rslr!("p/main.rslr"), coin::rslr!(use "p/top.rslr"; top));
        print!("{:?}", (included.replay([], ()).unwrap(), used.replay([], ()).unwrap()));
    }"#;
    let user = Crate::linked(SCRATCH, "rebuilt", "coin");
    user.write("src/main.rs", main)
        .write("p/main.rslr", "1")
        .write("p/top.rslr", r#"use "deep/leaf.rslr"; pub def top = leaf;"#);
    assert_eq!(
        user.write("p/deep/leaf.rslr", "pub def leaf = 2;").run(),
        "(1, 2)"
    );
    assert_eq!(
        user.write("p/deep/leaf.rslr", "pub def leaf = 3;").run(),
        "(1, 3)"
    );
    let utf16: Vec<u8> = "binary::pow_mod 13 2 10"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    assert_eq!(user.write("p/main.rslr", utf16).run(), "(10, 3)");

    let binary = || {
        fs::read(
            user.target()
                .join("debug")
                .join(format!("rebuilt{}", std::env::consts::EXE_SUFFIX)),
        )
        .unwrap()
    };
    let before = binary();
    user.write("src/main.rs", main).run();
    assert!(binary() == before);
}

/// With a destructor, a debug build that only samples would link the whole engine.
#[test]
fn the_statics_in_a_users_crate_have_no_destructor() {
    assert!(!needs_drop::<rslr::__private::Embedded>());
    assert!(!needs_drop::<rslr::__private::Entry>());
    assert!(!needs_drop::<rslr::__private::polytime::ModelCell>());
}

#[test]
#[ignore = "it takes half a minute, so `.ci/run` runs it"]
fn long_and_deep_programs_compile_and_run() {
    let lets = format!(
        "fn y: []N. {}y",
        "let y = case rand zero S0 y even y odd S1 y in ".repeat(2000)
    );
    let defs = |body: &str| {
        let chain: String = (0..1000)
            .map(|index| {
                format!(
                    "def d{} (x: []N) = {};\n",
                    index + 1,
                    body.replace('#', &format!("d{index}"))
                )
            })
            .collect();
        format!("def d0 (x: []N) = x; {chain} d1000")
    };
    let nested =
        |open: &str, close: &str| format!("fn x: []N. {}x{}", open.repeat(256), close.repeat(256));
    let programs = [
        lets,
        defs("S1 (# x)"),
        defs("recursion x (fn g: N -> N. g 0) (fn _ f g. f (fn y. g (# x))) S1"),
        chain(
            500,
            "fn x: []N. let d0 = S1 in",
            "let @ = if rand then # else P in ",
            "@ x",
        ),
        nested("(case rand zero 0 even 0 odd S1 ", ")"),
        nested("recursion x 0 (fn _ _. S1 (", "))"),
    ];
    let calls: String = programs
        .iter()
        .map(|program| format!("rslr::rslr! {{ {program} }},\n"))
        .collect();
    let main = format!(
        r#"fn main() {{ for f in [{calls}] {{ print!("{{}} ", f.replay(std::iter::repeat(true), 1).unwrap().bits()); }} }}"#
    );
    assert_eq!(
        Crate::linked(SCRATCH, "large", "rslr")
            .write("src/main.rs", main)
            .run(),
        "2001 1001 1001 2 257 257 "
    );
}

#[test]
fn the_documentation_of_a_function_has_its_comment_type_and_bounds() {
    let user = Crate::linked(SCRATCH, "documented", "rslr");
    user.write("src/lib.rs", "#![deny(warnings, missing_docs)]\n//! Docs.\nrslr::rslr! {\n/// Says \"hi\" \\o/\npub def times (a: []N) (b: []N) = unary::mult a b;\n#[doc(hidden)] pub def hidden = 0; #[doc = concat!(\"Made \", \"of parts\")] pub def joined = 0; }");
    let output = user.cargo(&["doc", "--no-deps"]);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let page = fs::read_to_string(user.target().join("doc/documented/fn.times.html")).unwrap();
    for wanted in [
        "Says “hi” \\o/",
        "times: []N -&gt; []N -&gt; N",
        "unrollings  ≤ |a|·|b| + |a|",
    ] {
        assert!(page.contains(wanted), "{wanted}");
    }
    let index = fs::read_to_string(user.target().join("doc/documented/index.html")).unwrap();
    assert!(index.contains("Made of parts") && !index.contains("fn.hidden"));
}

#[test]
fn an_attribute_in_the_program_silences_a_warning_under_any_lint_level() {
    let main = r#"#![forbid(warnings, deprecated_in_future)]
        fn main() { print!("{}", rslr::rslr!(#[allow(warnings)] unary::encode 4).replay([], ()).unwrap()); }"#;
    assert_eq!(
        Crate::linked(SCRATCH, "silenced", "rslr")
            .write("src/main.rs", main)
            .run(),
        "7"
    );
}

#[test]
fn a_decimal_ruler_is_a_warning_that_fails_no_build() {
    let main = r#"#![deny(warnings)]
        #![forbid(deprecated, unused)]
        rslr::rslr! { pub def sum = binary::add 8 100 100; }
        fn main() { print!("{:?}", (sum().replay([], ()).unwrap(), rslr::rslr!("unary::encode 4").replay([], ()).unwrap())); }"#;
    let output = Crate::linked(SCRATCH, "warned", "rslr")
        .write("src/main.rs", main)
        .cargo(&["run"]);
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.stdout, b"(8, 7)", "{stderr}");
    for wanted in [
        "`8` has 4 digits, so this counts 4; for eight, write `8ones`",
        "src/main.rs:3:49",
        "<string>:1:15",
    ] {
        assert!(
            stderr.starts_with("warning") && stderr.contains(wanted),
            "{stderr}"
        );
    }
}
