//! Numerals, rulers and strings.

use num_bigint::BigUint;
use rslr_runtime::nat::parse_numeral;

use super::Lexer;
use crate::support::budget;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::syntax::token::Kind;

const ESCAPES: &str = "the escapes are Rust's: `\\n`, `\\t`, `\\\"`, `\\x7f`, `\\u{e9}`, and `\\\\` for a backslash. A byte above 127 goes in \
    an array, as in `[0xff]`, and a path takes `/`";

/// Whether `text` is a decimal numeral from 3 up, and so is not its own length.
pub fn is_decimal_from_3(text: &str) -> bool {
    let digits = || {
        text.bytes()
            .filter(|byte| *byte != b'_')
            .skip_while(|digit| *digit == b'0')
    };
    digits().all(|digit| digit.is_ascii_digit())
        && (digits().count() > 1 || digits().any(|digit| digit > b'2'))
}

impl Lexer<'_> {
    pub(super) fn numeral(&mut self) {
        let text = self.take_while(|c| c == '_' || c.is_ascii_alphanumeric());
        let count = text.strip_suffix("ones");
        match parse_numeral(count.unwrap_or(text)) {
            Ok(value) if count.is_some() => self.ruler(&value),
            Ok(value) => self.push(Kind::Numeral(value.into())),
            Err(cause) => self.invalid(self.error("this is not a numeral", cause.to_string()).help(
                "numerals look like `13`, `0b1101`, `0xff` or `1_000`, and their only suffix is that of `52ones`",
            )),
        }
    }

    fn ruler(&mut self, count: &BigUint) {
        let Some(count) = u64::try_from(count)
            .ok()
            .filter(|count| *count <= limits::LITERAL_DIGITS)
        else {
            let message = format!(
                "this ruler is longer than the limit of {} digits",
                limits::LITERAL_DIGITS
            );
            let error = Diagnostic::new(ErrorKind::Limit, message, self.span(), "here");
            return self
                .invalid(error.help("take it as an argument, or multiply two with `unary::mult`"));
        };
        // A few characters can ask for megabytes.
        if budget::spend(count as usize).is_err() {
            let message = "the rulers of this program pass the limit on the work of checking it";
            let error = Diagnostic::new(ErrorKind::Limit, message, self.span(), "with this one");
            return self
                .invalid(error.help("give a long ruler a name with `def`, and write it once"));
        }
        self.push(Kind::Numeral(((BigUint::ONE << count) - 1_u8).into()));
    }

    pub(super) fn string(&mut self) {
        let opening = self.take_while(|c| c != '"');
        self.at += 1;
        let closing = format!("\"{}", opening.trim_start_matches('r'));
        let mut value = String::new();
        while !self.rest().starts_with(&closing) {
            let next = match self.next_char() {
                Some('\\') if opening.is_empty() && self.rest().starts_with('\n') => {
                    self.take_while(|c| matches!(c, ' ' | '\t' | '\n'));
                    continue;
                }
                Some('\\') if opening.is_empty() => self.escape(),
                next => next,
            };
            match next {
                Some(c) => value.push(c),
                None if self.rest().is_empty() => {
                    return self.invalid(
                        self.error("this string never ends", format!("it needs a `{closing}`")),
                    );
                }
                None => {
                    self.take_while(|c| c != '"');
                    self.next_char();
                    let error = self.error("this string has an unknown escape", "in this string");
                    return self.invalid(error.help(ESCAPES));
                }
            }
        }
        self.at += closing.len();
        self.push(Kind::String(value));
    }

    /// The character that an escape stands for, after its backslash.
    fn escape(&mut self) -> Option<char> {
        let is_path = self
            .tokens
            .last()
            .is_some_and(|token| token.kind == Kind::Symbol("use"));
        let (code, length) = match self.next_char()? {
            'n' => return Some('\n'),
            'r' => return Some('\r'),
            't' => return Some('\t'),
            '0' => return Some('\0'),
            quoted @ ('\\' | '"' | '\'') => return Some(quoted),
            // In text, `\xff` would look like one byte and be two.
            'x' => (
                self.rest()
                    .get(..2)
                    .filter(|code| is_path || ("0".."8").contains(code))?,
                2,
            ),
            'u' => {
                let braced = self.rest().strip_prefix('{')?;
                let (code, rest) =
                    braced.split_at(braced.find(|c: char| !c.is_ascii_hexdigit() && c != '_')?);
                rest.starts_with('}').then_some((code, code.len() + 2))?
            }
            _ => return None,
        };
        let escaped = char::from_u32(u32::from_str_radix(&code.replace('_', ""), 16).ok()?)?;
        self.at += length;
        Some(escaped)
    }
}
