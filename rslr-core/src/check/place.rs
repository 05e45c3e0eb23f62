//! What flows down from a term to its subterms.

use crate::language::types::Type;

/// What a term's surroundings say of its leading binders.
#[derive(Clone, Default)]
pub(super) struct Place {
    /// Gives its types to binders that have none.
    pub expected: Option<Type>,
    /// Why they must be non-modal, but for the first so many.
    pub role: Option<(Role, usize)>,
}

/// Why a binder cannot be modal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It is a step's second argument.
    Accumulator,
    /// It is an argument of a function that a `case` chooses or a `recursion` builds.
    BoxFree,
}

impl Place {
    pub(super) fn expecting(ty: &Type) -> Place {
        Place {
            expected: Some(ty.clone()),
            role: None,
        }
    }
}
