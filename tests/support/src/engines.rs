//! Each exact engine, forced in turn.

use rslr_engine::{Engine, Limits, only};
use rslr_runtime::RunError;

pub const ENGINES: [Engine; 2] = [Engine::List, Engine::Diagram];

pub fn limits(engine: Engine) -> Limits<'static> {
    only(engine, Limits::new().work(30_000_000))
}

/// Gives `None` for a limit, and fails on any other error.
pub fn unless_too_large<T>(outcome: Result<T, RunError>) -> Option<T> {
    match outcome {
        Err(RunError::TooMuchWork { .. } | RunError::TooManyStates { .. }) => None,
        other => Some(other.unwrap()),
    }
}
