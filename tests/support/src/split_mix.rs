//! Seeded chance.

use std::convert::Infallible;
use std::{env, iter};

use rand::{Rng, TryRng};

/// The generator that the cases' seeds are for. It counts the words that it gives.
#[derive(Clone, Debug)]
pub struct SplitMix64 {
    state: u64,
    pub words: u64,
}

impl SplitMix64 {
    pub fn new(state: u64) -> Self {
        SplitMix64 { state, words: 0 }
    }

    /// The coins that sampling would draw.
    pub fn coins(mut self) -> impl Iterator<Item = bool> {
        iter::repeat_with(move || self.next_u64())
            .flat_map(|word| (0..64).map(move |place| word >> place & 1 == 1))
    }
}

impl TryRng for SplitMix64 {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        (self.state, self.words) = (
            self.state.wrapping_add(0x9e37_79b9_7f4a_7c15),
            self.words + 1,
        );
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Ok(mixed ^ mixed >> 31)
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.next_u64() as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill_with(|| self.next_u64() as u8);
        Ok(())
    }
}

/// The seeds of the generated programs that a property runs on: `quick` of them, times `RSLR_SCALE` if that is set.
pub fn seeds(quick: u64) -> std::ops::Range<u64> {
    0..quick
        * env::var("RSLR_SCALE").map_or(1, |scale| scale.parse().expect("RSLR_SCALE is a number"))
}
