//! What a path stands for.

use proc_macro2::Span;
use syn::PathSegment;

use super::Inference;
use super::signatures::Signature;
use crate::edits::Assumption;
use crate::error::{Error, Result};
use crate::program::{Author, Code, Named, Routine, name_of};
use crate::tree::{Expr, Kind};
use crate::types::{Head, Ty};

const CRATES: [&str; 7] = [
    "std",
    "core",
    "alloc",
    "rand",
    "rand_chacha",
    "rslr",
    "num_bigint",
];
/// The traits whose methods can be named by a path.
const TRAITS: [&str; 4] = ["Clone", "Default", "Into", "Ord"];
const MODULES: [&str; 18] = [
    "array",
    "collections",
    "clone",
    "convert",
    "cmp",
    "mem",
    "vec",
    "option",
    "result",
    "ops",
    "iter",
    "primitive",
    "default",
    "num",
    "rand",
    "rngs",
    "seq",
    "prelude",
];

/// A path with its import followed, and without the library's crates and modules.
pub(super) struct Name {
    pub segments: Vec<String>,
    /// Whether the path leaves it open that the item is the user's.
    pub may_be_own: bool,
}

pub(super) enum Meaning<'a> {
    Routine(Routine<'a>, Signature),
    /// A struct, or the variant of this rank.
    Variant(Ty, usize),
}

impl<'a> Inference<'a, '_> {
    pub(super) fn name(&self, written: &[&PathSegment]) -> Name {
        let mut segments: Vec<String> = written
            .iter()
            .map(|segment| name_of(&segment.ident))
            .collect();
        if let Some(import) = segments
            .first()
            .and_then(|first| self.program.names(self.scope.author).imports.get(first))
        {
            segments.splice(..1, import.iter().cloned());
        }
        let mut may_be_own = self.scope.author == Author::User;
        while segments.len() > 1
            && (segments[0] == "self"
                || CRATES.contains(&&*segments[0])
                || MODULES.contains(&&*segments[0]))
        {
            may_be_own &= segments.remove(0) == "self";
        }
        Name {
            segments,
            may_be_own,
        }
    }

    pub(super) fn assume_name(&mut self, written: &[&PathSegment], meaning: &str) {
        let names: Vec<String> = written
            .iter()
            .map(|segment| segment.ident.to_string())
            .collect();
        let span = written
            .last()
            .map_or_else(Span::call_site, |last| last.ident.span());
        self.assume(Assumption {
            written: names.join("::"),
            meaning: meaning.into(),
            span,
        });
    }

    /// The user's constant that `path` names.
    pub(super) fn constant_named(&mut self, path: &syn::Path) -> Option<Code<'a>> {
        let name = name_of(&path.segments.last()?.ident);
        let segments: Vec<_> = path.segments.iter().collect();
        let routine = match self.named_type(&segments[..segments.len() - 1]).ok()? {
            Some(owner) => self.associated(&owner, &name, Author::User)?,
            None if segments.len() == 1 && self.variable(&name).is_none() => {
                *self.program.user.routines.get(&name)?
            }
            None => return None,
        };
        (routine.author == Author::User).then_some(routine.code)
    }

    fn variant_of(&self, ty: &Ty, name: &str) -> Option<Meaning<'a>> {
        let ty = self.solution.shallow(ty);
        let Head::Adt(adt) = ty.head else { return None };
        let adt = &self.program.adts[adt];
        let rank = adt
            .variants
            .iter()
            .position(|variant| adt.is_enum && name_of(variant.name) == name)?;
        Some(Meaning::Variant(ty, rank))
    }

    pub(super) fn meaning(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
    ) -> Result<Option<Meaning<'a>>> {
        let segments: Vec<_> = path.segments.iter().collect();
        let Some((last, before)) = segments.split_last() else {
            return Ok(None);
        };
        let name = self.name(&segments);
        let Some(item) = name.segments.last() else {
            return Ok(None);
        };
        let owner = match (qself, &name.segments[..]) {
            (Some(qself), _) if before.is_empty() => Some(self.ty(&qself.ty)?),
            (Some(_), _) => {
                return Err(Error::outside(
                    path,
                    "a path through a trait",
                    "call the method on its receiver",
                ));
            }
            (None, [_]) => return self.free_meaning(&segments, &name),
            (None, [owner, _])
                if TRAITS.contains(&&**owner) && !self.program.user.types.contains_key(owner) =>
            {
                self.assume_name(before, owner);
                Some(self.solution.fresh())
            }
            (None, [owner, _]) if before.is_empty() => {
                let own = self
                    .program
                    .user
                    .types
                    .get(owner)
                    .filter(|_| name.may_be_own);
                self.type_called(owner, own.copied(), &[], last)?
            }
            _ => self.named_type(before)?,
        };
        let Some(owner) = owner else { return Ok(None) };
        if let Some(variant) = self.variant_of(&owner, item) {
            return Ok(Some(variant));
        }
        let Some(routine) = self.associated(&owner, item, self.scope.author) else {
            return Err(self.no_method(&owner, &last.ident));
        };
        let turbofish = self.arguments_of(last)?;
        Ok(Some(Meaning::Routine(
            routine,
            self.instantiate(routine, &[], Some(&owner), &turbofish)?,
        )))
    }

    /// What a name stands for that no type qualifies.
    fn free_meaning(
        &mut self,
        written: &[&PathSegment],
        name: &Name,
    ) -> Result<Option<Meaning<'a>>> {
        let (item, program) = (&name.segments[0], self.program);
        let turbofish = self.arguments_of(written[written.len() - 1])?;
        if let Some(&routine) = program.user.routines.get(item).filter(|_| name.may_be_own) {
            return Ok(Some(Meaning::Routine(
                routine,
                self.instantiate(routine, &[], None, &turbofish)?,
            )));
        }
        let globbed = program
            .user
            .globs
            .iter()
            .filter(|_| name.may_be_own)
            .filter_map(|owner| match program.user.types.get(owner)? {
                Named::Adt(adt) => Some(*adt),
                Named::Alias(_) => None,
            });
        for adt in
            globbed.chain(["Option", "Result", "Ordering"].map(|owner| program.builtin(owner)))
        {
            let is_builtin = program.adts[adt].author == Author::Library;
            if is_builtin && name.may_be_own && program.user.types.contains_key(item) {
                break;
            }
            let ty = self.fresh_adt(adt);
            if let Some(variant) = self.variant_of(&ty, item) {
                if is_builtin {
                    self.assume_name(written, item);
                }
                turbofish
                    .iter()
                    .zip(&*ty.arguments)
                    .try_for_each(|(given, argument)| self.unify(given, argument, written[0]))?;
                return Ok(Some(variant));
            }
        }
        if item.starts_with(char::is_uppercase)
            && let Some(ty) = self.named_type(written)?
        {
            let ty = self.solution.shallow(&ty);
            return Ok(
                matches!(ty.head, Head::Adt(adt) if !program.adts[adt].is_enum)
                    .then_some(Meaning::Variant(ty, 0)),
            );
        }
        let Some(routine) = program.library.function(item, self.scope.author) else {
            return Ok(None);
        };
        self.assume_name(written, item);
        Ok(Some(Meaning::Routine(
            routine,
            self.instantiate(routine, &[], None, &turbofish)?,
        )))
    }

    pub(super) fn required_meaning(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
    ) -> Result<Meaning<'a>> {
        self.meaning(qself, path)?
            .ok_or_else(|| match path.segments.last() {
                Some(last)
                    if path.segments.len() > 1
                        && matches!(
                            &*last.ident.to_string(),
                            "rng" | "thread_rng" | "random" | "random_range" | "seed_from_u64"
                        ) =>
                {
                    Error::outside(
                        path,
                        "a generator of the function's own",
                        "take one as a parameter: `rng: &mut impl Rng`",
                    )
                }
                _ => self.unknown_type(path),
            })
    }

    pub(super) fn no_method(&self, owner: &Ty, name: &syn::Ident) -> Box<Error> {
        let help = match &*name.to_string() {
            "char_indices" | "split" | "lines" => "read the text through `chars()` or `bytes()`",
            "gen" | "gen_range" | "gen_bool" | "next_u32" | "next_u64" | "sample"
            | "fill_bytes" => "draw with `random`, `random_range`, `random_ratio` or `random_bool`",
            "flatten" | "flat_map" => "write one `for` inside another",
            "peekable" | "cycle" => "keep an index, and read the items with `get`",
            "sort_by" | "sort_unstable_by" | "sort_unstable_by_key" | "select_nth_unstable" => {
                "Rust does not specify its result for every input. Use `sort`, or `sort_by_key`"
            }
            "binary_search" | "binary_search_by" | "binary_search_by_key" | "partition_point" => {
                "Rust does not specify its result for every input. Write the `while low < high` loop, which needs no note"
            }
            "to_ne_bytes" | "from_ne_bytes" => {
                "its result depends on the machine. Use the form with `le` or `be`"
            }
            _ => {
                "write it as a loop, or as a function in the same module. The manual's page on `polytime` lists the methods"
            }
        };
        Error::outside(name, &format!("`{name}` of `{}`", self.show(owner)), help)
    }

    /// A routine as a value. A constant is called at once.
    pub(super) fn mention(
        &mut self,
        routine: Routine<'a>,
        signature: Signature,
        span: Span,
    ) -> Expr<'a> {
        if routine.author == Author::User {
            self.mentions.push((routine, span));
        }
        let ty = Ty::function(signature.parameters, signature.result.clone());
        let function = Expr::new(Kind::Routine(routine, signature.arguments), ty, span);
        match routine.code {
            Code::Constant(..) => {
                Expr::new(Kind::Call(function, Vec::new()), signature.result, span)
            }
            Code::Function(..) => function,
        }
    }

    pub(super) fn variable(&self, name: &str) -> Option<&super::Variable> {
        self.variables
            .iter()
            .rev()
            .find(|variable| variable.name == name)
    }

    pub(super) fn path(
        &mut self,
        node: &syn::Expr,
        written: &syn::ExprPath,
        span: Span,
    ) -> Result<Expr<'a>> {
        if let Some(name) = written.path.get_ident()
            && let Some(variable) = self.variable(&name_of(name))
        {
            let (local, ty) = (variable.local, variable.ty.clone());
            self.uses.push(local);
            return Ok(Expr::new(Kind::Local(local), ty, span));
        }
        match self.required_meaning(written.qself.as_ref(), &written.path)? {
            Meaning::Routine(routine, signature) => {
                self.check_overflow(node, routine, &signature);
                Ok(self.mention(routine, signature, span))
            }
            Meaning::Variant(ty, rank) => self.constructor(ty, rank, span),
        }
    }
}
