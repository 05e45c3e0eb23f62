//! Bare tokens back to text, laid out as they were written.
//!
//! That way one lexer serves every kind of input. An error can also show two places at once, which rustc's one span for
//! a compile error cannot.
//!
//! The positions of two tokens decide only how much white space is written between them, and never whether they join
//! into one token. An editor or another macro may give every token the same position, and then the text gets default
//! spacing.

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree, token_stream};
use rslr_core::support::source::Source;
use rslr_core::support::spelling::Spelling;
use rslr_core::syntax::ITEM_KEYWORDS;

use crate::places::Places;

/// A token that is further down than this comes from elsewhere, by way of `macro_rules`.
const MAX_BLANK_LINES: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    fn of(span: Span) -> Position {
        Position {
            line: span.line(),
            column: span.column(),
        }
    }
}

enum Class {
    /// A name or a literal.
    Word,
    /// `joint` is for the first half of a sign such as `->`.
    Sign {
        joint: bool,
    },
    Open(Group),
    Close,
}

struct Piece {
    text: String,
    span: Span,
    class: Class,
}

pub fn text_of(tokens: TokenStream) -> (Source, Places) {
    let pieces = flatten(tokens);
    let first = pieces
        .first()
        .map_or_else(Span::call_site, |piece| piece.span);
    let has_positions = match &pieces[..] {
        [only] => Position::of(only.span.end()) != Position::of(first),
        all => all
            .iter()
            .any(|piece| Position::of(piece.span) != Position::of(first)),
    };
    let (name, first_line) = if has_positions {
        (first.file(), first.line())
    } else {
        ("<macro>".to_owned(), 1)
    };

    let mut page = Page {
        text: String::new(),
        end: Position {
            line: first_line,
            column: 1,
        },
    };
    let mut places = Places::whole(Span::call_site());
    let mut previous: Option<&Piece> = None;
    for piece in &pieces {
        match previous.map(|previous| &previous.class) {
            Some(Class::Sign { joint: true }) if matches!(piece.class, Class::Sign { .. }) => {}
            _ if has_positions => page.space_as_written(previous, piece),
            _ => page.space_as_usual(previous, piece),
        }
        places.add_token(page.text.len(), piece.span);
        if let (Class::Open(group), Some("#" | "pub")) =
            (&piece.class, previous.map(|previous| &*previous.text))
        {
            places.add_rust(page.text.len(), group.clone());
        }
        page.write(&piece.text);
        previous = Some(piece);
    }
    let source = Source {
        name,
        text: page.text,
        first_line,
        spelling: Spelling::Ascii,
        ..Source::new("", "")
    };
    (source, places)
}

struct Page {
    text: String,
    end: Position,
}

impl Page {
    fn write(&mut self, text: &str) {
        self.text += text;
        self.end = match text.rsplit_once('\n') {
            Some((_, last)) => Position {
                line: self.end.line + text.matches('\n').count(),
                column: 1 + last.chars().count(),
            },
            None => Position {
                column: self.end.column + text.chars().count(),
                ..self.end
            },
        };
    }

    fn space_as_written(&mut self, previous: Option<&Piece>, piece: &Piece) {
        let start = Position::of(piece.span);
        if let lines @ 1..MAX_BLANK_LINES = start.line.saturating_sub(self.end.line) {
            self.write(&"\n".repeat(lines));
        }
        let touches = |previous: &Piece| {
            Position::of(previous.span.end()) == start && !would_fuse(previous, piece)
        };
        match start.column.checked_sub(self.end.column) {
            _ if self.end.column > 1 && previous.is_some_and(touches) => {}
            Some(spaces) if start.line == self.end.line && (spaces > 0 || self.end.column == 1) => {
                self.write(&" ".repeat(spaces));
            }
            _ => self.write(self.usual_space(previous, piece)),
        }
    }

    fn space_as_usual(&mut self, previous: Option<&Piece>, piece: &Piece) {
        let starts_item = piece.text == "#" || ITEM_KEYWORDS.contains(&&*piece.text);
        let ends_line = |previous: &Piece| {
            previous.text == ";" || starts_item && ["]", "}"].contains(&&*previous.text)
        };
        self.write(if previous.is_some_and(ends_line) {
            "\n"
        } else {
            self.usual_space(previous, piece)
        });
    }

    fn usual_space(&self, previous: Option<&Piece>, piece: &Piece) -> &'static str {
        let Some(previous) = previous else { return "" };
        let clings = ["(", "[", "[]", "#", "::", "<"]
            .iter()
            .any(|end| self.text.ends_with(end))
            || [")", "]", ",", ";", ".", ":", "<", ">"].contains(&&*piece.text)
            || previous.text == "pub" && piece.text == "(";
        if clings && !would_fuse(previous, piece) {
            ""
        } else {
            " "
        }
    }
}

/// Whether the lexer could read the two as one, were there no space between them.
fn would_fuse(left: &Piece, right: &Piece) -> bool {
    match (&left.class, &right.class) {
        (Class::Word, Class::Word) | (Class::Sign { .. }, Class::Sign { .. }) => true,
        (Class::Word, Class::Sign { .. }) => ["#", "'"].contains(&&*right.text),
        _ => false,
    }
}

/// The tokens as a flat list. This uses a loop and not recursion, since groups may nest to any depth.
fn flatten(tokens: TokenStream) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut open: Vec<(token_stream::IntoIter, &str, Span)> =
        vec![(tokens.into_iter(), "", Span::call_site())];
    let mut push = |text: String, span: Span, class: Class| {
        pieces.extend((!text.is_empty()).then_some(Piece { text, span, class }))
    };
    while let Some((rest, closing, span)) = open.last_mut() {
        match rest.next() {
            Some(TokenTree::Group(group)) => {
                let (opening, closing) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None if *closing != "]" && needs_brackets(group.stream()) => {
                        ("(", ")")
                    }
                    Delimiter::None => ("", ""),
                };
                open.push((group.stream().into_iter(), closing, group.span_close()));
                push(opening.to_owned(), group.span_open(), Class::Open(group));
            }
            Some(TokenTree::Punct(sign)) => push(
                sign.to_string(),
                sign.span(),
                Class::Sign {
                    joint: sign.spacing() == Spacing::Joint,
                },
            ),
            Some(word) => push(word.to_string(), word.span(), Class::Word),
            None => {
                push(closing.to_string(), *span, Class::Close);
                open.pop();
            }
        }
    }
    pieces
}

/// Whether a fragment from `macro_rules` must stay one term. A path or a visibility is one already, and may stand
/// where brackets may not.
fn needs_brackets(fragment: TokenStream) -> bool {
    let is_in_path = |token: &TokenTree| match token {
        TokenTree::Punct(sign) => sign.as_char() == ':',
        TokenTree::Ident(_) => true,
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    };
    match &fragment.into_iter().collect::<Vec<TokenTree>>()[..] {
        [] | [_] => false,
        [TokenTree::Ident(first), TokenTree::Group(_)] if first.to_string() == "pub" => false,
        // Names and `::` take turns in a path.
        tokens => {
            !tokens.iter().all(is_in_path)
                || tokens
                    .windows(2)
                    .any(|pair| matches!(pair, [TokenTree::Ident(_), TokenTree::Ident(_)]))
        }
    }
}
