//! Text to tokens. Look-alikes that come with text copied from a PDF or a web page end here.

mod literals;
mod rust;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

pub use self::literals::is_decimal_from_3;
pub(crate) use self::rust::names_warnings;
pub use self::rust::string_length;
use super::token::{Kind, RESERVED, Token};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::SourceId;
use crate::support::source::{LINE_ENDS, Source, Span};
use crate::support::spelling::{ARROWS, LAMBDAS, MODAL_MARKS, NON_MODAL_MARKS};

/// Longer signs come before their prefixes. The parser joins `>>`, `>=` and `==`, since a `>` may close a template.
const SIGNS: [&str; 30] = [
    "->", "=>", "::", "<<", "<=", "!=", "&&", "||", "(", ")", "{", "}", "[", "]", "<", ">", ",",
    ";", ":", ".", "=", "*", "/", "%", "+", "-", "&", "^", "|", "!",
];

/// The tokens of `source`, ending in [`Kind::End`].
pub fn lex(source: &Source, index: SourceId, errors: &mut Vec<Diagnostic>) -> Vec<Token> {
    let text = &source.text;
    let mut lexer = Lexer {
        text,
        source: index,
        start: 0,
        at: 0,
        tokens: Vec::new(),
        errors,
    };
    if text.len() > limits::SOURCE_BYTES && !source.generated {
        lexer.give_up(format!(
            "the program is longer than the limit of {} bytes",
            limits::SOURCE_BYTES
        ));
    }
    while let Some(first) = lexer.rest().chars().next() {
        lexer.start = lexer.at;
        lexer.token(first);
        if lexer.tokens.len() > limits::TOKENS && !source.generated {
            lexer.give_up(format!(
                "the program is longer than the limit of {} tokens",
                limits::TOKENS
            ));
        }
    }
    // An error at the end points just after the last token, not at trailing blank lines.
    let end = lexer.tokens.last().map_or(0, |token| token.span.end);
    lexer.tokens.push(Token {
        kind: Kind::End,
        span: Span {
            source: index,
            start: end,
            end,
        },
    });
    lexer.tokens
}

/// Whether `text` reads back as a name without the help of `r#`.
pub(crate) fn is_plain_name(text: &str) -> bool {
    let tokens = lex(&Source::generated(text), SourceId::PROGRAM, &mut Vec::new());
    matches!(tokens.as_slice(), [Token { kind: Kind::Name(name), .. }, _] if name == text)
}

struct Lexer<'a> {
    text: &'a str,
    source: SourceId,
    start: usize,
    at: usize,
    tokens: Vec<Token>,
    errors: &'a mut Vec<Diagnostic>,
}

impl<'a> Lexer<'a> {
    fn token(&mut self, first: char) {
        let rest = self.rest();
        if is_blank(first) {
            self.take_while(is_blank);
        } else if rest.starts_with("//") {
            self.line_comment();
        } else if rest.starts_with("/*") {
            self.block_comment();
        } else if first == '#' {
            self.attribute();
        } else if first == '('
            && self
                .tokens
                .last()
                .is_some_and(|token| token.kind == Kind::Symbol("pub"))
        {
            self.restriction();
        } else if first.is_ascii_digit() {
            self.numeral();
        } else if first == '"'
            || (first == 'r' && rest[1..].trim_start_matches('#').starts_with('"'))
        {
            self.string();
        } else if let Some(symbol) = paper_sign(first) {
            self.at += first.len_utf8();
            self.push(Kind::Symbol(symbol));
        } else if first == '_' || is_xid_start(first) {
            self.word();
        } else if let Some(sign) = SIGNS.into_iter().find(|sign| rest.starts_with(sign)) {
            self.at += sign.len();
            self.push(Kind::Symbol(sign));
        } else {
            self.stray(first);
        }
    }

    fn line_comment(&mut self) {
        let line = self.take_while(|c| !LINE_ENDS.contains(&c));
        if let Some(doc) = line.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
            self.push(Kind::Doc(doc.to_owned()));
        }
    }

    fn block_comment(&mut self) {
        let mut depth = 0_usize;
        loop {
            match &self.text.as_bytes()[self.at..] {
                [b'/', b'*', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                [b'*', b'/', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                [_, ..] => self.at += 1,
                [] => {
                    return self.invalid(self.error("this comment never ends", "it needs a `*/`"));
                }
            }
            if depth == 0 {
                break;
            }
        }
        let inside = &self.text[self.start + 2..self.at - 2];
        if let Some(doc) = inside
            .strip_prefix('*')
            .filter(|doc| !doc.is_empty() && !doc.starts_with('*'))
        {
            self.push(Kind::Doc(doc.to_owned()));
        }
    }

    fn word(&mut self) {
        let raw = self
            .rest()
            .strip_prefix("r#")
            .is_some_and(|name| name.starts_with(|c| c == '_' || is_xid_start(c)));
        self.at += if raw { 2 } else { 0 };
        let start = self.at;
        let word =
            self.take_while(|c| (is_xid_continue(c) && !is_blank(c)) || matches!(c, '₀'..='₂'));
        for keyword in ["case_", "recursion_"] {
            let annotation = word
                .strip_prefix(keyword)
                .filter(|ty| ty.is_empty() || ty.starts_with(char::is_uppercase));
            if annotation.is_some() && !raw {
                self.at = start + keyword.len();
                return self.push(Kind::Symbol(keyword));
            }
        }
        self.take_while(|c| matches!(c, '\'' | '′' | '’'));
        let word = &self.text[start..self.at];
        let word: String = if word.is_ascii() {
            word.to_owned()
        } else {
            word.replace(['′', '’'], "'").nfc().collect()
        };
        self.push(match word.as_str() {
            _ if raw => Kind::Name(word),
            "_" => Kind::Symbol("_"),
            "S₀" => Kind::Symbol("S0"),
            "S₁" => Kind::Symbol("S1"),
            "π1" | "π₁" | "𝜋1" | "𝜋₁" => Kind::Symbol("fst"),
            "π2" | "π₂" | "𝜋2" | "𝜋₂" => Kind::Symbol("snd"),
            "ℕ" | "𝐍" => Kind::Name("N".to_owned()),
            _ => RESERVED
                .into_iter()
                .find(|reserved| *reserved == word)
                .map_or(Kind::Name(word), Kind::Symbol),
        });
    }

    fn stray(&mut self, c: char) {
        self.at += c.len_utf8();
        let shown = if matches!(c, '\'' | '\\') {
            c.to_string()
        } else {
            c.escape_debug().to_string()
        };
        let error = self.error(
            format!("`{shown}` is not part of the language"),
            "unexpected character",
        );
        self.invalid(match c {
            '?' | '\u{fffd}' => error.help(
                "if a sign such as `λ` or `□` stood here, the file's encoding lost it: save it as UTF-8",
            ),
            '~' => error.help("a number has no width to flip: write `x ^ 0xff`, with a mask of your own"),
            '\'' => error.help("there are no characters: write a byte as its numeral, and text as `\"abc\"`"),
            '\x1b' => error.help("this starts a terminal's colour code: save the text without colour"),
            '“' | '”' => error.help("write text between straight quotes, `\"`"),
            _ => error,
        });
    }

    fn give_up(&mut self, message: String) {
        self.at = self.start;
        self.tokens.clear();
        self.invalid(Diagnostic::new(
            ErrorKind::Limit,
            message,
            self.span(),
            "reading stopped here",
        ));
        self.at = self.text.len();
    }

    fn error(&self, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message, self.span(), label)
    }

    fn invalid(&mut self, error: Diagnostic) {
        match self.tokens.last_mut() {
            // A run of stray characters is one mistake.
            Some(last) if last.kind == Kind::Invalid && last.span.end == error.span().start => {
                last.span.end = self.at as u32
            }
            _ => {
                self.errors.push(error);
                self.push(Kind::Invalid);
            }
        }
    }

    fn push(&mut self, kind: Kind) {
        self.tokens.push(Token {
            kind,
            span: self.span(),
        });
    }

    fn span(&self) -> Span {
        Span {
            source: self.source,
            start: self.start as u32,
            end: self.at as u32,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next_char(&mut self) -> Option<char> {
        self.rest()
            .chars()
            .next()
            .inspect(|c| self.at += c.len_utf8())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }
}

/// Spaces, with the invisible ones and the selectors that emoji keyboards put after `◻`.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{200b}'
                | '\u{200e}'
                | '\u{200f}'
                | '\u{2060}'
                | '\u{feff}'
                | '\u{fe0e}'
                | '\u{fe0f}'
                | '\u{1a}'
        )
}

fn paper_sign(c: char) -> Option<&'static str> {
    Some(match c {
        '\\' => "fn",
        _ if c.is_ascii() => return None,
        '×' | '⨯' => "*",
        '−' => "-",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '⟨' | '\u{2329}' | '\u{3008}' | '‹' | '❬' | '❮' | '⧼' => "⟨",
        '⟩' | '\u{232a}' | '\u{3009}' | '›' | '❭' | '❯' | '⧽' => "⟩",
        _ if LAMBDAS.contains(&c) => "fn",
        _ if ARROWS.contains(&c) => "->",
        _ if MODAL_MARKS.contains(&c) => "□",
        _ if NON_MODAL_MARKS.contains(&c) => "■",
        _ => return None,
    })
}
