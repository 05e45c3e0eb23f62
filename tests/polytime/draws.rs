//! Each kind of draw.

use crate::oracle::{agree_by_chance, twice};

twice! {
    const OFTEN: f64 = 0.7;

    pub fn ranges(rng: &mut impl Rng, n: i8) -> i8 { rng.random_range(-2..n) * rng.random_range(n..=127) }

    pub fn coins<R: Rng + ?Sized>(rng: &mut R, n: i8) -> (bool, bool, bool) {
        (rng.random::<i8>() < n || rng.random(), rng.random_bool(OFTEN) && rng.random_bool(2.5e-1), rng.random_ratio(n as u32, 126))
    }

    pub fn slices<R>(rng: &mut R, n: i8) -> (Vec<i8>, Option<i8>) where R: Rng {
        let mut items: Vec<i8> = (0..n.min(3)).collect();
        items.shuffle(rng);
        let chosen = items.choose(rng).copied();
        (items, chosen)
    }
}

#[test]
fn each_draw_agrees() {
    agree_by_chance!([-2, 0, 125, 127] => ranges coins slices);
}

#[test]
fn a_table_says_that_draws_are_taken_as_exact() {
    let table = proved::coins::MODEL.distribution(1).unwrap().to_string();
    assert!(
        table.ends_with("draws are taken as exact: each of rand's is off by at most 2^-48"),
        "{table}"
    );
}
