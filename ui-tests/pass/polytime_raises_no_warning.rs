//! What the attribute adds passes strict lints, and means the same beside traits and inside macros.
#![deny(warnings, missing_docs, unused_qualifications, unused_results, trivial_casts, unreachable_pub, single_use_lifetimes)]
#![deny(clippy::all, clippy::pedantic)]
#![forbid(unsafe_code)]

use rand::{Rng, RngExt};

/// Its method would take a call on a reference.
pub trait Nearly {
    /// Always 0.
    fn abs_diff(&self, _: u8) -> u8 {
        0
    }
}

impl Nearly for u8 {}

#[rslr::polytime]
fn spread(items: &[u8]) -> u8 {
    items.iter().map(|item| item.abs_diff(5)).sum()
}

macro_rules! scaled {
    ($name:ident, $x:ident, $sum:expr) => {
        #[rslr::polytime]
        fn $name($x: u8) -> u8 {
            $sum / 2 + $sum.rotate_left(1)
        }
    };
}

scaled!(halved, x, x | 4);

#[rslr::polytime]
mod walks {
    use super::{Rng, RngExt};

    pub(crate) fn first_return(rng: &mut impl Rng, #[size] most: u32) -> Option<Vec<i32>> {
        let mut places = vec![0];
        #[at_most(most + 1)]
        loop {
            let place = places.last()? + if rng.random() { 1 } else { -1 };
            assert_ne!(place, i32::MIN);
            places.push(place);
            if matches!(place, 0) || places.len() > most as usize {
                break Some(places);
            }
        }
    }
}

fn main() {
    assert_eq!(spread(&[1, 7]), 6);
    assert_eq!(halved(2), 15);
    assert_eq!(halved::MODEL.distribution(2).unwrap().mean().to_string(), "15");
    assert!(walks::first_return(&mut rand::rng(), 4).is_some());
}
