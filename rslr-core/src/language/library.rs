//! The standard library, which is RSLR text. A module is checked when a program first names it.

use crate::language::primitive::Primitive;

/// Each module's name and text.
pub const MODULES: [(&str, &str); 9] = [
    ("math", include_str!("../../library/math.rslr")),
    ("random", include_str!("../../library/random.rslr")),
    ("array", include_str!("../../library/array.rslr")),
    ("bytes", include_str!("../../library/bytes.rslr")),
    ("bits", include_str!("../../library/bits.rslr")),
    ("unary", include_str!("../../library/unary.rslr")),
    ("logic", include_str!("../../library/logic.rslr")),
    ("binary", include_str!("../../library/binary.rslr")),
    ("strings", include_str!("../../library/strings.rslr")),
];

/// The definition of each primitive, which is no module.
pub const PRIMITIVES: &str = include_str!("../../library/primitives.rslr");

/// The modules that export a `def` of this name. It is only for a hint, so it reads the text without checking it.
pub(crate) fn modules_with(name: &str) -> impl Iterator<Item = &'static str> {
    MODULES
        .into_iter()
        .map(|(module, _)| module)
        .filter(move |module| is_template(module, name).is_some())
}

/// Whether this item is a template, if there is such an item.
pub(crate) fn is_template(module: &str, name: &str) -> Option<bool> {
    let (_, text) = MODULES.into_iter().find(|(known, _)| *known == module)?;
    let mut rests = text
        .lines()
        .filter_map(|line| line.strip_prefix("pub def ")?.strip_prefix(name));
    rests
        .find(|rest| rest.starts_with([' ', '<', ':']))
        .map(|rest| rest.starts_with('<'))
}

/// The primitive that this item is, if it is one.
pub(crate) fn primitive(module: &str, name: &str) -> Option<Primitive> {
    Primitive::all().find(|primitive| primitive.text().split_once("::") == Some((module, name)))
}

/// Whether this item gives way to any other of its name when its module is imported whole. Programs that import both
/// `random` and `bits` mean `bits::count` by `count`.
pub(crate) fn gives_way(module: &str, name: &str) -> bool {
    (module, name) == ("random", "count")
}
