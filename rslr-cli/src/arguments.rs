//! A program's arguments, as they are typed or stored in a file.

use std::ffi::OsStr;
use std::fs::File;

use rslr::{ErrorKind, ReadError, Value, read_text};

use crate::failure::Failure;

const FILE_BYTES: usize = 64 << 20;

/// A numeral, a tuple of arguments, or `@` and the name of a file that holds one.
pub fn argument(word: &OsStr) -> Result<Value, Failure> {
    let word = word.to_string_lossy();
    let shown: String = word.chars().take(60).collect();
    let Some(path) = word.strip_prefix('@') else {
        return parse(&word, &format!("`{shown}` is no argument"));
    };
    let text = File::open(path).map_err(ReadError::Io).and_then(|file| read_text(file, FILE_BYTES));
    parse(&text.map_err(|cause| Failure::unreadable(path, &cause))?, &format!("`{path}` holds no argument"))
}

fn parse(text: &str, complaint: &str) -> Result<Value, Failure> {
    text.parse::<Value>().map_err(|cause| match cause.kind() {
        ErrorKind::Limit => Failure::limit(format!("{complaint}: {cause}")),
        _ => Failure::Usage(format!(
            "{complaint}: {cause}. Write a numeral, such as 13 or 0xff, or a tuple in quotes, such as '(1, 2)'"
        )),
    })
}
