//! Places in the editor's text, which JavaScript counts in UTF-16 units.

use std::ops::Range;

use rslr::Label;

/// The units before each byte of a text.
pub struct Units(Vec<usize>);

impl Units {
    pub fn of(text: &str) -> Units {
        let (mut before, mut units) = (Vec::with_capacity(text.len() + 1), 0);
        for character in text.chars() {
            before.resize(before.len() + character.len_utf8(), units);
            units += character.len_utf16();
        }
        before.push(units);
        Units(before)
    }

    pub fn range(&self, bytes: Range<usize>) -> [usize; 2] {
        [self.0[bytes.start], self.0[bytes.end]]
    }
}

/// Where a `label` of this `text` is. The editor ends each line with one character.
pub fn range_of(label: &Label, text: &str) -> [usize; 2] {
    let units = |text: &str| text.encode_utf16().count();
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut lines = body.split_inclusive(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']);
    let above: usize = lines.by_ref().take(label.line() - 1).map(units).sum();
    let left: usize = lines
        .next()
        .unwrap_or("")
        .chars()
        .take(label.column() - 1)
        .map(char::len_utf16)
        .sum();
    let start = usize::from(body.len() < text.len()) + above + left;
    [start, start + units(label.excerpt())]
}
