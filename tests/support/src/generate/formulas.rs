//! Primitives: in terms of any shape, and in the loops that people write with them.

use super::types::Ty;
use super::{Corner, Generator};

const BOUNDED: [&str; 18] = [
    "+", "+", "+", "-", "/", "%", ">>", "&", "^", "|", "==", "!=", "<", "<=", ">", ">=", "&&", "||",
];

/// Round the boundaries of a word, and powers of two, which take other paths.
const NUMERALS: [&str; 14] = [
    "1",
    "2",
    "7",
    "8",
    "10",
    "0xff",
    "1000003",
    "32ones",
    "63ones",
    "64ones",
    "0x8000_0000_0000_0000",
    "0xffff_ffff_ffff_ffc5",
    "(1 << 64)",
    "65ones",
];

impl Generator {
    /// A number with a primitive at its top.
    pub(super) fn formula(&mut self, size: usize) -> String {
        let orders = [
            None,
            None,
            Some(Corner::PrimitiveInBuiltFunction),
            Some(Corner::PrimitiveAtThirdOrder),
        ];
        self.corners.extend(orders[self.access.built_order.min(3)]);
        self.corners
            .extend(self.access.in_step.then_some(Corner::PrimitiveInStep));
        let operand = &mut |generator: &mut Self| generator.operand(size / 2);
        match self.below(14) {
            0 => {
                self.reach(Corner::ModalProduct);
                let mut sides = [self.argument(true, &Ty::N, size / 3), operand(self)];
                sides.rotate_left(self.below(2));
                format!("({} * {})", sides[0], sides[1])
            }
            1 => format!("(!{})", operand(self)),
            2 => {
                self.corners
                    .extend(self.access.in_step.then_some(Corner::DrawInStep));
                let range = if self.one_in(2) {
                    operand(self)
                } else {
                    self.pick(&["3", "4", "6"]).to_owned()
                };
                if self.one_in(3) {
                    format!("(random::chance {} {range})", operand(self))
                } else {
                    format!("(random::uniform {range})")
                }
            }
            3 => self.array(size),
            _ => self.computation(operand),
        }
    }

    fn operand(&mut self, size: usize) -> String {
        if self.one_in(8) {
            self.pick(&NUMERALS).to_owned()
        } else {
            self.term(&Ty::N, size)
        }
    }

    /// What takes non-modal operands alone, and tosses nothing.
    fn computation(&mut self, operand: &mut dyn FnMut(&mut Self) -> String) -> String {
        match self.below(10) {
            0 | 1 => {
                self.reach(Corner::ProductCutBack);
                let product = format!("{} * {}", operand(self), operand(self));
                let product = match self.below(5) {
                    0 => format!("({} + {product})", operand(self)),
                    1 => format!(
                        "({product} {} {})",
                        self.pick(&["+", "-", "*", "/", ">>", "^"]),
                        operand(self)
                    ),
                    _ => format!("({product})"),
                };
                format!(
                    "({product} {} {})",
                    self.pick(&["%", "%", "%", "&", "&", "<", "==", "&&"]),
                    operand(self)
                )
            }
            2 => format!(
                "({} << {})",
                operand(self),
                self.pick(&[0, 1, 1, 3, 13, 64, 70])
            ),
            3 => {
                let (name, arity) = self.pick(&[
                    ("bits::length", 1),
                    ("math::gcd", 2),
                    ("math::min", 2),
                    ("math::pow_mod", 3),
                ]);
                format!(
                    "({})",
                    (0..arity).fold(name.to_owned(), |call, _| format!(
                        "{call} {}",
                        operand(self)
                    ))
                )
            }
            _ => format!(
                "({} {} {})",
                operand(self),
                self.pick(&BOUNDED),
                operand(self)
            ),
        }
    }

    fn array(&mut self, size: usize) -> String {
        self.reach(Corner::Array);
        let width = if self.one_in(3) {
            self.argument(true, &Ty::N, 0)
        } else {
            self.pick(&["1", "2ones", "8ones"]).to_owned()
        };
        let array = if self.one_in(3) {
            "[3, 1, 4, 1, 5, 9, 2, 6, 200]".to_owned()
        } else {
            self.operand(size / 3)
        };
        let (name, more) = self.pick(&[
            ("len", 0),
            ("reverse", 0),
            ("get", 1),
            ("get", 1),
            ("push", 1),
            ("set", 2),
            ("swap", 2),
        ]);
        let call = format!("array::{name} {width} {array}");
        format!(
            "({})",
            (0..more).fold(call, |call, _| format!(
                "{call} {}",
                self.term(&Ty::N, size / 4)
            ))
        )
    }

    /// A function of one number.
    pub(super) fn partial_primitive(&mut self, size: usize) -> String {
        self.reach(Corner::PartialPrimitive);
        match self.below(3) {
            0 => self.pick(&["bits::length", "random::uniform"]).to_owned(),
            _ => format!(
                "({} {})",
                self.pick(&["math::gcd", "array::get 2ones"]),
                self.operand(size / 2)
            ),
        }
    }

    /// Hashes, generators and sums, whose state the passes try to keep in words.
    pub(super) fn arithmetic_loop(&mut self) -> String {
        self.reach(Corner::ArithmeticLoop);
        let first = self.pick(&["y", "1", "2166136261"]);
        let body = match self.below(4) {
            0 => {
                let step =
                    self.next_state(&["a", "a", "b", "b", "z", "(bytes::get \"some table\" b)"]);
                format!(
                    "array::fold<fn a b. {step}> {} x {first}",
                    self.pick(&["8ones", "8ones", "3ones", "65ones"])
                )
            }
            1 => {
                let [before, after] =
                    [["a", "z", "(n & 3)"], ["r", "r", "a"]].map(|names| self.next_state(&names));
                format!(
                    "recursion x (fn a: N. a) (fn n f a. let r = f {before} in {after}) {first}"
                )
            }
            _ => {
                let draws = [
                    "rand",
                    "(random::uniform 6)",
                    "(random::uniform b)",
                    "(random::chance 1 3)",
                    "(n & 1)",
                    "z",
                ];
                let names = ["a", "a", "b", self.pick(&draws)];
                format!(
                    "recursion x ({first}, z) (fn n (a, b). ({}, {}))",
                    self.next_state(&names),
                    self.next_state(&names)
                )
            }
        };
        format!(
            "fn (x: []N) (y: N) (z: {}N). {body}",
            if body.starts_with("array") { "[]" } else { "" }
        )
    }

    fn next_state(&mut self, names: &[&str]) -> String {
        fn value(generator: &mut Generator, names: &[&str], depth: usize) -> String {
            match generator.below(if depth == 0 { 3 } else { 8 }) {
                0 => generator.pick(&NUMERALS).to_owned(),
                1 | 2 => generator.pick(names).to_owned(),
                3 => {
                    let [test, then, otherwise] =
                        [(); 3].map(|()| value(generator, names, depth - 1));
                    format!("(if {test} & 1 then {then} else {otherwise})")
                }
                _ => generator.computation(&mut |generator| value(generator, names, depth - 1)),
            }
        }
        let next = self.computation(&mut |generator| value(generator, names, 1));
        if self.one_in(2) {
            next
        } else {
            format!(
                "({next} {} {})",
                self.pick(&["%", "&"]),
                self.pick(&NUMERALS)
            )
        }
    }
}
