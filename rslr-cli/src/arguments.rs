//! A program's arguments, as they are typed or stored in a file.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;

use clap_lex::OsStrExt;
use rslr::{Definitions, ErrorKind, Nat, ReadError, Value, read_text};

use crate::failure::Failure;

const FILE_BYTES: usize = 64 << 20;

const FORMS: &str = r#"Write a numeral, such as 13, 0xff or 52ones, or in quotes a tuple, an array or text: '(1, 2)', '[3, 1]', '"abc"'"#;

/// Reads one argument: a literal, a tuple of arguments, `@FILE` for a file that holds an argument, or `bytes:FILE` for
/// the bytes of any file.
pub fn argument(word: &OsStr, definitions: &Definitions) -> Result<Value, Failure> {
    if let Some(path) = word.strip_prefix("bytes:") {
        return bytes(path)
            .map(|bytes| Nat::from_bytes(&bytes).into())
            .map_err(|cause| Failure::unreadable(&path.to_string_lossy(), &cause));
    }
    let (text, complaint) = match word.strip_prefix("@") {
        Some(path) => {
            let name = path.to_string_lossy();
            let text = File::open(path)
                .map_err(ReadError::Io)
                .and_then(|file| read_text(file, FILE_BYTES));
            (
                text.map_err(|cause| Failure::unreadable(&name, &cause))?,
                format!("`{name}` holds no argument"),
            )
        }
        None => {
            let complaint = format!(
                "`{}` is no argument",
                word.to_string_lossy().chars().take(60).collect::<String>()
            );
            let no_text = || {
                Failure::Usage(format!(
                    "{complaint}: it is not UTF-8. For other bytes, use bytes:FILE"
                ))
            };
            (word.to_str().ok_or_else(no_text)?.to_owned(), complaint)
        }
    };
    definitions
        .value(&text)
        .map_err(|cause| match cause.kind() {
            ErrorKind::Limit => Failure::limit(format!("{complaint}: {cause}")),
            _ => Failure::Usage(format!("{complaint}: {cause}. {FORMS}")),
        })
}

fn bytes(path: &OsStr) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(ReadError::Io)?;
    if bytes.len() > FILE_BYTES {
        Err(ReadError::TooLong(FILE_BYTES))
    } else {
        Ok(bytes)
    }
}
