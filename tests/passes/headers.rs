//! The header of each pass shows some code before it and after it. `BLESS=1` writes the second column anew.

use std::path::Path;
use std::{env, fs};

use rslr_core::ir::{Pass, Purpose, verify};

use crate::text::Text;

const PASSES: [Pass; 16] = [
    Pass::Prune,
    Pass::Ranges,
    Pass::Simplify,
    Pass::Prefix,
    Pass::Window,
    Pass::Unchain,
    Pass::Splice,
    Pass::Select,
    Pass::Wordwise,
    Pass::Tabulate,
    Pass::Stream,
    Pass::Hoist,
    Pass::Sink,
    Pass::Lift,
    Pass::Renumber,
    Pass::Own,
];

fn after(pass: Pass, before: &str) -> String {
    let purpose = if pass == Pass::Sink {
        Purpose::Distribution
    } else {
        Purpose::Sampling
    };
    let mut text = Text::parse(before);
    verify(&text.code, purpose, None).unwrap();
    text.code.functions[0].vars = 0..text.code.kinds.len() as u32;
    // `prune` drops what no entry calls.
    text.code.entries = (pass == Pass::Prune || pass == Pass::Ranges).into();
    assert!(
        pass.run(&mut text.code, purpose).unwrap(),
        "{pass:?} finds nothing to do"
    );
    verify(&text.code, purpose, Some(pass)).unwrap();
    text.print()
}

fn source_of(pass: Pass) -> (std::path::PathBuf, String) {
    let stem = Path::new("rslr-core/src/ir/passes").join(format!("{pass:?}").to_lowercase());
    let path = if stem.is_dir() {
        stem.join("mod.rs")
    } else {
        stem.with_extension("rs")
    };
    let source = fs::read_to_string(&path).unwrap();
    (path, source)
}

fn example(source: &str) -> &str {
    source
        .split("//! ```text\n")
        .nth(1)
        .and_then(|rest| rest.split("//! ```").next())
        .unwrap()
}

#[test]
fn each_pass_does_what_its_header_shows() {
    let narrow = Path::new("rslr-core/src/ir/narrow.rs");
    let of_narrow = (
        Pass::Simplify,
        (narrow.to_owned(), fs::read_to_string(narrow).unwrap()),
    );
    for (pass, (path, source)) in PASSES
        .map(|pass| (pass, source_of(pass)))
        .into_iter()
        .chain([of_narrow])
    {
        let shown = example(&source);
        let left = shown
            .lines()
            .map(|line| line["//! ".len()..].split('│').next().unwrap().trim_end());
        let before: Vec<&str> = left.filter(|line| !line.is_empty()).collect();
        let after = after(pass, &before.join("\n"));
        let after: Vec<&str> = after.lines().collect();

        let width = before
            .iter()
            .map(|line| line.chars().count())
            .max()
            .unwrap();
        let row = |index: usize| {
            let [left, right] = [&before, &after].map(|column| column.get(index).unwrap_or(&""));
            format!("//! {left:width$}  │  {right}")
                .trim_end()
                .to_owned()
                + "\n"
        };
        let found: String = (0..before.len().max(after.len())).map(row).collect();
        if env::var_os("BLESS").is_some() && found != shown {
            fs::write(path, source.replacen(shown, &found, 1)).unwrap();
        } else {
            assert!(found == shown, "{pass:?} gives\n{found}");
        }
    }
}

#[test]
fn outline_does_what_its_header_shows() {
    let drops = |range: std::ops::Range<u32>| -> String {
        range
            .map(|index| format!("v{} = Drop v{index} 1\n", index + 1))
            .collect()
    };
    let part = |start, end| {
        format!(
            "part -> N\ntake v{start}\n{}give v{end}\n",
            drops(start..end)
        )
    };
    let found = after(
        Pass::Outline,
        &format!("function 0 -> N\ntake v0\n{}give v401", drops(0..401)),
    );
    let shown = example(&source_of(Pass::Outline).1).replace("//! ", "");
    let (first, second, third) = (part(0, 200), part(200, 400), part(400, 401));
    let expected =
        format!("function 0 -> N\n{shown}function 1 {first}function 2 {second}function 3 {third}");
    assert_eq!(found.replace("  ", ""), expected);
}
