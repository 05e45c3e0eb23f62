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
    write("cases.rs", cases);
    write("generated.rs", generated);
}

fn write(name: &str, programs: impl Iterator<Item = String>) {
    let calls: String =
        programs.map(|program| format!("|| &const {{ rslr::rslr! {{ {program} }} }},\n")).collect();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), format!("&[\n{calls}]")).unwrap();
}
