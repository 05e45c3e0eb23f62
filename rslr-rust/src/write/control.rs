//! Statements as terms.
//!
//! A branch, a block or a loop becomes a term that gives a tuple: how it was left, whether it panicked, and the variables
//! that it assigns. A variable that is no longer needed is given as 0, so that the exact engines can merge more states.

use std::collections::BTreeMap;
use std::mem;

use rslr_runtime::model::{FIRST_PANIC, RULER_RAN_OUT};

use super::Writer;
use crate::ir::{Label, Loop, Op, Stmt, Var};
use crate::simplify::Vars;

/// The longest term that is written in place of its variable.
const INLINED: usize = 72;

/// What the term for some statements gives.
#[derive(Clone)]
pub(super) struct Region {
    /// The number that stands for each label that it can break to. Coming out at the end is 0.
    codes: BTreeMap<Label, usize>,
    has_exit: bool,
    has_panic: bool,
    outputs: Vec<Var>,
    /// What is needed at its end.
    live: Vars,
    /// The term at the end of the whole function, which is written in place of a tuple of outputs.
    last: Option<[String; 2]>,
}

pub(super) fn tuple(parts: Vec<String>) -> String {
    match &parts[..] {
        [] => "0".into(),
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}

/// Whether control can come out at the end of the statements.
fn falls_through(statements: &[Stmt]) -> bool {
    statements.last().is_none_or(|last| match last {
        Stmt::Break(_) | Stmt::Panic(_) => false,
        Stmt::If { yes, no, .. } => falls_through(yes) || falls_through(no),
        Stmt::Block(label, body) => {
            falls_through(body) || body.iter().any(|inner| inner.escapes().contains(label))
        }
        Stmt::Loop(Loop {
            exactly: Some(_), ..
        }) => true,
        Stmt::Loop(repeat) => last
            .parts()
            .into_iter()
            .flatten()
            .any(|inner| inner.escapes().contains(&repeat.label)),
        _ => true,
    })
}

impl Region {
    /// The whole function, which gives `returned`, or `panicked` after a panic.
    pub(super) fn whole(returned: String, panicked: String) -> Region {
        Region {
            codes: BTreeMap::new(),
            has_exit: false,
            has_panic: true,
            outputs: Vec::new(),
            live: Vars::new(),
            last: Some([returned, panicked]),
        }
    }
}

impl Writer<'_> {
    /// The region's tuple. Only the outputs in `live` have their values.
    fn result(&self, region: &Region, exit: &str, live: Option<&Vars>) -> String {
        let outputs = region.outputs.iter().map(|var| {
            if live.is_none_or(|live| live.contains(var)) {
                self.names[var].clone()
            } else {
                "0".into()
            }
        });
        tuple(
            region
                .has_exit
                .then(|| exit.into())
                .into_iter()
                .chain(region.has_panic.then(|| "panic".into()))
                .chain(outputs)
                .collect(),
        )
    }

    fn leave(&mut self, region: &Region, label: Option<Label>) {
        let (code, live) = label.map_or((0, &region.live), |label| {
            (region.codes[&label], &self.liveness.after[&label])
        });
        let result = region.last.as_ref().map_or_else(
            || self.result(region, &code.to_string(), Some(live)),
            |[returned, _]| returned.clone(),
        );
        self.line(&result);
    }

    fn give_up(&mut self, region: &Region) {
        let result = region.last.as_ref().map_or_else(
            || self.result(region, "0", Some(&Vars::new())),
            |[_, panicked]| panicked.clone(),
        );
        self.line(&result);
    }

    /// The region for one statement. A loop has `rounds`, which is what is needed at the start of each.
    fn region(&self, statement: &Stmt, label: Label, rounds: Option<&Vars>) -> Region {
        let is_tested =
            |statement: &Stmt| matches!(statement, Stmt::Loop(Loop { exactly: None, .. }));
        let mut codes: BTreeMap<Label, usize> = statement
            .escapes()
            .into_iter()
            .chain(is_tested(statement).then_some(label))
            .zip(1..)
            .collect();
        let (has_exit, mut has_panic) = (!codes.is_empty(), false);
        codes.entry(label).or_insert(0);
        statement.walk(&mut |inner| {
            has_panic |= matches!(inner, Stmt::Check(..) | Stmt::Panic(_)) || is_tested(inner)
        });
        let is_needed = |var: &Var| {
            codes
                .keys()
                .map(|label| &self.liveness.after[label])
                .chain(rounds)
                .any(|live| live.contains(var))
        };
        let outputs = statement.assigned().into_iter().filter(is_needed).collect();
        Region {
            has_exit,
            has_panic,
            outputs,
            live: rounds.unwrap_or(&self.liveness.after[&label]).clone(),
            codes,
            last: None,
        }
    }

    /// The term for `statements`, which ends in the region's result.
    pub(super) fn sequence<'s>(
        &mut self,
        statements: impl IntoIterator<Item = &'s Stmt>,
        region: &Region,
    ) {
        let mut pending: Vec<&Stmt> = statements.into_iter().collect();
        pending.reverse();
        let mut region = region.clone();
        while let Some(statement) = pending.pop() {
            match statement {
                Stmt::Assign {
                    var,
                    op,
                    operands,
                    span,
                } => {
                    if matches!(op, Op::Draw | Op::Chance) {
                        self.locate(*span);
                    }
                    let template = self.template(*var, *op, operands);
                    let term = self.filled(&template, operands);
                    let is_read_next = pending.last().is_some_and(|next| {
                        next.reads().iter().any(|atom| atom.var() == Some(*var))
                    });
                    if is_read_next && self.is_fleeting(*var) && term.len() <= INLINED {
                        self.held = Some((*var, term));
                    } else {
                        self.bind(*var, &term);
                    }
                }
                Stmt::Check(fails, panic) => {
                    let fails = self.filled("$0", std::slice::from_ref(fails));
                    let fails = if mem::take(&mut self.is_sound) {
                        fails
                    } else {
                        format!("!panic && ({fails})")
                    };
                    self.line(&format!(
                        "let panic = if {fails} then {} else panic in",
                        FIRST_PANIC + panic
                    ));
                }
                Stmt::Panic(panic) => {
                    self.line(&format!(
                        "let panic = if panic then panic else {} in",
                        FIRST_PANIC + panic
                    ));
                    return self.give_up(&region);
                }
                Stmt::Break(label) => return self.leave(&region, Some(*label)),
                Stmt::Charge(..) | Stmt::Fits(..) => {}
                // What follows belongs to the one branch that reaches it.
                Stmt::If {
                    condition, yes, no, ..
                } if pending.is_empty() || !falls_through(yes) || !falls_through(no) => {
                    let condition = self.filled("$0", std::slice::from_ref(condition));
                    let (test, first, second) = if falls_through(yes) && !pending.is_empty() {
                        (format!("!({condition})"), no, yes)
                    } else {
                        (condition, yes, no)
                    };
                    self.line(&format!("if {test} then"));
                    let was_sound = self.is_sound;
                    self.indented(|this| this.sequence(first, &region));
                    self.is_sound = was_sound;
                    self.line("else");
                    pending.extend(second.iter().rev());
                }
                Stmt::Block(label, body) if pending.is_empty() => {
                    region.codes.insert(*label, 0);
                    pending.extend(body.iter().rev());
                }
                Stmt::If { label, .. } | Stmt::Block(label, _) | Stmt::Loop(Loop { label, .. }) => {
                    let inner = self.compound(statement, *label);
                    let escapes: Vec<_> = inner
                        .codes
                        .iter()
                        .filter(|(target, _)| *target != label)
                        .collect();
                    for (target, code) in escapes {
                        self.line(&format!("if exit == {code} then"));
                        self.indented(|this| this.leave(&region, Some(*target)));
                        self.line("else");
                    }
                    if !falls_through(std::slice::from_ref(statement)) {
                        return self.give_up(&region);
                    }
                }
            }
        }
        self.leave(&region, None);
    }

    /// Binds what the statement gives, and returns its region.
    fn compound(&mut self, statement: &Stmt, label: Label) -> Region {
        let region = self.region(statement, label, self.liveness.each_round.get(&label));
        let all = self.result(&region, "exit", None);
        self.line(&format!("let {} =", if all == "0" { "_" } else { &all }));
        let was_sound = self.is_sound;
        self.indented(|this| match statement {
            Stmt::Loop(repeat) => this.recursion(repeat, &region),
            _ => this.sequence([statement], &region),
        });
        self.line("in");
        self.is_sound = was_sound && !region.has_panic;
        if let Stmt::Loop(Loop { exactly: None, .. }) = statement {
            self.line(&format!(
                "let panic = if exit || panic then panic else {RULER_RAN_OUT} in"
            ));
        }
        region
    }

    fn recursion(&mut self, repeat: &Loop, region: &Region) {
        let (ruler, all) = (self.rounds(repeat), self.result(region, "exit", None));
        let (first, state) = (
            self.result(region, "0", Some(&region.live)),
            if all == "0" { "_" } else { &all },
        );
        self.locate(repeat.span);
        self.line(&format!("recursion {ruler} {first} (fn _ {state}."));
        self.indented(|this| {
            let ends = [(region.has_exit, "exit"), (region.has_panic, "panic")];
            let ends: Vec<_> = ends
                .into_iter()
                .filter_map(|(has, name)| has.then_some(name))
                .collect();
            if !ends.is_empty() {
                this.line(&format!("if {} then {all} else", ends.join(" || ")));
            }
            this.is_sound |= region.has_panic;
            this.sequence(repeat.head.iter().chain(&repeat.body), region);
        });
        self.line(")");
    }
}
