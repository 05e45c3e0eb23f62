// Ordinary Rust, with one attribute. It proves the loop polynomial, and the chart is exact.
//
// This shuffle only looks fair: 27 ways to draw cannot fall evenly on 6 orders. Change `0..deck.len()` in the draw to `0..=i`, and each order has 1/6.

use rand::{Rng, RngExt};

#[rslr::polytime]
fn shuffle(rng: &mut impl Rng, deck: &mut [u32]) {
    for i in 0..deck.len() {
        deck.swap(i, rng.random_range(0..deck.len()));
    }
}
