//! Programs that add, compare and cut several uniform draws together.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::SplitMix64;

/// A closed program that folds a draw from each of these `ranges`, or from a little more, into one number.
pub fn folded(seed: u64, ranges: &[u64]) -> String {
    let mut rng = SplitMix64::new(seed);
    let draw_from = |rng: &mut SplitMix64, range: u64| {
        let range = range.saturating_add(rng.random_range(0..=range.min(1000) / 4));
        (range, format!("random::uniform {range}"))
    };
    let limit = rng.random_range(1..=ranges[0].saturating_add(ranges[1]));
    let mut text = format!("let x = {} in\n", draw_from(&mut rng, ranges[0]).1);
    let mut items = String::new();
    let mut ranges = ranges[1..].iter();
    while let Some(range) = ranges.next() {
        let (range, draw) = draw_from(&mut rng, *range);
        let step = format!("let u = {draw} in {}", step(&mut rng, range));
        let form = rng.random_range(0..9);
        let second = (form < 4).then(|| ranges.next()).flatten();
        text += &match (form, second) {
            (0 | 1, Some(_)) => format!("let x = recursion 2ones x (fn _ x. {step}) in\n"),
            // This is mentioned twice, and has a loop, and so is called and not inlined.
            (2, Some(_)) => {
                items += &format!(
                    "def f{} (x: N) = recursion 1ones x (fn _ x. {step});\n",
                    ranges.len()
                );
                format!("let x = f{0} (f{0} x) in\n", ranges.len())
            }
            (_, Some(second)) => {
                let (range, draw) = draw_from(&mut rng, *second);
                let rounds = 1 + usize::from(ranges.nth(1).is_some());
                let then = format!("let u = {draw} in {}", self::step(&mut rng, range));
                format!(
                    "let x = recursion {rounds}ones x (fn _ x. let x = ({step}) in {then}) in\n"
                )
            }
            _ => format!("let x = ({step}) in\n"),
        };
    }
    // Wide draws have too many results to list.
    let endings = if limit > 4096 { 2 } else { 8 };
    items
        + &text
        + &match rng.random_range(0..endings) {
            0 => format!("x < {limit}"),
            1 => format!("x / {}", limit / 2 + 1),
            2 => format!("(x < {limit}, {limit} - x, rand)"),
            3 => format!("switch x {{ 0 => 1, {limit} => rand, _ => x + 2 * rand }}"),
            4 => format!("if x < {limit} then 3 * x + rand else 0"),
            5 => "(x, 2 * x + 1)".into(),
            _ => "x".into(),
        }
}

/// What becomes of `x` after a draw `u` below `range`.
fn step(rng: &mut SplitMix64, range: u64) -> String {
    if rng.random_ratio(1, 3) {
        return sum(rng, range);
    }
    if rng.random_ratio(1, 3) {
        return tested(rng, range);
    }
    let [left, right, yes, no] = [(); 4].map(|()| sum(rng, range));
    let (test, modulus) = (
        ["<", "<=", "==", "<"].choose(rng),
        rng.random_range(range / 2..=range),
    );
    let test = test.expect("there are some");
    match rng.random_range(0..9) {
        0 => format!("math::max ({left}) ({right})"),
        1 => format!("math::min ({left}) ({right})"),
        2 => format!("({left}) % {modulus}"),
        3 => format!("({left}) / {modulus} + x"),
        4 => format!("({left}) & {}ones", range.ilog2()),
        5 => format!("if {left} {test} {right} then {yes} + rand else {no}"),
        6 => format!("if {left} {test} {right} then x else if {yes} < {no} then u else x + u"),
        _ => format!("if {left} {test} {right} then {yes} else {no}"),
    }
}

/// A test of `x` and `u` as the digits of one number, through any operation on digits.
fn tested(rng: &mut SplitMix64, range: u64) -> String {
    let digits = u64::from(range.ilog2()) + rng.random_range(0..=2);
    let (high, low) = if rng.random() { ("x", "u") } else { ("u", "x") };
    let mut term = format!("(({high} << {digits}) + {low})");
    for _ in 0..rng.random_range(1..=2) {
        let count = rng.random_range(digits.max(2) - 1..=digits + 3);
        term = match rng.random_range(0..12) {
            operator @ 0..=2 => format!("({term} {} {count}ones)", ["&", "|", "^"][operator]),
            operator @ 3..=5 => format!(
                "({term} {} (255 << {count}))",
                ["&", "|", "^"][operator - 3]
            ),
            6 => format!("({term} >> {count})"),
            7 => format!("({term} % (1 << {count}))"),
            8 => format!("(P (S1 {term}))"),
            9 => format!("(bits::length {term} << {count})"),
            10 => format!("({term} * 3 & 64ones)"),
            _ => format!("(case {term} >> {count} zero u even x odd {term})"),
        };
    }
    let limit = format!(
        "({} << {})",
        rng.random_range(0..=range),
        digits * rng.random_range(0..=1)
    );
    match rng.random_range(0..3) {
        0 => format!("{term} >> {digits}"),
        1 => format!("{term} < {limit}"),
        _ => format!("if {term} < {limit} then x else u"),
    }
}

fn sum(rng: &mut SplitMix64, range: u64) -> String {
    let constant = rng.random_range(0..=range);
    match rng.random_range(0..16) {
        0..=2 => "x".into(),
        3..=5 => "u".into(),
        6 | 7 => "x + u".into(),
        8 => "x - u".into(),
        9 => format!("u + {constant} - x"),
        10 => format!("x + {constant} - u"),
        11 => format!("{constant} - x"),
        12 => format!("u + {constant}"),
        13 => ["2 * x", "2 * u", "2 * x + u", "3 * (x + u)", "x * u"][constant as usize % 5].into(),
        _ => constant.to_string(),
    }
}
