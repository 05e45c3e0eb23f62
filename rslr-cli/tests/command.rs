//! The real binary.
//!
//! Every `console` block in `snapshots.md`, the README and the docs is a snapshot: its commands are run in
//! `docs/programs`, and must print what it shows. `BLESS=1` writes the blocks anew.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn rslr(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rslr"));
    command
        .args(arguments)
        .current_dir(root().join("docs/programs"))
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn output(command: &mut Command, input: &[u8]) -> (String, String, i32) {
    let mut child = command.spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input);
    let Output {
        stdout,
        stderr,
        status,
    } = child.wait_with_output().unwrap();
    (
        String::from_utf8(stdout).unwrap(),
        String::from_utf8(stderr).unwrap(),
        status.code().unwrap(),
    )
}

fn transcript(line: &str) -> String {
    let words = shlex::split(line).unwrap();
    let (stdout, stderr, status) = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["$", "cat", file] => (
            fs::read_to_string(root().join("docs/programs").join(file)).unwrap(),
            String::new(),
            0,
        ),
        ["$", "rslr", ref arguments @ ..] => output(&mut rslr(arguments), b""),
        _ => panic!("cannot run {line}"),
    };
    assert!(
        stderr.starts_with("warning") || (status == 0) == stderr.is_empty(),
        "{line}"
    );
    format!(
        "{line}\n{stdout}{stderr}{}",
        if status == 0 {
            String::new()
        } else {
            format!("[exit {status}]\n")
        }
    )
}

#[test]
fn every_transcript_is_what_the_command_prints() {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut blocks = 0;
    for page in
        docs.chain(["README.md", "rslr-cli/tests/snapshots.md"].map(|page| root().join(page)))
    {
        let (written, mut actual, mut in_console) =
            (fs::read_to_string(&page).unwrap(), String::new(), false);
        for line in written.lines() {
            match (in_console && line != "```", line.starts_with("$ ")) {
                (true, true) => actual += &transcript(line),
                (true, false) => {}
                (false, _) => {
                    in_console = line == "```console";
                    blocks += usize::from(in_console);
                    actual += &format!("{line}\n");
                }
            }
        }
        if env::var_os("BLESS").is_some() {
            fs::write(&page, actual).unwrap();
        } else {
            assert!(
                actual == written,
                "{} should read:\n{actual}",
                page.display()
            );
        }
    }
    assert!(blocks >= 10, "only {blocks} blocks were found");
}

#[test]
fn a_seed_means_what_it_means_in_rust_and_a_chosen_one_is_told() {
    let (stdout, stderr, _) = output(
        &mut rslr(&["run", "digits.rslr", "0xffff_ffff_ffff_ffff_ffff"]),
        b"",
    );
    let seed = stderr.strip_prefix("seed: ").unwrap().trim();
    let expected = rslr::include_rslr!("../docs/programs/digits.rslr").sample(
        &mut ChaCha8Rng::seed_from_u64(seed.parse().unwrap()),
        (1_u128 << 80) - 1,
    );
    assert_eq!(stdout, format!("{expected}\n"));
    assert_eq!(
        output(
            &mut rslr(&[
                "run",
                "digits.rslr",
                "0xffff_ffff_ffff_ffff_ffff",
                "--seed",
                seed
            ]),
            b""
        ),
        (stdout, String::new(), 0)
    );
}

#[test]
fn a_program_reads_the_same_however_it_is_saved() {
    let text = "// ä\r\nλx:□N. S₁ x\r\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<u8>>()
    };
    let forms = [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('\n', "").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
    ];
    let file = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("saved.rslr");
    for bytes in forms {
        fs::write(&file, &bytes).unwrap();
        for source in [file.to_str().unwrap(), "-"] {
            assert_eq!(
                output(&mut rslr(&["run", source, "2", "--seed", "0"]), &bytes),
                ("5\n".into(), String::new(), 0)
            );
        }
    }
    let (_, stderr, status) = output(&mut rslr(&["check", "-"]), b"// \xe4\n0");
    assert!(status == 1 && stderr.contains("encoding"), "{stderr}");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = rslr(&["dist", "digits.rslr", "0xffff", "--json"])
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 1])
        .unwrap();
    let Output { status, stderr, .. } = child.wait_with_output().unwrap();
    assert!(status.success() && stderr.is_empty());
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let claim = [
        "compare",
        "--left",
        "m == 9000ones",
        "--right",
        "0",
        "--for-all",
        "m:9000",
        "--at-most",
        "0",
    ];
    for format in [&["--binary"][..], &["--binary", "--json"], &["--hex"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let Output { status, stderr, .. } =
            rslr(&claim).args(format).stdout(writer).output().unwrap();
        assert_eq!(
            (status.code(), &stderr[..]),
            (Some(1), &b"error: the distance is greater than 0\n"[..])
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_may_have_a_name_that_is_not_utf_8() {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;

    let path = [env!("CARGO_TARGET_TMPDIR").as_bytes(), b"/caf\xe9"].concat();
    fs::write(OsString::from_vec(path.clone()), "7").unwrap();
    let run = |word: &[&[u8]]| {
        let word = OsString::from_vec(word.concat());
        output(
            rslr(&["run", "-e", "fn x: N. x", "--seed", "0", "--hex"]).arg(word),
            b"",
        )
    };
    assert_eq!(run(&[b"bytes:", &path]).0, "0x137\n");
    assert_eq!(run(&[b"@", &path]).0, "0x7\n");
    assert!(run(&[b"\"caf\xe9\""]).1.contains("it is not UTF-8"));
}

#[test]
fn colour_is_only_for_those_who_ask() {
    let is_coloured = |variables: &[&str]| {
        output(
            rslr(&["check", "-e", "x"]).envs(variables.iter().map(|name| (name, "1"))),
            b"",
        )
        .1
        .contains('\x1b')
    };
    assert_eq!(
        [
            &[][..],
            &["CLICOLOR_FORCE"],
            &["CLICOLOR_FORCE", "NO_COLOR"]
        ]
        .map(is_coloured),
        [false, true, false]
    );
}

#[test]
fn every_example_in_the_help_works_and_every_shell_has_completions() {
    for verb in [
        &[][..],
        &["check"],
        &["run"],
        &["dist"],
        &["trace"],
        &["unroll"],
        &["derive"],
    ] {
        let (help, _, _) = output(&mut rslr(&[verb, &["--help"]].concat()), b"");
        let examples: Vec<&str> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  rslr ")?.split(" > ").next())
            .collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            let words = shlex::split(example).unwrap();
            assert_eq!(
                output(
                    &mut rslr(&words.iter().map(String::as_str).collect::<Vec<_>>()),
                    b""
                )
                .2,
                0,
                "{example}"
            );
        }
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            output(&mut rslr(&["completions", shell]), b"")
                .0
                .contains("unroll")
        );
    }
}

fn scratch_file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, contents).unwrap();
    path.to_str().unwrap().to_owned()
}

#[test]
fn an_argument_comes_from_a_file_in_any_encoding_and_goes_back_in_hexadecimal() {
    let tuple = format!("(0x{}, 0x7)", "9e".repeat(200_000));
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let run = |contents: &[u8]| {
        let argument = format!("@{}", scratch_file("argument.txt", contents));
        output(
            &mut rslr(&[
                "run",
                "-e",
                "fn p: N * N. p",
                &argument,
                "--hex",
                "--seed",
                "0",
            ]),
            b"",
        )
    };
    for contents in [
        format!("\u{feff}{tuple}\r\n").into_bytes(),
        utf16(&tuple),
        utf16(&format!("\u{feff}{tuple}\n")),
    ] {
        assert!(run(&contents) == (format!("{tuple}\n"), String::new(), 0));
    }
    let too_long = vec![b'9'; 5 << 20];
    for (contents, cause, status) in [
        (&b""[..], "a number is missing", 2),
        (b"1\n2\n", "`2` follows its end", 2),
        (b"(1, 2)\xa0", "encoding", 1),
        (&too_long, "limit of 4194304 decimal digits", 1),
    ] {
        let (_, stderr, found) = run(contents);
        assert!(
            stderr.contains("argument.txt") && stderr.contains(cause) && found == status,
            "{stderr}"
        );
    }
}

#[test]
fn every_failure_is_json_for_those_who_ask() {
    for (line, kind, status) in [
        ("dist digits.rslr 0xffff --max-states 9", "limit", 1),
        (
            "dist digits.rslr 0xffff --by reduction --budget 9",
            "limit",
            1,
        ),
        ("run digits.rslr", "usage", 2),
        ("run digits.rslr @nowhere", "usage", 2),
        ("check nowhere.rslr", "usage", 2),
        ("run -e rand --seed x", "usage", 2),
        ("run -e rand --binary --hex", "usage", 2),
        ("dist --nothing", "usage", 2),
    ] {
        let words: Vec<&str> = line.split(' ').chain(["--json"]).collect();
        let (stdout, stderr, found) = output(&mut rslr(&words), b"");
        let error = &serde_json::from_str::<serde_json::Value>(&stdout).unwrap()["errors"][0];
        assert_eq!(
            (error["kind"].as_str(), found),
            (Some(kind), status),
            "{line}"
        );
        assert!(
            stderr.contains(error["message"].as_str().unwrap()),
            "{stdout}{stderr}"
        );
    }
}

#[test]
#[cfg(unix)]
fn no_control_character_reaches_the_terminal() {
    for control in ["\x1b]0;", "\x07", "\x08", "\x7f", "\u{9b}", "\u{202e}"] {
        let file = scratch_file(&format!("a{control}b.rslr"), format!("x /* {control} */"));
        let (import, stored) = (
            format!("use {file:?}; use \"{control}\"; {control}"),
            format!("@{file}"),
        );
        let (flag, trailing) = (format!("--a{control}"), format!("1 {control}"));
        for words in [
            &["check", &file][..],
            &["check", control],
            &["check", "-e", &import],
            &["check", "-e", "0", "--entry", control],
            &["run", "-e", "P", &trailing],
            &["run", "-e", "P", &stored],
            &["run", "-e", "0", "--coins", control],
            &["run", &flag],
            &[control],
        ] {
            for json in [&[][..], &["--json"]] {
                // With colour, nothing is stripped on the way.
                let (stdout, stderr, status) =
                    output(rslr(words).args(json).env("CLICOLOR_FORCE", "1"), b"");
                assert!(
                    status != 0 && !stdout.contains(control) && !stderr.contains(control),
                    "{stdout:?} {stderr:?}"
                );
            }
        }
    }
}

#[test]
fn a_claim_tells_of_a_condition_that_panics_and_of_the_draws_of_rand() {
    let file = scratch_file(
        "claims.rs",
        "#[rslr::polytime] mod m {
            pub fn roll(rng: &mut impl Rng, a: u8) -> bool { rng.random_range(0..3) == a }
            pub fn is_small(a: u8) -> bool { a + 1 < 5 }
        }",
    );
    let sides = ["--left", "m::roll", "--right", "m::roll"];
    let mut command = rslr(&["compare", &file, "--where", "m::is_small", "--json"]);
    let (stdout, stderr, status) = output(command.args(sides), b"");
    let answer: serde_json::Value = serde_json::from_str(&stdout).unwrap();
    assert_eq!(answer["sampling_distance"], format!("1/{}", 1u64 << 47));
    assert!(
        stderr.starts_with("warning: `m::is_small` panics") && stderr.contains("a = 255"),
        "{stderr}"
    );
    assert_eq!(status, 0);
}

#[test]
fn the_clock_stops_a_run_even_inside_one_primitive() {
    // The gcd is one operation of many seconds, and its price is too low to refuse it ahead.
    let gcd = "math::gcd (math::pow_mod 3 4000000 (1 << 1200000)) 1200000ones";
    for line in [
        &["run", "-e", gcd, "--seed", "0"][..],
        &["dist", "-e", gcd],
        &["compare", "--left", gcd, "--right", "0"],
    ] {
        let (stdout, stderr, status) =
            output(rslr(line).args(["--max-seconds", "0.5", "--json"]), b"");
        let message =
            "the limit is 0.5 s, but the program takes longer. Raise --max-seconds, or use --force";
        assert_eq!((stderr, status), (format!("error: {message}\n"), 1));
        assert!(
            stdout.starts_with(&format!(
                r#"{{"errors":[{{"kind":"limit","message":"{message}""#
            )),
            "{stdout}"
        );
    }
}

#[test]
fn the_first_second_shows_what_cannot_fit_the_default_time() {
    let (_, stderr, status) = output(
        &mut rslr(&[
            "run",
            "-e",
            "rand",
            "--samples",
            "1000000000000000",
            "--seed",
            "0",
        ]),
        b"",
    );
    assert!(
        status == 1
            && stderr.starts_with("error: the limit is 60 s, but it is run 1000000000000000 times"),
        "{stderr}"
    );
}
