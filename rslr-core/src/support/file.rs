//! The one place where bytes become text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{error, fmt};

use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::Span;

/// Why [`read_text`] gave no text.
///
/// ```
/// let error: rslr::ReadError = rslr::read_text(&b"caf\xe9"[..], 100).unwrap_err();
/// assert_eq!(error.kind(), rslr::ErrorKind::Syntax);
/// assert!(error.to_string().contains("byte 0xe9 on line 1"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The file could not be opened or read.
    Io(io::Error),
    /// The file is longer than this many bytes.
    TooLong(usize),
    /// The file is neither UTF-8 nor UTF-16.
    Encoding(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Io(cause) if cause.kind() == io::ErrorKind::NotFound => {
                f.write_str("there is no such file")
            }
            ReadError::Io(cause) if cause.kind() == io::ErrorKind::IsADirectory => {
                f.write_str("it is a folder")
            }
            ReadError::Io(cause) => cause.fmt(f),
            ReadError::TooLong(limit) => write!(f, "it is longer than the limit of {limit} bytes"),
            ReadError::Encoding(cause) => write!(f, "{cause}; save it in the UTF-8 encoding"),
        }
    }
}

impl error::Error for ReadError {}

impl ReadError {
    /// The kind of error that a program gets for this failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            ReadError::Io(_) => ErrorKind::Name,
            ReadError::TooLong(_) => ErrorKind::Limit,
            ReadError::Encoding(_) => ErrorKind::Syntax,
        }
    }
}

/// The error of a program that names a file as `path`, at `span`.
pub fn unreadable(cause: &ReadError, path: &str, span: Span) -> Diagnostic {
    Diagnostic::new(
        cause.kind(),
        format!("cannot read `{path}`: {cause}"),
        span,
        "named here",
    )
}

/// The text of a program's file.
pub fn read(path: &Path) -> Result<String, ReadError> {
    read_text(
        File::open(path).map_err(ReadError::Io)?,
        limits::SOURCE_BYTES,
    )
}

/// Reads a program or an argument as `include_rslr!` does: in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// ```
/// assert_eq!(rslr::read_text(&b"\xff\xfeP\0"[..], rslr::Compiler::TEXT_BYTES)?, "P");
/// # Ok::<(), rslr::ReadError>(())
/// ```
///
/// # Errors
///
/// If reading fails, there are more than `limit` bytes, or they are in another encoding.
pub fn read_text(reader: impl Read, limit: usize) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    reader
        .take((limit as u64).saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(ReadError::Io)?;
    if bytes.len() > limit {
        return Err(ReadError::TooLong(limit));
    }
    match bytes.as_slice() {
        all if all.as_chunks().0.contains(&[0, 0]) => Err(ReadError::Encoding(
            "its encoding is UTF-32, or it is not text".into(),
        )),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        // Every program holds ASCII, whose UTF-16 has a zero byte. Where that falls tells the order.
        unmarked => match (zeros(unmarked, 0), zeros(unmarked, 1)) {
            (even, odd) if 16 * (even + odd) < unmarked.len() => utf8(unmarked),
            (even, odd) if odd >= even => utf16(unmarked, u16::from_le_bytes),
            _ => utf16(unmarked, u16::from_be_bytes),
        },
    }
}

fn zeros(bytes: &[u8], parity: usize) -> usize {
    bytes
        .iter()
        .skip(parity)
        .step_by(2)
        .filter(|&&byte| byte == 0)
        .count()
}

fn utf8(bytes: &[u8]) -> Result<String, ReadError> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        ReadError::Encoding(format!(
            "its encoding is neither UTF-8 nor UTF-16 (byte {:#04x} on line {line})",
            rest[0]
        ))
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| odd_byte.is_empty())
        .ok_or_else(|| ReadError::Encoding("its encoding looks like UTF-16, but is damaged".into()))
}
