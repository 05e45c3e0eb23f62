//! A type, as users see it.

use std::fmt;

use rslr_core::language::types;
use rslr_core::support::spelling::Spelling;

/// An RSLR type. It prints in the paper's spelling.
///
/// ```
/// let add = rslr::compile("unary::add")?;
/// assert_eq!(add.ty().to_string(), "□N → ■N → N");
/// assert_eq!(add.ty().spelled(rslr::Spelling::Ascii).to_string(), "[]N -> N -> N");
/// assert_eq!(add.ty().arity(), 2);
/// assert!(rslr::compile("P")?.ty().is_subtype_of(rslr::compile("unary::encode")?.ty()));
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Type(pub(crate) types::Type);

impl Type {
    /// How many arguments a term of this type takes before it gives a number or a tuple.
    pub fn arity(&self) -> usize {
        self.0.arity()
    }

    /// Whether a term of this type may stand where `other` is expected.
    pub fn is_subtype_of(&self, other: &Type) -> bool {
        self.0.is_subtype_of(&other.0)
    }

    /// The type in the given spelling.
    pub fn spelled(&self, spelling: Spelling) -> impl fmt::Display + use<> {
        self.0.text(spelling)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
