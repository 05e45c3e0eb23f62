//! How a `def` looks from outside: its heading, and the names of its arguments and its results.

use std::collections::{HashMap, HashSet};

use super::{DefId, Form, Module};
use crate::language::types::Type;
use crate::support::spelling::Spelling;

/// The most nodes that are searched for the names of one `def`'s arguments.
const SEARCHED_NODES: usize = 10_000;

impl Module {
    /// The name of `def`, with its template's parameters.
    pub fn heading(&self, def: DefId, spelling: Spelling) -> String {
        let parameters: Vec<String> = self[def]
            .template
            .iter()
            .map(|&var| format!("{}: {}", self[var].name, self[var].ty.text(spelling)))
            .collect();
        if parameters.is_empty() {
            self[def].name.clone()
        } else {
            format!("{}<{}>", self[def].name, parameters.join(", "))
        }
    }

    /// The type of what `def` gives in the end, if it declares that or only calls a `def` that does.
    pub fn declared_result(&self, mut def: DefId) -> Option<&Type> {
        let mut expr = self[def].body;
        while !self[def].declares_result {
            expr = match self[expr] {
                Form::Lambda(_, inner) | Form::Apply(inner, _) | Form::Let(_, inner) => inner,
                Form::Def(called, ..) => {
                    def = called;
                    self[def].body
                }
                _ => return None,
            }
        }
        Some(self[def].ty.uncurried().1)
    }

    /// A distinct name for each argument of `def`: the user's own where a `λ` gives one, else `x1`, `x2`, ….
    pub fn argument_names(&self, def: DefId) -> Vec<String> {
        let arity = self[def].ty.arity();
        let written = self.binder_names(def, arity);
        // For each name without its primes, the numbers of primes that are taken.
        let mut taken: HashMap<String, HashSet<usize>> = HashMap::new();
        let name = |index: usize| {
            let given = written.get(index).filter(|name| **name != "_");
            let name = given.map_or_else(|| format!("x{}", index + 1), |name| name.to_string());
            let stem = name.trim_end_matches('\'');
            let taken = taken.entry(stem.to_owned()).or_default();
            let primes = (name.len() - stem.len()..)
                .find(|primes| taken.insert(*primes))
                .expect("the range has no end");
            stem.to_owned() + &"'".repeat(primes)
        };
        (0..arity).map(name).collect()
    }

    /// The names of the binders that take the first arguments of `def`, as far as they can be found.
    fn binder_names(&self, def: DefId, arity: usize) -> Vec<&str> {
        let (mut names, mut expr, mut supplied) = (Vec::new(), self[def].body, 0_usize);
        for _ in 0..SEARCHED_NODES {
            expr = match &self[expr] {
                _ if names.len() == arity => break,
                Form::Lambda(var, body) => {
                    // A binder whose argument is already there takes none from outside.
                    names.extend((supplied == 0).then_some(self[*var].name.as_str()));
                    supplied = supplied.saturating_sub(1);
                    *body
                }
                Form::Apply(function, arguments) => {
                    supplied += arguments.len();
                    *function
                }
                Form::Let(_, body) => *body,
                Form::Def(def, ..) => self[*def].body,
                _ => break,
            }
        }
        names
    }
}
