// A count is published with noise, to hide whether one more person is in it. Compare tries every count.
//
// The noise is bounded, so the extreme results give the count away, and the ratio is ∞. δ says how rarely the ratio passes e^ε. With `0..60` in place of `0..20`, it is far smaller.

#[rslr::polytime]
mod census {
    use rand::{Rng, RngExt};

    fn noise(rng: &mut impl Rng) -> u32 {
        (0..20).map(|_| u32::from(rng.random::<bool>())).sum()
    }

    pub fn without(rng: &mut impl Rng, count: u8) -> u32 {
        u32::from(count) + noise(rng)
    }

    pub fn with(rng: &mut impl Rng, count: u8) -> u32 {
        u32::from(count) + 1 + noise(rng)
    }
}
