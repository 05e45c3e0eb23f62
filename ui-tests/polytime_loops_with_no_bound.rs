#[rslr::polytime]
pub mod search {
    pub fn cycle(next: &[usize]) -> usize {
        let mut at = next[0];
        while at != 0 {
            at = next[at];
        }
        at
    }

    pub fn forever() {
        loop {}
    }
}

fn main() {}
