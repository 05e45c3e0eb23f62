//! A value from text, as it is typed for an argument.

use std::iter::Peekable;
use std::str::{FromStr, SplitWhitespace};
use std::{error, fmt};

use rslr_core::error::ErrorKind;
use rslr_core::limits::{NESTING, TOKENS};
use rslr_core::stack::grow;

use super::Value;

/// Decimal digits take more than linear time to read.
const DECIMAL_DIGITS: usize = 4 << 20;

/// Why a text is not a [`Value`].
///
/// ```
/// use rslr::{ErrorKind, ParseValueError, Value};
///
/// assert_eq!("⟨0x10, (1, 2)⟩".parse::<Value>()?.to_string(), "(16, (1, 2))");
/// let error: ParseValueError = "(1 2)".parse::<Value>().unwrap_err();
/// assert_eq!((error.kind(), error.to_string()), (ErrorKind::Syntax, "a `,` or a `)` is missing".to_owned()));
/// # Ok::<(), ParseValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseValueError {
    kind: ErrorKind,
    cause: String,
}

impl ParseValueError {
    /// [`ErrorKind::Limit`] for a text that is too long, and else [`ErrorKind::Syntax`].
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for ParseValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl error::Error for ParseValueError {}

impl FromStr for Value {
    type Err = ParseValueError;

    fn from_str(text: &str) -> Result<Value, ParseValueError> {
        let spaced = text.replace(['(', '⟨'], " ( ").replace([')', '⟩'], " ) ").replace(',', " , ");
        within_limits(&spaced).map_err(|cause| ParseValueError { kind: ErrorKind::Limit, cause })?;
        let mut tokens = spaced.split_whitespace().peekable();
        let whole = value(&mut tokens, NESTING).and_then(|value| match tokens.next() {
            Some(extra) => Err(format!("`{}` follows its end", extra.chars().take(60).collect::<String>())),
            None => Ok(value),
        });
        whole.map_err(|cause| ParseValueError { kind: ErrorKind::Syntax, cause })
    }
}

fn within_limits(spaced: &str) -> Result<(), String> {
    let is_decimal = |token: &&str| token.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    if spaced.split_whitespace().count() > TOKENS {
        Err(format!("it passes the limit of {TOKENS} tokens"))
    } else if spaced.split_whitespace().filter(is_decimal).map(str::len).sum::<usize>() > DECIMAL_DIGITS {
        Err(format!("it passes the limit of {DECIMAL_DIGITS} decimal digits: write it in hexadecimal"))
    } else {
        Ok(())
    }
}

fn value(tokens: &mut Peekable<SplitWhitespace<'_>>, room: usize) -> Result<Value, String> {
    match tokens.next() {
        Some("(") if room == 0 => Err(format!("it nests deeper than the limit of {NESTING}")),
        Some("(") => {
            let mut parts = vec![grow(|| value(tokens, room - 1))?];
            while tokens.next_if_eq(&",").is_some() && tokens.peek() != Some(&")") {
                parts.push(grow(|| value(tokens, room - 1))?);
            }
            tokens.next_if_eq(&")").ok_or("a `,` or a `)` is missing")?;
            Ok(if parts.len() == 1 { parts.remove(0) } else { Value::Tuple(parts) })
        }
        Some(numeral) => numeral.parse().map(Value::Nat).map_err(|cause| cause.to_string()),
        None => Err("a number is missing".into()),
    }
}
