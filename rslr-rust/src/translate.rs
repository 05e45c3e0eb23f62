//! The driver: from one item with the attribute to the models of its functions.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use proc_macro2::Span;
use rslr_core::check::{Imports, check, first_error};
use rslr_core::support::error::ErrorKind;
use rslr_core::support::source::Source;
use rslr_core::support::stack::on_deep_stack;
use rslr_core::tree::Module;
use rslr_runtime::model::{Description, model_bounds, panic_at};

use crate::bound::{bound, over_cap};
use crate::edits::{Assumption, Edit, MethodUse, Node};
use crate::error::{Error, Result};
use crate::infer::{Inference, Signature};
use crate::parameters::parameters;
use crate::program::{Author, Code, Program, Routine, max_degree, name_of};
use crate::reduce::{Bodies, Interface, interface, reduce};
use crate::simplify::{Reader, simplify};
use crate::types::{Head, Int, Ty};
use crate::wrapper::wrapper;
use crate::write::write;

/// A function that has a model.
pub struct Entry {
    pub name: syn::Ident,
    pub interface: Interface,
    /// A rejected function has none, and keeps its `MODEL` only so that its uses raise no more errors.
    pub description: Option<Description>,
}

#[derive(Default)]
pub struct Translation {
    pub entries: Vec<Entry>,
    pub errors: Vec<Error>,
    pub edits: HashMap<Node, Vec<(Edit, Int)>>,
    /// For each routine, by the node of its name, what rustc must confirm.
    pub assumptions: HashMap<Node, (Vec<Assumption>, Vec<MethodUse>)>,
}

type RoutineId = *const syn::Ident;
type Mentions<'a> = HashMap<RoutineId, Vec<(Routine<'a>, Span)>>;

/// `cap` is the attribute's own `max_degree`, and `is_top` tells the item's functions from those inside them.
pub fn translate<'a>(
    program: &Program<'a>,
    cap: Option<usize>,
    is_module: bool,
    is_top: impl Fn(&Routine<'a>) -> bool,
    errors: Vec<Error>,
) -> Translation {
    let (mut translation, mut bodies) = (
        Translation {
            errors,
            ..Translation::default()
        },
        Bodies::default(),
    );
    let (mut signatures, mut mentions, mut broken) = (Vec::new(), Mentions::new(), HashSet::new());
    // A decimal `const` is read where `random_bool` takes it. Any other use of it is an error there.
    let is_decimal = |routine: &&Routine<'a>| {
        matches!(
            routine.code,
            Code::Constant(
                _,
                syn::Expr::Lit(syn::ExprLit {
                    lit: syn::Lit::Float(_),
                    ..
                })
            )
        )
    };
    for &routine in program
        .routines
        .iter()
        .filter(|routine| !is_decimal(routine))
    {
        let known = translation.errors.len();
        match plain_signature(program, routine) {
            Ok(signature) => {
                let body = bodies.get(program, routine, &signature.arguments);
                translation.errors.extend(body.errors.iter().cloned());
                mentions.insert(routine.id(), body.mentions.clone());
                if let Code::Function(..) = routine.code {
                    for (node, edit, ty) in &body.edits {
                        if let Head::Int(int) = ty.head {
                            translation
                                .edits
                                .entry(*node)
                                .or_default()
                                .push((*edit, int));
                        }
                    }
                    translation.assumptions.insert(
                        Node::of(routine.name),
                        (body.assumptions.clone(), body.methods.clone()),
                    );
                    signatures.push((routine, signature));
                }
            }
            Err(error) => translation.errors.push(*error),
        }
        if translation.errors.len() > known {
            broken.insert(routine.id());
        }
    }
    let mut soundness = Soundness {
        mentions: &mentions,
        broken,
        done: HashSet::new(),
        open: Vec::new(),
        errors: &mut translation.errors,
    };
    program
        .routines
        .iter()
        .for_each(|&routine| soundness.visit(routine));
    let broken = soundness.broken;
    let called: HashSet<RoutineId> = mentions
        .values()
        .flatten()
        .map(|(callee, _)| callee.id())
        .collect();
    for (routine, signature) in signatures {
        let job = Job {
            program,
            routine,
            signature,
            is_top: is_top(&routine),
            is_called: called.contains(&routine.id()),
            may_be_called: is_module || !is_top(&routine),
        };
        let entry = job.run(
            &mut bodies,
            cap,
            broken.contains(&routine.id()),
            &mut translation.errors,
        );
        translation.entries.extend(entry);
    }
    // A function is written out in each of its callers, and so would have its errors repeated.
    let mut seen = HashSet::new();
    translation
        .errors
        .retain(|error| seen.insert((error.tokens.0.start(), error.kind, error.message.clone())));
    translation
        .errors
        .sort_by_key(|error| error.tokens.0.start());
    translation
}

/// The routine's signature, with `u32` for each type parameter that its bounds leave open.
fn plain_signature<'a>(program: &Program<'a>, routine: Routine<'a>) -> Result<Signature> {
    let mut inference = Inference::new(program, Author::User);
    let mut signature = inference.signature(routine, None)?;
    let solution = &mut inference.solution;
    signature
        .arguments
        .iter()
        .for_each(|ty| solution.close(ty, &Head::Int(Int::U32).ty()));
    for ty in signature
        .arguments
        .iter_mut()
        .chain(&mut signature.parameters)
        .chain([&mut signature.result])
    {
        *ty = solution.settled(ty);
    }
    if signature
        .parameters
        .iter()
        .filter(|ty| ty.head == Head::Generator)
        .count()
        > 1
    {
        return Err(Error::outside(
            routine.name,
            "a second generator",
            "take one, and make all draws from it",
        ));
    }
    Ok(signature)
}

/// Rejects recursion, and marks as broken each routine that names a broken one.
struct Soundness<'a, 's> {
    mentions: &'s Mentions<'a>,
    broken: HashSet<RoutineId>,
    done: HashSet<RoutineId>,
    open: Vec<RoutineId>,
    errors: &'s mut Vec<Error>,
}

impl<'a> Soundness<'a, '_> {
    fn visit(&mut self, routine: Routine<'a>) {
        if !self.done.insert(routine.id()) {
            return;
        }
        self.open.push(routine.id());
        for &(callee, span) in self.mentions.get(&routine.id()).into_iter().flatten() {
            let is_cycle = self.open.contains(&callee.id());
            if is_cycle {
                let error = Error::outside(span, "recursion", "write a loop. If one call makes several, keep the work that is left in a `Vec`, and bound the loop with `#[at_most(n)]`").label(span, format!("this calls `{}` from inside itself", callee.name));
                self.errors.push(*error);
            }
            rslr_core::support::stack::grow(|| self.visit(callee));
            if is_cycle || self.broken.contains(&callee.id()) {
                self.broken.insert(routine.id());
            }
        }
        self.open.pop();
    }
}

struct Job<'a, 'p> {
    program: &'p Program<'a>,
    routine: Routine<'a>,
    signature: Signature,
    is_top: bool,
    is_called: bool,
    /// Whether it stands in a module, where other functions can call it.
    may_be_called: bool,
}

impl<'a> Job<'a, '_> {
    fn is_private(&self, ty: &Ty) -> bool {
        ty.mentions(&|head| matches!(head, Head::Adt(adt) if self.program.adts[adt].is_private))
    }

    /// Bounds the function, unless its callers do that. It gives an entry if the function is to have a `MODEL`.
    fn run(
        &self,
        bodies: &mut Bodies<'a>,
        outer_cap: Option<usize>,
        is_broken: bool,
        errors: &mut Vec<Error>,
    ) -> Option<Entry> {
        let (own_cap, interface) = self
            .prepared()
            .map_err(|error| errors.extend((!is_broken).then_some(*error)))
            .ok()??;
        let has_model = self.is_top
            && !interface
                .parameters
                .iter()
                .chain([&interface.result])
                .any(|ty| self.is_private(ty));
        let is_wanted = !is_broken && (has_model || !self.is_called || own_cap.is_some());
        let described = is_wanted.then(|| self.describe(bodies, &interface, own_cap.or(outer_cap)));
        let description =
            described.and_then(|described| described.map_err(|found| errors.extend(found)).ok());
        has_model.then(|| Entry {
            name: self.routine.name.clone(),
            interface,
            description,
        })
    }

    /// The function's own cap and its interface, unless only its callers can bound it.
    fn prepared(&self) -> Result<Option<(Option<usize>, Interface)>> {
        let (name, cap) = (self.routine.name, max_degree(self.routine.attributes)?);
        match interface(self.program, &self.signature, name.span())? {
            Some(interface) => Ok(Some((cap, interface))),
            None if self.may_be_called && cap.is_none() => Ok(None),
            None => {
                let message = format!(
                    "the cost of `{name}` depends on a function, an iterator or a `&mut` that only a caller knows"
                );
                let help = "call it from a function in the same `#[polytime]` module, and put any `max_degree` on that";
                Err(Error::new(ErrorKind::Entry, name, message).help(help))
            }
        }
    }

    fn describe(
        &self,
        bodies: &mut Bodies<'a>,
        interface: &Interface,
        cap: Option<usize>,
    ) -> std::result::Result<Description, Vec<Error>> {
        let Job {
            program, routine, ..
        } = *self;
        let (span, one) = (routine.name.span(), |error: Box<Error>| vec![*error]);
        let mut function =
            reduce(program, bodies, routine, &self.signature, interface).map_err(one)?;
        let liveness = simplify(&mut function, Reader::Bounds);
        let bounds = bound(&function, &liveness, span)?;
        cap.and_then(|cap| over_cap(&bounds, cap, span))
            .map_or(Ok(()), |error| Err(one(error)))?;
        let liveness = simplify(&mut function, Reader::Model);
        let written = write(&name_of(routine.name), &function, &liveness, &bounds);
        confirm(&written.text, span).map_err(one)?;

        Ok(Description {
            name: name_of(routine.name),
            text: written.text,
            parameters: interface.parameter_shapes.clone(),
            names: parameters(routine, &self.signature)
                .filter(|parameter| parameter.ty.head != Head::Generator)
                .map(|parameter| parameter.name)
                .collect(),
            wrapper: (!bounds.sizes.is_empty())
                .then(|| wrapper(program, routine, &self.signature))
                .flatten(),
            result: interface.result_shape.clone(),
            sizes: bounds.sizes.iter().map(|(_, input)| *input).collect(),
            rulers: written.rulers,
            capacity: written.has_capacity.then(|| bounds.named(&bounds.capacity)),
            panics: function
                .panics
                .iter()
                .map(|(span, why)| panic_at(span.start().line, span.start().column + 1, why))
                .collect(),
            bounds: model_bounds(bounds.totals.each_ref().map(|total| bounds.named(total))),
            lines: written.lines,
            variables: written.variables,
        })
    }
}

/// Has the checker of RSLR accept the model. That, and nothing before it, is the proof of polynomial time.
fn confirm(model: &str, span: Span) -> Result<()> {
    // Checking the modules that models use takes far longer than checking a model.
    static LIBRARY: LazyLock<Module> = LazyLock::new(|| {
        let text = "(array::get, bits::length, math::min, random::uniform, unary::add)";
        check(Source::generated(text), &Imports::default()).module
    });
    match on_deep_stack(|| first_error(Source::generated(model), &LIBRARY)) {
        None => Ok(()),
        Some((ErrorKind::Limit, why)) => Err(Error::new(
            ErrorKind::Limit,
            span,
            format!("the model of this function is too large: {why}"),
        )
        .help(
            "calls are written out, so split the function, or call its helpers from fewer places",
        )),
        Some((kind, why)) => Err(Error::new(
            kind,
            span,
            format!("the checker rejects the model of this function: {why}"),
        )
        .help("this is a fault in rslr's translation, and not in your code")),
    }
}
