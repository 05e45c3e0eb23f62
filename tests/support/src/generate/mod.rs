//! Random programs that are well typed by construction, and that go for the hard corners.
//!
//! A term is grown from its type. Function variables are crossed off as they are used, and where the rules ask for
//! modal variables or for no functions, the others are hidden.

pub mod draws;
mod formulas;
mod items;
pub mod long;
mod loops;
pub mod networks;
pub mod pairs;
mod terms;
mod types;

use std::collections::BTreeSet;

use rand::RngExt;

use self::types::Ty;
use crate::SplitMix64;

/// The corners. A test counts the programs that reach each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Corner {
    SecondOrderRecursion,
    ThirdOrderRecursion,
    FunctionChosenByCoin,
    PartialApplication,
    DroppedFunction,
    CoinBetweenBinders,
    CoinInStep,
    AccumulatorCalledEarly,
    Pair,
    Shadowing,
    Subtyping,
    ModalFunction,
    Def,
    Template,
    Switch,
    Enum,
    Library,
    Machine,
    DigitLoop,
    // Those from here on take primitives.
    PrimitiveInStep,
    PrimitiveInBuiltFunction,
    PrimitiveAtThirdOrder,
    PartialPrimitive,
    ModalProduct,
    ProductCutBack,
    DrawInStep,
    Array,
    ArithmeticLoop,
}

impl Corner {
    pub const COUNT: usize = Corner::DigitLoop as usize + 1;
    pub const COUNT_WITH_PRIMITIVES: usize = Corner::ArithmeticLoop as usize + 1;
}

/// A mistake that is made on purpose, at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    FunctionUsedTwice,
    FunctionInStep,
    NonModalSubject,
    NonModalArgument,
}

#[derive(Debug)]
pub struct Generated {
    /// In the spelling that bare tokens take.
    pub text: String,
    pub corners: BTreeSet<Corner>,
}

/// The same program for the same seed.
pub fn program(seed: u64) -> Generated {
    Generator::new(seed, None).program()
}

/// The same, with primitives wherever a number can stand.
pub fn with_primitives(seed: u64) -> Generated {
    Generator {
        computes: true,
        ..Generator::new(seed, None)
    }
    .program()
}

/// A program with this one fault, if the generator found a place for it.
pub fn broken(seed: u64, fault: Fault) -> Option<String> {
    let mut generator = Generator::new(seed, Some(fault));
    let text = generator.program().text;
    generator.fault.is_none().then_some(text)
}

#[derive(Clone)]
struct Variable {
    name: String,
    modal: bool,
    ty: Ty,
    /// A `def` or a template's parameter, which may be used freely.
    closed: bool,
    used: bool,
}

/// Which of the outer variables may be used.
#[derive(Clone, Copy, Default)]
struct Access {
    /// Of the first so many, only the modal ones.
    modal_only: usize,
    /// Of the first so many, no function.
    no_functions: usize,
    in_step: bool,
    /// The order of the highest type that an enclosing recursion builds.
    built_order: usize,
}

struct Generator {
    rng: SplitMix64,
    scope: Vec<Variable>,
    access: Access,
    /// Each template's name, the type of its parameter, and its own.
    templates: Vec<(String, Ty, Ty)>,
    has_enum: bool,
    /// Whether it uses primitives.
    computes: bool,
    names: usize,
    corners: BTreeSet<Corner>,
    /// The fault that is still to be made.
    fault: Option<Fault>,
}

impl Generator {
    fn new(seed: u64, fault: Option<Fault>) -> Generator {
        let rng = SplitMix64::new(seed.wrapping_mul(0x2545_f491_4f6c_dd1d));
        Generator {
            rng,
            scope: Vec::new(),
            access: Access::default(),
            templates: Vec::new(),
            has_enum: false,
            computes: false,
            names: 0,
            corners: BTreeSet::new(),
            fault,
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound as u32) as usize
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn reach(&mut self, corner: Corner) {
        self.corners.insert(corner);
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Runs `body` with a new variable in scope. Gives its name, and what `body` gave.
    fn bind<T>(&mut self, modal: bool, ty: &Ty, body: impl FnOnce(&mut Self) -> T) -> (String, T) {
        let numbers: Vec<String> = self
            .scope
            .iter()
            .filter(|variable| !variable.closed && variable.ty.is_base())
            .map(|variable| variable.name.clone())
            .collect();
        let name = if !numbers.is_empty() && self.one_in(12) {
            self.reach(Corner::Shadowing);
            self.pick(&numbers)
        } else {
            self.fresh("x")
        };
        self.scope.push(Variable {
            name: name.clone(),
            modal,
            ty: ty.clone(),
            closed: false,
            used: false,
        });
        let inner = body(self);
        if self
            .scope
            .pop()
            .is_some_and(|variable| !variable.used && !variable.ty.is_base())
        {
            self.reach(Corner::DroppedFunction);
        }
        (name, inner)
    }

    fn restricted<T>(
        &mut self,
        change: impl FnOnce(&mut Access, usize),
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.access;
        change(&mut self.access, self.scope.len());
        let inner = body(self);
        self.access = before;
        inner
    }

    fn modal<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.restricted(|access, outer| access.modal_only = outer, body)
    }

    fn step<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.restricted(
            |access, outer| (access.no_functions, access.in_step) = (outer, true),
            body,
        )
    }

    /// The variables that may be used here.
    fn usable(&self) -> Vec<usize> {
        let is_usable = |&index: &usize| {
            let variable = &self.scope[index];
            let shadowed = self.scope[index + 1..]
                .iter()
                .any(|later| later.name == variable.name);
            let function_is_free = !variable.used && index >= self.access.no_functions;
            !shadowed
                && (variable.closed
                    || (variable.modal || index >= self.access.modal_only)
                        && (variable.ty.is_base() || function_is_free))
        };
        (0..self.scope.len()).filter(is_usable).collect()
    }
}
