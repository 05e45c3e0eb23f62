//! What the playground's page asks of `rslr`: a request in JSON, and its answer in JSON.
//!
//! The page sends its fields as they were typed, so all reading of text happens here. `page/protocol.ts` has the shapes.

mod chart;
mod compare;
mod editor;
mod histogram;
mod outcomes;
mod paper;
mod places;
mod problem;
mod reduction;
mod request;
mod rows;
#[cfg(feature = "rust")]
mod rust;
#[cfg(any(target_family = "wasm", clippy))]
mod wasm;

use rslr::Progress;
use serde_json::{Value as Json, json};

use self::problem::{Failure, Problem};
use self::request::{Request, Task};

/// Gives `{"answer": …}` or `{"problems": […]}`, and tells `watcher` how long work is going.
pub fn answer(request: &str, watcher: &dyn Fn(Progress)) -> String {
    let outcome = match serde_json::from_str::<Request>(request) {
        Ok(request) => perform(&request, watcher).map_err(|failure| request.problems(failure)),
        Err(cause) => Err(vec![Problem::error(format!(
            "the page sent no valid request: {cause}"
        ))]),
    };
    outcome
        .map_or_else(
            |problems| json!({ "problems": problems }),
            |it| json!({ "answer": it }),
        )
        .to_string()
}

fn perform(request: &Request, watcher: &dyn Fn(Progress)) -> problem::Result<Json> {
    #[cfg(feature = "rust")]
    if request.language == "rust" {
        return rust::perform(request, watcher);
    }
    match request.task {
        Task::Library => Ok(editor::library()),
        Task::Check => Ok(editor::check(request)),
        Task::Dist => outcomes::dist(request, watcher),
        Task::Run => outcomes::run(request, watcher),
        Task::Trace => reduction::trace(request),
        Task::Model => Err(Failure::said("only a Rust function has a model")),
        Task::Unroll => paper::unroll(request),
        Task::Derive => paper::derive(request),
        Task::Compare => compare::compare(request, watcher),
    }
}
