#[rslr::polytime]
mod middle {
    pub fn careless(low: u32, high: u32) -> u32 { (low + high) / 2 }
    pub fn careful(low: u32, high: u32) -> u32 { low + (high - low) / 2 }
    pub fn wide(low: u32, high: u32) -> u32 { ((low as u64 + high as u64) / 2) as u32 }
    pub fn ordered(low: u32, high: u32) -> bool { low <= high }
    pub fn of_all(items: &[u32]) -> u32 { items[items.len() / 2] }
}
