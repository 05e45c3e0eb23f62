rslr::rslr! {
    #[deprecated(note = "use `new`")]
    pub def old = 1;
}

fn main() {
    let _ = old();
    rslr::rslr!(nowhere);
}
