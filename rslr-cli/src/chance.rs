//! Values and coins, as they are typed and shown.

use std::error::Error;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rslr_core::limits::NESTING;
use rslr_runtime::{Nat, Value};

use crate::failure::tell;
use crate::options::Chance;

/// A numeral, or a tuple of arguments.
pub fn argument(text: &str) -> Result<Value, String> {
    let spaced = text.replace(['(', '⟨'], " ( ").replace([')', '⟩'], " ) ").replace(',', " , ");
    let mut tokens = spaced.split_whitespace().peekable();
    let value = value(&mut tokens, NESTING)
        .and_then(|value| tokens.next().map_or(Ok(value), |extra| Err(format!("`{extra}` follows its end"))));
    let shown: String = text.chars().take(60).collect();
    value.map_err(|cause| format!("`{shown}` is no argument: {cause}. Write a numeral, such as 13 or 0xff, or a tuple in quotes, such as '(1, 2)'"))
}

fn value(
    tokens: &mut std::iter::Peekable<std::str::SplitWhitespace<'_>>,
    room: usize,
) -> Result<Value, String> {
    match tokens.next() {
        Some("(") if room == 0 => Err(format!("it nests deeper than the limit of {NESTING}")),
        Some("(") => {
            let mut parts = vec![value(tokens, room - 1)?];
            while tokens.next_if_eq(&",").is_some() && tokens.peek() != Some(&")") {
                parts.push(value(tokens, room - 1)?);
            }
            tokens.next_if_eq(&")").ok_or("a `,` or a `)` is missing")?;
            Ok(if parts.len() == 1 { parts.remove(0) } else { Value::Tuple(parts) })
        }
        Some(numeral) => numeral.parse().map(Value::Nat).map_err(|cause| cause.to_string()),
        None => Err("a number is missing".into()),
    }
}

pub fn seed(text: &str) -> Result<u64, Box<dyn Error + Send + Sync>> {
    Ok(text.parse::<Nat>()?.try_into()?)
}

pub fn coins(text: &str) -> Result<Box<[bool]>, String> {
    let coin =
        |c: char| c.to_digit(2).map(|digit| digit == 1).ok_or(format!("a coin is 0 or 1, and `{c}` is not"));
    text.chars().filter(|c| !matches!(c, ',' | '_' | ' ')).map(coin).collect()
}

impl Chance {
    /// The seed that was given, or else a new one, which is told so that the run can be repeated.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| {
            let seed = rand::random();
            tell(&format!("seed: {seed}"));
            seed
        })
    }

    /// The given coins, or else those of the seed, which is chosen only once a coin is needed.
    pub fn coins(&self) -> Box<dyn Iterator<Item = bool> + '_> {
        if let Some(given) = &self.coins {
            return Box::new(given.iter().copied());
        }
        let mut rng = None;
        let words = std::iter::repeat_with(move || {
            rng.get_or_insert_with(|| ChaCha8Rng::seed_from_u64(self.seed())).next_u64()
        });
        Box::new(words.flat_map(|word| (0..64).map(move |place| word >> place & 1 == 1)))
    }
}
