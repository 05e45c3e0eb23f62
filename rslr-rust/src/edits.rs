//! What the macro must add to a function, so that rustc's build of it does as its model does.

use proc_macro2::Span;

use crate::types::Ty;

/// A node of the syntax tree, by its address. The tree stays where it is until its edits are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(usize);

impl Node {
    /// The identity of this node.
    pub fn of<T>(node: &T) -> Node {
        Node(std::ptr::from_ref(node).addr())
    }
}

/// A change to an expression, which is about one integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// A literal gets the type as its suffix.
    Suffix,
    /// The expression's type is stated.
    Ascribe,
    /// A receiver is taken from behind its references, so that the integer's own method comes before any trait's.
    Value,
    /// An operator, a method or the path of a method gives way to this function, which panics on overflow in every profile.
    Checked(&'static str),
    /// A range with no end, which is iterated, panics when it overflows.
    Counted,
    /// An iterator whose items may have effects is gone through one item at a time. The type is of no account.
    OneByOne,
    /// A loop with `#[at_most]` counts its rounds.
    AtMost,
}

/// A name that was taken for one of Rust's library, which rustc must confirm.
#[derive(Clone, Debug)]
pub struct Assumption {
    /// The name as it is written.
    pub written: String,
    /// The name in the library.
    pub meaning: String,
    /// Where it is used.
    pub span: Span,
}

/// The meaning of a name in a pattern that was taken for no constant.
pub const NEW_VARIABLE: &str = "variable";

/// A call of a method, which a trait from outside the item could take in place of the one that was found.
#[derive(Clone, Debug)]
pub struct MethodUse {
    pub name: syn::Ident,
    pub owner: Ty,
    /// How many of the receivers `T`, `&T` and `&mut T` rustc tries before it comes to that method.
    pub earlier: usize,
}
