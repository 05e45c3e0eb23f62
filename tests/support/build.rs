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
    // Many of these programs use a count as a ruler.
    let quiet = |text: String| format!("#![allow(warnings)] {text}");
    let cases = cases::accepted().into_iter().flat_map(|case| {
        [
            format!("{:?}", quiet(case.source.clone())),
            quiet(case.bare_tokens()),
        ]
    });
    let generated = seeds(400).map(|seed| (seed, generate::program(seed).text));
    let generated = generated
        .map(|(seed, text)| (seed, quiet(text)))
        .map(|(seed, text)| {
            if seed % 2 == 0 {
                text
            } else {
                format!("{text:?}")
            }
        });
    let computing = seeds(200).map(|seed| quiet(generate::with_primitives(seed).text));
    write("cases.rs", cases);
    write("generated.rs", generated);
    write("computing.rs", computing);
}

fn write(name: &str, programs: impl Iterator<Item = String>) {
    let call = |program: String| format!("|| &const {{ rslr::rslr! {{ {program} }} }},\n");
    let calls: String = programs.map(call).collect();
    fs::write(
        Path::new(&env::var("OUT_DIR").unwrap()).join(name),
        format!("&[\n{calls}]"),
    )
    .unwrap();
}
