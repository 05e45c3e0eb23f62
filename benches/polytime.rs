//! Routines under `#[polytime]`, beside the same text without it. The attribute adds checks for overflow.

mod common;

use std::hint::black_box;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::common::{is_wanted, race, rival, time};

macro_rules! routines {
    ($($item:item)*) => {
        mod plain { $($item)* }

        #[rslr::polytime]
        mod proved { $($item)* }
    };
}

routines! {
    use rand::{Rng, RngExt};

    pub fn shuffle(rng: &mut impl Rng, mut items: Vec<u32>) -> Vec<u32> {
        for last in (1..items.len()).rev() {
            items.swap(last, rng.random_range(0..=last));
        }
        items
    }

    pub fn weighted(rng: &mut impl Rng, weights: Vec<u32>) -> Option<usize> {
        let (ticket, mut sold) = (rng.random_range(0..weights.iter().sum::<u32>()), 0);
        weights.iter().position(|weight| {
            sold += weight;
            ticket < sold
        })
    }

    pub fn walk(rng: &mut impl Rng, steps: Vec<u32>) -> i64 {
        steps.iter().map(|&step| i64::from(step) * rng.random_range(-1..=1)).sum()
    }

    pub fn insertion_sort(_: &mut impl Rng, mut items: Vec<u32>) -> Vec<u32> {
        for end in 1..items.len() {
            let mut at = end;
            while at > 0 && items[at - 1] > items[at] {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
        items
    }

    pub fn fingerprint(rng: &mut impl Rng, items: Vec<u32>) -> u64 {
        let point = rng.random_range(0..0x7fff_ffff);
        items.iter().fold(0, |value, &item| (value * point + u64::from(item)) % 0x7fff_ffff)
    }

    pub fn squares(_: &mut impl Rng, items: Vec<u32>) -> u32 {
        items.iter().map(|item| item * item).sum()
    }
}

fn main() {
    let rng = || ChaCha8Rng::seed_from_u64(1);
    let items: Vec<u32> = rng().random_iter::<u8>().take(500).map(u32::from).collect();
    macro_rules! ratios {
        ($($routine:ident)*) => {[$(is_wanted(stringify!($routine)).then(|| {
            let (mut one, mut other) = (rng(), rng());
            let [with, without] = race([rival(|| proved::$routine(&mut one, black_box(items.clone()))), rival(|| plain::$routine(&mut other, black_box(items.clone())))]);
            println!("{:16} {:.2}×  {}", stringify!($routine), with / without, time(with));
            with / without
        })),*]};
    }
    let ratios: Vec<f64> = ratios!(shuffle weighted walk insertion_sort fingerprint squares)
        .into_iter()
        .flatten()
        .collect();
    println!(
        "{:16} {:.2}×",
        "geometric mean",
        ratios
            .iter()
            .product::<f64>()
            .powf(1.0 / ratios.len() as f64)
    );
}
