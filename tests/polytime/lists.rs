//! The methods of slices, vectors and options.

use crate::oracle::{agree, lists, twice};

twice! {
    pub fn edited((which, mut items): (u8, Vec<i32>)) -> (Vec<i32>, Option<i32>) {
        let mut result = None;
        match which {
            0 => items.insert(2, 9),
            1 => result = Some(items.remove(1)),
            2 => result = Some(items.swap_remove(1)),
            3 => result = items.pop().map(|last| last / 2),
            4 => items.truncate(2),
            5 => items.resize(3, -4),
            6 => items.extend(items.clone().into_iter().map(|item| !item)),
            7 => items.extend_from_slice(&[1, 2]),
            8 => items[1..=2].copy_from_slice(&[8, 9]),
            9 => items[1..].fill(6),
            10 => items[..3].sort_unstable(),
            11 => items.sort(),
            12 => items.reverse(),
            13 => items.clear(),
            14 => items.swap(0, 2),
            15 => items.retain(|&item| item > 0),
            16 => result = items.last().copied().filter(|_| items.contains(&2)),
            17 => result = Some((items < vec![3, -1, 3]) as i32 + 2 * (items[..] >= [2, 2][..]) as i32),
            18 => items = items.windows(2).map(|pair| pair[1] ^ pair[0]).collect(),
            19 => items = items.chunks(3).rev().map(|chunk| chunk[0] ^ chunk.len() as i32).collect(),
            20 => items = Vec::with_capacity(items.len()),
            21 => result = items.first().ok_or(0_u8).ok().map_or(Some(-1), |first| first.checked_add(1)),
            22 => result = Some(*items.get(2).expect("three items") + items.get(3).unwrap_or(&0)),
            23 => result = items.get(1..3).or(items.get(..=0)).or(items.get(0..)).map(|part| part.len() as i32),
            24 => if let Some(part) = items.get_mut(2..=3) { part.reverse() },
            _ => result = std::mem::take(&mut items).get(1).cloned(),
        }
        (items, result)
    }
}

#[test]
fn each_method_agrees() {
    agree!((0..26).flat_map(|which| lists().into_iter().map(move |items| (which, items))) => edited);
}
