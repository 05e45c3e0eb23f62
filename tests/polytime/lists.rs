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
            25 => items.dedup(),
            26 => items = items.split_off(2),
            27 => result = items.drain(1..3).last(),
            28 => items.rotate_left(2),
            29 => items.rotate_right(3),
            30 => items.chunks_mut(3).for_each(|chunk| chunk.reverse()),
            31 => items = items.chunks_exact(3).map(|chunk| chunk[2]).collect(),
            32 => items = [items.repeat(2), [7, 8].into(), items[..].into(), items.to_owned()].concat(),
            33 => items.sort_by_key(|item| item % 2),
            34 => result = items.split_first().zip(items.split_last()).map(|(a, b)| a.0 ^ b.0 ^ a.1.is_sorted() as i32),
            35 => result = <[i32; 3]>::clone(&items[..].try_into().unwrap()).into_iter().max(),
            36 => result = Some(i32::from_le_bytes(items.iter().map(|&item| item as u8).collect::<Vec<_>>()[1..5].try_into().unwrap())),
            37 => items = items.iter().map(|item| item.checked_neg()).collect::<Option<_>>().unwrap_or_default(),
            38 => items = items.iter().map(|&item| item.checked_abs().ok_or(item)).collect::<Result<_, _>>().unwrap_or_else(|item| vec![item]),
            39 => items = std::iter::once(1).chain(std::iter::repeat(2).take(2)).chain(std::iter::repeat_n(3, 2)).chain(items.pop()).collect(),
            40 => items = items.iter().scan(0, |sum: &mut i32, &item| { *sum = sum.checked_add(item)?; Some(*sum) }).collect(),
            41 => { let (even, odd): (Vec<i32>, Vec<i32>) = items.iter().partition(|item| *item % 2 == 0); items = [odd, even].concat() }
            42 => items = items.iter().map(|&item| (item, !item)).unzip::<_, _, Vec<i32>, Vec<i32>>().1,
            43 => result = items.iter().rposition(|&item| item == 0).map(|place| place as i32),
            44 => if let Some(most) = items.iter_mut().max_by_key(|item| **item) { *most = 0 },
            45 => result = items.iter().copied().min_by(|a, b| (a % 2).cmp(&(b % 2)).then_with(|| Ord::cmp(b, a))),
            46 => result = items.iter().map(|item| item.checked_ilog2()).flatten().max_by(|a, b| a.cmp(b)).map(|log| log as i32),
            47 => items = items.iter().map(|item| item.reverse_bits() ^ item.swap_bytes() ^ item.max(&1).ilog10() as i32).collect(),
            48 => result = Some([0; u8::MAX as usize + 1].len() as i32),
            49 => clear_every_other(&mut items),
            50 => { let first: [i32; 3] = std::array::from_fn(|index| items[index]); items = first.map(|item| !item).to_vec() }
            51 => items = "aZ9é€𝄞".chars().rev().map(|c| c.to_ascii_lowercase() as i32 + c.is_ascii_digit() as i32).collect(),
            _ => result = std::mem::take(&mut items).get(1).cloned(),
        }
        (items, result)
    }

    fn clear_every_other(mut items: &mut [i32]) {
        while items.len() > 1 {
            items[0] = 0;
            items = &mut items[2..];
        }
    }
}

#[test]
fn each_method_agrees() {
    agree!((0..53).flat_map(|which| lists().into_iter().map(move |items| (which, items))) => edited);
}

mod queues {
    use crate::oracle::{agree, lists, twice};

    twice! {
        use std::collections::VecDeque;

        pub fn from_both_ends(items: Vec<i32>) -> Vec<i32> {
            let (mut queue, mut taken): (VecDeque<i32>, _) = (items.into_iter().collect(), Vec::new());
            queue.push_front(5);
            queue.push_back(queue[0] ^ *queue.back().unwrap());
            while let Some(front) = queue.pop_front() {
                taken.push(front);
                taken.extend(queue.pop_back());
            }
            taken
        }
    }

    #[test]
    fn each_method_agrees() {
        agree!(lists() => from_both_ends);
    }
}
