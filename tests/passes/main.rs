//! The intermediate form.

mod programs;
