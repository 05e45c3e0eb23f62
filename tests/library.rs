//! Every item of the standard library, through the macro, against `BigUint` or a closed form, and against its bounds.

use std::fmt::Write;
use std::{env, fs, iter};

use num_integer::Integer;
use rslr::{BigUint, Nat, Probability, Spelling, rslr};
use rslr_core::language::library::MODULES;
use rslr_testing::{SplitMix64, checked, counting};

fn power(exponent: u64) -> BigUint {
    BigUint::ONE << exponent
}

fn ones(length: u64) -> BigUint {
    power(length) - 1_u32
}

/// Rulers of many lengths, each with pairs of numbers: the edges, random ones, and one that is too long.
fn triples(lengths: &[u64]) -> Vec<(BigUint, BigUint, BigUint)> {
    let mut rng = SplitMix64::new(1);
    let mut triples = Vec::new();
    for &length in lengths {
        let values = [
            BigUint::ZERO,
            BigUint::ONE,
            ones(length),
            rng.number(length),
            rng.number(length / 2) * 6_u32,
            rng.number(length + 3),
        ];
        let ruler = rng.number(length);
        triples.extend(
            values
                .iter()
                .flat_map(|a| values.iter().map(|b| (ruler.clone(), a.clone(), b.clone()))),
        );
    }
    triples
}

const LENGTHS: [u64; 9] = [0, 1, 2, 5, 63, 64, 65, 128, 129];

macro_rules! holds {
    ($($module:ident::$item:ident $arguments:tt == $expected:expr;)*) => {$(
        assert_eq!(rslr!($module::$item).replay([], $arguments).unwrap(), Nat::from($expected), "{} on {:?}", stringify!($module::$item), $arguments);
    )*};
}

#[test]
fn unary() {
    for (i, j) in LENGTHS.into_iter().flat_map(|i| LENGTHS.map(|j| (i, j))) {
        let (x, y, half) = (&ones(i), &ones(j), &(power(i) >> 1));
        holds! {
            unary::encode half == x;
            unary::add (x, y) == ones(i + j);
            unary::mult (x, y) == ones(i * j);
            unary::from_count (half, j) == ones(i.min(j));
            unary::square x == ones(i * i);
            unary::sub (x, y) == ones(i.saturating_sub(j));
            unary::le (x, y) == i <= j;
            unary::lt (x, y) == i < j;
            unary::eq (x, y) == i == j;
        }
    }
}

#[test]
fn logic() {
    let values = [0, 1, 2, 1_u128 << 64];
    for (a, b, c) in values
        .into_iter()
        .flat_map(|a| values.map(|b| values.map(|c| (a, b, c))))
        .flatten()
    {
        let [p, q, r] = [a, b, c].map(|value| value != 0);
        holds! {
            logic::truth a == p;
            logic::not a == !p;
            logic::and (a, b) == p && q;
            logic::or (a, b) == p || q;
            logic::xor (a, b) == p != q;
            logic::majority (a, b, c) == u8::from(p) + u8::from(q) + u8::from(r) >= 2;
        }
    }
}

#[test]
fn bits() {
    for (w, x, y) in &triples(&LENGTHS) {
        let (length, mask) = (w.bits(), &ones(w.bits()));
        let reversed = |value: &BigUint| {
            (0..length).fold(BigUint::ZERO, |high, place| {
                (high << 1) + u8::from(value.bit(place))
            })
        };
        holds! {
            bits::low x == x.bit(0);
            bits::push (x, y) == (x << 1) + u8::from(y.bits() > 0);
            bits::reverse (w, x) == reversed(x);
            bits::concat (w, x, y) == (x << length) + (y & mask);
            bits::concat_reversed (w, x, y) == (x << length) + reversed(y);
            bits::take (w, x) == x & mask;
            bits::drop (w, x) == x >> length;
            bits::shift (w, x) == x << length;
            bits::count (w, x) == ones((x & mask).count_ones());
            bits::bit_not (w, x) == (x & mask) ^ mask;
            bits::bit_and (w, x, y) == x & y & mask;
            bits::bit_or (w, x, y) == (x | y) & mask;
            bits::bit_xor (w, x, y) == (x ^ y) & mask;
        }
    }
}

#[test]
fn binary() {
    for (w, x, y) in &triples(&LENGTHS) {
        let (a, b) = (&(x & ones(w.bits())), &(y & ones(w.bits())));
        holds! {
            binary::add (w, x, y) == a + b;
            binary::inc (w, x) == a + 1_u32;
            binary::sub (w, x, y) == a - a.min(b);
            binary::lt (w, x, y) == a < b;
            binary::le (w, x, y) == a <= b;
            binary::eq (w, x, y) == a == b;
            binary::mul (w, x, y) == a * b;
            binary::gcd (w, x, y) == a.gcd(b);
        }
        let (quotient, remainder) = if b.bits() == 0 {
            (ones(w.bits()), a.clone())
        } else {
            a.div_rem(b)
        };
        assert_eq!(
            rslr!(binary::div_rem).replay([], (w, x, y)),
            Ok((quotient.into(), remainder.into()))
        );
    }
}

#[test]
fn modular() {
    for (m, x, y) in &triples(&[1, 2, 3, 5, 63, 64, 65]) {
        let (a, b, e) = (&(x % m), &(y % m), &(y % 50_u32));
        holds! {
            binary::add_mod (m, a, b) == (a + b) % m;
            binary::mul_mod (m, a, b) == a * b % m;
            binary::pow_mod (m, a, e) == a.modpow(e, m);
        }
        assert!(rslr!(binary::pow_mod).replay([], (m, x, 3)).unwrap().bits() <= m.bits());
    }
    let (m, a, e) = (
        &(power(130) - 5_u32),
        &(power(129) + 77_u32),
        &(power(65) + 3_u32),
    );
    holds! {
        binary::pow_mod (m, a, e) == a.modpow(e, m);
        binary::pow_mod (0, 5, 3) == 0_u8;
    }
}

#[test]
fn random() {
    let chance = |above: u32, below: u32| Probability::new(above, below);
    for length in LENGTHS {
        let expected = SplitMix64::new(length)
            .coins()
            .take(length as usize)
            .fold(BigUint::ZERO, |high, coin| (high << 1) + u8::from(coin));
        assert_eq!(
            rslr!(random::digits).sample(&mut SplitMix64::new(length), ones(length)),
            Nat::from(expected)
        );
        assert_eq!(
            rslr!(random::repeat<S1>).replay([], (ones(length), 0)),
            Ok(ones(length).into())
        );
    }
    for (w, p, _) in triples(&LENGTHS).iter().step_by(6) {
        assert_eq!(
            rslr!(random::biased)
                .distribution((w, p))
                .unwrap()
                .probability(1),
            Probability::new(p & ones(w.bits()), power(w.bits()))
        );
    }
    for (tries, bound) in (0..4).flat_map(|tries| (1..8).map(move |bound| (tries, bound))) {
        let (below, miss) = (
            rslr!(random::below)
                .distribution((ones(tries), 7, bound))
                .unwrap(),
            chance(8 - bound, 8).pow(tries as u32),
        );
        let each = &miss.complement() * &chance(1, bound);
        assert!(
            (1..bound).all(|value| below.probability(value) == each)
                && below.probability(0) == &each + &miss
        );
    }
    let bound = Nat::from(power(64) + 1_u32);
    assert!((0..50).all(|seed| {
        rslr!(random::below).sample(&mut SplitMix64::new(seed), (u32::MAX, &bound, &bound)) < bound
    }));
    for k in [0, 1, 2, 5, 64, 65] {
        let (ruler, quarter) = (&ones(k.into()), chance(1, 4));
        assert_eq!(
            rslr!(random::all<logic::and rand rand>)
                .distribution(ruler)
                .unwrap()
                .probability(1),
            quarter.pow(k)
        );
        assert_eq!(
            rslr!(random::any<logic::and rand rand>)
                .distribution(ruler)
                .unwrap()
                .probability(0),
            quarter.complement().pow(k)
        );
        assert_eq!(
            rslr!(random::successes<logic::and rand rand>)
                .distribution(ruler)
                .unwrap()
                .probability(ruler),
            quarter.pow(k)
        );
        let count = rslr!(random::count<logic::and rand rand>)
            .distribution(ruler)
            .unwrap();
        assert_eq!(
            (count.probability(k), count.mean()),
            (quarter.pow(k), rslr::BigRational::new(k.into(), 4.into()))
        );
        let accepts = rslr::majority_error(&quarter.complement(), k.into()).unwrap();
        assert_eq!(
            rslr!(random::majority_of<logic::and rand rand>)
                .distribution(ruler)
                .unwrap()
                .acceptance(),
            accepts
        );
    }
}

#[test]
fn strings() {
    let (alphabet, mut string) = (0b1111_u8, BigUint::ZERO);
    assert_eq!(
        format!("{:?}", rslr!(strings::tail).replay([], (alphabet, 0))),
        "Ok((0, 1))"
    );
    for index in [0, 3, 1, 1, 2, 0, 3].repeat(9) {
        let (symbol, longer) = (&power(index), (&string << (index + 1)) + power(index));
        holds! { strings::append (alphabet, &string, symbol) == &longer; }
        assert_eq!(
            rslr!(strings::tail).replay([], (alphabet, &longer)),
            Ok((string.into(), symbol.into()))
        );
        string = longer;
    }
    for (_, x, _) in triples(&LENGTHS).iter().step_by(6) {
        let digits = (0..x.bits())
            .rev()
            .map(|place| if x.bit(place) { "100" } else { "10" });
        let text = |separator: &str| {
            format!("0b0{}", digits.clone().collect::<Vec<_>>().join(separator))
                .parse::<Nat>()
                .unwrap()
        };
        holds! {
            strings::from_number (alphabet, 2, 4, x) == text("");
            strings::to_number (alphabet, 2, 4, text("11000100000")) == x;
        }
    }
}

#[test]
fn no_item_passes_its_bounds() {
    let mut texts: Vec<String> = [
        "repeat<fn y. S1 (bits::push y rand)>",
        "successes<rand>",
        "count<rand>",
        "any<rand>",
        "all<rand>",
        "majority_of<random::digits 7>",
        "successes<random::chance 1 3>",
    ]
    .map(|item| format!("random::{item}"))
    .into();
    texts.push("bits::zip<fn a b. random::biased 3 a>".to_owned());
    texts.extend(
        [
            "array::fold<fn a b. a * 3 + b>",
            "bytes::fold<math::max>",
            "bytes::fold_pair<fn (a, b) c. (b, a + c)>",
            "array::build<random::uniform>",
        ]
        .map(str::to_owned),
    );
    for (module, items) in rslr::library() {
        let programs = items.iter().filter(|item| item.compiled().is_some());
        texts.extend(programs.map(|item| format!("{module}::{}", item.name().unwrap())));
    }
    let mut rng = SplitMix64::new(3);
    for text in texts {
        let (program, (module, entry)) = (rslr::compile(&text).unwrap(), checked(&text));
        for (round, lengths) in [&[0, 1, 2][..], &[1, 4], &[6], &[2, 7]]
            .repeat(3)
            .into_iter()
            .enumerate()
        {
            let arguments = rng.arguments(program.ty(), lengths);
            let coins = iter::repeat_n(round % 3 == 1, if round % 3 == 2 { 0 } else { usize::MAX })
                .chain(rng.clone().coins());
            let run = counting::run(&module, entry, &arguments, coins, u64::MAX).unwrap();
            run.assert_within_bounds(&program, &arguments);
        }
    }
}

#[test]
fn only_these_modules_share_names() {
    let clash = |(left, right): &(&str, &str)| {
        rslr::compile(&format!("use {left}::*; use {right}::*; 0")).is_err()
    };
    let pairs = MODULES
        .into_iter()
        .flat_map(|(left, _)| MODULES.map(|(right, _)| (left, right)));
    let clashes: Vec<(&str, &str)> = pairs
        .filter(|(left, right)| left < right)
        .filter(clash)
        .collect();
    let expected = [
        ("array", "bytes"),
        ("array", "bits"),
        ("bits", "bytes"),
        ("binary", "math"),
        ("binary", "unary"),
    ];
    assert_eq!(clashes, expected);
}

#[test]
fn count_means_what_it_meant_before_random_had_one() {
    for imports in [
        "use bits::*; use random::*;",
        "use random::*; use bits::*;",
        "use bits::count; use random::*;",
        "use random::*; use bits::count;",
    ] {
        let program = rslr::compile(&format!("{imports} count 3ones 0b101")).unwrap();
        assert_eq!(
            program.replay([], ()).unwrap().to_string(),
            "3",
            "{imports}"
        );
    }
    assert_eq!(
        rslr!(use random::*; count<1> 3ones).replay([], ()).unwrap(),
        3
    );
}

#[test]
fn the_reference_is_current() {
    let mut page = "# The standard library\n\n<!-- Generated from rslr-core/library by `BLESS=1 cargo test --test library`. -->\n\n\
        An item is always in scope by its full name, as `unary::add` is. `use unary::*;` brings in a whole module. Names\n\
        are shared among `array`, `bytes` and `bits`, and between `binary` and each of `math` and `unary`. `|x|` is the\n\
        number of binary digits of `x`, and [bounds](bounds.md) explains the polynomials. A template's bounds depend on\n\
        its arguments.\n"
        .to_owned();
    for ((name, text), (_, items)) in MODULES.into_iter().zip(rslr::library()) {
        write!(page, "\n## `{name}`\n\n").unwrap();
        text.lines()
            .map_while(|line| line.strip_prefix("//"))
            .for_each(|line| writeln!(page, "{}", line.trim()).unwrap());
        for item in items.iter() {
            let (heading, docs) = (item.heading(Spelling::Ascii).unwrap(), item.doc());
            assert!(!docs.is_empty(), "{name}::{heading} has no doc comment");
            let bounds = item
                .bounds()
                .map(|bounds| format!("{bounds}\n"))
                .unwrap_or_default();
            let (arguments, ty) = (
                item.argument_names().join(" "),
                item.ty().spelled(Spelling::Ascii),
            );
            write!(
                page,
                "\n### `{name}::{heading} {arguments}`\n\n{docs}\n\n```text\n{ty}\n{bounds}```\n"
            )
            .unwrap();
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/library.md");
    if env::var_os("BLESS").is_some() {
        fs::write(path, &page).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == page,
        "run `BLESS=1 cargo test --test library`"
    );
}
