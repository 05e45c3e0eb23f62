//! What a run may use, and the count of what it has used.

pub mod bottleneck;
pub mod census;
pub mod ledger;
pub mod limits;
pub mod meter;
