//! The standard library, which is RSLR text. A module is checked when a program first names it.

/// Each module's name and text.
pub const MODULES: [(&str, &str); 6] = [
    ("unary", include_str!("../library/unary.rslr")),
    ("logic", include_str!("../library/logic.rslr")),
    ("bits", include_str!("../library/bits.rslr")),
    ("binary", include_str!("../library/binary.rslr")),
    ("random", include_str!("../library/random.rslr")),
    ("strings", include_str!("../library/strings.rslr")),
];

/// The modules that export a `def` of this name. It is only for a hint, so it reads the text without checking it.
pub(crate) fn modules_with(name: &str) -> impl Iterator<Item = &'static str> {
    let declarations = [" ", "<", ":"].map(|next| format!("pub def {name}{next}"));
    MODULES
        .into_iter()
        .filter(move |(_, text)| declarations.iter().any(|line| text.contains(line)))
        .map(|(module, _)| module)
}
