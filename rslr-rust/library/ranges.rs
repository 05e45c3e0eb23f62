// `window` gives the start and the length of the subslice that a range picks from a list of `count` items, and
// `fits` tells whether there is one.

// A count as a `usize`. One that does not fit has no bound.
fn as_count<T>(number: T) -> usize { if is_known(number) && number as u128 > usize::MAX as u128 { data(0) } else { convert(number) } }

// The sum of two counts of steps.
fn counted(a: usize, b: usize) -> usize { if is_known((a, b)) && add_overflows(a, b) { data(0) } else { a + b } }

impl<T> Range<T> {
    fn fits(self, count: usize) -> bool { self.start <= self.end && self.end <= count }
    fn window(self, count: usize) -> (usize, usize) {
        assert!(self.start <= self.end, "the slice's start is past its end");
        assert!(self.end <= count, "the slice's end is out of range");
        (self.start, within(self.end - self.start, count))
    }
    pub fn contains(self, item: T) -> bool { self.start <= item && item < self.end }
    pub fn is_empty(self) -> bool { self.start >= self.end }
    fn into_iter(self) -> Iter<T> {
        let (mut front, mut end) = (self.start, self.end);
        Iter {
            steps: as_count(gap(self.start, self.end)),
            is_dense: true,
            more: || front < end,
            next: |give| {
                let item = within(front, self.end);
                front = within(front + 1, self.end);
                give(item)
            },
            back: |give| {
                end = larger(end - 1, self.start);
                give(end)
            },
            left: || as_count(gap(front, end)),
        }
    }
}

impl<T> RangeInclusive<T> {
    fn fits(self, count: usize) -> bool { self.end < count && self.start <= self.end + 1 }
    fn window(self, count: usize) -> (usize, usize) {
        assert!(self.end < count, "the slice's end is out of range");
        (self.start..self.end + 1).window(count)
    }
    pub fn contains(self, item: T) -> bool { self.start <= item && item <= self.end }
    pub fn is_empty(self) -> bool { self.start > self.end }
    fn into_iter(self) -> Iter<T> {
        if is_known(self.start) && self.start > 0 as T {
            (self.start - 1 as T..self.end).map(|before| within(before + 1 as T, self.end))
        } else {
            self.flagged()
        }
    }
    // Its end may be the type's, so a flag says when it is over.
    fn flagged(self) -> Iter<T> {
        let (mut front, mut end, mut more) = (self.start, self.end, self.start <= self.end);
        Iter {
            steps: counted(as_count(gap(self.start, self.end)), 1),
            is_dense: true,
            more: || more,
            next: |give| {
                let item = within(front, self.end);
                more = front < end;
                if more { front = within(front + 1, self.end); }
                give(item)
            },
            back: |give| {
                let item = end;
                more = front < end;
                if more { end = larger(end - 1, self.start); }
                give(item)
            },
            left: || if more { strict_add(as_count(gap(front, end)), 1) } else { 0 },
        }
    }
}

impl<T> RangeFrom<T> {
    fn fits(self, count: usize) -> bool { self.start <= count }
    fn window(self, count: usize) -> (usize, usize) { (self.start..count).window(count) }
    pub fn contains(self, item: T) -> bool { self.start <= item }
    fn into_iter(self) -> Iter<T> {
        let mut front = self.start;
        Iter {
            steps: data(0),
            is_dense: true,
            more: || true,
            next: |give| give(replace(&mut front, strict_add(front, 1))),
            back: |_| unsupported(),
            left: unsupported,
        }
    }
}

impl<T> RangeTo<T> {
    fn fits(self, count: usize) -> bool { self.end <= count }
    fn window(self, count: usize) -> (usize, usize) { (0..self.end).window(count) }
    pub fn contains(self, item: T) -> bool { item < self.end }
}

impl<T> RangeToInclusive<T> {
    fn fits(self, count: usize) -> bool { self.end < count }
    fn window(self, count: usize) -> (usize, usize) { (0..=self.end).window(count) }
    pub fn contains(self, item: T) -> bool { item <= self.end }
}

impl RangeFull {
    fn fits(self, count: usize) -> bool { true }
    fn window(self, count: usize) -> (usize, usize) { (0, count) }
}
