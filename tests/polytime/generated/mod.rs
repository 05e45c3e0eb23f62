//! Random functions, compiled by rustc and run on every outcome of every draw, beside their models.
//!
//! `RSLR_BATCHES` says which batches of functions are tried, as in `0..800`.

mod templates;
pub mod writer;

use std::env;
use std::ops::Range;

use rslr::{BigRational, ErrorKind, RustFunction, load_rust};
use rslr_testing::scratch::Crate;

use self::writer::program;
use crate::oracle::Table;

const BATCH: u64 = 25;
const INPUTS: [[&str; 4]; 3] = [
    ["0", "0", "[]", "\"\""],
    ["2", "5", "[3, 0, 9]", "\"ab\""],
    ["3", "127", "[100, 1, 1, 64]", "\"né!\""],
];
const ALLOWED: &str = "#![allow(warnings, arithmetic_overflow, unconditional_panic)]";

/// The seeds of each batch.
fn batches() -> impl Iterator<Item = Range<u64>> {
    let wanted = env::var("RSLR_BATCHES").unwrap_or("0..1".into());
    let (first, end) = wanted.split_once("..").expect("it is a range");
    (first.parse().unwrap()..end.parse().unwrap())
        .map(|batch: u64| batch * BATCH..(batch + 1) * BATCH)
}

fn proved(seed: u64, is_faulty: bool) -> String {
    format!(
        "#[rslr::polytime(crate = crate::stand_in)] mod m{seed} {{ use crate::{{Rng, Slice}}; {} }}\n",
        program(seed, is_faulty)
    )
}

/// The function without the attribute. It counts its rounds, and keeps to `at_most` by itself.
fn plain(seed: u64) -> String {
    let items = program(seed, false)
        .replace("/*round*/", "crate::round();")
        .replace("#[at_most(most)]", "")
        .replace("/*spend*/", "most -= 1;");
    format!("mod m{seed} {{ use crate::{{Rng, Slice}}; {items} }}\n")
}

/// What the walk over these modules prints.
fn walked(user: &Crate, seeds: &[u64], module: impl Fn(u64) -> String, command: &[&str]) -> String {
    let (mut modules, mut calls) = (String::new(), String::new());
    for &seed in seeds {
        modules += &module(seed);
        for (index, [n, a, v, text]) in INPUTS.iter().enumerate() {
            calls += &format!(
                "walk(\"{seed} {index}\", &|rng| format!(\"{{:?}}\", m{seed}::run(rng, {n}, {a}, vec!{v}, {text})));\n"
            );
        }
    }
    let walker = include_str!("walker.rs");
    let main = format!(
        "{ALLOWED}\n{walker}{modules}fn main() {{ std::panic::set_hook(Box::new(|_| {{}}));\n{calls}}}"
    );
    let output = user.write("src/main.rs", main).cargo(command);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The function's model, unless one of its counts has no bound.
fn model(seed: u64) -> Option<RustFunction> {
    match load_rust("generated.rs", &proved(seed, false)) {
        Ok(mut functions) => functions.pop(),
        Err(errors)
            if errors
                .iter()
                .all(|error| error.kind() == ErrorKind::Unbounded) =>
        {
            None
        }
        Err(errors) => panic!("seed {seed}: {errors}"),
    }
}

/// Holds the model against each walk's paths.
fn compare(seed: u64, function: &RustFunction, walks: &[(&str, String)]) {
    let (model, text) = (function.compiled(), program(seed, false));
    for (index, input) in INPUTS.iter().enumerate() {
        let (call, mut modelled) = (function.call(input).unwrap(), Table::new());
        let outcomes = call.outcomes(&model.distribution(call.arguments()).unwrap());
        for (outcome, chance) in
            &outcomes.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}"))
        {
            let shown = outcome
                .panic()
                .map_or_else(|| outcome.to_string(), |_| "panic".into());
            *modelled.entry(shown).or_default() += BigRational::from(chance.clone());
        }
        let [rounds, draws] = [function.bounds().rounds(), function.bounds().draws()]
            .map(|bound| bound.at(&function.sizes(input).unwrap()));
        for (build, paths) in walks {
            let (mut compiled, case) = (Table::new(), format!("{seed} {index};"));
            for path in paths.lines().filter_map(|line| line.strip_prefix(&case)) {
                let [odds, own_rounds, own_draws, outcome] =
                    path.splitn(4, ';').collect::<Vec<_>>()[..]
                else {
                    unreachable!()
                };
                assert!(
                    rounds >= own_rounds.parse().unwrap() && draws >= own_draws.parse().unwrap(),
                    "seed {seed} passes a bound on {input:?}:\n{text}"
                );
                *compiled.entry(outcome.into()).or_default() +=
                    odds.parse::<BigRational>().unwrap().recip();
            }
            assert_eq!(
                modelled, compiled,
                "seed {seed}, {build}, on {input:?}:\n{text}"
            );
        }
    }
}

#[test]
fn each_model_has_its_functions_distribution_and_bounds_its_cost() {
    let user = Crate::linked(env!("CARGO_TARGET_TMPDIR"), "generated", "rslr");
    let debug = ["run", "--config=profile.dev.debug=false"];
    // What sets a release build apart is that it has no checks for overflow. Optimizing would only take long.
    let release = ["run", "--release", "--config=profile.release.opt-level=0"];
    for batch in batches() {
        let (seeds, models): (Vec<_>, Vec<_>) = batch
            .clone()
            .filter_map(|seed| Some((seed, model(seed)?)))
            .unzip();
        let walks = [
            (
                "without the attribute",
                walked(&user, &seeds, plain, &debug),
            ),
            (
                "in debug",
                walked(&user, &seeds, |seed| proved(seed, false), &debug),
            ),
            (
                "in release",
                walked(&user, &seeds, |seed| proved(seed, false), &release),
            ),
        ];
        seeds
            .iter()
            .zip(&models)
            .for_each(|(&seed, model)| compare(seed, model, &walks));
        println!("seeds {batch:?}: {} have a model", seeds.len());
        assert!(seeds.len() as u64 > BATCH * 3 / 4);
    }
}

#[test]
fn a_fault_is_rejected_by_the_macro_and_by_the_loader() {
    let user = Crate::linked(env!("CARGO_TARGET_TMPDIR"), "faulty", "rslr");
    for batch in batches() {
        let modules: Vec<String> = batch.clone().map(|seed| proved(seed, true)).collect();
        let errors = user
            .write(
                "src/main.rs",
                format!(
                    "{ALLOWED}\n{}{}fn main() {{}}",
                    modules.concat(),
                    include_str!("walker.rs")
                ),
            )
            .errors();
        for (module, line) in modules.iter().zip(2..) {
            let is_ours = |error: &String| {
                error.starts_with(&format!("src/main.rs:{line}:")) && error.contains("rslr[")
            };
            assert!(errors.iter().any(is_ours), "the macro takes {module}");
            assert!(
                load_rust("faulty.rs", module).is_err(),
                "the loader takes {module}"
            );
        }
        println!("seeds {batch:?}: each fault is rejected");
    }
}
