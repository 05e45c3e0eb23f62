//! A generator's coins, one at a time.

use core::iter;

use rand::Rng;
use rslr_runtime::coins::from_words;
use rslr_runtime::word;

/// The coins that a run would draw from `rng`, as an iterator, for the methods that take a list of coins.
///
/// ```
/// use rand::SeedableRng;
/// use rand::rngs::SmallRng;
///
/// let digits = rslr::rslr!(random::digits);
/// let sampled = digits.sample(&mut SmallRng::seed_from_u64(7), u128::MAX);
/// assert_eq!(digits.replay(rslr::coins(SmallRng::seed_from_u64(7)), u128::MAX), Ok(sampled));
/// ```
pub fn coins(mut rng: impl Rng) -> impl Iterator<Item = bool> {
    let in_order =
        iter::repeat_with(move || from_words(|| rng.next_u64(), |coins| coins.take_many(64)));
    in_order
        .flat_map(|coins| word::pieces(coins, 64, 1))
        .map(|(coin, _)| coin == 1)
}
