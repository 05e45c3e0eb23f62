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
    let words = super::words(nat).fold(BigUint::ZERO, |high, (word, length)| {
        (high << length) + word
    });
    assert_eq!(&words, model);
    let (fresh, hasher) = (Nat::from(model), RandomState::new());
    assert!(*nat == fresh && hasher.hash_one(nat) == hasher.hash_one(&fresh));
    for place in [0, 1, 2, 31, 62, 63] {
        let (low, exceeds) = (
            model % (BigUint::ONE << place),
            u64::from(model.bits() > place),
        );
        assert_eq!(super::digit(nat, place), u64::from(model.bit(place)));
        assert_eq!(
            (
                BigUint::from(super::low(nat, place)),
                super::exceeds(nat, place)
            ),
            (low, exceeds)
        );
        assert_eq!(
            super::window(nat, place),
            super::low(nat, place) | exceeds << place
        );
        assert_eq!(nat.bit(3 * place), model.bit(3 * place));
    }
    assert_eq!(
        super::low(nat, 64),
        model.iter_u64_digits().next().unwrap_or(0)
    );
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

/// The number in one chunk, in the chunks that appending makes, and with a chunk that has been emptied.
fn layouts(model: &BigUint) -> [Nat; 3] {
    let appended = (0..model.bits()).rev().fold(Nat::ZERO, |nat, place| {
        super::append(nat, model.bit(place).into(), 1)
    });
    let longer = (0..5).fold(appended.clone(), |nat, _| super::append(nat, u64::MAX, 64));
    [model.into(), appended, super::drop_any(longer, 320)]
}

fn items(array: &BigUint, width: u64) -> (BigUint, Vec<BigUint>) {
    let count = array
        .bits()
        .saturating_sub(1)
        .checked_div(width)
        .unwrap_or(0);
    let item = |from_last: u64| (array >> (from_last * width)) % (BigUint::ONE << width);
    (
        array >> (count * width),
        (0..count).rev().map(item).collect(),
    )
}

fn array(mark: &BigUint, items: &[BigUint], width: u64) -> BigUint {
    items
        .iter()
        .fold(mark.clone(), |array, item| (array << width) + item)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, cases: 600, ..ProptestConfig::default() })]

    #[test]
    fn fast_forms_of_arithmetic(a in number(), b in number(), c in number(), count in 0..400_u64, layout in 0..9_usize, tall in any::<bool>()) {
        let a = if tall { (&a << 1000) + &c } else { a };
        let (x, y, z) = (&layouts(&a)[layout % 3], &layouts(&b)[layout / 3], &Nat::from(&c));
        let unless_zero = |divisor: &BigUint, work: &dyn Fn() -> BigUint| if divisor.bits() == 0 { BigUint::ZERO } else { work() };
        for (x, y, a, b) in [(x, y, &a, &b), (y, x, &b, &a), (x, x, &a, &a)] {
            agree(&super::add(x, y), &(a + b));
            agree(&super::sub(x, y), &(a - a.min(b)));
            agree(&super::mul(x, y), &(a * b));
            agree(&super::div(x, y), &unless_zero(b, &|| a / b));
            agree(&super::rem(x, y), &unless_zero(b, &|| a % b));
            agree(&super::and(x, y), &(a & b));
            agree(&super::or(x.clone(), y.clone()), &(a | b));
            agree(&super::xor(x.clone(), y.clone()), &(a ^ b));
            agree(&super::less(x, y), &u8::from(a < b).into());
            agree(&super::equal(x, y), &u8::from(a == b).into());
            agree(&super::gcd(x, y), &num_integer::gcd(a.clone(), b.clone()));
            agree(&super::mul_add_rem(x, y, x, z), &unless_zero(&c, &|| (a * b + a) % &c));
            agree(&super::pow_mod(x, y, z), &unless_zero(&c, &|| a.modpow(b, &c)));
        }
        agree(&super::shl(x.clone(), &count.into()), &(&a << count));
        agree(&super::shr(x.clone(), &count.into()), &(&a >> count));
        agree(&super::shr(x.clone(), y), &u16::try_from(&b).map_or(BigUint::ZERO, |count| &a >> count));
        agree(&super::length(x), &a.bits().into());
        agree(&Nat::ones(count), &((BigUint::ONE << count) - 1_u32));
    }

    #[test]
    fn fast_forms_of_arrays(a in number(), value in number(), width in prop_oneof![0..10_u64, 62..67_u64, 127..130_u64], layout in 0..3_usize) {
        let (x, (mark, mut list)) = (&layouts(&a)[layout], items(&a, width));
        let (ruler, mut changed) = (&Nat::from(width), x.clone());
        let backwards: Vec<BigUint> = list.iter().rev().cloned().collect();
        agree(&super::reverse_items(x, ruler), &array(&mark, &backwards, width));
        for index in (0..list.len() + 2).step_by(1 + list.len() / 24) {
            agree(&super::item(&changed, ruler, &index.into()), list.get(index).unwrap_or(&BigUint::ZERO));
            changed = super::set_item(changed, ruler, &index.into(), &(&value + index).into());
            list.get_mut(index).into_iter().for_each(|item| *item = (&value + index) % (BigUint::ONE << width));
            agree(&changed, &array(&mark, &list, width));
        }
        agree(x, &a);
        agree(&super::item(x, ruler, &Nat::ones(65)), &BigUint::ZERO);

        let bytes = items(&a, 8).1;
        assert!(x.to_bytes().into_iter().map(BigUint::from).eq(bytes.iter().cloned()));
        agree(&Nat::from_bytes(&x.to_bytes()), &array(&BigUint::ONE, &bytes, 8));
    }
}

#[test]
fn an_item_that_changes_in_place_is_not_taken_to_match_a_key_still() {
    let (key, width) = (Nat::from_bytes(&[7; 200]), Nat::from(8_u8));
    let mut array = Nat::from_bytes(&[7; 200]);
    for index in [0_u8, 100, 199].map(Nat::from) {
        for (value, matches) in [(8_u8, false), (7, true)] {
            array = super::set_item(array, &width, &index, &value.into());
            assert_eq!(super::matches(&array, &key), matches);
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
        std::thread::Builder::new()
            .stack_size(64 << 10)
            .spawn(build_and_drop)
            .unwrap()
            .join()
            .unwrap(),
        64 * 100_001
    );
}
