// A uniform number from `low` to `high`, with both included.
fn draw<T>(low: T, high: T) -> T {}
fn chance<T>(numerator: T, denominator: T) -> bool {}

impl<R: Rng> R {
    pub fn random<T>(self) -> T { data(draw(least(), greatest())) }
    pub fn random_range<T, S>(self, range: S) -> T {
        let (low, high) = range.ends();
        draw(low, high)
    }
    pub fn random_ratio(self, numerator: u32, denominator: u32) -> bool {
        assert!(denominator > 0 && numerator <= denominator, "the ratio is no probability");
        chance(numerator, denominator)
    }
    // The decimal is turned into a fraction where it is written.
    pub fn random_bool(self, numerator: BigUint, denominator: BigUint) -> bool {
        assert!(numerator <= denominator, "the number is no probability");
        chance(numerator, denominator)
    }
}

impl<T> Range<T> {
    fn ends(self) -> (T, T) {
        assert!(self.start < self.end, "cannot sample empty range");
        (self.start, self.end - 1)
    }
}

impl<T> RangeInclusive<T> {
    fn ends(self) -> (T, T) {
        assert!(self.start <= self.end, "cannot sample empty range");
        (self.start, self.end)
    }
}

impl<T> RangeTo<T> {
    fn ends(self) -> (T, T) { (0..self.end).ends() }
}

impl<T> RangeToInclusive<T> {
    fn ends(self) -> (T, T) { (0, self.end) }
}

impl<T> [T] {
    pub fn choose(&self, rng: impl Rng) -> Option<T> { if self.is_empty() { None } else { Some(self[draw(0, length(self) - 1)]) } }
    pub fn shuffle(&mut self, rng: impl Rng) {
        for index in 1..self.len() { swap(&mut self[index], &mut self[draw(0, index)]); }
    }
}
