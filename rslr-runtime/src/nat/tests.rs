//! `Nat` against `BigUint`, around word and chunk boundaries above all.

use std::hash::{BuildHasher, RandomState};

use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Nat;
use crate::word::ones;

#[derive(Clone, Debug)]
enum Step {
    Append(u64, u64),
    Drop(u64),
    /// Keeps a copy, which must never change.
    Keep,
    /// Goes on from a copy, which forks it.
    Resume(usize),
}

fn step() -> impl Strategy<Value = Step> {
    let count = || prop_oneof![0..=2_u64, 62..=64_u64, 0..=64_u64];
    let digits = prop_oneof![Just(0), Just(u64::MAX), any::<u64>()];
    prop_oneof![
        5 => (digits, count()).prop_map(|(digits, count)| Step::Append(digits & ones(count), count)),
        4 => count().prop_map(Step::Drop),
        1 => Just(Step::Keep),
        1 => any::<usize>().prop_map(Step::Resume),
    ]
}

fn number() -> impl Strategy<Value = BigUint> {
    (0..6_u64, 0..5_u64, any::<[u32; 12]>(), 0..3).prop_map(|(words, offset, digits, shape)| {
        let limit = BigUint::ONE << (64 * words + offset).saturating_sub(2);
        match shape {
            0 => limit,
            1 => limit - 1_u32,
            _ => BigUint::from_slice(&digits) % limit,
        }
    })
}

fn agree(nat: &Nat, model: &BigUint) {
    assert_eq!(&BigUint::from(nat), model);
    assert_eq!(nat.bits(), model.bits());
    let words = super::words(nat).fold(BigUint::ZERO, |high, (word, length)| (high << length) + word);
    assert_eq!(&words, model);
    let (fresh, hasher) = (Nat::from(model), RandomState::new());
    assert!(*nat == fresh && hasher.hash_one(nat) == hasher.hash_one(&fresh));
    for place in [0, 1, 2, 31, 62, 63] {
        let (low, exceeds) = (model % (BigUint::ONE << place), u64::from(model.bits() > place));
        assert_eq!(super::digit(nat, place), u64::from(model.bit(place)));
        assert_eq!((BigUint::from(super::low(nat, place)), super::exceeds(nat, place)), (low, exceeds));
        assert_eq!(super::window(nat, place), super::low(nat, place) | exceeds << place);
        assert_eq!(nat.bit(3 * place), model.bit(3 * place));
    }
    assert_eq!(super::low(nat, 64), model.iter_u64_digits().next().unwrap_or(0));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn edits_and_forks(start in number(), steps in prop::collection::vec(step(), 0..120)) {
        let (mut nat, mut model) = (Nat::from(&start), start);
        let mut kept: Vec<(Nat, BigUint)> = Vec::new();
        for step in steps {
            match step {
                Step::Append(digits, count) => (nat, model) = (super::append(nat, digits, count), (model << count) + digits),
                Step::Drop(count) => (nat, model) = (super::drop(nat, count), model >> count),
                Step::Resume(index) if !kept.is_empty() => (nat, model) = kept[index % kept.len()].clone(),
                Step::Keep | Step::Resume(_) => kept.push((nat.clone(), model.clone())),
            }
            agree(&nat, &model);
        }
        for (copy, copy_model) in &kept {
            agree(copy, copy_model);
            assert_eq!(copy.cmp(&nat), copy_model.cmp(&model));
        }
    }

    #[test]
    fn operators_and_conversions(a in number(), b in number()) {
        let (x, y) = (Nat::from(&a), Nat::from(&b));
        assert_eq!((x.cmp(&y), x == y), (a.cmp(&b), a == b));
        agree(&(&x + &y), &(&a + &b));
        agree(&(&x * &y - &x * (&y >> 1)), &(&a * &b - &a * (&b >> 1)));
        agree(&(&x % (&y + 1)), &(&a % (&b + 1_u32)));
        agree(&(&x ^ &y), &(&a ^ &b));
        assert_eq!(format!("{x} {x:?} {x:#x} {x:>9b}"), format!("{a} {a} {a:#x} {a:>9b}"));
        agree(&format!("{x:#o}").parse().unwrap(), &a);
        assert_eq!(u128::try_from(&x).ok(), u128::try_from(&a).ok());
        if let Ok(value) = u128::try_from(&a) {
            agree(&Nat::from(value), &a);
            assert!(x == value && x > -1);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    /// A number loses its last digits and gets back those of some key, now in place and now beside a copy.
    #[test]
    fn what_a_chunk_remembers_of_a_key_stays_true(edits in prop::collection::vec((0..900_u64, 0..4_usize, any::<bool>()), 0..40)) {
        let models = [0, 70, 400, 899].map(|place| ((BigUint::ONE << 900) / 7_u32 + (BigUint::ONE << 900)) ^ (BigUint::ONE << place));
        let keys = models.each_ref().map(Nat::from);
        let (mut nat, mut copies) = (Nat::from(&models[0]), Vec::new());
        for (count, source, keep) in edits {
            nat = (0..count).fold(nat, |nat, _| super::drop(nat, 1));
            nat = (0..count).rev().fold(nat, |nat, place| super::append(nat, models[source].bit(place).into(), 1));
            copies.extend(keep.then(|| nat.clone()));
            for (number, key) in copies.iter().chain([&nat]).flat_map(|number| keys.iter().map(move |key| (number, key))) {
                assert_eq!(super::matches(number, key), number == key);
            }
        }
    }
}

#[test]
fn a_long_chain_of_forks_is_dropped_on_a_small_stack() {
    let build_and_drop = || {
        let forked = (0..100_000).fold(Nat::from(u64::MAX), |nat, word| {
            let _holder = nat.clone();
            super::append(nat, word | 1, 64)
        });
        forked.bits()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(64 << 10).spawn(build_and_drop).unwrap().join().unwrap(),
        64 * 100_001
    );
}
