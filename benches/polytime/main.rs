//! Routines under `#[polytime]` beside the same text without it, and models beside the same routines in RSLR.

#[path = "../common/mod.rs"]
mod common;
mod models;

use std::hint::black_box;

use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::common::{is_wanted, race, rival, time};

macro_rules! routines {
    ($(pub fn $name:ident $parameters:tt -> $result:ty $body:block)*) => {
        mod plain {
            use super::{Rng, RngExt};
            $(pub fn $name $parameters -> $result $body)*
        }

        mod proved {
            use super::{Rng, RngExt};
            $(#[rslr::polytime] pub fn $name $parameters -> $result $body)*
        }

        fn ratios() -> Vec<f64> {
            [$(ratio(stringify!($name), proved::$name, plain::$name)),*].into_iter().flatten().collect()
        }
    };
}
include!("routines.rs");

fn ratio<T: PartialEq>(
    name: &str,
    proved: impl Fn(&mut ChaCha8Rng, Vec<u32>) -> T,
    plain: impl Fn(&mut ChaCha8Rng, Vec<u32>) -> T,
) -> Option<f64> {
    is_wanted(name).then(|| {
        let rng = || ChaCha8Rng::seed_from_u64(1);
        let items: Vec<u32> = rng().random_iter::<u8>().take(500).map(u32::from).collect();
        let (mut one, mut other) = (rng(), rng());
        assert!(
            proved(&mut one, items.clone()) == plain(&mut other, items.clone()),
            "{name}"
        );
        let [with, without] = race([
            rival(|| proved(&mut one, black_box(items.clone()))),
            rival(|| plain(&mut other, black_box(items.clone()))),
        ]);
        println!("| {name} | {} | {:.2}× |", time(without), with / without);
        with / without
    })
}

fn main() {
    println!("| routine | without the attribute | ratio |\n|---|---|---|");
    let ratios = ratios();
    let product: f64 = ratios.iter().product();
    println!(
        "| geometric mean | | {:.2}× |\n",
        product.powf(1.0 / ratios.len() as f64)
    );
    models::main();
}
