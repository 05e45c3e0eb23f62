//! Types, aspects and subtyping.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};
use std::{fmt, ptr};

use crate::support::index::index_type;
use crate::support::spelling::Spelling;
use crate::support::stack::{Deep, grow};

/// Whether a value may decide how long something runs. `Modal < NonModal`, as `□ <: ■` in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Aspect {
    /// `□`: the value may decide how long something runs.
    Modal,
    /// `■`: the value may not decide how long something runs.
    NonModal,
}

impl Aspect {
    pub(crate) fn mark(self, spelling: Spelling) -> &'static str {
        match self {
            Aspect::Modal => spelling.pick("□", "[]"),
            Aspect::NonModal => spelling.pick("■", ""),
        }
    }
}

index_type! {
    /// One of a program's `enum`s.
    EnumId
}

/// An RSLR type. It prints in the paper's spelling.
#[derive(Clone)]
pub struct Type {
    /// `None` is `N`.
    node: Option<Arc<Deep<Node>>>,
    size: usize,
    /// Whether no part of it is unknown.
    is_known: bool,
    is_box_free: bool,
    /// For an `N` that was written as an `enum`, which one. It is for showing values, and no part of the type.
    enumeration: Option<EnumId>,
}

struct Node {
    shape: Shape,
    /// Kept, so that each use of a large type does not build this one anew.
    box_free: OnceLock<Type>,
}

/// A type's outermost constructor.
#[derive(Debug, PartialEq, Hash)]
pub enum Shape {
    /// `N`
    Nat,
    /// `G × F`
    Product(Type, Type),
    /// `aA → B`
    Arrow(Aspect, Type, Type),
    /// The type of a term with an error. It fits everywhere, so that no false error follows.
    Unknown,
}

impl Type {
    /// `N`
    pub const NAT: Type = Type {
        node: None,
        size: 1,
        is_known: true,
        is_box_free: true,
        enumeration: None,
    };

    fn new(shape: Shape) -> Type {
        let (size, is_known, is_box_free) = match &shape {
            Shape::Nat => return Type::NAT,
            Shape::Unknown => (1, false, true),
            Shape::Product(left, right) | Shape::Arrow(_, left, right) => (
                left.size.saturating_add(right.size).saturating_add(1),
                left.is_known && right.is_known,
                left.is_box_free
                    && right.is_box_free
                    && !matches!(shape, Shape::Arrow(Aspect::Modal, ..)),
            ),
        };
        let node = Node {
            shape,
            box_free: OnceLock::new(),
        };
        Type {
            node: Some(Arc::new(Deep::new(node))),
            size,
            is_known,
            is_box_free,
            enumeration: None,
        }
    }

    /// `N`, as this `enum`.
    pub(crate) fn of_enumeration(id: EnumId) -> Type {
        Type {
            enumeration: Some(id),
            ..Type::NAT
        }
    }

    /// The `enum` that this type was written as, if any.
    pub fn enumeration(&self) -> Option<EnumId> {
        self.enumeration
    }

    pub(crate) fn unknown() -> Type {
        Type::new(Shape::Unknown)
    }

    /// `aA → B`
    pub fn arrow(aspect: Aspect, argument: Type, result: Type) -> Type {
        Type::new(Shape::Arrow(aspect, argument, result))
    }

    /// The product of at least one part, nested to the right.
    pub fn product(parts: Vec<Type>) -> Type {
        let pair = |right, left| Type::new(Shape::Product(left, right));
        parts
            .into_iter()
            .rev()
            .reduce(pair)
            .expect("a product has parts")
    }

    /// The type's outermost constructor.
    pub fn shape(&self) -> &Shape {
        self.node.as_ref().map_or(&Shape::Nat, |node| &node.shape)
    }

    /// How many arrows, products and `N`s the type has.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether the type is an arrow.
    pub fn is_function(&self) -> bool {
        matches!(self.shape(), Shape::Arrow(..))
    }

    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self.shape(), Shape::Unknown)
    }

    /// Whether no part of the type is unknown.
    pub fn is_known(&self) -> bool {
        self.is_known
    }

    /// The arguments along the arrows, and the base type at their end.
    pub fn uncurried(&self) -> (Vec<(Aspect, &Type)>, &Type) {
        let (mut arguments, mut rest) = (Vec::new(), self);
        while let Shape::Arrow(aspect, argument, result) = rest.shape() {
            arguments.push((*aspect, argument));
            rest = result;
        }
        (arguments, rest)
    }

    /// How many arguments lead to a number or a tuple.
    pub fn arity(&self) -> usize {
        self.uncurried().0.len()
    }

    /// The parts along a product's right spine. Any other type is its own only part.
    pub fn parts(&self) -> Vec<&Type> {
        let (mut parts, mut rest) = (Vec::new(), self);
        while let Shape::Product(left, right) = rest.shape() {
            parts.push(left);
            rest = right;
        }
        parts.push(rest);
        parts
    }

    /// How many numbers a value of this base type holds.
    pub fn leaves(&self) -> usize {
        self.size.div_ceil(2)
    }

    /// Whether none of the type's arguments is a function.
    pub fn is_first_order(&self) -> bool {
        self.uncurried()
            .0
            .iter()
            .all(|(_, argument)| !argument.is_function())
    }

    pub(crate) fn is_box_free(&self) -> bool {
        self.is_box_free
    }

    /// The one □-free type of this shape.
    pub fn box_free(&self) -> Type {
        match (&self.node, self.shape()) {
            (Some(node), Shape::Arrow(_, argument, result)) if !self.is_box_free => {
                let build = || {
                    grow(|| Type::arrow(Aspect::NonModal, argument.box_free(), result.box_free()))
                };
                node.box_free.get_or_init(build).clone()
            }
            _ => self.clone(),
        }
    }

    /// Whether a term of this type may stand where `other` is expected.
    pub fn is_subtype_of(&self, other: &Type) -> bool {
        self.fits(other, |mine, theirs| theirs <= mine)
    }

    /// Whether the two differ in aspects at most.
    pub(crate) fn has_shape_of(&self, other: &Type) -> bool {
        self.fits(other, |_, _| true)
    }

    fn fits(&self, other: &Type, aspects_fit: fn(Aspect, Aspect) -> bool) -> bool {
        match (self.shape(), other.shape()) {
            // S-Refl
            (mine, theirs) if ptr::eq(mine, theirs) => true,
            (Shape::Nat, Shape::Nat) | (Shape::Unknown, _) | (_, Shape::Unknown) => true,
            (Shape::Product(a, b), Shape::Product(c, d)) => {
                grow(|| a.fits(c, aspects_fit) && b.fits(d, aspects_fit))
            }
            // S-Sub
            (Shape::Arrow(mine, a, c), Shape::Arrow(theirs, b, d)) => {
                aspects_fit(*mine, *theirs)
                    && grow(|| b.fits(a, aspects_fit) && c.fits(d, aspects_fit))
            }
            _ => false,
        }
    }

    /// The type in the given spelling.
    pub fn text(&self, spelling: Spelling) -> String {
        let mut text = String::new();
        self.write(&mut text, spelling);
        text
    }

    /// The type as it stands after `case_`, in brackets unless it is `N`.
    pub(crate) fn atom(&self, spelling: Spelling) -> String {
        let mut text = String::new();
        self.write_atom(&mut text, spelling);
        text
    }

    /// The type as it stands in a binder, after its aspect.
    pub(crate) fn declared(&self, aspect: Aspect, spelling: Spelling) -> String {
        let mut text = aspect.mark(spelling).to_owned();
        self.write_atom(&mut text, spelling);
        text
    }

    fn write(&self, text: &mut String, spelling: Spelling) {
        match self.shape() {
            Shape::Nat => text.push('N'),
            Shape::Unknown => text.push('_'),
            Shape::Product(left, right) => {
                left.write_atom(text, spelling);
                text.push_str(spelling.pick(" × ", " * "));
                grow(|| right.write(text, spelling));
            }
            Shape::Arrow(aspect, argument, result) => {
                text.push_str(aspect.mark(spelling));
                argument.write_atom(text, spelling);
                text.push_str(spelling.pick(" → ", " -> "));
                grow(|| result.write(text, spelling));
            }
        }
    }

    fn write_atom(&self, text: &mut String, spelling: Spelling) {
        let brackets = if self.size == 1 { ["", ""] } else { ["(", ")"] };
        text.push_str(brackets[0]);
        grow(|| self.write(text, spelling));
        text.push_str(brackets[1]);
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.size == other.size && grow(|| self.shape() == other.shape())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        grow(|| self.shape().hash(state));
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(Spelling::Paper))
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
