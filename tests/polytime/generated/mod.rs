//! Random functions, compiled by rustc and run on every outcome of every draw, beside their models.
//!
//! `RSLR_BATCHES` sets how many batches of functions are tried.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rslr::{BigRational, ErrorKind, load_rust};

use crate::generate::{ROUND, program};
use crate::oracle::Table;

const BATCH: u64 = 100;
const INPUTS: [[&str; 3]; 3] = [
    ["0", "0", "[]"],
    ["2", "5", "[3, 0, 9]"],
    ["3", "127", "[100, 1, 1, 64]"],
];

/// It prints a line for each path: the case, the path's odds, its rounds, its draws and its outcome.
const WALKER: &str = r#"
#![allow(warnings, arithmetic_overflow, unconditional_panic)]
use std::ops::{Bound, RangeBounds};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
static ROUNDS: AtomicU64 = AtomicU64::new(0);
fn round() { ROUNDS.fetch_add(1, Relaxed); }
#[derive(Default)]
pub struct Walker { path: Vec<(i128, i128)>, depth: usize }
pub trait Rng {
    fn below(&mut self, count: i128) -> i128;
    fn random_ratio(&mut self, a: i128, b: i128) -> bool { self.below(b) < a }
    fn random_range<T: Copy + TryInto<i128> + TryFrom<i128>>(&mut self, range: impl RangeBounds<T>) -> T {
        let wide = |end: &T| (*end).try_into().ok().unwrap();
        let Bound::Included(low) = range.start_bound().map(wide) else { unreachable!() };
        let end = match range.end_bound().map(wide) { Bound::Included(high) => high + 1, Bound::Excluded(end) => end, _ => unreachable!() };
        T::try_from(low + self.below(end - low)).ok().unwrap()
    }
}
impl Rng for Walker {
    fn below(&mut self, count: i128) -> i128 {
        if self.depth == self.path.len() { self.path.push((0, count)); }
        self.depth += 1;
        self.path[self.depth - 1].0
    }
}
fn walk(case: &str, run: &dyn Fn(&mut Walker) -> String) {
    let mut walker = Walker::default();
    loop {
        walker.depth = 0;
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| run(&mut walker))).unwrap_or("panic".into());
        println!("{case};{};{};{};{outcome}", walker.path.iter().map(|step| step.1).product::<i128>(), ROUNDS.swap(0, Relaxed), walker.depth);
        while walker.path.pop_if(|step| step.0 + 1 == step.1).is_some() {}
        let Some(step) = walker.path.last_mut() else { return };
        step.0 += 1;
    }
}
"#;

/// What the functions with these seeds print.
fn by_rustc(seeds: std::ops::Range<u64>) -> String {
    let (mut modules, mut calls) = (String::new(), String::new());
    for seed in seeds.clone() {
        modules += &format!(
            "mod m{seed} {{ use crate::{{Rng, round}}; {} }}\n",
            program(seed).replace(ROUND, "round();")
        );
        for (index, [n, a, v]) in INPUTS.iter().enumerate() {
            calls += &format!(
                "walk(\"{seed} {index}\", &|rng| format!(\"{{:?}}\", m{seed}::run(rng, {n}, {a}, vec!{v})));\n"
            );
        }
    }
    let binary = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("generated{}", env::consts::EXE_SUFFIX));
    let source = binary.with_extension("rs");
    fs::write(
        &source,
        format!(
            "{WALKER}{modules}fn main() {{ std::panic::set_hook(Box::new(|_| {{}}));\n{calls}}}"
        ),
    )
    .unwrap();
    let built = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .arg("--edition=2024")
        .arg(&source)
        .arg("-o")
        .arg(&binary)
        .output()
        .unwrap();
    assert!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );
    String::from_utf8(Command::new(&binary).output().unwrap().stdout).unwrap()
}

/// Whether the function has a model, which must then agree with `paths`.
fn agrees(seed: u64, paths: &str) -> bool {
    let text = format!("#[rslr::polytime] mod m {{ {} }}", program(seed));
    let functions = match load_rust("generated.rs", &text) {
        Ok(functions) => functions,
        Err(errors)
            if errors
                .iter()
                .all(|error| error.kind() == ErrorKind::Unbounded) =>
        {
            return false;
        }
        Err(errors) => panic!("seed {seed}: {errors}"),
    };
    let function = functions.last().unwrap();
    let model = function.compiled();
    for (index, input) in INPUTS.iter().enumerate() {
        let (mut expected, mut found, case) =
            (Table::new(), Table::new(), format!("{seed} {index};"));
        let [rounds, draws] = [function.bounds().rounds(), function.bounds().draws()]
            .map(|bound| bound.at(&function.sizes(input).unwrap()));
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
            *expected.entry(outcome.into()).or_default() +=
                odds.parse::<BigRational>().unwrap().recip();
        }
        let call = function.call(input).unwrap();
        let outcomes = call
            .outcomes(&model.distribution(call.arguments()).unwrap())
            .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}"));
        for (outcome, chance) in &outcomes {
            *found
                .entry(if outcome.panic().is_some() {
                    "panic".into()
                } else {
                    outcome.to_string()
                })
                .or_default() += BigRational::from(chance.clone());
        }
        assert_eq!(found, expected, "seed {seed} on {input:?}:\n{text}");
    }
    true
}

#[test]
fn each_model_has_its_functions_distribution_and_bounds_its_cost() {
    for batch in 0..env::var("RSLR_BATCHES").map_or(2, |count| count.parse().unwrap()) {
        let seeds = batch * BATCH..(batch + 1) * BATCH;
        let paths = by_rustc(seeds.clone());
        let modelled = seeds.filter(|&seed| agrees(seed, &paths)).count();
        println!("batch {batch}: {modelled} of {BATCH} have a model");
        assert!(modelled as u64 > BATCH * 3 / 4);
    }
}
