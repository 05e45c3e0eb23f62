//! From a type as it is written to a [`Ty`].

use num_bigint::BigInt;
use rslr_core::support::error::ErrorKind;
use syn::{GenericArgument, PathArguments, Type, TypeParamBound};

use super::Inference;
use crate::error::{Error, Result, counted};
use crate::macros::unbracketed;
use crate::program::{Author, Code, Named, name_of, numeral};
use crate::types::{Head, Int, Ty};

const GENERATOR_TRAITS: [&str; 4] = ["Rng", "RngExt", "RngCore", "CryptoRng"];
const GENERATORS: [&str; 7] = [
    "ThreadRng",
    "StdRng",
    "SmallRng",
    "ChaCha8Rng",
    "ChaCha12Rng",
    "ChaCha20Rng",
    "ChaChaRng",
];
const PLAIN_TRAITS: [&str; 12] = [
    "Default",
    "Clone",
    "Copy",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Sized",
    "Debug",
    "Send",
    "Sync",
    "Hash",
];

/// The type parameters in scope, with `Self`.
#[derive(Clone)]
pub struct Scope {
    pub author: Author,
    pub types: Vec<(String, Ty)>,
}

impl Scope {
    pub fn new(author: Author) -> Self {
        Scope {
            author,
            types: Vec::new(),
        }
    }

    pub fn get(&self, name: &str) -> Option<&Ty> {
        self.types
            .iter()
            .rev()
            .find(|(known, _)| known == name)
            .map(|(_, ty)| ty)
    }

    fn of(author: Author, generics: &syn::Generics, arguments: &[Ty]) -> Self {
        Scope {
            author,
            types: generics
                .type_params()
                .map(|parameter| name_of(&parameter.ident))
                .zip(arguments.iter().cloned())
                .collect(),
        }
    }
}

pub fn floats(at: impl crate::error::Located) -> Box<Error> {
    Error::outside(
        at,
        "floating point",
        "use integers. For a probability, write `rng.random_ratio(a, b)`, or `rng.random_bool` of a decimal literal or `const`",
    )
}

impl<'a> Inference<'a, '_> {
    pub(super) fn within<T>(&mut self, scope: Scope, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = outer;
        result
    }

    pub(super) fn ty(&mut self, written: &Type) -> Result<Ty> {
        if self.depth + 1 >= crate::limits::NESTING {
            return Err(crate::limits::passed(
                written,
                crate::limits::NESTING,
                "types inside one another",
            ));
        }
        let ty = self.nested(proc_macro2::Span::call_site(), |this| {
            this.type_of_kind(written)
        })?;
        if self
            .solution
            .fits(&ty, None, &mut { crate::limits::TYPE_PARTS })
        {
            Ok(ty)
        } else {
            Err(crate::limits::passed(
                written,
                crate::limits::TYPE_PARTS,
                "parts in a type",
            ))
        }
    }

    fn type_of_kind(&mut self, written: &Type) -> Result<Ty> {
        Ok(match written {
            Type::Paren(inner) => self.ty(&inner.elem)?,
            Type::Group(inner) => self.ty(&inner.elem)?,
            Type::Infer(_) | Type::Never(_) => self.solution.fresh(),
            Type::Reference(reference) if reference.mutability.is_some() => {
                Head::Mut.of([self.ty(&reference.elem)?])
            }
            Type::Reference(reference) => self.ty(&reference.elem)?,
            Type::Slice(slice) => Head::Slice.of([self.ty(&slice.elem)?]),
            Type::Array(array) => Head::Array(self.length(&array.len)?).of([self.ty(&array.elem)?]),
            Type::Tuple(tuple) => Head::Tuple.of(self.types(&tuple.elems)?),
            Type::FnPtr(function) => Ty::function(
                self.types(function.inputs.iter().map(|input| &input.ty))?,
                self.result(&function.output)?,
            ),
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => {
                let ty = self.solution.fresh();
                self.constrain(&ty, bounds)?;
                ty
            }
            Type::Path(path) if path.qself.is_none() => {
                let segments: Vec<_> = path.path.segments.iter().collect();
                self.named_type(&segments)?
                    .ok_or_else(|| self.unknown_type(&path.path))?
            }
            _ => {
                return Err(Error::outside(
                    written,
                    "this type",
                    "use integers, tuples, vectors, and the module's structs and enums",
                ));
            }
        })
    }

    fn types<'t>(&mut self, written: impl IntoIterator<Item = &'t Type>) -> Result<Vec<Ty>> {
        written.into_iter().map(|ty| self.ty(ty)).collect()
    }

    pub(super) fn result(&mut self, written: &syn::ReturnType) -> Result<Ty> {
        match written {
            syn::ReturnType::Default => Ok(Ty::unit()),
            syn::ReturnType::Type(_, ty) => self.ty(ty),
        }
    }

    pub(super) fn type_arguments<'t>(
        &mut self,
        arguments: impl IntoIterator<Item = &'t GenericArgument>,
    ) -> Result<Vec<Ty>> {
        self.types(arguments.into_iter().filter_map(|argument| match argument {
            GenericArgument::Type(ty) | GenericArgument::AssocType(syn::AssocType { ty, .. }) => {
                Some(ty)
            }
            _ => None,
        }))
    }

    pub(super) fn arguments_of(&mut self, segment: &syn::PathSegment) -> Result<Vec<Ty>> {
        match &segment.arguments {
            PathArguments::AngleBracketed(list) => self.type_arguments(&list.args),
            _ => Ok(Vec::new()),
        }
    }

    /// The type that a path names, if it names one.
    pub(super) fn named_type(&mut self, segments: &[&syn::PathSegment]) -> Result<Option<Ty>> {
        let Some(last) = segments.last() else {
            return Ok(None);
        };
        if segments.len() == 1
            && let Some(ty) = self.scope.get(&name_of(&last.ident))
        {
            return Ok(Some(ty.clone()));
        }
        let name = self.name(segments);
        let [simple] = &name.segments[..] else {
            return Ok(None);
        };
        let arguments = self.arguments_of(last)?;
        let own = self
            .program
            .user
            .types
            .get(simple)
            .filter(|_| name.may_be_own);
        let Some(ty) = self.type_called(simple, own.copied(), &arguments, last)? else {
            return Ok(None);
        };
        if own.is_none() {
            self.assume_name(segments, simple);
        }
        Ok(Some(ty))
    }

    pub(super) fn type_called(
        &mut self,
        name: &str,
        own: Option<Named<'a>>,
        given: &[Ty],
        at: &syn::PathSegment,
    ) -> Result<Option<Ty>> {
        let mut arguments = |count: usize| match given.len() {
            0 => Ok((0..count).map(|_| self.solution.fresh()).collect()),
            length if length == count => Ok(given.to_vec()),
            length => Err(Error::ill_typed(
                at,
                format!(
                    "`{name}` takes {}, and is given {length}",
                    counted(count, "type argument")
                ),
            )),
        };
        let is_library = self.scope.author == Author::Library;
        let builtin = self
            .program
            .names(Author::Library)
            .types
            .get(name)
            .copied()
            .filter(|named| {
                is_library
                    || matches!(named, Named::Adt(adt) if !self.program.adts[*adt].is_private)
            });
        Ok(Some(match (own.or(builtin), name) {
            (Some(Named::Adt(adt)), _) => Head::Adt(adt).of(arguments(
                self.program.adts[adt].generics.type_params().count(),
            )?),
            (Some(Named::Alias(alias)), _) => {
                let scope = Scope::of(
                    Author::User,
                    &alias.generics,
                    &arguments(alias.generics.type_params().count())?,
                );
                self.within(scope, |this| this.ty(&alias.ty))?
            }
            (_, "bool") => Head::Bool.ty(),
            (_, "char") => Head::Char.ty(),
            (_, "str") => Head::Str.ty(),
            (_, "BigUint") => Head::Big.ty(),
            (_, "Vec" | "VecDeque") => Head::Vec.of(arguments(1)?),
            (_, "f32" | "f64") => return Err(floats(at)),
            (_, "Signed" | "Unsigned") if is_library => match self.head(&given[0]) {
                Head::Int(int) => Head::Int(Int {
                    is_signed: name == "Signed",
                    ..int
                })
                .ty(),
                _ => self.solution.fresh_integer(),
            },
            (_, "Bytes") if is_library => match self.head(&given[0]) {
                Head::Int(int) => Head::Array(u64::from(int.bits / 8)),
                _ => Head::Slice,
            }
            .of([Head::Int(Int::U8).ty()]),
            (_, "Target") if is_library => self.stripped(&given[0]),
            _ if GENERATORS.contains(&name) => Head::Generator.ty(),
            _ => return Ok(Int::named(name).map(|int| Head::Int(int).ty())),
        }))
    }

    /// The type behind any `&mut`s.
    pub(super) fn stripped(&self, ty: &Ty) -> Ty {
        let ty = self.solution.shallow(ty);
        if ty.head == Head::Mut {
            self.stripped(&ty.arguments[0])
        } else {
            ty
        }
    }

    pub(super) fn unknown_type(&self, path: &syn::Path) -> Box<Error> {
        let names: Vec<String> = path
            .segments
            .iter()
            .map(|segment| name_of(&segment.ident))
            .collect();
        let advice = |name: &String| match &**name {
            "HashMap" | "BTreeMap" => Some("use a `Vec` of pairs, or a `Vec` that the key indexes"),
            "HashSet" | "BTreeSet" => {
                Some("use a `Vec` and `contains`, or a `Vec<bool>` that the item indexes")
            }
            "LinkedList" => Some("use a `Vec` or a `VecDeque`"),
            "BinaryHeap" => {
                Some("use a `Vec`, with `min_by_key` over its indices and `swap_remove`")
            }
            "Reverse" => Some("sort and then `reverse`, or take `!key` of an integer"),

            "String" => Some("take a `&str`, and build a `Vec<u8>`"),
            "Box" | "Rc" | "Arc" | "Cell" | "RefCell" => Some(
                "hold the value itself. For a tree, keep the nodes in a `Vec`, and link them by index",
            ),
            _ => None,
        };
        match names.iter().find_map(|name| Some((name, advice(name)?))) {
            Some((name, help)) => Error::outside(path, &format!("`{name}`"), help),
            None if !self.name(&path.segments.iter().collect::<Vec<_>>()).may_be_own => Error::outside(path, &format!("`{}`", names.join("::")), "write it as a loop, or as a function in the same module. The manual's page on `polytime` lists what there is"),
None => Error::new(ErrorKind::Name, path, format!("`{}` is not declared inside the item that has `#[polytime]`", names.join("::")))
                .help("put the attribute on an inline module that holds the function and all that it uses"),
        }
    }

    /// Applies the bounds of a type parameter. A bound such as `Rng` or `Fn(u8)` says which type it is.
    pub(super) fn constrain<'t>(
        &mut self,
        ty: &Ty,
        bounds: impl IntoIterator<Item = &'t TypeParamBound>,
    ) -> Result<()> {
        for bound in bounds {
            let TypeParamBound::Trait(syn::TraitBound { path, .. }) = bound else {
                continue;
            };
            let Some(last) = path.segments.last() else {
                continue;
            };
            let name = self
                .name(&path.segments.iter().collect::<Vec<_>>())
                .segments
                .pop()
                .unwrap_or_default();
            let required = match (&*name, &last.arguments) {
                ("Fn" | "FnMut" | "FnOnce", PathArguments::Parenthesized(call)) => Ty::function(
                    self.types(call.inputs.iter().map(|input| &input.ty))?,
                    self.result(&call.output)?,
                ),
                ("Iterator" | "IntoIterator" | "ExactSizeIterator" | "DoubleEndedIterator", _) => {
                    let item = self
                        .arguments_of(last)?
                        .pop()
                        .unwrap_or_else(|| self.solution.fresh());
                    self.builtin("Iter", [item])
                }
                ("Integer", _) if self.scope.author == Author::Library => continue,
                ("Is", _) if self.scope.author == Author::Library => {
                    self.arguments_of(last)?.remove(0)
                }
                (name, _) if GENERATOR_TRAITS.contains(&name) => Head::Generator.ty(),
                (name, _) if PLAIN_TRAITS.contains(&name) => continue,
                _ => {
                    return Err(Error::outside(
                        path,
                        &format!("the bound `{name}`"),
                        "a type parameter can be `Clone`, `Copy` or comparable, or else a generator, a function or an iterator. Write the function for one type",
                    ));
                }
            };
            self.unify(ty, &required, path)?;
        }
        Ok(())
    }

    /// The types of the fields of one variant of `ty`.
    pub(super) fn fields(&mut self, ty: &Ty, rank: usize) -> Result<Vec<Ty>> {
        let Head::Adt(adt) = ty.head else {
            return Ok(ty.arguments.to_vec());
        };
        let adt = &self.program.adts[adt];
        let mut scope = Scope::of(adt.author, adt.generics, &ty.arguments);
        scope.types.push(("Self".into(), ty.clone()));
        self.within(scope, |this| {
            this.types(adt.variants[rank].fields.iter().map(|field| &field.ty))
        })
    }

    /// The length of an array.
    pub(super) fn length(&mut self, written: &syn::Expr) -> Result<u64> {
        let length = self
            .constant(written, &mut { crate::limits::NESTING })
            .and_then(|length| length.try_into().ok());
        length.ok_or_else(|| Error::outside(written, "this length of an array", "write literals and the module's `const`s, with `+`, `-`, `*`, `/`, `%`, `<<` and `>>`, or use a `Vec`"))
    }

    /// The value of a path such as `u8::MAX`.
    fn integer_constant(&mut self, path: &syn::Path) -> Option<BigInt> {
        let segments: Vec<_> = path.segments.iter().collect();
        let (name, owner) = segments.split_last()?;
        let Head::Int(int) = self.named_type(owner).ok()??.head else {
            return None;
        };
        match &*name_of(&name.ident) {
            "MIN" => Some(int.least()),
            "MAX" => Some(int.greatest()),
            "BITS" => Some(int.bits.into()),
            _ => None,
        }
    }

    fn constant(&mut self, written: &syn::Expr, fuel: &mut usize) -> Option<BigInt> {
        *fuel = fuel.checked_sub(1)?;
        match unbracketed(written) {
            syn::Expr::Path(path) => match self.constant_named(&path.path) {
                Some(Code::Constant(_, value)) => self.constant(value, fuel),
                _ => self.integer_constant(&path.path),
            },
            syn::Expr::Cast(cast) => {
                let Head::Int(int) = self.ty(&cast.ty).ok()?.head else {
                    return None;
                };
                Some(int.wrap(self.constant(&cast.expr, fuel)?))
            }
            syn::Expr::Binary(binary) => {
                let (left, right) = (
                    self.constant(&binary.left, fuel)?,
                    self.constant(&binary.right, fuel)?,
                );
                let count = u8::try_from(&right).ok();
                match binary.op {
                    syn::BinOp::Add(_) => Some(left + right),
                    syn::BinOp::Sub(_) => Some(left - right),
                    syn::BinOp::Mul(_) => Some(left * right),
                    syn::BinOp::Div(_) => left.checked_div(&right),
                    syn::BinOp::Rem(_) => (right != BigInt::ZERO).then(|| left % right),
                    syn::BinOp::Shl(_) => Some(left << count?),
                    syn::BinOp::Shr(_) => Some(left >> count?),
                    _ => None,
                }
            }
            literal => numeral(literal),
        }
    }
}
