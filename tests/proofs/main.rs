//! The checker and the evaluators against those of `proofs/`, on generated programs.
//!
//! These tests need Lean, so they are ignored. `.ci/proofs` builds the Lean program and runs them.

mod mutate;
mod oracle;

use std::collections::BTreeMap;
use std::iter;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rslr::{Compiled, ErrorKind, Spelling, Value};
use rslr_core::check::{Imports, check};
use rslr_core::language::primitive::Primitive;
use rslr_core::support::source::Source;
use rslr_core::tree::{DefId, Module};
use rslr_engine::calculus_text;
use rslr_testing::generate::{self, Fault};
use rslr_testing::{SplitMix64, counting, seeds};

use self::oracle::Oracle;

/// The lengths of the arguments of each run.
const LENGTHS: [&[u64]; 3] = [&[0, 1, 2], &[3, 5, 9], &[1, 63, 64, 65, 129]];

/// A longer run is not compared, so that a test takes seconds.
const MOST_UNROLLINGS: u64 = 1000;

/// A longer term is mostly the library's text, so it is not changed.
const MOST_CHANGED_BYTES: usize = 4000;

/// A program, and what the Rust checker makes of it.
struct Checked {
    text: String,
    module: Module,
    entry: DefId,
    /// The kind of its first error.
    error: Option<ErrorKind>,
}

impl Checked {
    fn new(text: String) -> Checked {
        let (module, errors) = check(Source::new("<string>", &text), &Imports::default()).finish();
        Checked {
            entry: module.final_term.expect(&text),
            error: errors.map(|errors| errors[0].kind()),
            text,
            module,
        }
    }

    /// The same program with no abbreviation in it.
    fn in_calculus(&self) -> Checked {
        Checked::new(calculus_text(&self.module, self.entry).unwrap())
    }

    /// The verdict, in the oracle's words.
    fn verdict(&self) -> String {
        match self.error {
            Some(_) => "rejected".to_owned(),
            None => self.module[self.entry].ty.text(Spelling::Ascii),
        }
    }

    /// A question for the oracle and its answer, unless the run is too long.
    fn run(
        &self,
        compiled: &Compiled,
        arguments: &[Value],
        coins: impl Iterator<Item = bool>,
    ) -> Option<(String, String)> {
        let mut tossed = Vec::new();
        let coins = coins.inspect(|&coin| tossed.push(coin));
        let counted = counting::run(&self.module, self.entry, arguments, coins, MOST_UNROLLINGS)?;
        // Only the plain evaluator counts each unrolling, but it is the optimised code that users run.
        let result = compiled.replay(tossed.iter().copied(), arguments).unwrap();
        assert_eq!(result, counted.result, "{}\n{arguments:?}", self.text);

        let digits = tossed.iter().map(|&coin| if coin { '1' } else { '0' });
        let question = iter::once(digits.collect()).chain(arguments.iter().map(ascii));
        let answer = format!(
            "{} after {} coins and {} unrollings",
            ascii(&result),
            counted.coins,
            counted.unrollings
        );
        Some((question.collect::<Vec<String>>().join(": "), answer))
    }
}

fn ascii(value: &Value) -> String {
    value.to_string().replace('⟨', "(").replace('⟩', ")")
}

/// Holds Lean's verdict on `term` and its runs against ours. `program` is `term`, or short for it. Gives the count of
/// runs.
fn compare(oracle: &mut Oracle, program: &Checked, term: &Checked, rng: &mut SplitMix64) -> u64 {
    let (mut questions, mut answers) = (vec![term.text.clone()], vec![term.verdict()]);
    if program.error.is_none() && program.module[program.entry].ty.is_first_order() {
        let compiled = rslr::compile(&program.text).unwrap();
        for lengths in LENGTHS {
            let arguments = rng.arguments(compiled.ty(), lengths);
            let coins = SplitMix64::new(rand::Rng::next_u64(rng)).coins();
            let run = program.run(&compiled, &arguments, coins);
            questions.extend(run.as_ref().map(|(question, _)| question.clone()));
            answers.extend(run.map(|(_, answer)| answer));
        }
    }
    let question = questions.join("; ");
    assert_eq!(
        oracle.ask(&question),
        answers.join("; "),
        "{}\n{question}",
        program.text
    );
    answers.len() as u64 - 1
}

/// Goes on after a few failures, so that a long run finds more than its first. Gives the count of seeds.
fn for_each_seed(quick: u64, mut test: impl FnMut(u64)) -> u64 {
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| test(seed))).is_err();
    let failed: Vec<u64> = seeds(quick).filter(fails).take(20).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    seeds(quick).end
}

/// Half of the programs have primitives.
fn well_typed(seed: u64) -> Checked {
    let generate = [generate::program, generate::with_primitives][seed as usize % 2];
    Checked::new(generate(seed).text)
}

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_each_generated_program_and_runs_it_alike() {
    let (mut oracle, mut runs, mut primitives) = (Oracle::start(), 0, BTreeMap::new());
    let programs = for_each_seed(2000, |seed| {
        let program = well_typed(seed);
        let term = program.in_calculus();
        assert_eq!(
            (program.error, term.error),
            (None, None),
            "{}",
            program.text
        );
        runs += compare(&mut oracle, &program, &term, &mut SplitMix64::new(seed));
        for primitive in term.module[term.entry].primitives.iter() {
            *primitives.entry(primitive).or_insert(0) += 1;
        }
    });
    println!("{programs} programs, {runs} runs");
    assert!(runs > 2 * programs, "only {runs} runs were short enough");
    assert_eq!(primitives.len(), Primitive::all().count(), "{primitives:?}");
}

#[test]
#[ignore = "needs Lean"]
fn lean_rejects_each_fault_of_the_generator() {
    let mut oracle = Oracle::start();
    for fault in [
        Fault::FunctionUsedTwice,
        Fault::FunctionInStep,
        Fault::NonModalSubject,
        Fault::NonModalArgument,
    ] {
        let (mut programs, mut rejected) = (0, 0);
        for_each_seed(1000, |seed| {
            let Some(text) = generate::broken(seed, fault) else {
                return;
            };
            // A fault in a `def` that nothing uses is no part of the term.
            let term = Checked::new(text).in_calculus();
            compare(&mut oracle, &term, &term, &mut SplitMix64::new(seed));
            programs += 1;
            rejected += u64::from(term.error.is_some());
        });
        println!("{fault:?}: {programs} programs, {rejected} rejected");
        assert!(rejected >= 50, "only {rejected} terms have {fault:?}");
    }
}

#[test]
#[ignore = "needs Lean"]
fn lean_gives_the_same_verdict_on_a_term_with_one_change() {
    let (mut oracle, mut runs, mut verdicts) = (Oracle::start(), 0, BTreeMap::new());
    for_each_seed(1200, |seed| {
        let (original, mut rng) = (well_typed(seed).in_calculus(), SplitMix64::new(seed));
        if original.text.len() > MOST_CHANGED_BYTES {
            return;
        }
        for text in mutate::mutants(&original.text, &mut rng) {
            let term = Checked::new(text);
            runs += compare(&mut oracle, &term, &term, &mut rng);
            let verdict = term
                .error
                .map_or("accepted".to_owned(), |kind| kind.to_string());
            *verdicts.entry(verdict).or_insert(0) += 1;
        }
    });
    println!("{verdicts:?}, {runs} runs");
    assert!(!verdicts.contains_key("syntax"), "{verdicts:?}");
    for verdict in ["accepted", "affine", "aspect", "type"] {
        assert!(verdicts[verdict] >= 20, "{verdicts:?}");
    }
}
