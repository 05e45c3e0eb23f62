//! Cuts the field Arguments into Rust's literals and constructors.

/// The arguments, which have commas or spaces between them: `-4 [1, 2], Point { x: 1, y: 2 } "a b" ' '`.
pub fn split(list: &str) -> Vec<&str> {
    let (mut texts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let (mut quote, mut is_escaped) = (None, false);
    for (place, character) in list.char_indices() {
        let is_gap = || character.is_whitespace() && !list[place..].trim_start().starts_with('{');
        match (quote, character) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| character != open),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ if depth == 0 && (character == ',' || is_gap()) => {
                texts.push(&list[start..place]);
                start = place + character.len_utf8();
            }
            _ => {}
        }
    }
    texts.push(&list[start..]);
    texts.retain(|text| !text.trim().is_empty());
    texts
}
