//! A program's arguments, as they are typed or stored in a file.

use std::ffi::OsStr;
use std::fs::File;
use std::iter::Peekable;
use std::str::SplitWhitespace;

use rslr_core::file::{ReadError, decode_at_most};
use rslr_core::limits::{NESTING, TOKENS};
use rslr_engine::Value;

use crate::failure::Failure;

const FILE_BYTES: usize = 64 << 20;
/// Decimal digits take more than linear time to read.
const DECIMAL_DIGITS: usize = 4 << 20;

/// A numeral, a tuple of arguments, or `@` and the name of a file that holds one.
pub fn argument(word: &OsStr) -> Result<Value, Failure> {
    let word = word.to_string_lossy();
    let shown: String = word.chars().take(60).collect();
    let Some(path) = word.strip_prefix('@') else {
        return parse(&word, &format!("`{shown}` is no argument"));
    };
    let text = File::open(path).map_err(ReadError::Io).and_then(|file| decode_at_most(file, FILE_BYTES));
    parse(&text.map_err(|cause| Failure::unreadable(path, &cause))?, &format!("`{path}` holds no argument"))
}

fn parse(text: &str, complaint: &str) -> Result<Value, Failure> {
    let spaced = text.replace(['(', '⟨'], " ( ").replace([')', '⟩'], " ) ").replace(',', " , ");
    let is_decimal = |token: &&str| token.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    if spaced.split_whitespace().count() > TOKENS {
        return Err(Failure::limit(format!("{complaint} within the limit of {TOKENS} tokens")));
    } else if spaced.split_whitespace().filter(is_decimal).map(str::len).sum::<usize>() > DECIMAL_DIGITS {
        return Err(Failure::limit(format!(
            "{complaint} within the limit of {DECIMAL_DIGITS} decimal digits: write it in hexadecimal"
        )));
    }
    let mut tokens = spaced.split_whitespace().peekable();
    let whole = value(&mut tokens, NESTING).and_then(|value| match tokens.next() {
        Some(extra) => Err(format!("`{}` follows its end", extra.chars().take(60).collect::<String>())),
        None => Ok(value),
    });
    whole.map_err(|cause| {
        Failure::Usage(format!(
            "{complaint}: {cause}. Write a numeral, such as 13 or 0xff, or a tuple in quotes, such as '(1, 2)'"
        ))
    })
}

fn value(tokens: &mut Peekable<SplitWhitespace<'_>>, room: usize) -> Result<Value, String> {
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
