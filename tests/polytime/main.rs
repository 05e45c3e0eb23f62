//! `#[polytime]`, with rustc as the reference: each routine is compiled with and without the attribute, and both builds
//! must do what the model says.

mod bounds;
mod claims;
mod control;
mod data;
mod draws;
mod generated;
mod integers;
mod iterators;
mod lists;
mod oracle;
mod rejected;
mod textbook;
