//! The items that a function can name: the user's, and the library's.

mod attributes;
mod collect;
mod library;

use std::collections::HashMap;
use std::rc::Rc;

use num_bigint::BigInt;
use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;

pub use self::attributes::{has, inadmissible, is_for_tests, max_degree, of_item};
pub use self::collect::numeral;
pub use self::library::Library;
use crate::types::{AdtId, Head, Ty};

/// Whose code it is. The library sees none of the user's names, and the user only the library's `pub` ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    User,
    Library,
}

/// The `impl` that an item is in.
#[derive(Clone, Copy)]
pub struct Owner<'a> {
    pub generics: &'a syn::Generics,
    pub ty: &'a syn::Type,
}

impl<'a> Owner<'a> {
    fn of(block: &'a syn::ItemImpl) -> Self {
        Owner {
            generics: &block.generics,
            ty: &block.self_ty,
        }
    }

    /// Whether it is the library's for every primitive integer.
    pub fn is_for_integers(self) -> bool {
        let mut bounds = self
            .generics
            .type_params()
            .flat_map(|parameter| &parameter.bounds);
        bounds.any(|bound| matches!(bound, syn::TypeParamBound::Trait(bound) if bound.path.is_ident("Integer")))
    }
}

/// A function, a method or a constant.
#[derive(Clone, Copy)]
pub struct Routine<'a> {
    pub name: &'a syn::Ident,
    pub attributes: &'a [syn::Attribute],
    pub owner: Option<Owner<'a>>,
    pub author: Author,
    pub code: Code<'a>,
}

#[derive(Clone, Copy)]
pub enum Code<'a> {
    Function(&'a syn::Signature, &'a syn::Block),
    Constant(&'a syn::Type, &'a syn::Expr),
}

impl Routine<'_> {
    /// What tells it from every other routine.
    pub fn id(&self) -> *const syn::Ident {
        self.name
    }

    pub fn receiver(&self) -> Option<&syn::Receiver> {
        match self.code {
            Code::Function(signature, _) => signature.receiver(),
            Code::Constant(..) => None,
        }
    }
}

/// A struct, which is its one variant, or an enum.
pub struct Adt<'a> {
    pub name: String,
    pub span: Span,
    pub generics: &'a syn::Generics,
    pub author: Author,
    pub is_enum: bool,
    pub is_private: bool,
    pub derives: Vec<String>,
    /// In the order of their discriminants.
    pub variants: Vec<Variant<'a>>,
}

pub struct Variant<'a> {
    pub name: &'a syn::Ident,
    pub fields: &'a syn::Fields,
    pub discriminant: BigInt,
    pub is_default: bool,
}

impl Variant<'_> {
    pub fn field_names(&self) -> Vec<String> {
        self.fields
            .members()
            .map(|member| member_name(&member))
            .collect()
    }
}

pub fn name_of(ident: &syn::Ident) -> String {
    ident.unraw().to_string()
}

pub fn member_name(member: &syn::Member) -> String {
    match member {
        syn::Member::Named(name) => name_of(name),
        syn::Member::Unnamed(index) => index.index.to_string(),
    }
}

/// What a type's name stands for.
#[derive(Clone, Copy)]
pub enum Named<'a> {
    Adt(AdtId),
    Alias(&'a syn::ItemType),
}

/// The names that one author declares.
#[derive(Default)]
pub struct Names<'a> {
    pub types: HashMap<String, Named<'a>>,
    pub routines: HashMap<String, Routine<'a>>,
    /// The path behind each name that a `use` brings in.
    pub imports: HashMap<String, Vec<String>>,
    /// The last name before the `*` of each glob import.
    pub globs: Vec<String>,
}

pub struct Program<'a> {
    pub adts: Vec<Rc<Adt<'a>>>,
    pub user: Names<'a>,
    library_names: Names<'a>,
    pub library: &'a Library,
    items: &'a [syn::Item],
    /// All the user's routines, in the order of the text.
    pub routines: Vec<Routine<'a>>,
    /// Whether no rustc checks the items too.
    pub is_standalone: bool,
}

impl<'a> Program<'a> {
    pub fn names(&self, author: Author) -> &Names<'a> {
        match author {
            Author::User => &self.user,
            Author::Library => &self.library_names,
        }
    }

    /// Whether the user's text has this word anywhere.
    pub fn has_word(&self, word: &str) -> bool {
        self.items
            .iter()
            .any(|item| item.to_token_stream().to_string().contains(word))
    }

    /// One of the library's structs and enums.
    pub fn builtin(&self, name: &str) -> AdtId {
        match self.library_names.types.get(name) {
            Some(Named::Adt(adt)) => *adt,
            _ => unreachable!("the library declares `{name}`"),
        }
    }

    /// The names of the fields of one variant of `ty`, which is a tuple, a struct or an enum.
    pub fn field_names(&self, ty: &Ty, rank: usize) -> Vec<String> {
        match ty.head {
            Head::Adt(adt) => self.adts[adt].variants[rank].field_names(),
            _ => (0..ty.arguments.len())
                .map(|index| index.to_string())
                .collect(),
        }
    }

    /// The first method or constant with this name that `author` can see, and whose `impl`, by either author, fits.
    pub fn associated(
        &self,
        name: &str,
        author: Author,
        mut fits: impl FnMut(Owner<'a>, Author) -> bool,
    ) -> Option<Routine<'a>> {
        let mut own = self.routines.iter().filter(|routine| {
            author == Author::User && routine.owner.is_some() && name_of(routine.name) == name
        });
        own.find(|routine| routine.owner.is_some_and(|owner| fits(owner, Author::User)))
            .copied()
            .or_else(|| {
                self.library
                    .associated(name, author, |owner| fits(owner, Author::Library))
            })
    }
}
