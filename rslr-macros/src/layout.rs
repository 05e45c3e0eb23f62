//! Bare tokens back to text, laid out as they were written.
//!
//! So one lexer serves every kind of input, and an error can show two places at once, which a compile error with
//! its one span cannot.

use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree, token_stream};
use rslr_core::source::{self, Source};
use rslr_core::syntax::Spelling;

/// The Rust span of each piece of a program's text.
pub struct Places {
    /// Where each token starts in the text, in ascending order.
    tokens: Vec<(u32, Span)>,
    whole: Span,
}

impl Places {
    /// For a string or a file, inside which stable Rust has no spans.
    pub fn whole(span: Span) -> Places {
        Places { tokens: Vec::new(), whole: span }
    }

    /// The spans of the first and the last token of a piece of text.
    pub fn of(&self, span: source::Span) -> (Span, Span) {
        let at = |offset: u32| {
            let index = self.tokens.partition_point(|(start, _)| *start <= offset).checked_sub(1);
            index.filter(|_| span.source == 0).map_or(self.whole, |index| self.tokens[index].1)
        };
        (at(span.start), at(span.end.saturating_sub(1).max(span.start)))
    }
}

struct Piece {
    text: String,
    span: Span,
    /// Whether the next piece must follow with no space, as in `->`.
    joint: bool,
}

pub fn text_of(tokens: TokenStream) -> (Source, Places) {
    let pieces = flatten(tokens);
    let first = pieces.first().map_or_else(Span::call_site, |piece| piece.span);
    let (mut text, mut places) = (String::new(), Places::whole(Span::call_site()));
    // Where the text ends, and where the last token ended in its file. A token from `macro_rules` may be anywhere.
    let (mut end, mut previous, mut joint) = ((first.line(), 1), (0, 0), true);
    for piece in pieces {
        let (line, column) = (piece.span.line(), piece.span.column());
        if line > end.0 && line - end.0 < 1000 && (!joint || text.is_empty()) {
            text += &"\n".repeat(line - end.0);
            end = (line, 1);
        }
        let spaces = match column.checked_sub(end.1) {
            _ if !text.is_empty() && (joint || previous == (line, column)) => 0,
            Some(spaces) if line == end.0 && (spaces > 0 || end.1 == 1) => spaces,
            _ => 1,
        };
        text += &" ".repeat(spaces);
        places.tokens.push((text.len() as u32, piece.span));
        text += &piece.text;
        end = match piece.text.rsplit_once('\n') {
            Some((_, last)) => (end.0 + piece.text.matches('\n').count(), 1 + last.chars().count()),
            None => (end.0, end.1 + spaces + piece.text.chars().count()),
        };
        (previous, joint) = ((piece.span.end().line(), piece.span.end().column()), piece.joint);
    }
    (
        Source {
            name: first.file(),
            text,
            first_line: first.line(),
            spelling: Spelling::Ascii,
            generated: false,
            concealed_by: None,
        },
        places,
    )
}

/// A loop, since the groups may nest to any depth.
fn flatten(tokens: TokenStream) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut open: Vec<(token_stream::IntoIter, &str, Span)> =
        vec![(tokens.into_iter(), "", Span::call_site())];
    let mut push = |text: String, span: Span, joint: bool| {
        pieces.extend((!text.is_empty()).then_some(Piece { text, span, joint }))
    };
    while let Some((rest, closing, span)) = open.last_mut() {
        match rest.next() {
            Some(TokenTree::Group(group)) => {
                let (opening, closing) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None if *closing != "]" && !is_atom(group.stream()) => ("(", ")"),
                    Delimiter::None => ("", ""),
                };
                push(opening.to_owned(), group.span_open(), false);
                open.push((group.stream().into_iter(), closing, group.span_close()));
            }
            Some(TokenTree::Punct(sign)) => {
                push(sign.to_string(), sign.span(), sign.spacing() == Spacing::Joint)
            }
            Some(word) => push(word.to_string(), word.span(), false),
            None => {
                push(closing.to_string(), *span, false);
                open.pop();
            }
        }
    }
    pieces
}

/// Whether a fragment from `macro_rules` is one token or a path, and so holds together without brackets.
fn is_atom(fragment: TokenStream) -> bool {
    let parts: Vec<TokenTree> = fragment.into_iter().collect();
    parts.len() <= 1 || matches!(&parts[..], [_, TokenTree::Punct(colon), ..] if colon.as_char() == ':')
}
