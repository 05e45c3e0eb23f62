//! Loops on digits, as people write them. Random terms rarely have these shapes, and the passes are made for them.

use super::{Corner, Generator};

const PRELUDE: &str = "def low (x: N) = case x zero 0 even 0 odd 1; def push (y: N) (b: N) = if b then S1 y else S0 y; ";

impl Generator {
    pub(super) fn digit_loop(&mut self) -> String {
        self.reach(Corner::DigitLoop);
        let body = match self.below(5) {
            // Rounds that do not depend on one another.
            0 => {
                let bits = [
                    "rand",
                    "rand",
                    "(low n)",
                    "(low b)",
                    "(low (P z))",
                    "z",
                    "1",
                    "0",
                ];
                let appended = (0..=self.below(3)).fold("a".to_owned(), |number, _| {
                    format!("(push {number} {})", self.bit(&bits, 1))
                });
                format!(
                    "recursion x (y, z) (fn n (a, b). ({appended}, {}))",
                    self.pick(&["P b", "P b", "P (P b)", "P (P (P b))"])
                )
            }
            1 => {
                let bits = [
                    "rand",
                    "(low n)",
                    "(low (P n))",
                    "(P (P n))",
                    "(low a)",
                    "(low (P b))",
                    "b",
                    "f",
                    "g",
                ];
                let [a, b] = ["a", "b"].map(|number| self.edit(number, &bits, 2));
                format!(
                    "recursion x (y, z, 0, 1) (fn n (a, b, f, g). ({a}, {b}, {}, {}))",
                    self.bit(&bits, 2),
                    self.bit(&bits, 1)
                )
            }
            // An automaton with an output.
            2 => {
                let states = ["0", "1", "2", "4", "5"];
                let mut arm = || {
                    format!(
                        "if {} then {} else {}",
                        self.pick(&["c", "low n"]),
                        self.pick(&states),
                        self.pick(&states)
                    )
                };
                let next = format!(
                    "switch s {{ 0 => {}, 1 => {}, 2 => {}, 4 => {}, _ => {} }}",
                    arm(),
                    arm(),
                    arm(),
                    arm(),
                    arm()
                );
                format!(
                    "recursion x (0, y) (fn n (s, a). let c = rand in ({next}, {}))",
                    self.edit("a", &["c", "(low s)", "(P s)"], 1)
                )
            }
            // States that keep a prefix, or one another.
            3 => {
                let [a, b] = ["a", "b"].map(|own| {
                    let [first, second] =
                        [(); 2].map(|()| self.bit(&["rand", "(low n)", "(low (P n))"], 1));
                    let [kept, other] = [["n", "n", "n", "(P n)"], ["a", "b", "z", "5"]]
                        .map(|options| self.pick(&options));
                    format!("if {first} then {own} else if {second} then {kept} else {other}")
                });
                format!(
                    "recursion x (y, {}) (fn n (a, b). ({a}, {b}))",
                    self.pick(&["0", "x", "z"])
                )
            }
            // A chain of functions, with work at each of the three times.
            _ => {
                let bits = ["rand", "c", "(low n)", "(low (P n))", "(low a)"];
                let (built, before, after) = (
                    self.bit(&["rand", "(low n)", "(low (P n))"], 1),
                    self.edit("a", &bits, 1),
                    self.edit("r", &bits, 1),
                );
                let after = if self.one_in(4) {
                    format!(
                        "if {} then {after} else {}",
                        self.bit(&bits, 0),
                        self.pick(&["a", "n"])
                    )
                } else {
                    after
                };
                let link = (0..self.below(3)).fold(
                    format!("let r = f {before} in {after}"),
                    |inner, _| {
                        let (subject, other) = (
                            self.bit(&["rand", "c", "(low n)", "a"], 2),
                            self.edit("a", &bits, 1),
                        );
                        let inner = format!(
                            "(let a = {} in let r = {inner} in {})",
                            self.edit("a", &bits, 1),
                            self.edit("r", &bits, 1)
                        );
                        if self.one_in(2) {
                            format!("if {subject} then {inner} else {other}")
                        } else {
                            format!("case S1 {subject} zero 0 even {other} odd {inner}")
                        }
                    },
                );
                format!(
                    "recursion x (fn a: N. push a (logic::xor z rand)) (fn n f. let c = {built} in fn a. {link}) y"
                )
            }
        };
        format!("{PRELUDE}fn (x: []N) (y: N) (z: N). {body}")
    }

    fn bit(&mut self, bits: &[&str], depth: usize) -> String {
        if depth == 0 || self.one_in(3) {
            let bit = self.pick(bits);
            return if bit.len() == 1 || bit.starts_with("(P") {
                format!("(if {bit} then 1 else 0)")
            } else {
                bit.to_owned()
            };
        }
        let [first, second, third] = [(); 3].map(|()| self.bit(bits, depth - 1));
        match self.below(4) {
            0 => format!("(logic::xor {first} {second})"),
            1 => format!("(logic::majority {first} {second} {third})"),
            2 => format!("(logic::not {first})"),
            _ => format!("(if {first} then {second} else {third})"),
        }
    }

    fn edit(&mut self, number: &str, bits: &[&str], depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self
                .pick(&["#", "(S0 #)", "(S1 #)", "(P #)", "(S1 (P #))"])
                .replace('#', number);
        };
        match self.below(4) {
            0 => format!(
                "(push {} {})",
                self.edit(number, bits, depth),
                self.bit(bits, depth)
            ),
            1 => format!(
                "(if {} then {} else {})",
                self.bit(bits, depth),
                self.edit(number, bits, depth),
                self.edit(number, bits, depth)
            ),
            2 => format!(
                "(case {number} zero {} even {} odd {})",
                self.edit(number, bits, depth),
                self.edit(number, bits, 0),
                self.edit(number, bits, 0)
            ),
            _ => self.edit(number, bits, depth),
        }
    }
}
