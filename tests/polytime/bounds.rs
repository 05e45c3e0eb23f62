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

    pub fn copied(all: &[BigUint]) -> Vec<BigUint> {
        all.to_vec()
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

fn rounds(parameters: &str, body: &str) -> String {
    let text = format!("#[rslr::polytime] fn f({parameters}) {{ {body} }}");
    let functions = rslr::load_rust("case.rs", &text).unwrap_or_else(|errors| panic!("{errors}"));
    functions[0].bounds().rounds().to_string()
}

#[test]
fn a_while_needs_no_note_where_its_bound_is_certain() {
    for (parameters, body, expected) in [
        (
            "n: usize",
            "for p in 2..n { let mut m = p * p; while m < n { m += p; } }",
            "n^2 + n",
        ),
        (
            "n: usize, step: usize",
            "assert!(step > 0); let mut i = 0; while i < n { i += step; }",
            "n",
        ),
        (
            "n: usize",
            "let mut i = 0; while i < n { i = (i + 4).min(n); }",
            "n",
        ),
        (
            "limit: u64",
            "let mut p = 1; while p < limit { p *= 2; }",
            "64",
        ),
        (
            "n: usize",
            "let mut c = [0, 0]; while c[0] < n { c[0] += 1; }",
            "n",
        ),
        (
            "rows: &mut [Vec<u8>], i: usize",
            "while let Some(_) = rows[i].pop() {}",
            "rows[_].len()",
        ),
    ] {
        assert_eq!(rounds(parameters, body), expected, "{body}");
    }
}

#[test]
fn a_count_is_bounded_by_what_cancels_and_by_what_was_checked() {
    for (parameters, body, expected) in [
        ("x: i64", "for _ in x - 1..=x + 1 {}", "3"),
        ("s: u64, n: usize", "for _ in s..s + n as u64 {}", "n"),
        (
            "v: &[u8]",
            "for w in v.windows(2) { for _ in w {} }",
            "3·v.len()",
        ),
        ("n: u64", "assert!(n <= 100); for _ in 0..n {}", "100"),
        (
            "(rows, columns): (usize, usize)",
            "for _ in 0..rows * columns {}",
            "rows·columns",
        ),
    ] {
        assert_eq!(rounds(parameters, body), expected, "{body}");
    }
}

#[test]
fn a_copy_has_its_cost_however_it_is_asked_for() {
    for copy in [
        "v.to_vec()",
        "v.into()",
        "Into::into(v)",
        "Vec::from(v)",
        "v.to_owned()",
    ] {
        assert_eq!(
            rounds("v: &[u8]", &format!("let _: Vec<u8> = {copy};")),
            "v.len()",
            "{copy}"
        );
    }
    assert_eq!(
        sized::copied::MODEL.bounds().arithmetic().to_string(),
        "all.len()·all[_].bits()"
    );
}
