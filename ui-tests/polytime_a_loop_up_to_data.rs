#[rslr::polytime]
pub fn triangle(n: u32) -> u32 {
    (1..=n).sum()
}

fn main() {}
