//! Structs, enums, nested vectors, text and `BigUint`.

use rslr::BigUint;

use crate::oracle::{agree, lists, twice};

twice! {
    use std::cmp::Ordering;

    use rslr::BigUint;

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub enum Level { High = 9, #[default] Low = -2, Middle }

    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub enum Event { Idle, Move(i32, Level), Say { words: Vec<u8> } }

    #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Log<T> { pub events: Vec<T>, pub level: Level, pub marks: [bool; 2] }

    impl<T: Ord + Clone> Log<T> {
        const ROOM: usize = 2 * 2;

        fn new() -> Self { Self { events: Vec::new(), level: Level::default(), marks: Default::default() } }

        fn add(&mut self, event: T) -> &mut Self {
            if self.events.len() < Self::ROOM { self.events.push(event); } else { self.marks[1] = true; }
            self
        }
    }

    pub fn logged(items: Vec<i32>) -> (Log<Event>, Ordering, i8) {
        use Event::*;
        let mut log = Log::new();
        for &item in &items {
            log.add(match item { 0 => Idle, ..0 => Say { words: vec![7; items.len()] }, _ => Move(item, Level::Middle) }).level = Level::High;
        }
        for event in &mut log.events {
            match event { Say { words } => words.push(1), Move(n, Level::Middle) if *n > 2 => *event = Idle, _ => {} }
        }
        let before = Log { level: Level::Middle, ..log.clone() };
        log.events.sort();
        let (order, level) = (before.cmp(&log), log.level as i8);
        (log, order, level)
    }

    pub fn buckets(items: Vec<i32>) -> Vec<Vec<Vec<i32>>> {
        let mut buckets = vec![vec![Vec::new(); 2]; 2];
        for item in items { buckets[usize::from(item < 0)][item.rem_euclid(2) as usize].push(item); }
        buckets[0].swap(0, 1);
        buckets[1][0].pop();
        buckets
    }

    pub fn transposed(rows: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        (0..width).map(|column| rows.iter().filter_map(|row| row.get(column).copied()).collect()).collect()
    }

    fn vowels(text: &str) -> usize { text.bytes().filter(|byte| b"aeiou".contains(byte)).count() }

    pub fn spelled(items: Vec<i32>) -> (usize, char, bool) {
        let word = if items.len() > 2 { "séquoia" } else { "" };
        (vowels(word), (b'a' + word.len() as u8) as char, word == "")
    }

    pub fn powers((base, modulus): (BigUint, BigUint)) -> Vec<BigUint> {
        let (mut power, mut all) = (BigUint::from(1_u8), vec![base.modpow(&base, &modulus)]);
        for place in (0..base.bits()).rev() {
            power = &power * &power % &modulus;
            if base.bit(place) { power = power * &base % &modulus; }
        }
        all.push((power << base.bits()) + 1_u32);
        all.push((&base * &modulus >> 3) - BigUint::from(5_u64));
        all
    }
}

#[test]
fn structs_enums_and_text_agree() {
    agree!(lists() => logged buckets spelled);
}

#[test]
fn nested_vectors_go_in_and_come_out() {
    agree!([vec![], vec![vec![]], vec![vec![1, 2, 3], vec![], vec![255, 0]]] => transposed);
}

#[test]
fn big_numbers_agree() {
    let number = |text: &str| text.parse::<BigUint>().unwrap();
    let pairs = [
        ("0", "1"),
        ("5", "0"),
        ("13", "7"),
        (
            "340282366920938463463374607431768211507",
            "1000000000000000000000007",
        ),
    ];
    agree!(pairs.map(|(base, modulus)| (number(base), number(modulus))) => powers);
}

#[rslr::polytime]
fn untouched(
    rows: Vec<Vec<u8>>,
    numbers: Vec<rslr::BigUint>,
) -> (Vec<rslr::BigUint>, Vec<Vec<u8>>) {
    (numbers, rows)
}

#[test]
fn what_is_only_passed_on_stays_whole() {
    let (rows, numbers) = (
        vec![vec![1, 2], vec![3]],
        vec![1000_u32.into(), 7_u32.into()],
    );
    let (result, _) = untouched::MODEL
        .distribution((rows.clone(), numbers.clone()))
        .unwrap()
        .into_iter()
        .next()
        .unwrap();
    assert_eq!(result, untouched(rows, numbers));
}
