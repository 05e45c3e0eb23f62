//! Text as people write it, imports, and the arguments of a loaded program.

use std::fs;
use std::path::{Path, PathBuf};

use rslr::{Compiler, ErrorKind, Errors, RunError};

fn result(text: &str) -> String {
    rslr::compile(text)
        .unwrap()
        .replay([], ())
        .unwrap()
        .to_string()
}

fn kinds(errors: &Errors) -> Vec<ErrorKind> {
    errors.iter().map(rslr::Error::kind).collect()
}

#[test]
fn text_copied_from_anywhere() {
    for text in [
        "(𝜆x:◻\u{fe0f}𝐍.\u{a0}〈S₁ x, π₂ ⟨0, x⟩〉) 2",
        "\u{feff}(\\x:☐ℕ.\r// a comment\r‹S1 x,\u{2003}x,›)\u{200b} 2\r\n",
        "def f: ▫N ⟶ N × N = λx. (case_ℕ x zero 0 even S1 x odd 0, x); /* a /* nested */ comment */ f 0b1_0",
        "let r#in = 2 in let cafe\u{301} = 5 in let case_count′ = café in (case_count', r#in)",
        "def pair (a: ∎N) (b: ▪N): N * N = (a, b); pair 0o5 0x2",
    ] {
        assert_eq!(result(text), "(5, 2)", "{text}");
    }
}

#[test]
fn binders_take_their_types_from_their_places() {
    assert_eq!(
        result("def f: []N -> N = if 1 then fn x. S1 x else fn x. x; f 1"),
        "3"
    );
    assert_eq!(
        result("let g: ([]N -> N) = fn x. recursion x 0 (fn _. S1) in g 4"),
        "7"
    );
    assert_eq!(result("(switch 1 { _ => unary::encode }) 2"), "3");
    assert_eq!(
        result("let (a, (b, _), c) = (1, (2, 3), 4, 5) in (c, b, a)"),
        "((4, 5), 2, 1)"
    );
}

#[test]
fn all_errors_come_at_once_and_no_false_ones() {
    use ErrorKind::{Affine, Aspect, Name, Syntax, Type};
    for (text, expected) in [
        (
            "def a = (; def b (y: N) = recursion y a (fn _. S1); def c (f: N -> N) = f (f nowhere); c (b a) 1",
            &[Syntax, Aspect, Affine, Name, Type][..],
        ),
        ("def f (x: N) = let y = x; y; def g = f 1; g", &[Syntax]),
        ("def f (x: N) = x def g = f 1; g", &[Syntax]),
        ("deff f (x: N) = x; f 1", &[Syntax]),
        (
            "def f (x: Nat) = x x; fn y: N. recursion (f 1) 0 (fn _. S1)",
            &[Name],
        ),
        ("use nowhere::*; anything 1", &[Name]),
        ("enum E { A, B C } switch 1 { A => B, _ => C }", &[Syntax]),
        ("fn y: N. unary::mult y y", &[Aspect]),
        ("0 $ 1", &[Syntax]),
        ("enum E { A }; A", &[Syntax]),
        ("fn x: []N. recursion x (fn y. y) (fn _ g. g) 1", &[Type]),
        ("fn x: []N. recursion x (fn _ y. S1 y) 0", &[Type]),
        ("fn x: []N. recursion P x 0 (fn _ y. S1 y)", &[Type]),
        ("fn x: []N. recursion x S1 0 (fn _ y. S1 y)", &[Type]),
        ("fn x: N. S1 S0 x", &[Type]),
    ] {
        let errors = rslr::compile(text).unwrap_err();
        assert_eq!(kinds(&errors), expected, "{text}\n{errors}");
    }
    assert_eq!(
        rslr::compile(&format!("({})", "nowhere, ".repeat(1000)))
            .unwrap_err()
            .len(),
        201
    );
}

#[test]
fn arguments_of_the_wrong_number_or_shape_are_an_error() {
    let program = rslr::compile("fn (x: N) (pair: N * N). x").unwrap();
    let cause = |result: Result<rslr::Value, RunError>| result.unwrap_err().to_string();
    assert_eq!(
        cause(program.replay([], (1, 2, 3))),
        "the program takes 2 arguments, `x: N` and `pair: N * N`, but was given 3"
    );
    assert_eq!(
        cause(program.replay([], (1, 2))),
        "argument 2 is `pair: N * N`, but was given `2`"
    );
    assert_eq!(
        cause(program.replay([], ((1, 2), (3, 4)))),
        "argument 1 is `x: N`, but was given `(1, 2)`"
    );
    assert!(
        program.replay([], (1, (2, 3, 4))).is_err()
            && program.replay([], (1, ())).is_err()
            && program.distribution(()).is_err()
    );
}

fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    for (path, contents) in files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), contents).unwrap();
    }
    folder
}

#[test]
fn each_mistake_in_an_import_names_its_cause() {
    let files: [(&str, &[u8]); 8] = [
        ("outside.rslr", b"pub def f = 0;"),
        ("in/a.rslr", b"pub def f = 1; def hidden = 2;"),
        ("in/b.rslr", b"pub def f = 2;"),
        ("in/ping.rslr", b"use \"sub/pong.rslr\";"),
        ("in/sub/pong.rslr", b"use \"../ping.rslr\";"),
        ("in/bad.rslr", b"\npub def g = 1 2;"),
        ("in/sub/via.rslr", b"use \"../bad.rslr\";"),
        ("in/latin.rslr", b"// caf\xe9"),
    ];
    let compiler = Compiler::new().imports_from(folder("imports", &files).join("in"));
    for (text, cause, place) in [
        (r#"use "none.rslr"; f"#, "no such file", ("<string>", 1)),
        (r#"use "sub"; f"#, "not a file", ("<string>", 1)),
        (
            r#"use "../outside.rslr"; f"#,
            "outside the folder",
            ("<string>", 1),
        ),
        (r#"use "latin.rslr"; f"#, "encoding", ("<string>", 1)),
        (r#"use "ping.rslr"; 0"#, "cycle", ("sub/pong.rslr", 1)),
        (
            r#"use "a.rslr"; hidden"#,
            "`hidden` is private",
            ("<string>", 1),
        ),
        (
            "use binary::plus; plus",
            "`plus` is private",
            ("<string>", 1),
        ),
        (
            r#"use "a.rslr"; use "b.rslr"; f"#,
            "`f` is imported twice",
            ("<string>", 1),
        ),
        (
            "use unary::add; use binary::{add}; add",
            "`add` is imported twice",
            ("<string>", 1),
        ),
        // One error, though the file is reached by two ways.
        (
            r#"use "bad.rslr"; use "sub/via.rslr"; g"#,
            "only a function can be applied",
            ("bad.rslr", 2),
        ),
    ] {
        let errors = compiler.compile(text).unwrap_err();
        let label = &errors[0].labels()[0];
        assert!(
            errors.len() == 1
                && errors[0].message().contains(cause)
                && (label.file(), label.line()) == place,
            "{text}\n{errors}"
        );
    }
    assert_eq!(
        compiler
            .compile(r#"use "a.rslr"; use "./a.rslr"; def g = f; def f = 5; (g, f)"#)
            .unwrap()
            .replay([], ())
            .unwrap()
            .to_string(),
        "(1, 5)"
    );
    assert!(
        rslr::compile(r#"use "Cargo.toml"; 0"#).unwrap_err()[0]
            .message()
            .contains("may read no file")
    );
}

#[test]
#[cfg(unix)]
fn no_link_leads_out_of_the_folder() {
    let root = folder(
        "links",
        &[("outside.rslr", b"pub def f = 0;"), ("in/keep", b"")],
    );
    _ = std::os::unix::fs::symlink(root.join("outside.rslr"), root.join("in/link.rslr"));
    let errors = Compiler::new()
        .imports_from(root.join("in"))
        .compile(r#"use "link.rslr"; f"#)
        .unwrap_err();
    assert!(
        errors[0].message().contains("outside the folder"),
        "{errors}"
    );
}

#[test]
fn the_empty_folder_is_the_current_one_and_a_missing_one_admits_nothing() {
    let here = Compiler::new().imports_from(Path::new("main.rslr").parent().unwrap());
    assert!(
        here.compile(r#"use "docs/programs/heads.rslr"; heads"#)
            .is_ok()
    );
    let errors = here.compile(r#"use "../out.rslr"; 0"#).unwrap_err();
    assert!(
        errors[0].message().contains("outside the folder"),
        "{errors}"
    );

    let missing = Compiler::new().imports_from("absent/..");
    let errors = missing
        .compile(r#"use "docs/programs/heads.rslr"; heads"#)
        .unwrap_err();
    assert!(
        errors[0].message().ends_with("cannot be opened"),
        "{errors}"
    );
}

#[test]
#[cfg(unix)]
fn no_answer_tells_what_exists_outside() {
    let files: [(&str, &[u8]); 3] = [
        ("there/b.rslr", b"pub def f = 0;"),
        ("in/a.rslr", b"pub def f = 1;"),
        ("in/sub/keep", b""),
    ];
    let root = folder("probes", &files);
    let links = [
        ("out", ".."),
        ("to_there", "../there"),
        ("to_absent", "../absent"),
        ("ring", "ring"),
    ];
    for (link, target) in links {
        _ = std::os::unix::fs::symlink(target, root.join("in").join(link));
    }
    let compiler = Compiler::new().imports_from(root.join("in"));
    let answer = |path: &str| match compiler.compile(&format!("use {path:?}; f")) {
        Ok(program) => program.replay([], ()).unwrap().to_string(),
        Err(errors) => errors[0].message().rsplit(": ").next().unwrap().to_owned(),
    };
    let outside = "it is outside the folder that imports may come from";
    for (path, expected) in [
        ("../#/../in/a.rslr", "1"),
        ("../#/b.rslr", outside),
        ("out/#/b.rslr", outside),
        ("out/#/../in/a.rslr", "1"),
        ("to_#/b.rslr", outside),
        ("to_#/../in/a.rslr", "1"),
    ] {
        assert_eq!(
            ["there", "absent"].map(|name| answer(&path.replace('#', name))),
            [expected; 2],
            "{path}"
        );
    }
    assert_eq!(answer("ring"), "it leads through too many links");
    assert_eq!(answer("./sub/../out/in/a.rslr"), "1");
}

#[test]
fn no_error_quotes_a_file_that_is_not_named_as_a_program() {
    let files: [(&str, &[u8]); 6] = [
        (".env", b"KEY=secret;\nsecret_too"),
        ("key.bin", b"secret \xe9"),
        ("nested.txt", b"use \"secret\";"),
        (
            "capped.txt",
            b"#[max_degree(0)] pub def secret = unary::encode;",
        ),
        ("via.rslr", b"use \".env\";"),
        ("sound.txt", b"pub def f = 1; def hidden = 2; // secret"),
    ];
    let root = folder("concealed", &files);
    #[cfg(unix)]
    let _ = std::os::unix::fs::symlink(".env", root.join("link.rslr"));
    let compiler = Compiler::new().imports_from(root);
    for name in [
        ".env",
        "key.bin",
        "nested.txt",
        "capped.txt",
        "via.rslr",
        "link.rslr",
        "sound.txt",
    ] {
        let errors = compiler
            .compile(&format!("use {name:?}; use {name:?}; hidden"))
            .unwrap_err();
        let excerpts: String = errors
            .iter()
            .flat_map(rslr::Error::labels)
            .map(rslr::Label::excerpt)
            .collect();
        let told = format!("{errors}{excerpts}");
        assert!(
            !["secret", "KEY", "0xe9"]
                .iter()
                .any(|word| told.contains(word)),
            "{told}"
        );
    }
    assert_eq!(compiler.compile(r#"use ".env"; KEY"#).unwrap_err().len(), 1);
    assert!(compiler.compile(r#"use "sound.txt"; f"#).is_ok());
}

#[test]
fn an_error_in_a_long_line_shows_a_glimpse_of_each_place() {
    let text = format!("let f = S1 in f ({}f 0)", "let z = 0 in ".repeat(3000));
    let shown = rslr::compile(&text).unwrap_err().to_string();
    let parts = [
        "<string>:1:39018",
        "in f 0)",
        "^ second use",
        "<string>:1:15",
        "- first use",
    ];
    assert!(
        shown.len() < 1500 && parts.iter().all(|part| shown.contains(part)),
        "{shown}"
    );
}

mod encodings {
    use rslr::read_text;

    const TEXT: &str = "𝜆x:□N. ⟨x, 1⟩\r\n";

    #[test]
    fn every_supported_form_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{TEXT}");
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(read_text(bytes, 100).unwrap(), TEXT);
            }
        }
        assert_eq!(read_text(&b""[..], 100).unwrap(), "");
    }

    #[test]
    fn other_encodings_are_named_as_the_cause() {
        let utf32: Vec<u8> = TEXT
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect();
        for (bytes, cause) in [
            (&b"0\n// caf\xe9\n"[..], "0xe9 on line 2"),
            (&utf32, "UTF-32"),
            (b"\xff\xfe0\0x", "UTF-16"),
        ] {
            let message = read_text(bytes, 100).unwrap_err().to_string();
            assert!(
                message.contains("encoding") && message.contains(cause),
                "{message}"
            );
        }
    }
}
