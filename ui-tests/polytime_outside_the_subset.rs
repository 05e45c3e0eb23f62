fn helper(n: u8) -> u8 {
    n
}

#[rslr::polytime]
pub fn all_at_once(n: u8) -> u8 {
    let _half = 0.5;
    let _seen = std::collections::HashSet::<u8>::new();
    println!("{n}");
    helper(n) + n.checked_sub(1).map_or(0, all_at_once)
}

fn main() {}
