//! What rustc prints for each mistake. `BLESS=1` writes it anew.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rslr_testing::scratch::linking;

/// Of rustc's own notes, this keeps the words and the place. Their excerpts change between its releases.
fn with_brief_notes(error: &str) -> String {
    let mut parts = error.split("\nnote: ");
    let mut brief = parts.next().unwrap().to_owned();
    // Later releases have this one as a label in an excerpt.
    for note in parts.filter(|note| !note.starts_with("the item is gated here")) {
        brief += "\nnote: ";
        brief += &note.lines().take(2).collect::<Vec<_>>().join("\n");
    }
    brief
}

/// The errors, without the lines that count them.
fn errors(file: &Path) -> String {
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--emit=metadata", "--diagnostic-width=140", "-Adead_code"])
        .args(["--out-dir", env!("CARGO_TARGET_TMPDIR")])
        .args(linking("rslr"))
        .arg(file)
        .env("CARGO_MANIFEST_DIR", "ui-tests")
        .output()
        .unwrap();
    assert!(!output.status.success(), "{file:?} compiles");
    let text = String::from_utf8(output.stderr).unwrap();
    let errors = text.split("\n\nerror: aborting due to").next().unwrap().split("\n\n");
    errors.map(with_brief_notes).collect::<Vec<_>>().join("\n\n") + "\n"
}

#[test]
fn each_mistake_has_its_pinned_error() {
    let files = fs::read_dir("ui-tests").unwrap().map(|entry| entry.unwrap().path());
    let mut pinned = 0;
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")) {
        let (found, expected) = (errors(&file), file.with_extension("stderr"));
        if env::var_os("BLESS").is_some() {
            fs::write(&expected, &found).unwrap();
        }
        assert!(found == fs::read_to_string(expected).unwrap(), "{file:?} gives\n{found}");
        pinned += 1;
    }
    assert!(pinned > 40);
}
