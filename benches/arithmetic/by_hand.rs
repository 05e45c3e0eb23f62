//! What each program would be in Rust, on words or on `BigUint`.

use rslr::BigUint;

pub fn miller_rabin(n: &BigUint, a: &BigUint) -> bool {
    let minus_one = n - 1_u32;
    let squarings = minus_one.trailing_zeros().unwrap_or(0);
    let mut x = a.modpow(&(&minus_one >> squarings), n);
    let mut passed = x == BigUint::ONE;
    for _ in 0..squarings {
        passed |= x == minus_one;
        x = &x * &x % n;
    }
    passed
}

pub fn power(a: &BigUint, e: &BigUint, m: &BigUint) -> BigUint {
    (0..e.bits()).rev().fold(BigUint::ONE, |x, place| {
        let x = &x * &x % m;
        if e.bit(place) { x * a % m } else { x }
    })
}

fn divided(crc: u32) -> u32 {
    (0..8).fold(crc, |crc, _| {
        if crc & 1 == 1 {
            crc >> 1 ^ 0xedb8_8320
        } else {
            crc >> 1
        }
    })
}

pub fn crc(data: &[u8]) -> u32 {
    !data
        .iter()
        .fold(!0, |crc, byte| divided(crc ^ u32::from(*byte)))
}

pub fn crc_by_table(data: &[u8]) -> u32 {
    let table: [u32; 256] = std::array::from_fn(|byte| divided(byte as u32));
    !data.iter().fold(!0, |crc, byte| {
        table[usize::from(crc as u8 ^ byte)] ^ crc >> 8
    })
}

pub fn fnv(data: &[u8]) -> u32 {
    data.iter().fold(2_166_136_261, |hash, byte| {
        (hash ^ u32::from(*byte)).wrapping_mul(16_777_619)
    })
}

pub fn congruential(rounds: u64, seed: u64) -> u64 {
    (0..rounds).fold(seed, |x, _| {
        x.wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407)
    })
}

pub fn lehmer(rounds: u64, seed: u64) -> u64 {
    (0..rounds).fold(seed, |x, _| x * 48_271 % 0x7fff_ffff)
}

/// `random::uniform`, coin by coin.
pub fn uniform(coins: &mut impl Iterator<Item = bool>, n: usize) -> usize {
    let digits = n.next_power_of_two().ilog2() as usize;
    let mut tries = (0..128).map(|_| {
        coins
            .take(digits)
            .fold(0, |high, coin| 2 * high + usize::from(coin))
    });
    tries.find(|drawn| *drawn < n).unwrap_or(0)
}
