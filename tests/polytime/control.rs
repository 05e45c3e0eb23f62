//! Branches, loops, patterns, references and closures.

use crate::oracle::{agree, lists, twice};

twice! {
    pub fn labels(items: Vec<i32>) -> (usize, i32) {
        let mut visited = 0;
        let found = 'search: {
            'rows: for (i, &a) in items.iter().enumerate() {
                for &b in &items[i..] {
                    visited += 1;
                    if b == 0 { continue 'rows; }
                    if a < 0 { break 'rows; }
                    if a + b == 6 { break 'search a; }
                }
            }
            -1
        };
        (visited, found)
    }

    pub fn patterns(items: Vec<i32>) -> (i32, Vec<i32>) {
        match &items[..] {
            [] => (0, vec![]),
            [only @ 0..=9] => (*only, vec![]),
            [a, b] if a == b => (-2, vec![*a]),
            [x, .., 2] | [_, _, x, ..] if *x < 4 => (*x, vec![1]),
            [first, middle @ .., last] => (first - last, middle.to_vec()),
            _ => unreachable!("{} items", items.len()),
        }
    }

    fn halved(n: i32) -> Result<i32, u8> { if n % 2 == 0 { Ok(n / 2) } else { Err(1) } }

    pub fn questions(items: Vec<i32>) -> Result<Option<i32>, u8> {
        let Some(&first) = items.first() else { return Ok(None) };
        let second = || Some(items.get(1)? + 1);
        Ok(second().and_then(|second| second.checked_mul(first)).or(Some(halved(first)?)))
    }

    pub fn references(mut items: Vec<i32>) -> Vec<i32> {
        let mut pair = (0, [1, 2]);
        if let Some(second) = items.get_mut(1) {
            *second -= 1;
            std::mem::swap(second, &mut pair.1[1]);
        }
        let half = items.len() / 2;
        let (front, back) = items.split_at_mut(half);
        for (a, b) in front.iter_mut().zip(back.iter_mut().rev()) { (*a, *b) = (*b, *a ^ 1); }
        let (count, [left, right]) = &mut pair;
        *count += *left ^ *right;
        if let [first, rest @ ..] = &mut items[..] { rest.reverse(); *first = pair.0; }
        items
    }

    fn thrice(mut step: impl FnMut(i32) -> i32) -> i32 { (0..3).fold(0, |sum, n| sum ^ step(n)) }

    fn through(step: &mut dyn FnMut(i32) -> i32) -> i32 { thrice(step) }

    fn adder(amount: i32) -> impl Fn(i32) -> i32 { move |n| n + amount }

    pub fn closures(items: Vec<i32>) -> [i32; 7] {
        let mut calls = 0;
        let shared = thrice(|n| { calls += 1; n + calls });
        let mut counter = move |n| { calls += n; calls };
        let (copied, again) = (thrice(counter), thrice(counter));
        let borrowed = through(&mut counter);
        [shared, copied, again, borrowed, counter(0), calls, thrice(adder(items.len() as i32))]
    }

    pub fn shrinking(items: Vec<i32>) -> (i32, usize) {
        let (mut rest, mut sum) = (&items[..], 0_i32);
        while let [first, others @ ..] = rest {
            sum = sum.wrapping_add(*first);
            rest = others;
            if sum < 0 { break; }
        }
        let late;
        if sum > 3 && let Some(n) = rest.first() && *n != 0 { late = 1 } else { late = rest.len() }
        (sum, late)
    }

    pub fn asserts(items: Vec<i32>) -> bool {
        assert!(items.len() != 1, "one is too few");
        assert_ne!(items, [2, 2]);
        assert_eq!(items.is_empty(), items.first().is_none());
        matches!(items.last(), Some(2 | 3) | None if items.len() < 5)
    }
}

#[test]
fn each_form_of_control_agrees() {
    agree!(lists() => labels patterns questions references closures shrinking asserts);
}

#[rslr::polytime]
fn collatz(mut n: u64, #[size] patience: u32) -> u32 {
    let mut steps = 0;
    #[at_most(patience + 1)]
    while n != 1 {
        n = if n.is_multiple_of(2) {
            n / 2
        } else {
            3 * n + 1
        };
        steps += 1;
    }
    steps
}

#[test]
fn at_most_allows_that_many_rounds_and_no_more() {
    assert_eq!(collatz(6, 7), 8);
    assert_eq!(
        collatz::MODEL
            .distribution((6, 7))
            .unwrap()
            .probability(8)
            .to_string(),
        "1"
    );
    assert_eq!(crate::oracle::shown(|| collatz(6, 6)), "panic");
    let error = collatz::MODEL.distribution((6, 6)).unwrap_err().to_string();
    assert!(
        error.contains("the loop passed its `at_most`, with probability 1"),
        "{error}"
    );
}

#[rslr::polytime]
fn doubled(n: u8) -> u8 {
    n * 2
}

#[test]
fn rust_and_the_model_place_a_panic_alike() {
    let Err(rslr::ModelError::Panics { panic, .. }) = doubled::MODEL.distribution(200) else {
        unreachable!()
    };
    assert_eq!(crate::oracle::shown(|| doubled(200)), "panic");
    assert_eq!(crate::oracle::last_panic(), (panic.line(), panic.column()));
}
