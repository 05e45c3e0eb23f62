//! The polynomials, in the user's terms.

#[rslr::polytime]
#[allow(dead_code, reason = "only the models are used")]
mod sized {
    use rslr::BigUint;

    pub struct Job {
        pub repeats: usize,
        pub seed: u64,
    }

    pub fn cells(rows: &[Vec<u8>]) -> usize {
        rows.iter()
            .map(|row| row.iter().filter(|cell| **cell > 0).count())
            .sum()
    }

    pub fn field(job: &Job) -> u64 {
        (0..job.repeats).fold(job.seed, |seed, _| seed.rotate_left(seed.count_ones()))
    }

    pub fn byte(limit: u8, word: u64) -> usize {
        (0..limit).count() + (0..word % 10).count()
    }

    pub fn halving(mut word: u32) -> u8 {
        let mut digits = 0;
        while word > 0 {
            word /= 2;
            digits += 1;
        }
        digits
    }

    pub fn grown(n: usize) -> Vec<usize> {
        let mut all = Vec::new();
        for i in 0..n {
            all.extend(0..i);
        }
        all.clone()
    }

    pub fn square(x: &BigUint, m: &BigUint) -> BigUint {
        x * x % m
    }
}

#[test]
fn rounds_are_in_the_sizes() {
    assert_eq!(
        sized::cells::MODEL.bounds().rounds().to_string(),
        "rows.len()·rows[_].len() + rows.len()"
    );
    assert_eq!(
        sized::field::MODEL.bounds().rounds().to_string(),
        "job.repeats"
    );
    assert_eq!(
        sized::grown::MODEL.bounds().rounds().to_string(),
        "2·n^2 + n"
    );
}

#[test]
fn a_small_type_or_a_halved_word_gives_a_constant() {
    assert_eq!(sized::byte::MODEL.bounds().rounds().to_string(), "264");
    assert_eq!(sized::halving::MODEL.bounds().rounds().to_string(), "32");
}

#[test]
fn big_numbers_cost_arithmetic() {
    assert_eq!(
        sized::square::MODEL.bounds().arithmetic().to_string(),
        "x.bits()^2 + 2·x.bits()·m.bits() + m.bits()"
    );
}
