#[rslr::polytime(max_degree = 1)]
pub fn shared(left: &[u8], right: &[u8]) -> usize {
    left.iter().filter(|item| right.contains(item)).count()
}

fn main() {}
