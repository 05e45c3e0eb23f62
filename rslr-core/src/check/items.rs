//! Items and the final term.

use super::attributes::idle_attributes;
use super::expectation::Expectation;
use super::usage::Cause;
use super::{Checker, Shared};
use crate::language::primitive::Primitives;
use crate::language::types::{Aspect, Type};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::limits;
use crate::support::source::Span;
use crate::syntax::BRACKETS_IN_TEMPLATES;
use crate::syntax::ast::{self, Attribute, Attributes, Item, ItemKind, Name, Part};
use crate::syntax::{Reader, names_warnings};
use crate::tree::scope::Meaning;
use crate::tree::{Def, DefId, ExprId, Var};

/// What a `def` declares besides its binders.
#[derive(Default)]
pub(super) struct Signature {
    pub template: Vec<Var>,
    pub declares_result: bool,
}

impl Checker<'_> {
    pub(super) fn program(&mut self, reader: &mut Reader) {
        self.names_mut().announce(reader.defs());
        self.allows_warnings = reader.allows_warnings;
        let mut final_term = None;
        loop {
            let Shared { module, errors, .. } = &mut *self.shared;
            match reader.next(&|path| self.names.is_template(module, path), errors) {
                Some(Part::Item(item)) => {
                    self.start_item();
                    self.with_swapped_closers(reader, |checker| checker.item(&item));
                }
                Some(Part::FinalTerm(attributes, term)) => final_term = Some((attributes, term)),
                None => break,
            }
        }
        if let Some((attributes, term)) = &final_term {
            self.start_item();
            self.shared.errors.extend(idle_attributes(
                &attributes.rust,
                "the final term is an expression",
            ));
            let typed = self.with_swapped_closers(reader, |checker| {
                checker.infer_with_type(term, Expectation::default())
            });
            let name = Name {
                text: "main".into(),
                span: term.span,
            };
            self.final_term =
                Some(self.add_def(&name, attributes, false, Signature::default(), typed));
        }
    }

    /// Checks what `reader` has just read. A `>` that may have ended a template too soon explains the first error, or
    /// else gets a warning.
    pub(super) fn with_swapped_closers<T>(
        &mut self,
        reader: &mut Reader,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (closers, earlier_errors) = (
            std::mem::take(&mut reader.swapped_closers),
            self.shared.errors.len(),
        );
        self.swapped_closers.extend(&closers);
        let checked = check(self);
        if !closers.is_empty() {
            self.explain_first_error(earlier_errors, BRACKETS_IN_TEMPLATES);
        }

        checked
    }

    pub(super) fn start_item(&mut self) {
        self.uses.clear();
        self.swapped_closers.clear();
        self.broken = false;
        self.primitives = Primitives::default();
    }

    fn item(
        &mut self,
        Item {
            attributes,
            public,
            kind,
        }: &Item,
    ) {
        if let (Some((_, span)), ItemKind::Type(..) | ItemKind::Enum(..) | ItemKind::Use(_)) =
            (attributes.max_degree, kind)
        {
            self.misplaced_cap(span, "this item is not a term");
        }
        let no_function = match kind {
            ItemKind::Def(_) | ItemKind::Machine(_) => {
                (!public).then_some("this item is not `pub`")
            }
            ItemKind::Type(..) | ItemKind::Enum(..) | ItemKind::Use(_) => {
                Some("this item stays inside RSLR")
            }
            ItemKind::Broken(_) => None,
        };
        self.shared.errors.extend(
            no_function
                .into_iter()
                .flat_map(|why| idle_attributes(&attributes.rust, why)),
        );
        match kind {
            ItemKind::Def(def) => {
                let id = self.def(def, attributes, *public);
                self.define_value(&def.name, Meaning::Def(id), *public);
            }
            ItemKind::Type(name, written) => {
                let ty = self.ty(written);
                self.define_type(name, ty, *public);
            }
            ItemKind::Enum(name, members) => self.enumeration(name, members, *public),
            ItemKind::Machine(machine) => self.machine(machine, attributes, *public),
            ItemKind::Use(import) => self.import(import),
            ItemKind::Broken(names) => {
                for name in names {
                    self.names_mut().define_broken(name, *public);
                }
            }
        }
    }

    fn def(&mut self, def: &ast::Def, attributes: &Attributes, public: bool) -> DefId {
        let parameter = |(name, written): &(Name, ast::Type)| {
            let ty = self.ty(written);
            self.declare(
                name.text.clone(),
                Aspect::Modal,
                ty,
                name.span,
                Cause::Template,
            )
        };
        let template: Vec<Var> = def.template.iter().map(parameter).collect();
        let typed = self.lambda(
            &def.binders,
            Expectation::default(),
            def.name.span.to(def.body.span),
            |checker, expectation| match &def.result {
                Some(written) => {
                    let ty = checker.ty(written);
                    (
                        checker.check(&def.body, &ty, |_| {
                            (written.span, "the type is declared here".into())
                        }),
                        ty,
                    )
                }
                None => checker.infer_with_type(&def.body, expectation),
            },
        );
        self.leave(0);
        self.add_def(
            &def.name,
            attributes,
            public,
            Signature {
                template,
                declares_result: def.result.is_some(),
            },
            typed,
        )
    }

    pub(super) fn add_def(
        &mut self,
        name: &Name,
        attributes: &Attributes,
        public: bool,
        Signature {
            template,
            declares_result,
        }: Signature,
        (body, ty): (ExprId, Type),
    ) -> DefId {
        match attributes.max_degree {
            Some((_, span)) if !template.is_empty() => {
                self.misplaced_cap(span, "a template's cost depends on its arguments")
            }
            Some((_, span)) if !ty.is_first_order() => self.misplaced_cap(
                span,
                "this term's cost depends on the function that it is given",
            ),
            _ => {}
        }
        let is_quotable = self.module().sources[name.span.source]
            .concealed_by
            .is_none();
        let allows_warnings = self.allows_warnings || attributes.rust.attributes.iter().any(|attribute| matches!(attribute, Attribute::Bracketed { name, span, .. } if name == "allow" && names_warnings(self.module().excerpt(*span))));
        self.shared.module.defs.push(Def {
            name: name.text.clone(),
            span: name.span,
            rust: attributes.rust.clone(),
            public,
            max_degree: attributes.max_degree,
            template,
            ty,
            declares_result,
            body,
            broken: self.broken,
            primitives: self.primitives,
            library: self.library,
            is_linted: self.library.is_none() && is_quotable && !allows_warnings,
            swapped_closers: std::mem::take(&mut self.swapped_closers),
        })
    }

    fn misplaced_cap(&mut self, span: Span, why: &str) {
        let error = Diagnostic::new(
            ErrorKind::Entry,
            "`max_degree` is for terms that take numbers and tuples only",
            span,
            why,
        );
        self.report(error.help("put it on a first-order `def`, or on the final term"));
    }

    fn enumeration(&mut self, name: &Name, members: &[Name], public: bool) {
        if let Some(extra) = members.get(limits::ENUM_NAMES) {
            let message = format!(
                "`{}` has more than the limit of {} names",
                name.text,
                limits::ENUM_NAMES
            );
            self.report(Diagnostic::new(
                ErrorKind::Limit,
                message,
                extra.span,
                "this is one too many",
            ));
        }
        let id = self
            .shared
            .module
            .enumerations
            .push(members.iter().map(|member| member.text.clone()).collect());
        self.define_type(name, Type::of_enumeration(id), public);
        for (index, member) in members.iter().enumerate() {
            let meaning = if index < limits::ENUM_NAMES {
                Meaning::EnumName(index)
            } else {
                Meaning::Broken
            };
            self.define_value(member, meaning, public);
        }
    }
}
