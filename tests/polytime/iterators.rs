//! Iterators, which are lazy.

use crate::oracle::{agree, lists, twice};

twice! {
    pub fn adapted((which, items): (u8, Vec<i32>)) -> Vec<i32> {
        let all = || items.iter().copied();
        let mix = |(index, item): (usize, i32)| item ^ (index as i32) << 4;
        match which {
            0 => all().enumerate().rev().map(mix).collect(),
            1 => all().rev().enumerate().skip(1).map(mix).collect(),
            2 => all().skip(2).rev().collect(),
            3 => all().take(3).rev().collect(),
            4 => all().step_by(3).collect(),
            5 => all().step_by(2).rev().collect(),
            6 => (0..4).zip(all()).rev().map(mix).collect(),
            7 => (5..).zip(all().filter(|item| *item > 0)).map(mix).collect(),
            8 => all().chain(-2..=1).rev().take(5).collect(),
            9 => all().take_while(|&item| item >= 0).chain([7]).collect(),
            10 => all().filter(|item| item % 2 != 0).take(2).collect(),
            11 => all().filter_map(|item| item.checked_add(1)).rev().collect(),
            12 => all().skip_while(|&item| item > 0).collect(),
            13 => (i32::MAX - 2..=i32::MAX).chain((i32::MIN..=i32::MIN + 1).rev()).collect(),
            14 => all().zip(all().skip(1)).map(|(a, b)| a ^ b).collect(),
            _ => (254_u8..).take(items.len()).map(i32::from).collect(),
        }
    }

    pub fn consumed((which, items): (u8, Vec<i32>)) -> Option<i32> {
        let mut all = items.iter();
        match which {
            0 => Some(all.sum()),
            1 => Some(all.product::<i32>()),
            2 => Some(all.filter(|item| **item > 1).count() as i32),
            3 => all.min().copied(),
            4 => all.cloned().max(),
            5 => all.enumerate().min_by_key(|(_, item)| **item / 4).map(|(index, _)| index as i32),
            6 => all.enumerate().max_by_key(|&(_, item)| item / 4).map(|(index, _)| index as i32),
            7 => all.any(|&item| item == 0).then(|| all.len() as i32),
            8 => Some(all.all(|item| *item > 0) as i32 + all.next().map_or(0, |_| 2)),
            9 => all.find(|item| **item < 1).and_then(|_| all.next_back()).copied(),
            10 => all.position(|&item| item == 5).map(|index| index as i32),
            11 => all.nth(2).or(all.last()).copied(),
            12 => {
                let mut sum = 0;
                while let Some(item) = all.next() { sum ^= item; }
                Some(sum)
            }
            _ => {
                let (mut seen, mut last) = (0, None);
                all.map(|item| { seen += 1; item }).take(2).for_each(|item| last = Some(*item));
                last.map(|last| last ^ seen)
            }
        }
    }
}

fn cases(count: u8) -> impl Iterator<Item = (u8, Vec<i32>)> {
    (0..count).flat_map(|which| lists().into_iter().map(move |items| (which, items)))
}

#[test]
fn each_adapter_agrees() {
    agree!(cases(16) => adapted);
}

#[test]
fn each_consumer_agrees() {
    agree!(cases(14) => consumed);
}

#[rslr::polytime]
fn calls((which, items): (u8, Vec<i32>)) -> (usize, u8) {
    let mut calls = 0;
    let counted = items.iter().map(|_| calls += 1);
    let given = match which {
        0 => counted.zip(0..2).count(),
        1 => counted.zip(0..2).rev().count(),
        2 => counted.zip(0..2).collect::<Vec<_>>().len(),
        3 => counted.skip(4).take(2).count(),
        _ => (0..2).zip(counted.skip(4)).count(),
    };
    (given, calls)
}

/// Rust leaves open how often these run, so the plain function is no reference here.
#[test]
fn the_closure_of_an_item_that_is_dropped_runs_as_often_as_in_the_model() {
    for input in cases(5) {
        let model = calls::MODEL.distribution(input.clone()).unwrap();
        assert_eq!(
            model.into_iter().next().unwrap().0,
            calls(input.clone()),
            "{input:?}"
        );
    }
    assert_eq!(calls((0, vec![7; 5])), (2, 3));
}
