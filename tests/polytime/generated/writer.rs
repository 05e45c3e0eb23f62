//! Random functions in the subset. Each has the same variables, so any statement can follow any other.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Stands at the start of each round of a loop, so that rustc's build can count them.
pub const ROUND: &str = "/*round*/";

const TYPES: [&str; 8] = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64"];

// In a template, `$i` is an integer, `$k` a `usize`, `$b` a `bool`, `$o` an option, `$t` an iterator, `$s` a statement,
// `$l` a statement in a loop, `$v` a variable, `$c` a constant, `$n` a small count, and `$w` another integer type.
const INTEGERS: [&str; 30] = [
    "($i + $i)",
    "($i - $i)",
    "($i * $i)",
    "($i / $i)",
    "($i % $i)",
    "($i & $i)",
    "($i | $i)",
    "($i ^ $i)",
    "(!$i)",
    "($i >> $k)",
    "($i << $n)",
    "$i.wrapping_add($i)",
    "$i.wrapping_sub($i)",
    "$i.wrapping_mul($i)",
    "$i.saturating_add($i)",
    "$i.saturating_sub($i)",
    "$i.min($i)",
    "$i.max($i)",
    "$i.rotate_left($k as u32)",
    "($i as $w as T)",
    "($k as T)",
    "(if $b { $i } else { $i })",
    "$o.unwrap_or($i)",
    "v[$k % 3]",
    "pair.1[$k & 1]",
    "$t.fold($i, |x, y| x.wrapping_sub(y))",
    "mix($i, &v)",
    "(match $i { 0 => $i, x @ 1..=9 if $b => x, _ => $i })",
    "$t.take(2).sum::<T>()",
    "($i.count_ones() as T)",
];
const COUNTS: [&str; 9] = [
    "v.len()",
    "($k + $n)",
    "$k.saturating_sub($k)",
    "($k / 2)",
    "$k.min($k)",
    "($i as usize % 4)",
    "$t.count()",
    "($k - $n)",
    "$t.position(|x| x > $c).unwrap_or(n)",
];
const TRUTHS: [&str; 10] = [
    "($i < $i)",
    "($i >= $i)",
    "($i == $i)",
    "($k != $k)",
    "($b && $b)",
    "($b || $b)",
    "(!$b)",
    "v.contains(&$i)",
    "($o < $o)",
    "$t.any(|x| x < $i)",
];
const OPTIONS: [&str; 9] = [
    "Some($i)",
    "$i.checked_add($i)",
    "$i.checked_mul($i)",
    "v.get($k).copied()",
    "v.last().copied()",
    "$t.max()",
    "$t.find(|x| *x != $i)",
    "$o.map(|x| x ^ $i)",
    "T::try_from($i as $w).ok()",
];
const ITERATORS: [&str; 9] = [
    "$t.map(|x| x ^ $i)",
    "$t.filter(|x| *x < $i)",
    "$t.skip($n)",
    "$t.take($k)",
    "$t.chain($t)",
    "$t.zip($t).map(|(x, y)| x & y)",
    "$t.step_by(2)",
    "$t.take_while(|x| *x != $i)",
    "$t.enumerate().map(|(i, x)| x | i as T)",
];
const STATEMENTS: [&str; 32] = [
    "$v = $i;",
    "$v = $i;",
    "$v ^= $i;",
    "$v += $i;",
    "k = $k;",
    "k += $n;",
    "o = $o;",
    "(a, b) = ($i, $i);",
    "{ let x = $i; v.push(x); }",
    "o = v.pop();",
    "{ let (i, x) = ($k, $i); if let Some(item) = v.get_mut(i) { *item = x; } }",
    "{ let i = $k; v.truncate(i); }",
    "v.sort();",
    "v.reverse();",
    "{ let i = $k; if i < v.len() { v[i..].reverse(); v.swap(0, i); } }",
    "v = $t.take(4).collect();",
    "swap(&mut a, &mut pair.1[k & 1]);",
    "bump(&mut $v, &mut k);",
    "if $b { $s } else { $s }",
    "if $b { $s $s }",
    "if let Some(x) = $o { $v = x; $s }",
    "if $b { return (a, $c, 0, v, None, pair); }",
    "for _ in 0..n { /*round*/ $l $l }",
    "for i in (1..=$k.min(3)).rev() { /*round*/ k += i; $l }",
    "for x in $t.take(3).collect::<Vec<_>>() { /*round*/ $v ^= x; $l }",
    "for item in v.iter_mut() { /*round*/ *item = item.wrapping_add(a); }",
    "{ let mut i = 0; while i < n && $b { /*round*/ i += 1; $l } }",
    "{ let mut w = $k % 8; while w > 0 { /*round*/ w /= 2; $l } }",
    "{ let (mut low, mut high) = (0, n); while low < high { /*round*/ if $b { low += 1 } else { high -= 1 } $l } }",
    "{ let step = $i; let mut add = |times: usize| { a = a.wrapping_add(step); k += times; }; add(1); add(2); }",
    "pair = (pair.0 != $b, [$i, pair.1[0]]);",
    "assert!($b || $b || $b);",
];
const DRAWS: [&str; 4] = [
    "if rng.random_ratio(1, 3) { $s }",
    "$v = rng.random_range(0..=2);",
    "k = rng.random_range(0..n.min(2) + 1);",
    "$v ^= rng.random_range(T::MAX - 1..=T::MAX);",
];

/// One function `run`, with its helpers and its type `T`.
pub fn program(seed: u64) -> String {
    let mut writer = Writer {
        rng: ChaCha8Rng::seed_from_u64(seed),
        draws: 2,
        loops: 0,
    };
    let (ty, body) = (writer.pick(&TYPES), writer.fill("$s\n$s\n$s\n$s", 4));
    format!(
        "use std::mem::swap;\ntype T = {ty};\n\
         fn mix(x: T, items: &[T]) -> T {{ match items {{ [] => x, [.., last] => x ^ last }} }}\n\
         fn bump(x: &mut T, k: &mut usize) {{ if *x < T::MAX {{ *x += 1; }} else {{ *k += 1; }} }}\n\
         pub fn run(rng: &mut impl Rng, n: usize, mut a: T, mut v: Vec<T>) -> (T, T, usize, Vec<T>, Option<T>, (bool, [T; 2])) {{\n\
         let (mut b, mut k, mut o, mut pair): (T, usize, Option<T>, (bool, [T; 2])) = (3, 1, None, (true, [T::MAX, 2]));\n\
         {body}\n(a, b, k, v, o, pair)\n}}"
    )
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
            "i" => (&["a", "b", "$c"], &INTEGERS),
            "k" => (&["k", "n", "$n"], &COUNTS),
            "b" => (&["pair.0", "(a < b)", "(k & 1 == 0)"], &TRUTHS),
            "o" => (&["o"], &OPTIONS),
            "t" => (
                &[
                    "v.iter().copied()",
                    "v.iter().rev().copied()",
                    "(0..n).map(|i| i as T)",
                ],
                &ITERATORS,
            ),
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
            "w" => (&TYPES, &[]),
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
                (&DRAWS[1..], &DRAWS)
            }
            _ => (&STATEMENTS[..10], &STATEMENTS),
        };
        let is_leaf =
            depth == 0 || branches.is_empty() || kind != "s" && self.rng.random_ratio(2, 5);
        let template = self.pick(if is_leaf { leaves } else { branches });
        self.fill(template, depth.saturating_sub(1))
    }
}
