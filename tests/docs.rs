//! What the docs say of the code is so. Their Rust runs as doctests, and their transcripts in the command's tests.

use std::fs;
use std::path::PathBuf;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"));
    docs.chain(["README.md".into()])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'t>(page: &'t str, language: &str) -> Vec<&'t str> {
    page.split(&format!("```{language}\n"))
        .skip(1)
        .filter_map(|rest| rest.split("```").next())
        .collect()
}

#[test]
fn every_program_checks_and_every_page_with_rust_is_a_doctest() {
    let (lib, mut programs) = (fs::read_to_string("src/lib.rs").unwrap(), 0);
    for (path, page) in pages() {
        assert!(
            !page.contains("```rust") || lib.contains(path.file_name().unwrap().to_str().unwrap()),
            "{path:?}"
        );
        for program in blocks(&page, "rslr") {
            rslr::Compiler::new()
                .imports_from("docs/programs")
                .compile(program)
                .unwrap();
            programs += 1;
        }
    }
    assert!(programs >= 4);
}

#[test]
fn the_error_in_the_readme_is_the_real_one() {
    let (readme, pinned) = (
        fs::read_to_string("README.md").unwrap(),
        fs::read_to_string("ui-tests/exponential_by_doubling.stderr").unwrap(),
    );
    let shown = blocks(&readme, "text")
        .into_iter()
        .find(|block| block.starts_with("error: rslr["))
        .unwrap();
    let pinned = pinned.replace("ui-tests/exponential_by_doubling.rs", "src/main.rs");
    assert!(
        shown
            .lines()
            .zip(pinned.lines())
            .all(|(shown, pinned)| shown.trim() == pinned.trim())
    );
}

#[test]
fn every_link_and_every_test_that_is_named_exists() {
    let tests: String = [
        "tests/paper.rs",
        "tests/theorems.rs",
        "tests/differential.rs",
        "tests/machines.rs",
        "tests/library.rs",
        "tests/distributions.rs",
        "tests/cases.rs",
        "tests/support/tests/compiled.rs",
    ]
    .map(|file| fs::read_to_string(file).unwrap())
    .concat();
    for (path, page) in pages() {
        for link in page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| link.contains(['.', '/']) && !link.contains(' '))
        {
            assert!(
                path.with_file_name(link).exists(),
                "{path:?} links to {link}"
            );
        }
    }
    for test in names_in("docs/paper.md", "test") {
        assert!(
            tests.contains(&format!("fn {test}(")),
            "there is no test {test}"
        );
    }
}

#[test]
fn every_name_from_lean_exists() {
    let files = [
        "Calculus/Types",
        "Calculus/Terms",
        "Calculus/Typing",
        "Theorems",
    ];
    let lean = files
        .map(|file| fs::read_to_string(format!("proofs/Rslr/{file}.lean")).unwrap())
        .concat();
    let theorems = names_in("docs/proofs.md", "theorem");
    assert_eq!(theorems.len(), lean.matches("\ntheorem ").count());
    for name in [theorems, names_in("docs/paper.md", "in Lean")].concat() {
        let is_declared = |keyword| {
            lean.contains(&format!("\n{keyword} {name} "))
                || lean.contains(&format!("\n{keyword} {name}\n"))
        };
        assert!(
            ["theorem", "inductive", "def"].into_iter().any(is_declared),
            "{name}"
        );
    }
}

/// What stands in backticks under `heading`, in a table of the page.
fn names_in(page: &str, heading: &str) -> Vec<String> {
    let page = fs::read_to_string(page).unwrap();
    let column_of = |row: &str| row.split('|').position(|cell| cell.trim() == heading);
    let mut rows = page.lines().skip_while(|row| column_of(row).is_none());
    let column = rows.next().and_then(column_of).unwrap();
    let cells = rows.map_while(|row| row.split('|').nth(column));
    let names = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    names.map(str::to_owned).collect()
}
