//! Programs that compare, cut, add and choose by uniform draws, as routines that people write do.

use rand::RngExt;

use crate::SplitMix64;

struct Writer {
    rng: SplitMix64,
    /// Numbers to take ranges and constants from.
    scale: &'static [u128],
    vars: Vec<String>,
    /// How many more draws there may be.
    draws: u32,
}

/// A closed program whose draws are short enough for the paper's relations.
pub fn narrow(seed: u64) -> String {
    program(seed, &[2, 3, 9, 17, 20, 24, 32, 37])
}

/// One whose draws reach past the ends of a word.
pub fn wide(seed: u64) -> String {
    const SCALE: [u128; 10] = [
        7,
        100,
        1000,
        4096,
        65_355,
        1 << 32,
        (1 << 63) - 5,
        (1 << 64) - 1,
        1 << 64,
        (1 << 70) + 3,
    ];
    program(seed, &SCALE)
}

fn program(seed: u64, scale: &'static [u128]) -> String {
    let mut writer = Writer {
        rng: SplitMix64::new(seed),
        scale,
        vars: Vec::new(),
        draws: 2,
    };
    let (cut, step) = (writer.number(), writer.number());
    // This is mentioned twice, and has a loop, and so is called and not inlined.
    let mut text = format!(
        "def shrink (k: []N) (x: N) = recursion k x (fn _ y. if y then P y else S1 y);
         def choose (k: []N) (r: N) = fst (recursion k (0, 0, r) (fn _ (i, found, r).
             if found then (i, found, r) else if r < {cut} + i then (i, 1, 0) else (i + 1, 0, r - {step} / 4 - i)));\n"
    );
    for index in 0..writer.rng.random_range(2..=4) {
        let term = if index == 0 {
            writer.draw()
        } else {
            writer.term(3)
        };
        text += &format!("let v{index} = {term} in\n");
        writer.vars.push(format!("v{index}"));
    }
    let last = writer.vars[writer.vars.len() - 1].clone();
    let (first, limit) = (writer.term(2), writer.number());
    text + &match writer.rng.random_range(0..3) {
        0 if scale[0] == 2 => format!("({first}, {last})"),
        1 => format!("({first} < {limit}, {last} % 3)"),
        _ => format!("math::min ({first} + {last}) 40"),
    }
}

impl Writer {
    fn number(&mut self) -> u128 {
        self.scale[self.rng.random_range(0..self.scale.len())] + self.rng.random_range(0..=2) / 2
    }

    fn draw(&mut self) -> String {
        self.draws = self.draws.saturating_sub(1);
        let range = self.number();
        let digits = range.ilog2().max(1);
        match self.rng.random_range(0..8) {
            0 => format!("random::digits {digits}ones"),
            1 => format!("recursion {digits}ones 0 (fn _ x. 2 * x + rand)"),
            2 if self.draws > 0 => {
                self.draws -= 1;
                let combined = ["x + u", "math::max x u", "math::min (x + 3) u", "u - x"]
                    [self.rng.random_range(0..4)];
                format!("recursion 2ones 1 (fn _ x. let u = random::uniform {range} in {combined})")
            }
            _ => format!("random::uniform {range}"),
        }
    }

    fn term(&mut self, depth: u32) -> String {
        let Some(less) = depth.checked_sub(1) else {
            return match self.rng.random_range(0..8) {
                0 => self.number().to_string(),
                1 if self.draws > 0 => format!("({})", self.draw()),
                _ => self.vars[self.rng.random_range(0..self.vars.len())].clone(),
            };
        };
        let (x, number, small) = (self.term(less), self.number(), self.rng.random_range(1..=6));
        let term = match self.rng.random_range(0..17) {
            0 | 1 => format!(
                "{x} {} {}",
                ["+", "-", "<", "==", "^"][self.rng.random_range(0..5)],
                self.term(0)
            ),
            2 | 3 => format!(
                "{x} {} {number}",
                ["+", "-", "*", "/", "%", "&", "|", "^"][self.rng.random_range(0..8)]
            ),
            4 => format!(
                "{x} {} {small}",
                ["<<", ">>", "%", "/"][self.rng.random_range(0..4)]
            ),
            5 => format!("{number} - {x}"),
            6 => format!("({x} * {small} + 5) % {number}"),
            7 => format!(
                "{x} * {number} & {}ones",
                [8, 32, 64][self.rng.random_range(0..3)]
            ),
            8 => format!(
                "if {x} >= {number} then {} else {}",
                self.term(less),
                self.term(0)
            ),
            9 => format!("if {x} < {number} / 2 then rand else {}", self.term(0)),
            10 => format!(
                "switch {x} {{ 0 => 5, {small} => rand, {} => 1, _ => {} }}",
                6 + number % 20,
                self.term(0)
            ),
            11 => format!("case {x} zero 2 even {} odd rand", self.term(0)),
            12 => format!("choose {}ones {x}", 4 * small),
            13 => format!("shrink {small}ones {x} + shrink 1 3"),
            14 => format!("bits::length {x}"),
            15 => format!("math::gcd {x} 12"),
            _ => return x,
        };
        format!("({term})")
    }
}
