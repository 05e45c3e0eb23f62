//! The Miller–Rabin test. Rust only reads the arguments and prints the verdicts.

use std::process::ExitCode;

use rand::Rng;
use rslr::{Nat, RunError};

mod miller_rabin {
    rslr::include_rslr!("src/miller_rabin.rslr");
}

/// A ruler of 32 digits.
const ROUNDS: u32 = u32::MAX;
/// Enough for 8,192 binary digits, and some seconds.
const BUDGET: u64 = 100_000_000_000_000;

fn verdict(rng: &mut impl Rng, n: &Nat) -> Result<&'static str, RunError> {
    let accepted = miller_rabin::decide()
        .sample_within(rng, (ROUNDS, n), BUDGET)?
        .is_zero();
    Ok(match accepted {
        true => "probably prime",
        false if *n < 2 => "neither prime nor composite",
        false => "composite",
    })
}

fn test(arguments: &[String]) -> Result<(), String> {
    if arguments.is_empty() {
        return Err("give some numbers to test, as in `primality 561 97`".into());
    }
    for text in arguments {
        let n: Nat = text
            .parse()
            .map_err(|cause| format!("`{text}` is not a natural number: {cause}"))?;
        let verdict = verdict(&mut rand::rng(), &n)
            .map_err(|cause| format!("{} binary digits are too many: {cause}", n.bits()))?;
        println!("{n}: {verdict}");
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|argument| argument.to_string_lossy().into_owned())
        .collect();
    test(&arguments)
        .inspect_err(|message| eprintln!("error: {message}"))
        .map_or(ExitCode::from(2), |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;
    use rslr::Probability;

    use super::miller_rabin::{decide, passes, round};
    use super::{Nat, test, verdict};

    mod plain {
        rslr::include_rslr!("src/plain.rslr");
    }

    fn is_prime(n: u32) -> bool {
        n >= 2 && (2..n).all(|divisor| !n.is_multiple_of(divisor))
    }

    #[test]
    fn small_and_even_numbers() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for n in 2..300 {
            assert_eq!(
                verdict(rng, &n.into()),
                Ok(if is_prime(n) {
                    "probably prime"
                } else {
                    "composite"
                }),
                "{n}"
            );
        }
        for n in [0_u32, 1] {
            assert_eq!(verdict(rng, &n.into()), Ok("neither prime nor composite"));
        }
    }

    #[test]
    fn carmichael_numbers_and_strong_pseudoprimes_are_composite() {
        let rng = &mut ChaCha8Rng::seed_from_u64(2);
        let strong = [
            2047_u128,
            1_373_653,
            3_215_031_751,
            3_825_123_056_546_413_051,
            318_665_857_834_031_151_167_461,
        ];
        for n in [561, 1105, 1729, 41_041, 825_265].into_iter().chain(strong) {
            assert_eq!(verdict(rng, &n.into()), Ok("composite"), "{n}");
        }
        assert!(strong.iter().all(|n| passes().sample(rng, (*n, 2)) == 1));
    }

    #[test]
    fn mersenne_primes_pass() {
        for exponent in [31, 61, 89, 127] {
            assert_eq!(
                decide().sample(
                    &mut ChaCha8Rng::seed_from_u64(3),
                    (0b11, (1_u128 << exponent) - 1)
                ),
                0
            );
        }
    }

    #[test]
    fn numbers_of_2048_digits() {
        let (rng, power) = (&mut ChaCha8Rng::seed_from_u64(4), Nat::from(1_u32) << 2047);
        // The first prime of this length.
        assert_eq!(verdict(rng, &(&power + 1919)), Ok("probably prime"));
        assert_eq!(verdict(rng, &(&power + 1917)), Ok("composite"));
    }

    #[test]
    fn the_plain_version_passes_the_same_bases() {
        for (n, a) in (3..150_u32)
            .step_by(2)
            .flat_map(|n| (1..n).map(move |a| (n, a)))
        {
            assert_eq!(
                passes().replay([], (n, a)),
                plain::passes().replay([], (n, a)),
                "{n} {a}"
            );
        }
        let rng = &mut ChaCha8Rng::seed_from_u64(5);
        assert!((0..100).all(|n| plain::decide().sample(rng, (0xff, n)).is_zero() == is_prime(n)));
        assert!(plain::round().compiled().primitives().is_empty());
    }

    #[test]
    fn a_round_has_the_stated_error() {
        let worst = decide()
            .worst_error((0..100_u32).map(|n| (1_u32, n)), |(_, n)| is_prime(*n))
            .unwrap()
            .unwrap();
        assert_eq!(
            (worst.error, worst.input),
            (Probability::new(1_u32, 4_u32), (1, 9))
        );
        assert_eq!(round().bounds().arithmetic().degree(), 3);
    }

    #[test]
    fn so_it_has_on_all_numbers_of_ten_digits() {
        let by_trial_division = "n < 2 || fst (recursion 30ones (0, 2) (fn _ (found, d). (found || d < n && n % d == 0, d + 1)))";
        let error = decide()
            .compare("decide 1 n", by_trial_division, &[("n", 10)])
            .unwrap()
            .difference()
            .unwrap();
        assert_eq!(
            format!("{} {:?}", error.distance, error.witness),
            r#"1/4 [("n", 9)]"#
        );
    }

    #[test]
    fn bad_arguments_are_named() {
        assert_eq!(
            test(&["12x".into()]),
            Err("`12x` is not a natural number: `x` is not a decimal digit".into())
        );
        assert_eq!(test(&[(Nat::from(1_u32) << 8191).to_string()]), Ok(()));
        assert!(
            test(&[(Nat::from(1_u32) << 20_000).to_string()])
                .unwrap_err()
                .starts_with("20001 binary digits are too many")
        );
    }
}
