// The middle of a binary search. Compare tries all 2^64 pairs at once, and finds one on which the sum overflows.
//
// Pick the function `careful`. It cannot panic where `low <= high`, but clear that condition and it can.

#[rslr::polytime]
fn careless(low: u32, high: u32) -> u32 {
    (low + high) / 2
}

#[rslr::polytime]
fn careful(low: u32, high: u32) -> u32 {
    low + (high - low) / 2
}
