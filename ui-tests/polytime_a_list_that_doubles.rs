#[rslr::polytime]
pub fn gray_code(bits: usize) -> Vec<u64> {
    let mut codes = vec![0];
    for bit in 0..bits {
        let mirrored: Vec<u64> = codes.iter().rev().map(|code| code | 1 << bit).collect();
        codes.extend(mirrored);
    }
    codes
}

fn main() {
    println!("{}", gray_code::MODEL.bounds().rounds());
}
