//! The type of a routine, at one use.

use super::Inference;
use super::written_types::Scope;
use crate::error::{Error, Result};
use crate::program::{Author, Code, Owner, Routine, name_of};
use crate::types::{Head, Ty};

pub struct Signature {
    /// The type parameters of the `impl`, those of the function, and then one for each parameter.
    ///
    /// The last stand for any `impl Trait`, and for the kind of list that a slice is cut from.
    pub arguments: Vec<Ty>,
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub(super) scope: Scope,
}

impl<'a> Inference<'a, '_> {
    /// The signature at these type arguments, or else at unknown ones.
    pub fn signature(
        &mut self,
        routine: Routine<'a>,
        arguments: Option<&[Ty]>,
    ) -> Result<Signature> {
        self.instantiate(routine, arguments.unwrap_or_default(), None, &[])
    }

    /// The signature for the `Self` type `owner`, with the function's own type arguments from a turbofish.
    pub(super) fn instantiate(
        &mut self,
        routine: Routine<'a>,
        known: &[Ty],
        owner: Option<&Ty>,
        turbofish: &[Ty],
    ) -> Result<Signature> {
        self.within(Scope::new(routine.author), |this| {
            let at = routine.name;
            let mut arguments = Vec::new();
            if let Some(written) = routine.owner {
                this.declare_generics(written.generics, known, &mut arguments)?;
                let ty = this.ty(written.ty)?;
                owner.map(|owner| this.unify(owner, &ty, at)).transpose()?;
                this.scope.types.push(("Self".into(), ty));
                this.apply_bounds(written.generics)?;
            }
            let (parameters, result) = match routine.code {
                Code::Constant(ty, _) => (Vec::new(), this.ty(ty)?),
                Code::Function(written, _) => {
                    admit(written)?;
                    let first = arguments.len();
                    this.declare_generics(&written.generics, known, &mut arguments)?;
                    for (given, parameter) in turbofish.iter().zip(&arguments[first..]) {
                        this.unify(given, parameter, at)?;
                    }
                    this.apply_bounds(&written.generics)?;
                    let parameters = written
                        .inputs
                        .iter()
                        .map(|input| this.parameter_type(input))
                        .collect::<Result<Vec<_>>>()?;
                    for (parameter, given) in
                        parameters.iter().zip(known.iter().skip(arguments.len()))
                    {
                        this.unify(given, parameter, at)?;
                    }
                    arguments.extend(parameters.iter().cloned());
                    (parameters, this.result(&written.output)?)
                }
            };
            Ok(Signature {
                arguments,
                parameters,
                result,
                scope: this.scope.clone(),
            })
        })
    }

    fn declare_generics(
        &mut self,
        generics: &syn::Generics,
        known: &[Ty],
        arguments: &mut Vec<Ty>,
    ) -> Result<()> {
        if let Some(constant) = generics.const_params().next() {
            return Err(Error::outside(
                constant,
                "a `const` parameter",
                "take a slice, whose length is a size",
            ));
        }
        for parameter in generics.type_params() {
            let ty = known
                .get(arguments.len())
                .cloned()
                .unwrap_or_else(|| self.solution.fresh());
            self.scope
                .types
                .push((name_of(&parameter.ident), ty.clone()));
            arguments.push(ty);
        }
        Ok(())
    }

    fn apply_bounds(&mut self, generics: &syn::Generics) -> Result<()> {
        for parameter in generics.type_params() {
            let ty = self
                .scope
                .get(&name_of(&parameter.ident))
                .cloned()
                .expect("it was just declared");
            self.constrain(&ty, &parameter.bounds)?;
        }
        for predicate in generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates)
        {
            if let syn::WherePredicate::Type(predicate) = predicate {
                let ty = self.ty(&predicate.bounded_ty)?;
                self.constrain(&ty, &predicate.bounds)?;
            }
        }
        Ok(())
    }

    fn parameter_type(&mut self, input: &syn::FnArg) -> Result<Ty> {
        let receiver = match input {
            syn::FnArg::Typed(parameter) => return self.ty(&parameter.ty),
            syn::FnArg::Receiver(receiver) => receiver,
        };
        let owner = self.scope.get("Self").cloned();
        let owner = owner.ok_or_else(|| {
            Error::outside(
                receiver,
                "a method without its type",
                "put the attribute on an inline module that holds the type and its `impl`",
            )
        })?;
        match &receiver.kind {
            syn::ReceiverKind::Reference(_, _, Some(_)) => Ok(Head::Mut.of([owner])),
            syn::ReceiverKind::Typed(_, ty) => self.ty(ty),
            _ => Ok(owner),
        }
    }

    /// The method or associated item `name` of `owner`.
    pub(super) fn associated(
        &mut self,
        owner: &Ty,
        name: &str,
        author: Author,
    ) -> Option<Routine<'a>> {
        self.program.associated(name, author, |block, author| {
            self.is_for(block, author, owner)
        })
    }

    /// Whether the `impl` is for the outermost constructor of `ty`.
    fn is_for(&mut self, owner: Owner<'a>, author: Author, ty: &Ty) -> bool {
        let written = self.within(Scope::new(author), |this| {
            this.declare_generics(owner.generics, &[], &mut Vec::new())?;
            let written = this.ty(owner.ty)?;
            this.apply_bounds(owner.generics)
                .map(|()| this.solution.shallow(&written))
        });
        match written.map(|written| written.head) {
            Ok(Head::Unknown(_)) => !owner.is_for_integers() || self.solution.is_integer(ty),
            Ok(Head::Slice) => self.head(ty).is_list(),
            // Inference may have met a vector as a slice first.
            Ok(Head::Vec) => matches!(self.head(ty), Head::Vec | Head::Slice),
            Ok(head) => head == self.head(ty),
            Err(_) => false,
        }
    }
}

fn admit(signature: &syn::Signature) -> Result<()> {
    if let Some(keyword) = &signature.asyncness {
        Err(Error::outside(
            keyword,
            "`async`",
            "compute in a plain function, and call that",
        ))
    } else if let Some(keyword) = &signature.constness {
        Err(Error::outside(
            keyword,
            "a `const fn`",
            "remove `const`: the checks for overflow cannot run in one",
        ))
    } else if let syn::Safety::Unsafe(keyword) = &signature.safety {
        Err(Error::outside(keyword, "`unsafe`", "write it in safe Rust"))
    } else {
        Ok(())
    }
}
