//! From syntax to the tables of names.

use std::rc::Rc;

use num_bigint::BigInt;
use rslr_core::support::error::ErrorKind;
use syn::{Item, UseTree};

use super::attributes::{derives, has, is_for_tests, of_item};
use super::{Adt, Author, Code, Library, Named, Names, Owner, Program, Routine, Variant, name_of};
use crate::error::{Error, Result};
use crate::limits;
use crate::macros::unbracketed;

impl<'a> Program<'a> {
    /// The program of `items`. An item that is rejected adds to `errors`, and is left out.
    pub fn new(
        items: &'a [Item],
        library: &'a Library,
        is_standalone: bool,
        errors: &mut Vec<Error>,
    ) -> Self {
        let mut program = Program {
            adts: Vec::new(),
            user: Names::default(),
            library_names: Names::default(),
            library,
            items,
            routines: Vec::new(),
            is_standalone,
        };
        for item in library.types() {
            program.declare(item, Author::Library, errors);
        }
        for item in items {
            program.declare(item, Author::User, errors);
        }
        program
    }

    fn names_mut(&mut self, author: Author) -> &mut Names<'a> {
        match author {
            Author::User => &mut self.user,
            Author::Library => &mut self.library_names,
        }
    }

    fn declare(&mut self, item: &'a Item, author: Author, errors: &mut Vec<Error>) {
        if is_for_tests(of_item(item)) {
            return;
        }
        let known = self.routines.len();
        errors.extend(self.item(item, author).err().map(|error| *error));
        // Items at the top of a function's body join the same table.
        for index in known..self.routines.len() {
            if let Code::Function(_, body) = self.routines[index].code {
                for statement in &body.stmts {
                    if let syn::Stmt::Item(inner) = statement {
                        self.declare(inner, author, errors);
                    }
                }
            }
        }
    }

    fn item(&mut self, item: &'a Item, author: Author) -> Result<()> {
        match item {
            Item::Fn(function) => self.routine(Routine::function(
                &function.attrs,
                &function.sig,
                &function.block,
                None,
                author,
            )),
            Item::Const(constant) => self.routine(Routine {
                name: &constant.ident,
                attributes: &constant.attrs,
                owner: None,
                author,
                code: Code::Constant(&constant.ty, &constant.expr),
            }),
            Item::Impl(block) => match &block.trait_ {
                Some((name, _)) => Err(Error::outside(
                    name,
                    "an `impl` of a trait",
                    "write an inherent `impl`, or derive the trait. An `impl` that the functions do not use, such as `Display`, can stand outside the module",
                )),
                None => block
                    .items
                    .iter()
                    .filter_map(|item| Routine::member(item, Some(Owner::of(block)), author))
                    .filter(|routine| !is_for_tests(routine.attributes))
                    .try_for_each(|routine| self.routine(routine)),
            },
            Item::Struct(record) => {
                let variant = Variant {
                    name: &record.ident,
                    fields: &record.fields,
                    discriminant: BigInt::ZERO,
                    is_default: true,
                };
                self.adt(
                    &record.ident,
                    &record.vis,
                    &record.attrs,
                    &record.generics,
                    Err(variant),
                    author,
                )
            }
            Item::Enum(choice) => self.adt(
                &choice.ident,
                &choice.vis,
                &choice.attrs,
                &choice.generics,
                Ok(variants(choice)?),
                author,
            ),
            Item::Type(alias) => self.type_name(&alias.ident, Named::Alias(alias), author),
            Item::Use(import) => self.import(&import.tree, Vec::new(), author),
            Item::Static(item) => Err(Error::outside(
                &item.ident,
                "a `static`",
                "write a `const`, or pass the value as a parameter",
            )),
            Item::Trait(item) => Err(Error::outside(
                &item.ident,
                "a trait",
                "write an enum and `match` on it, or take a closure",
            )),
            Item::Mod(item) => Err(Error::outside(
                &item.ident,
                "a module inside the module",
                "move its items up, or move it out and give it its own `#[polytime]`",
            )),
            _ => Err(Error::outside(
                item,
                "this item",
                "move it out of the module",
            )),
        }
    }

    fn routine(&mut self, routine: Routine<'a>) -> Result<()> {
        let is_new = routine.owner.is_some()
            || routine.name == "_"
            || self
                .user
                .routines
                .insert(name_of(routine.name), routine)
                .is_none();
        self.routines.push(routine);
        if is_new {
            Ok(())
        } else {
            Err(twice(routine.name))
        }
    }

    fn type_name(&mut self, name: &syn::Ident, named: Named<'a>, author: Author) -> Result<()> {
        self.names_mut(author)
            .types
            .insert(name_of(name), named)
            .map_or(Ok(()), |_| Err(twice(name)))
    }

    /// `variants` has an enum's variants, or else a struct's only one.
    fn adt(
        &mut self,
        name: &syn::Ident,
        visibility: &syn::Visibility,
        attributes: &[syn::Attribute],
        generics: &'a syn::Generics,
        variants: std::result::Result<Vec<Variant<'a>>, Variant<'a>>,
        author: Author,
    ) -> Result<()> {
        self.adts.push(Rc::new(Adt {
            name: name_of(name),
            span: name.span(),
            generics,
            author,
            is_enum: variants.is_ok(),
            is_private: matches!(visibility, syn::Visibility::Inherited),
            derives: derives(attributes),
            variants: variants.unwrap_or_else(|only| vec![only]),
        }));
        self.type_name(name, Named::Adt(self.adts.len() - 1), author)
    }

    fn import(&mut self, tree: &UseTree, mut path: Vec<String>, author: Author) -> Result<()> {
        let (target, name) = match tree {
            UseTree::Path(step) => {
                path.push(name_of(&step.ident));
                return self.import(&step.tree, path, author);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .try_for_each(|tree| self.import(tree, path.clone(), author));
            }
            UseTree::Glob(_) => {
                self.names_mut(author).globs.extend(path.pop());
                return Ok(());
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(name_of(&rename.rename))),
        };
        path.extend((target != "self").then(|| name_of(target)));
        let name = name.or_else(|| path.last().cloned()).unwrap_or_default();
        match self
            .names_mut(author)
            .imports
            .insert(name.clone(), path.clone())
        {
            Some(other) if other != path && name != "_" => Err(twice(target)),
            _ => Ok(()),
        }
    }
}

fn twice(name: &syn::Ident) -> Box<Error> {
    Error::new(ErrorKind::Name, name, format!("`{name}` is declared twice"))
        .help("rename one: items inside functions share their names with the whole module here")
}

fn variants(choice: &syn::ItemEnum) -> Result<Vec<Variant<'_>>> {
    if choice.variants.len() > limits::VARIANTS {
        return Err(limits::passed(&choice.ident, limits::VARIANTS, "variants"));
    }
    let mut variants: Vec<Variant<'_>> = Vec::new();
    for variant in &choice.variants {
        let discriminant = match &variant.discriminant {
            Some((_, written)) => numeral(written).ok_or_else(|| {
                Error::outside(
                    written,
                    "a discriminant that is computed",
                    "write its value",
                )
            })?,
            None => variants
                .last()
                .map_or(BigInt::ZERO, |before| &before.discriminant + 1),
        };
        variants.push(Variant {
            name: &variant.ident,
            fields: &variant.fields,
            discriminant,
            is_default: has(&variant.attrs, "default"),
        });
    }
    variants.sort_by(|left, right| left.discriminant.cmp(&right.discriminant));
    Ok(variants)
}

/// The value of an integer literal, which may be negative.
pub fn numeral(expr: &syn::Expr) -> Option<BigInt> {
    match unbracketed(expr) {
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Int(number),
            ..
        }) => number.base10_digits().parse().ok(),
        syn::Expr::Unary(syn::ExprUnary {
            op: syn::UnOp::Neg(_),
            expr,
            ..
        }) => Some(-numeral(expr)?),
        _ => None,
    }
}

impl<'a> Routine<'a> {
    fn function(
        attributes: &'a [syn::Attribute],
        signature: &'a syn::Signature,
        body: &'a syn::Block,
        owner: Option<Owner<'a>>,
        author: Author,
    ) -> Self {
        Routine {
            name: &signature.ident,
            attributes,
            owner,
            author,
            code: Code::Function(signature, body),
        }
    }

    pub(super) fn member(
        item: &'a syn::ImplItem,
        owner: Option<Owner<'a>>,
        author: Author,
    ) -> Option<Self> {
        match item {
            syn::ImplItem::Fn(method) => Some(Routine::function(
                &method.attrs,
                &method.sig,
                &method.block,
                owner,
                author,
            )),
            syn::ImplItem::Const(constant) => Some(Routine {
                name: &constant.ident,
                attributes: &constant.attrs,
                owner,
                author,
                code: Code::Constant(&constant.ty, &constant.expr),
            }),
            _ => None,
        }
    }
}
