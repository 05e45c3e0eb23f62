//! Rust's attributes, where there is no function for them to act on.

use crate::support::error::{Diagnostic, ErrorKind};
use crate::syntax::{Attribute, RustAttributes};

pub(super) const CFG_ON_CALLS: &str = "to choose between two versions, write two calls of the macro, and put the \
    `#[cfg(…)]` on each call";

/// An error for each attribute that would be ignored, since its item gives no function for the reason `why`.
pub fn idle_attributes<'a>(
    rust: &'a RustAttributes,
    why: &'a str,
) -> impl Iterator<Item = Diagnostic> + 'a {
    rust.attributes
        .iter()
        .filter_map(move |attribute| match attribute {
            Attribute::Bracketed { name, span, .. }
                if Attribute::FOR_FUNCTIONS.contains(&name.as_str()) =>
            {
                let message =
                    format!("`#[{name}]` acts on a Rust function, and there is none here");
                let error = Diagnostic::new(ErrorKind::Entry, message, *span, why).help(
                    "put it on a `pub def` or a `pub machine`, in a call that has no final term",
                );
                Some(if name == "cfg" {
                    error.help(CFG_ON_CALLS)
                } else {
                    error
                })
            }
            _ => None,
        })
}
