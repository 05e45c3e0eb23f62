//! Were `std` anywhere in this build, its panic handler would clash with the one below.

#![cfg_attr(not(test), no_std)]

extern crate alloc;

use alloc::string::ToString;
use core::convert::Infallible;

use rslr::rand::{RngExt, TryRng};
use rslr::{Nat, Program, include_rslr, rslr};

const DIGITS: Program<Nat, Nat> = include_rslr!("../../docs/programs/digits.rslr");

rslr! {
    pub def chain (x: []N) = recursion x (fn g: N -> N. g 0) (fn _ f g. f (fn y. S1 (g y))) S1;
    pub def long = P 0x1_0000_0000_0000_0000_0000;
}

struct Heads;

impl TryRng for Heads {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::MAX)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::MAX)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill(u8::MAX);
        Ok(())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn use_every_method() {
    assert_eq!(DIGITS.sample(&mut Heads, 7), 15);
    assert_eq!(DIGITS.replay([false, true], 3), Ok(5_u32.into()));
    assert_eq!(Heads.sample(DIGITS.with(1)), 3);
    assert_eq!(DIGITS.bounds().unrollings().to_string(), "|x|");
    assert!(
        DIGITS.sample_within(&mut Heads, 7, 3).is_ok()
            && DIGITS.sample_within(&mut Heads, 7, 2).is_err()
    );
    assert_eq!(chain().sample(&mut Heads, 7), 15);
    assert_eq!(long().sample(&mut Heads, ()), 1_u128 << 79);
}

#[cfg(feature = "polytime")]
#[rslr::polytime]
fn heads(rng: &mut impl rslr::rand::Rng, tosses: usize) -> usize {
    (0..tosses).map(|_| usize::from(rng.random::<bool>())).sum()
}

#[cfg(feature = "polytime")]
#[unsafe(no_mangle)]
pub extern "C" fn use_the_attribute() {
    assert_eq!(heads(&mut Heads, 3), 3);
    assert_eq!(heads::MODEL.bounds().draws().to_string(), "tosses");
}

#[cfg(not(test))]
mod bare {
    use core::alloc::{GlobalAlloc, Layout};

    struct NoMemory;

    // SAFETY: it hands out no memory.
    unsafe impl GlobalAlloc for NoMemory {
        unsafe fn alloc(&self, _: Layout) -> *mut u8 {
            core::ptr::null_mut()
        }

        unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
    }

    #[global_allocator]
    static ALLOCATOR: NoMemory = NoMemory;

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
        loop {
            core::hint::spin_loop();
        }
    }
}

#[test]
fn every_method_works() {
    use_every_method();
}
