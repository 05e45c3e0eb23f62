//! Writes one macro call for each case in each spelling, and one for each generated program, for
//! `tests/compiled.rs`.

use std::path::Path;
use std::{env, fs};

// The part of this crate's own library that needs no compiler, since a build script cannot depend on it.
#[path = "src"]
#[allow(dead_code)]
mod testing {
    pub mod cases;
    pub mod generate;
    pub mod split_mix;
}

use self::testing::split_mix::{SplitMix64, seeds};
use self::testing::{cases, generate};

fn main() {
    println!("cargo::rerun-if-env-changed=RSLR_SCALE");
    let cases =
        cases::accepted().into_iter().flat_map(|case| [format!("{:?}", case.source), case.bare_tokens()]);
    let generated = seeds(400).map(|seed| (seed, generate::program(seed).text));
    let generated = generated.map(|(seed, text)| if seed % 2 == 0 { text } else { format!("{text:?}") });
    let computing = seeds(200).map(|seed| generate::with_primitives(seed).text);
    // A count that is used as a ruler would get a warning. Each item has a line of its own, and so has the final term.
    let computing =
        computing.map(|text| text.lines().map(|line| format!("#[allow(warnings)] {line}\n")).collect());
    write("cases.rs", cases);
    write("generated.rs", generated);
    write("computing.rs", computing);
}

/// The same program with its decimal numerals from 3 up in hexadecimal, so that none gets a warning.
fn without_decimals(program: &str) -> String {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let hexadecimal = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_in_word(c));
        match word.parse::<u128>() {
            Ok(value @ 3..) => format!("{value:#x}{}", &piece[word.len()..]),
            _ => piece.to_owned(),
        }
    };
    program.split_inclusive(|c| !is_in_word(c)).map(hexadecimal).collect()
}

fn write(name: &str, programs: impl Iterator<Item = String>) {
    let call =
        |program: String| format!("|| &const {{ rslr::rslr! {{ {} }} }},\n", without_decimals(&program));
    let calls: String = programs.map(call).collect();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), format!("&[\n{calls}]")).unwrap();
}
