//! A value from text, as it is typed for an argument.

use std::iter::Peekable;
use std::str::FromStr;
use std::{error, fmt, vec};

use num_bigint::BigUint;
use rslr_core::support::error::ErrorKind;
use rslr_core::support::limits::{NESTING, TOKENS};
use rslr_core::support::source::Source;
use rslr_core::support::source::SourceId;
use rslr_core::support::stack::grow;
use rslr_core::syntax::{Kind, lex, string_length};
use rslr_runtime::Nat;

use super::Value;

/// The most decimal digits that are read, since reading them takes more than linear time.
const DECIMAL_DIGITS: usize = 4 << 20;
/// The most digits in all the rulers of one value, since a few characters could ask for any amount of memory.
const ONES: u64 = 1 << 30;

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
        parse(text, &|_| None)
    }
}

type Parsed<T> = Result<T, ParseValueError>;

fn syntax(cause: impl ToString) -> ParseValueError {
    ParseValueError {
        kind: ErrorKind::Syntax,
        cause: cause.to_string(),
    }
}

fn limit(cause: String) -> ParseValueError {
    ParseValueError {
        kind: ErrorKind::Limit,
        cause,
    }
}

/// Gives the place of a name in its `enum`, if it is in one.
type EnumNames<'n> = &'n dyn Fn(&str) -> Option<usize>;

pub(crate) fn parse(text: &str, names: EnumNames<'_>) -> Parsed<Value> {
    let mut reader = Reader::new(text, names)?;
    let value = reader.value(NESTING)?;
    reader.tokens.next().map_or(Ok(value), |extra| {
        Err(syntax(format!("`{}` follows its end", start_of(extra))))
    })
}

impl Value {
    /// The text of each value in a list that has spaces or commas between them.
    ///
    /// ```
    /// assert_eq!(rslr::Value::split(r#"0xff (1, [2]), "a ( b""#), ["0xff", "(1, [2])", r#""a ( b""#]);
    /// ```
    pub fn split(list: &str) -> Vec<&str> {
        let (mut texts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
        for (token, end) in tokens(list) {
            match token {
                "(" | "[" => depth += 1,
                ")" | "]" => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                texts.extend((token != ",").then(|| list[start..end].trim()));
                start = end;
            }
        }
        texts.extend((depth > 0).then(|| list[start..].trim()));
        texts
    }
}

fn start_of(token: &str) -> String {
    token.chars().take(60).collect()
}

/// Brackets, commas, strings and words, each with the place of its end.
fn tokens(whole: &str) -> impl Iterator<Item = (&str, usize)> {
    const SIGNS: [char; 7] = ['(', ')', '⟨', '⟩', '[', ']', ','];
    let mut text = whole;
    std::iter::from_fn(move || {
        text = text.trim_start();
        let length = match text.chars().next()? {
            '"' => string_length(text),
            sign if SIGNS.contains(&sign) => sign.len_utf8(),
            _ => text
                .find(|c: char| c.is_whitespace() || SIGNS.contains(&c))
                .unwrap_or(text.len()),
        };
        let token;
        (token, text) = text.split_at(length);
        let token = match token {
            "⟨" => "(",
            "⟩" => ")",
            _ => token,
        };
        Some((token, whole.len() - text.len()))
    })
}

struct Reader<'t> {
    tokens: Peekable<vec::IntoIter<&'t str>>,
    names: EnumNames<'t>,
    ones_left: u64,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, names: EnumNames<'t>) -> Parsed<Self> {
        let tokens: Vec<&str> = tokens(text)
            .map(|(token, _)| token)
            .take(TOKENS + 1)
            .collect();
        let is_decimal = |token: &&&str| {
            token
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'_')
        };
        if tokens.len() > TOKENS {
            return Err(limit(format!("it passes the limit of {TOKENS} tokens")));
        } else if tokens
            .iter()
            .filter(is_decimal)
            .map(|token| token.len())
            .sum::<usize>()
            > DECIMAL_DIGITS
        {
            return Err(limit(format!(
                "it passes the limit of {DECIMAL_DIGITS} decimal digits: write it in hexadecimal"
            )));
        }
        Ok(Reader {
            tokens: tokens.into_iter().peekable(),
            names,
            ones_left: ONES,
        })
    }

    fn value(&mut self, room: usize) -> Parsed<Value> {
        match self
            .tokens
            .next()
            .ok_or_else(|| syntax("a number is missing"))?
        {
            "(" if room == 0 => Err(syntax(format!(
                "it nests deeper than the limit of {NESTING}"
            ))),
            "(" => {
                let mut parts = self.list(")", |reader| grow(|| reader.value(room - 1)))?;
                Ok(if parts.len() == 1 {
                    parts.remove(0)
                } else {
                    Value::Tuple(parts)
                })
            }
            "[" if self.tokens.next_if_eq(&"]").is_some() => Ok(Nat::from_bytes(&[]).into()),
            "[" => Ok(Nat::from_bytes(&self.list("]", Self::byte)?).into()),
            token => self.number(token).map(Value::Nat),
        }
    }

    fn list<T>(
        &mut self,
        close: &str,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.tokens.next_if_eq(&",").is_some() && self.tokens.peek() != Some(&close) {
            elements.push(element(self)?);
        }
        self.tokens
            .next_if_eq(&close)
            .ok_or_else(|| syntax(format!("a `,` or a `{close}` is missing")))?;
        Ok(elements)
    }

    fn byte(&mut self) -> Parsed<u8> {
        let token = self
            .tokens
            .next()
            .ok_or_else(|| syntax("a byte is missing"))?;
        u8::try_from(self.number(token)?).map_err(|_| {
            syntax(format!(
                "`{}` is no byte, which is below 256",
                start_of(token)
            ))
        })
    }

    fn number(&mut self, token: &str) -> Parsed<Nat> {
        if let Some(index) = (self.names)(token) {
            return Ok((BigUint::ONE << index).into());
        } else if let Ok(truth) = token.parse::<bool>() {
            return Ok(truth.into());
        } else if token.starts_with('"') {
            return text(token);
        } else if token.starts_with(char::is_alphabetic) {
            return Err(syntax(format!(
                "`{}` is no numeral, and no name of an `enum`",
                start_of(token)
            )));
        }
        let Some(count) = token.strip_suffix("ones") else {
            return token.parse().map_err(syntax);
        };
        let count = u64::try_from(count.parse::<Nat>().map_err(syntax)?).unwrap_or(u64::MAX);
        let too_long = || limit(format!("its rulers pass the limit of {ONES} digits"));
        self.ones_left = self.ones_left.checked_sub(count).ok_or_else(too_long)?;
        Ok(Nat::ones(count))
    }
}

/// A string, as a program's lexer reads it.
fn text(token: &str) -> Parsed<Nat> {
    // Its line ends stay as they are.
    let source = Source {
        text: token.to_owned(),
        ..Source::generated("")
    };
    match &lex(&source, SourceId::PROGRAM, &mut Vec::new())[0].kind {
        Kind::String(text) => Ok(Nat::from_bytes(text.as_bytes())),
        _ => Err(syntax(
            "a string never ends, or has an escape that Rust has not",
        )),
    }
}
