fn length<T>(list: [T]) -> usize {}
fn empty<T>() -> [T] {}
fn append_item<T>(list: &mut [T], item: T) {}
fn drop_items<T>(list: &mut [T], count: usize) {}
// The same list, as another type.
fn reinterpret<S, T>(list: S) -> T {}
// The length of an array of this type.
fn fixed_length<A>() -> usize {}

fn repeated<T>(item: T, count: usize) -> [T] {
    let mut list = empty();
    for _ in 0..count { append_item(&mut list, duplicate(item)); }
    list
}

pub fn from_fn<T, A>(make: fn(usize) -> T) -> A { reinterpret((0..fixed_length::<A>()).map(make).collect()) }

fn lists_equal<T>(a: [T], b: [T]) -> bool {
    length(a) == length(b) && (0..smaller(length(a), length(b))).all(|index| a[index] == b[index])
}

fn lists_order<T>(a: [T], b: [T]) -> Ordering {
    for index in 0..smaller(length(a), length(b)) {
        let found = order(a[index], b[index]);
        if found != Equal { return found; }
    }
    order(length(a), length(b))
}

impl str {
    pub fn as_bytes(self) -> [u8] { reinterpret(self) }
    pub fn bytes(self) -> Iter<u8> { self.as_bytes().iter() }
    pub fn into(self) -> Vec<u8> { self.as_bytes().to_vec() }
    pub fn chars(self) -> Iter<char> {
        let bytes = self.as_bytes();
        (0..length(bytes)).filter(|index| bytes[index] >> 6 != 2).map(|index| {
            let first = bytes[index] as u32;
            let more = |high: u32, offset: usize| high << 6 | bytes[index + offset] as u32 & 0x3f;
            convert(match first {
                ..0x80 => first,
                ..0xe0 => more(first & 0x1f, 1),
                ..0xf0 => more(more(first & 0xf, 1), 2),
                _ => more(more(more(first & 7, 1), 2), 3),
            })
        })
    }
    pub fn len(self) -> usize { length(self.as_bytes()) }
    pub fn is_empty(self) -> bool { self.len() == 0 }
}

impl<T> [T] {
    pub fn len(&self) -> usize { length(self) }
    pub fn is_empty(&self) -> bool { length(self) == 0 }
    pub fn as_slice(&self) -> [T] { self }
    pub fn as_mut_slice(&mut self) -> &mut [T] { self }
    pub fn to_vec(&self) -> Vec<T> { self.iter().cloned().collect() }
    pub fn to_owned<C: Is<[T]>>(&self) -> C { self.to_vec() }
    pub fn into<C: Is<[T]>>(self) -> C { self.to_vec() }
    pub fn try_into<A>(self) -> Result<A, TryFromSliceError> {
        let count = fixed_length::<A>();
        if length(self) == count { Ok(reinterpret((0..count).map(|index| self[index]).collect())) } else { Err(TryFromSliceError(())) }
    }
    pub fn map<U>(self, change: fn(T) -> U) -> [U] {
        let mut all = empty();
        for item in self { append_item(&mut all, change(item)); }
        all
    }
    pub fn repeat(&self, times: usize) -> Vec<T> {
        let mut all = Vec::new();
        for _ in 0..times { all.extend_from_slice(self); }
        all
    }
    pub fn concat<U>(&self) -> Vec<U> where T: Is<[U]> {
        let mut all = Vec::new();
        for part in self { all.extend_from_slice(part); }
        all
    }
    pub fn get(&self, index: usize) -> Option<T> { if index < length(self) { Some(self[index]) } else { None } }
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> { if index < self.len() { Some(&mut self[index]) } else { None } }
    fn get_window<R>(&self, range: R) -> Option<[T]> { if range.fits(length(self)) { Some(self[range]) } else { None } }
    fn get_mut_window<R>(&mut self, range: R) -> Option<&mut [T]> { if range.fits(self.len()) { Some(&mut self[range]) } else { None } }
    pub fn first(&self) -> Option<T> { self.get(0) }
    pub fn first_mut(&mut self) -> Option<&mut T> { self.get_mut(0) }
    pub fn last(&self) -> Option<T> { self.get(gap(1, length(self))) }
    pub fn last_mut(&mut self) -> Option<&mut T> { self.get_mut(gap(1, self.len())) }
    pub fn split_at(&self, middle: usize) -> ([T], [T]) { (self[..middle], self[middle..]) }
    pub fn split_at_mut(&mut self, middle: usize) -> (&mut [T], &mut [T]) { (&mut self[..middle], &mut self[middle..]) }
    pub fn split_first(&self) -> Option<(T, [T])> { if let [first, rest @ ..] = self { Some((first, rest)) } else { None } }
    pub fn split_last(&self) -> Option<(T, [T])> { if let [rest @ .., last] = self { Some((last, rest)) } else { None } }
    pub fn is_sorted(&self) -> bool { (1..length(self)).all(|index| self[index - 1] <= self[index]) }
    pub fn contains(&self, wanted: T) -> bool { self.iter().any(|item| item == wanted) }
    pub fn starts_with(&self, front: [T]) -> bool { length(front) <= length(self) && self[..length(front)] == front }
    pub fn ends_with(&self, back: [T]) -> bool { length(back) <= length(self) && self[length(self) - length(back)..] == back }

    pub fn iter(&self) -> Iter<T> { (0..length(self)).map(|index| self[index]) }
    pub fn into_iter(self) -> Iter<T> { self.iter() }
    pub fn iter_mut(&mut self) -> Iter<&mut T> { (0..self.len()).map(|index| &mut self[index]) }
    pub fn windows(&self, size: usize) -> Iter<[T]> {
        assert!(size > 0, "window size must be non-zero");
        (0..gap(size - 1, length(self))).map(|start| self[start..start + size])
    }
    fn pieces(&self, size: usize, keeps_rest: bool) -> Iter<Range<usize>> {
        assert!(size > 0, "chunk size must be non-zero");
        let count = length(self);
        (0..if keeps_rest { count.div_ceil(size) } else { count / size }).map(|index| {
            let start = index * size;
            start..start + smaller(size, count - start)
        })
    }
    pub fn chunks(&self, size: usize) -> Iter<[T]> { self.pieces(size, true).map(|piece| self[piece]) }
    pub fn chunks_exact(&self, size: usize) -> Iter<[T]> { self.pieces(size, false).map(|piece| self[piece]) }
    pub fn chunks_mut(&mut self, size: usize) -> Iter<&mut [T]> { self.pieces(size, true).map(|piece| &mut self[piece]) }
    pub fn chunks_exact_mut(&mut self, size: usize) -> Iter<&mut [T]> { self.pieces(size, false).map(|piece| &mut self[piece]) }

    pub fn swap(&mut self, i: usize, j: usize) {
        assert!(i < self.len(), "index out of bounds");
        assert!(j < self.len(), "index out of bounds");
        swap(&mut self[i], &mut self[j]);
    }
    pub fn reverse(&mut self) {
        for index in 0..self.len() / 2 { swap(&mut self[index], &mut self[self.len() - 1 - index]); }
    }
    pub fn rotate_left(&mut self, count: usize) {
        self[..count].reverse();
        self[count..].reverse();
        self.reverse();
    }
    pub fn rotate_right(&mut self, count: usize) {
        self.reverse();
        self[..count].reverse();
        self[count..].reverse();
    }
    pub fn fill(&mut self, value: T) {
        for item in self { *item = duplicate(value); }
    }
    pub fn copy_from_slice(&mut self, source: [T]) {
        assert!(self.len() == length(source), "the slices of `copy_from_slice` differ in length");
        for index in 0..smaller(self.len(), length(source)) { self[index] = source[index]; }
    }
    pub fn sort(&mut self) { self.sort_by(order) }
    pub fn sort_unstable(&mut self) { self.sort() }
    pub fn sort_by_key<K>(&mut self, key: fn(T) -> K) { self.sort_by(|a, b| order(pure_call(key, a), pure_call(key, b))) }
    // It is private, since which pairs Rust's own sort compares is not specified.
    fn sort_by(&mut self, compare: fn(T, T) -> Ordering) {
        for end in 1..self.len() {
            for index in (0..end).rev() {
                if compare(self[index], self[index + 1]) != Greater { break; }
                swap(&mut self[index], &mut self[index + 1]);
            }
        }
    }
}

impl<T> Vec<T> {
    pub fn new() -> Vec<T> { empty() }
    pub fn with_capacity(capacity: usize) -> Vec<T> {
        // Asking for the room is work, and so needs a bound.
        for _ in 0..capacity { break; }
        empty()
    }
    pub fn reserve(&mut self, more: usize) { Vec::<T>::with_capacity(more); }
    pub fn from(items: [T]) -> Vec<T> { items.to_vec() }
    pub fn push(&mut self, item: T) { append_item(self, item) }
    pub fn pop(&mut self) -> Option<T> {
        if self.is_empty() { return None; }
        let last = self[self.len() - 1];
        drop_items(self, 1);
        Some(last)
    }
    pub fn clear(&mut self) { *self = empty(); }
    pub fn truncate(&mut self, kept: usize) { drop_items(self, gap(kept, self.len())) }
    pub fn insert(&mut self, index: usize, item: T) {
        let count = self.len();
        assert!(index <= count, "insertion index is out of bounds");
        self.push(item);
        for place in (index..count).rev() { swap(&mut self[place], &mut self[place + 1]); }
    }
    pub fn remove(&mut self, index: usize) -> T {
        assert!(index < self.len(), "removal index is out of bounds");
        let item = self[index];
        for place in index..self.len() - 1 { self[place] = self[place + 1]; }
        drop_items(self, 1);
        item
    }
    pub fn swap_remove(&mut self, index: usize) -> T {
        assert!(index < self.len(), "swap_remove index is out of bounds");
        let item = self[index];
        self[index] = self[self.len() - 1];
        drop_items(self, 1);
        item
    }
    pub fn resize(&mut self, count: usize, value: T) {
        *self = (0..count).map(|index| if index < self.len() { self[index] } else { duplicate(value) }).collect();
    }
    pub fn extend(&mut self, items: Iter<T>) {
        for item in items { self.push(item); }
    }
    pub fn extend_from_slice(&mut self, items: [T]) { self.extend(items.iter().cloned()) }
    pub fn append(&mut self, other: &mut Vec<T>) { self.extend(replace(other, empty())) }
    pub fn dedup(&mut self) {
        *self = (0..self.len()).filter(|index| index == 0 || self[index - 1] != self[index]).map(|index| self[index]).collect();
    }
    pub fn split_off(&mut self, kept: usize) -> Vec<T> { self.drain(kept..).collect() }
    pub fn drain<R>(&mut self, range: R) -> Iter<T> {
        let (start, count) = range.window(self.len());
        let taken = self[start..start + count];
        for place in start..self.len() - count { self[place] = self[place + count]; }
        drop_items(self, count);
        taken.iter()
    }
    pub fn retain(&mut self, test: fn(T) -> bool) { *self = self.iter().filter(test).collect(); }
}

// A `VecDeque` is a vector with these methods too.
impl<T> Vec<T> {
    pub fn front(&self) -> Option<T> { self.first() }
    pub fn back(&self) -> Option<T> { self.last() }
    pub fn push_back(&mut self, item: T) { self.push(item) }
    pub fn pop_back(&mut self) -> Option<T> { self.pop() }
    pub fn push_front(&mut self, item: T) { self.insert(0, item) }
    pub fn pop_front(&mut self) -> Option<T> {
        let (first, rest) = self.split_first()?;
        *self = rest;
        Some(first)
    }
}
