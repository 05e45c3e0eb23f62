use rand::{Rng, RngExt};

/// How many of `n` tickets win, less a stake of 1.
#[rslr::polytime]
fn winnings(rng: &mut impl Rng, n: usize) -> i32 {
    let mut won = -1;
    for _ in 0..n {
        if rng.random_ratio(1, 3) {
            won += 1;
        }
    }
    won
}
