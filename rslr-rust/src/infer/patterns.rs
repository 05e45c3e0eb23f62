//! Patterns, with Rust's default binding modes.

use proc_macro2::Span;
use rslr_core::support::error::ErrorKind;
use syn::Pat;

use super::paths::Meaning;
use super::{Inference, Variable};
use crate::edits::{Assumption, NEW_VARIABLE};
use crate::error::{Error, Located, Result, counted};
use crate::program::{Code, member_name, name_of};
use crate::tree::{Binding, Cases, Expr, Kind, Operator, Pattern};
use crate::types::{Head, Ty};

/// The variables of the pattern that is being read. Alternatives share them.
type Bound = Vec<Variable>;

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(syn::PatIdent {
            subpat: Some((_, inner)),
            ..
        }) => is_rest(inner),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}

impl<'a> Inference<'a, '_> {
    /// The pattern, whose variables come into scope.
    pub(super) fn pattern(&mut self, written: &Pat, ty: &Ty) -> Pattern<'a> {
        let mut bound = Bound::new();
        let pattern = self.subpattern(written, ty, false, &mut bound);
        self.variables.append(&mut bound);
        pattern
    }

    /// A pattern that must match every value.
    pub(super) fn irrefutable(&mut self, written: &Pat, ty: &Ty) -> Pattern<'a> {
        let pattern = self.pattern(written, ty);
        self.must_cover([&pattern], ty, written);
        pattern
    }

    pub(super) fn must_cover<'s>(
        &mut self,
        patterns: impl IntoIterator<Item = &'s Pattern<'a>>,
        ty: &Ty,
        at: impl Located,
    ) where
        'a: 's,
    {
        if self.program.is_standalone && self.is_users() {
            self.cases.push(Cases {
                patterns: patterns.into_iter().cloned().collect(),
                ty: ty.clone(),
                span: at.ends().0,
            });
        }
    }

    pub(super) fn parameter(&mut self, input: &syn::FnArg, ty: &Ty) -> Pattern<'a> {
        match input {
            syn::FnArg::Typed(parameter) => self.irrefutable(&parameter.pat, ty),
            syn::FnArg::Receiver(receiver) => {
                let local = self.next_number();
                self.variables.push(Variable {
                    name: "self".into(),
                    local,
                    ty: ty.clone(),
                });
                Pattern::Bind(Binding {
                    local,
                    name: "self".into(),
                    ty: ty.clone(),
                    is_mutable: receiver.mutability.is_some(),
                    borrows: false,
                })
            }
        }
    }

    /// A variable with no name: the pattern that binds it, and the expression that reads it.
    pub(super) fn temporary(&mut self, ty: Ty, span: Span) -> (Pattern<'a>, Expr<'a>) {
        let local = self.next_number();
        (
            Pattern::Bind(Binding {
                local,
                name: String::new(),
                ty: ty.clone(),
                is_mutable: false,
                borrows: false,
            }),
            Expr::new(Kind::Local(local), ty, span),
        )
    }

    /// The patterns that a guard is tried for in turn.
    pub(super) fn alternatives(&mut self, pattern: Pattern<'a>, written: &Pat) -> Vec<Pattern<'a>> {
        fn chooses_bindings(pattern: &Pattern<'_>) -> bool {
            match pattern {
                Pattern::Any(_) => !pattern.bindings().is_empty(),
                Pattern::All(parts) => parts.iter().any(chooses_bindings),
                Pattern::Deref(inner) => chooses_bindings(inner),
                Pattern::Fields(_, fields) => {
                    fields.iter().any(|(_, field)| chooses_bindings(field))
                }
                Pattern::Items(front, rest) => front
                    .iter()
                    .chain(rest.iter().flat_map(|(_, back)| back))
                    .any(chooses_bindings),
                Pattern::Wild | Pattern::Bind(_) | Pattern::Compare(..) => false,
            }
        }
        let choices = match pattern {
            Pattern::Any(choices) if choices.iter().any(|choice| !choice.bindings().is_empty()) => {
                choices
            }
            single => vec![single],
        };
        if choices.iter().any(chooses_bindings) {
            self.errors.push(*Error::outside(
                written,
                "a guard on an inner `|` that binds variables",
                "move the `|` to the top of the pattern",
            ));
        }
        choices
    }

    /// `borrows` says whether a `&mut` has been passed through, so that a name binds a `&mut`.
    fn subpattern(
        &mut self,
        written: &Pat,
        ty: &Ty,
        borrows: bool,
        bound: &mut Bound,
    ) -> Pattern<'a> {
        let pattern = self.nested(Span::call_site(), |this| {
            this.pattern_of_kind(written, ty, borrows, bound)
        });
        pattern.unwrap_or_else(|error| {
            self.errors.push(*error);
            Pattern::Wild
        })
    }

    fn pattern_of_kind(
        &mut self,
        written: &Pat,
        ty: &Ty,
        borrows: bool,
        bound: &mut Bound,
    ) -> Result<Pattern<'a>> {
        let known = self.solution.shallow(ty);
        match written {
            Pat::Wild(_) | Pat::Rest(_) => Ok(Pattern::Wild),
            Pat::Paren(inner) => Ok(self.subpattern(&inner.pat, ty, borrows, bound)),
            Pat::Type(typed) => {
                let declared = self.ty(&typed.ty)?;
                self.unify(ty, &declared, &*typed.ty)?;
                Ok(self.subpattern(&typed.pat, &declared, borrows, bound))
            }
            Pat::Or(choices) => Ok(Pattern::Any(
                choices
                    .cases
                    .iter()
                    .map(|case| self.subpattern(case, ty, borrows, bound))
                    .collect(),
            )),
            Pat::Ident(name) if !self.names_a_value(name)? => {
                self.binding(name, ty, borrows, bound)
            }
            Pat::Reference(reference) if reference.mutability.is_none() => {
                Ok(self.subpattern(&reference.pat, ty, false, bound))
            }
            Pat::Reference(reference) => {
                let target = self.solution.fresh();
                self.unify(ty, &Head::Mut.of([target.clone()]), written)?;
                Ok(Pattern::Deref(Box::new(self.subpattern(
                    &reference.pat,
                    &target,
                    false,
                    bound,
                ))))
            }
            _ if known.head == Head::Mut => Ok(Pattern::Deref(Box::new(self.subpattern(
                written,
                &known.arguments[0],
                true,
                bound,
            )))),
            Pat::Lit(literal) => {
                let value = self.literal(&literal.lit)?;
                self.unify(&value.ty, ty, written)?;
                Ok(Pattern::Compare(Operator::Eq, value))
            }
            Pat::Range(range) => {
                let upper = if matches!(range.limits, syn::RangeLimits::Closed(_)) {
                    Operator::Le
                } else {
                    Operator::Lt
                };
                let edits = self.edits.len();
                let ends = [(Operator::Ge, &range.start), (upper, &range.end)]
                    .into_iter()
                    .filter_map(|(operator, end)| {
                        Some(Pattern::Compare(operator, self.check(end.as_ref()?, ty)))
                    })
                    .collect();
                self.edits.truncate(edits);
                Ok(Pattern::All(ends))
            }
            Pat::Ident(name) => self.named(None, &name.ident.clone().into(), ty),
            Pat::Path(path) => self.named(path.qself.as_ref(), &path.path, ty),
            Pat::Tuple(tuple) => {
                if !tuple.elems.iter().any(is_rest) {
                    let parts = Head::Tuple.of(tuple.elems.iter().map(|_| self.solution.fresh()));
                    self.unify(&parts, ty, written)?;
                }
                let parts = self.known(ty, written)?;
                if parts.head != Head::Tuple {
                    return Err(Error::ill_typed(
                        written,
                        format!("expected `{}`, found a tuple", self.show(ty)),
                    ));
                }
                Ok(Pattern::Fields(
                    None,
                    self.positional(&tuple.elems, &parts.arguments, borrows, bound)?,
                ))
            }
            Pat::TupleStruct(tuple) => {
                let (owner, rank) = self.variant(tuple.qself.as_ref(), &tuple.path, ty)?;
                let fields = self.fields(&owner, rank)?;
                let fields = self.positional(&tuple.elems, &fields, borrows, bound)?;
                Ok(self.of_variant(&owner, rank, fields))
            }
            Pat::Struct(record) => {
                let (owner, rank) = self.variant(record.qself.as_ref(), &record.path, ty)?;
                let mut fields = Vec::new();
                for field in &record.fields {
                    let (index, ty) = self.field_of(
                        &owner,
                        rank,
                        &member_name(&field.member),
                        (&field.member).ends().0,
                    )?;
                    fields.push((index, self.subpattern(&field.pat, &ty, borrows, bound)));
                }
                Ok(self.of_variant(&owner, rank, fields))
            }
            Pat::Slice(slice) => {
                let item = self.solution.fresh();
                let list = Head::Slice.of([item.clone()]);
                self.unify(&list, ty, written)?;
                let mut parts: Vec<_> = slice
                    .elems
                    .iter()
                    .map(|part| {
                        self.subpattern(
                            part,
                            if is_rest(part) { &list } else { &item },
                            borrows,
                            bound,
                        )
                    })
                    .collect();
                let rest = slice.elems.iter().position(is_rest).map(|index| {
                    let back = parts.split_off(index + 1);
                    (Box::new(parts.remove(index)), back)
                });
                Ok(Pattern::Items(parts, rest))
            }
            _ => Err(Error::outside(
                written,
                "this pattern",
                "bind a name, and test it in a guard",
            )),
        }
    }

    /// Whether a lone name is a constant or a variant, and so binds nothing.
    fn names_a_value(&mut self, name: &syn::PatIdent) -> Result<bool> {
        if name.by_ref.is_some() || name.mutability.is_some() || name.subpat.is_some() {
            return Ok(false);
        }
        let text = name_of(&name.ident);
        let is_constant = self.is_users()
            && self
                .program
                .user
                .routines
                .get(&text)
                .is_some_and(|routine| matches!(routine.code, Code::Constant(..)));
        if is_constant || !text.starts_with(char::is_uppercase) {
            return Ok(is_constant);
        }
        match self.meaning(None, &name.ident.clone().into())? {
            Some(_) => Ok(true),
            None => Err(Error::new(ErrorKind::Name, &name.ident, format!("`{text}` is not declared inside the item that has `#[polytime]`"))
                .help("if it is a constant, move it inside. If it is a new variable, start its name with a small letter")),
        }
    }

    fn binding(
        &mut self,
        written: &syn::PatIdent,
        subject: &Ty,
        by_default: bool,
        bound: &mut Bound,
    ) -> Result<Pattern<'a>> {
        let (name, has_mut) = (name_of(&written.ident), written.mutability.is_some());
        let (borrows, is_mutable) = if written.by_ref.is_some() {
            (has_mut, false)
        } else {
            (by_default && !has_mut, has_mut)
        };
        let ty = if borrows {
            Head::Mut.of([subject.clone()])
        } else {
            subject.clone()
        };
        let local = match bound.iter().find(|variable| variable.name == name) {
            Some(shared) => {
                self.unify(&ty, &shared.ty, written)?;
                shared.local
            }
            None => {
                let local = self.next_number();
                bound.push(Variable {
                    name: name.clone(),
                    local,
                    ty: ty.clone(),
                });
                local
            }
        };
        self.assume(Assumption {
            written: written.ident.to_string(),
            meaning: NEW_VARIABLE.into(),
            span: written.ident.span(),
        });
        let binding = Pattern::Bind(Binding {
            local,
            name,
            ty,
            is_mutable,
            borrows,
        });
        Ok(match &written.subpat {
            Some((_, inner)) => Pattern::All(vec![
                binding,
                self.subpattern(inner, subject, by_default, bound),
            ]),
            None => binding,
        })
    }

    fn named(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
        ty: &Ty,
    ) -> Result<Pattern<'a>> {
        match self.required_meaning(qself, path)? {
            Meaning::Variant(owner, rank) => {
                self.unify(&owner, ty, path)?;
                Ok(self.of_variant(&owner, rank, Vec::new()))
            }
            Meaning::Routine(routine, signature) => {
                let value = self.mention(routine, signature, path.ends().0);
                self.unify(&value.ty, ty, path)?;
                Ok(Pattern::Compare(Operator::Eq, value))
            }
        }
    }

    fn variant(
        &mut self,
        qself: Option<&syn::QSelf>,
        path: &syn::Path,
        ty: &Ty,
    ) -> Result<(Ty, usize)> {
        let Meaning::Variant(owner, rank) = self.required_meaning(qself, path)? else {
            return Err(Error::ill_typed(path, "expected a struct or a variant"));
        };
        // The variables are still bound after a mismatch, so that their uses raise no more errors.
        if let Err(error) = self.unify(&owner, ty, path) {
            self.errors.push(*error);
        }
        Ok((owner, rank))
    }

    fn of_variant(
        &self,
        owner: &Ty,
        rank: usize,
        fields: Vec<(usize, Pattern<'a>)>,
    ) -> Pattern<'a> {
        Pattern::Fields(
            matches!(owner.head, Head::Adt(adt) if self.program.adts[adt].is_enum).then_some(rank),
            fields,
        )
    }

    fn positional(
        &mut self,
        written: &syn::punctuated::Punctuated<Pat, syn::Token![,]>,
        types: &[Ty],
        borrows: bool,
        bound: &mut Bound,
    ) -> Result<Vec<(usize, Pattern<'a>)>> {
        let rest = written.iter().position(is_rest);
        if if rest.is_some() {
            written.len() > types.len() + 1
        } else {
            written.len() != types.len()
        } {
            return Err(Error::ill_typed(
                written,
                format!("expected {}", counted(types.len(), "field")),
            ));
        }
        let named = written
            .iter()
            .enumerate()
            .filter(|(place, _)| Some(*place) != rest);
        Ok(named
            .map(|(place, part)| {
                let index = if rest.is_some_and(|rest| place > rest) {
                    place + types.len() - written.len()
                } else {
                    place
                };
                (index, self.subpattern(part, &types[index], borrows, bound))
            })
            .collect())
    }
}
