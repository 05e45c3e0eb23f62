use rand::{Rng, RngExt};

#[rslr::polytime]
fn is_large(rng: &mut impl Rng) -> bool {
    let width: u64 = rng.random_range(1..=100_000);
    let mut area = 0;
    for _ in 0..3 {
        area += width * rng.random_range(1..=100_000);
    }
    area % 1000 > width % 999
}
