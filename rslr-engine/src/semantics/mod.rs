//! The relations of *A Higher-Order Characterization of Probabilistic Polynomial Time*, on terms and substitution.
//!
//! This is the reference. It has one match arm for each rule, and shares no evaluator with the compiled code. A
//! primitive is one step, and a uniform draw has all of its outcomes, each as likely as any other.
//!
//! ```
//! use rslr::semantics::{Budget, Relation, Term};
//!
//! let term = Term::parse("(λx:■N. ⟨x, x⟩) rand")?;
//! for relation in [Relation::Reduction, Relation::RfThenNf] {
//!     let outcomes = term.outcomes(relation, Budget::default())?;
//!     assert_eq!(format!("{outcomes:?}"), "{⟨0, 0⟩: 1/2, ⟨1, 1⟩: 1/2}");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod chance;
mod derivation;
mod evaluation;
mod expand;
mod latex;
mod multistep;
mod nf;
mod primitives;
mod print;
mod reduction;
mod rf;
mod rule;
mod term;
mod tree;

pub use budget::{Budget, SemanticsError};
pub use derivation::{Derivation, Relation};
pub use multistep::Step;
pub use reduction::Redex;
pub use term::Term;
