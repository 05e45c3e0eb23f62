//! Random functions in the subset. Each has the same variables, so any statement can follow any other.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::templates::*;

/// The items of a module with a function `run`, on one line. If it `is_faulty`, the function must be rejected.
///
/// `/*round*/` stands at the start of each round of a loop, and `/*spend*/` where an `#[at_most(most)]` counts one.
pub fn program(seed: u64, is_faulty: bool) -> String {
    let mut writer = Writer {
        rng: ChaCha8Rng::seed_from_u64(seed),
        draws: 2,
        loops: 0,
    };
    let (ty, mut body) = (writer.pick(TYPES), writer.fill("$s $s $s $s", 4));
    if is_faulty {
        let fault = writer.pick(FAULTS);
        let place = writer.pick(&[
            "FAULT",
            "if n > 1 { FAULT }",
            "for _ in 0..n { FAULT }",
            "{ let mut f = || { FAULT }; f(); }",
        ]);
        body.insert_str(0, &writer.fill(&place.replace("FAULT", fault), 0));
    }
    format!("type T = {ty}; {ITEMS} {}", FUNCTION.replace("BODY", &body)).replace('\n', " ")
}

struct Writer {
    rng: ChaCha8Rng,
    /// How many more draws it may write. Few keep the outcomes few.
    draws: usize,
    loops: usize,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices.choose(&mut self.rng).unwrap()
    }

    fn fill(&mut self, template: &str, depth: usize) -> String {
        let mut pieces = template.split('$');
        let first = pieces.next().unwrap().to_owned();
        pieces.fold(first, |text, piece| {
            text + &self.hole(&piece[..1], depth) + &piece[1..]
        })
    }

    fn hole(&mut self, kind: &str, depth: usize) -> String {
        let (leaves, branches): (&[&str], &[&str]) = match kind {
            "i" => (&["a", "b", "$c"], INTEGERS),
            "k" => (&["k", "n", "$n"], COUNTS),
            "b" => (&["pair.0", "(a < b)", "(k & 1 == 0)"], TRUTHS),
            "o" => (&["o"], OPTIONS),
            "t" => (
                &[
                    "v.iter().copied()",
                    "v.iter().rev().copied()",
                    "(0..n).map(|i| i as T)",
                ],
                ITERATORS,
            ),
            "r" => (&["r"], RESULTS),
            "p" => (&["p"], POINTS),
            "e" => (&["e"], SHAPES),
            "g" => (&["big.clone()", "BigUint::from($i as u64)"], BIGS),
            "v" => (&["a", "b"], &[]),
            "c" => (
                &[
                    "T::MIN",
                    "T::MAX",
                    "(T::MAX / 2)",
                    "(0 as T)",
                    "(1 as T)",
                    "(2 as T)",
                    "(7 as T)",
                ],
                &[],
            ),
            "n" => (&["0_usize", "1_usize", "2_usize"], &[]),
            "w" => (TYPES, &[]),
            "l" => {
                self.loops += 1;
                let template =
                    self.pick(&["$s", "$s", "$s", "if $b { break; }", "if $b { continue; }"]);
                let statement = self.fill(template, depth);
                self.loops -= 1;
                return statement;
            }
            _ if self.draws > 0 && self.loops < 2 && self.rng.random_ratio(1, 4) => {
                self.draws -= 1;
                (&DRAWS[2..], DRAWS)
            }
            _ => (&STATEMENTS[..10], STATEMENTS),
        };
        let is_leaf =
            depth == 0 || branches.is_empty() || kind != "s" && self.rng.random_ratio(2, 5);
        let template = self.pick(if is_leaf { leaves } else { branches });
        self.fill(template, depth.saturating_sub(1))
    }
}
