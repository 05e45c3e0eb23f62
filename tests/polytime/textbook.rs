//! Well-known routines, as they are usually written.

use crate::oracle::{agree, agree_by_chance, lists, twice};

twice! {
    pub fn bubble_sort(mut a: Vec<i32>) -> Vec<i32> {
        let n = a.len();
        for i in 0..n {
            let mut swapped = false;
            for j in 0..n - i - 1 {
                if a[j] > a[j + 1] { a.swap(j, j + 1); swapped = true; }
            }
            if !swapped { break; }
        }
        a
    }

    pub fn binary_search(a: Vec<i32>) -> Result<usize, usize> {
        let (mut lo, mut hi) = (0, a.len());
        while lo < hi {
            let mid = lo + (hi - lo) / 2;
            match a[mid].cmp(&2) {
                std::cmp::Ordering::Equal => return Ok(mid),
                std::cmp::Ordering::Less => lo = mid + 1,
                std::cmp::Ordering::Greater => hi = mid,
            }
        }
        Err(lo)
    }

    pub fn merge(a: Vec<i32>) -> Vec<i32> {
        let (left, right) = a.split_at(a.len() / 2);
        let (mut i, mut j, mut out) = (0, 0, Vec::with_capacity(a.len()));
        while i < left.len() && j < right.len() {
            if left[i] <= right[j] { out.push(left[i]); i += 1; } else { out.push(right[j]); j += 1; }
        }
        out.extend_from_slice(&left[i..]);
        out.extend_from_slice(&right[j..]);
        out
    }

    fn sift_down(a: &mut [i32], mut root: usize, end: usize) {
        while 2 * root + 1 < end {
            let mut child = 2 * root + 1;
            if child + 1 < end && a[child] < a[child + 1] { child += 1; }
            if a[root] >= a[child] { return; }
            a.swap(root, child);
            root = child;
        }
    }

    pub fn heap_sort(mut a: Vec<i32>) -> Vec<i32> {
        let n = a.len();
        for start in (0..n / 2).rev() { sift_down(&mut a, start, n); }
        for end in (1..n).rev() { a.swap(0, end); sift_down(&mut a, 0, end); }
        a
    }

    pub fn hoare_partition(mut a: Vec<i32>) -> (Vec<i32>, usize) {
        let pivot = a[a.len() / 2];
        let (mut i, mut j) = (0, a.len() - 1);
        while i < j {
            while a[i] < pivot { i += 1; }
            while a[j] > pivot { j -= 1; }
            if i >= j { break; }
            a.swap(i, j);
            i += 1;
            j -= 1;
        }
        (a, j)
    }

    pub fn edit_distance(a: Vec<i32>) -> usize {
        let b = [1, 5, 2];
        let mut dp = vec![vec![0; b.len() + 1]; a.len() + 1];
        for i in 0..=a.len() { dp[i][0] = i; }
        for j in 0..=b.len() { dp[0][j] = j; }
        for i in 1..=a.len() {
            for j in 1..=b.len() {
                let cost = if a[i - 1] == b[j - 1] { 0 } else { 1 };
                dp[i][j] = (dp[i - 1][j] + 1).min(dp[i][j - 1] + 1).min(dp[i - 1][j - 1] + cost);
            }
        }
        dp[a.len()][b.len()]
    }

    pub fn kadane(a: Vec<i32>) -> i64 {
        let (mut best, mut here) = (i64::MIN, 0);
        for &x in &a { here = std::cmp::max(here + x as i64, x as i64); best = best.max(here); }
        best
    }

    pub fn next_greater(a: Vec<i32>) -> Vec<Option<usize>> {
        let (mut result, mut stack) = (vec![None; a.len()], Vec::<usize>::new());
        for i in 0..a.len() {
            while let Some(&top) = stack.last() {
                if a[top] >= a[i] { break; }
                result[top] = Some(i);
                stack.pop();
            }
            stack.push(i);
        }
        result
    }

    pub fn sieve(n: usize) -> Vec<usize> {
        let mut is_prime = vec![true; n + 1];
        let mut p = 2;
        while p * p <= n {
            if is_prime[p] { for m in (p * p..=n).step_by(p) { is_prime[m] = false; } }
            p += 1;
        }
        (2..=n).filter(|&i| is_prime[i]).collect()
    }

    pub fn digit_sum(n: usize) -> i64 {
        let (mut n, mut sum) = (7 - n as i64 * 991, 0);
        while n != 0 { sum += n % 10; n /= 10; }
        sum
    }

    fn pow_mod(mut base: u64, mut exp: u64, m: u64) -> u64 {
        let mut result = 1;
        base %= m;
        while exp > 0 {
            if exp & 1 == 1 { result = (result as u128 * base as u128 % m as u128) as u64; }
            base = (base as u128 * base as u128 % m as u128) as u64;
            exp >>= 1;
        }
        result
    }

    pub fn miller_rabin(rng: &mut impl Rng, n: u64) -> bool {
        if n < 4 { return n > 1; }
        let s = (n - 1).trailing_zeros();
        let mut x = pow_mod(rng.random_range(2..n - 1), (n - 1) >> s, n);
        if x == 1 || x == n - 1 { return true; }
        for _ in 1..s {
            x = pow_mod(x, 2, n);
            if x == n - 1 { return true; }
        }
        false
    }

    pub fn sattolo(rng: &mut impl Rng, n: usize) -> Vec<usize> {
        let mut a: Vec<usize> = (0..n).collect();
        let mut i = a.len();
        while i > 1 { i -= 1; let j = rng.random_range(0..i); a.swap(i, j); }
        a
    }

    pub fn floyd_sample(rng: &mut impl Rng, n: usize) -> Vec<usize> {
        let mut chosen = Vec::new();
        for j in n - 2..n {
            let t = rng.random_range(0..=j);
            chosen.push(if chosen.contains(&t) { j } else { t });
        }
        chosen.sort_unstable();
        chosen
    }

    pub fn freivalds(rng: &mut impl Rng, n: usize) -> bool {
        let a: Vec<Vec<i64>> = (0..n).map(|i| (0..n).map(|j| (i * j % 2) as i64).collect()).collect();
        let times = |m: &Vec<Vec<i64>>, v: &[i64]| -> Vec<i64> { m.iter().map(|row| row.iter().zip(v).map(|(x, y)| x * y).sum()).collect() };
        let r: Vec<i64> = (0..n).map(|_| rng.random_range(0..2)).collect();
        times(&a, &times(&a, &r)) == times(&a, &r)
    }

    pub fn morris_counter(rng: &mut impl Rng, n: usize) -> u32 {
        let mut exponent = 0;
        for _ in 0..n { if rng.random_ratio(1, 1 << exponent) { exponent += 1; } }
        2_u32.pow(exponent) - 1
    }
}

#[test]
fn routines_on_lists_agree() {
    agree!(lists() => bubble_sort binary_search merge heap_sort hoare_partition edit_distance kadane next_greater);
}

#[test]
fn routines_on_numbers_agree() {
    agree!([0, 1, 30] => sieve digit_sum);
}

#[test]
fn randomized_routines_agree() {
    agree_by_chance!([2, 13, 25, 91] => miller_rabin);
    agree_by_chance!([0, 1, 4] => sattolo floyd_sample freivalds morris_counter);
}
