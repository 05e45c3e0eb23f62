//! What flows down from a term to its subterms.

use crate::language::types::Type;

/// What a term's surroundings say of its leading binders.
#[derive(Clone, Default)]
pub(super) struct Expectation {
    /// Gives its types to binders that have none.
    pub expected: Option<Type>,
    /// Why the leading binders must be non-modal, and how many of the first binders are exempt.
    pub role: Option<(Role, usize)>,
}

/// Why a binder cannot be modal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The binder is a step's second argument.
    Accumulator,
    /// The binder is an argument of a function that a `case` chooses or a `recursion` builds.
    BoxFree,
}

impl Expectation {
    pub(super) fn expecting(ty: &Type) -> Expectation {
        Expectation {
            expected: Some(ty.clone()),
            role: None,
        }
    }
}
