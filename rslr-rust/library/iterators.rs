fn unsupported<T>() -> T {}

pub fn once<T>(item: T) -> Iter<T> { (0..1_usize).map(|_| item) }
pub fn repeat_with<T>(make: fn() -> T) -> Iter<T> {
    Iter { steps: data(0), is_dense: true, more: || true, next: |give| give(make()), back: |give| give(make()), left: unsupported }
}
pub fn repeat<T>(item: T) -> Iter<T> { repeat_with(|| duplicate(item)) }
pub fn repeat_n<T>(item: T, count: usize) -> Iter<T> { (0..count).map(|_| duplicate(item)) }

impl<T> Iter<T> {
    pub fn into_iter(self) -> Iter<T> { self }
    pub fn by_ref(self) -> Iter<T> { self }
    pub fn len(self) -> usize { (self.left)() }
    pub fn rev(self) -> Iter<T> { Iter { next: self.back, back: self.next, ..self } }
    pub fn copied(self) -> Iter<T> { self }
    pub fn cloned(self) -> Iter<T> { self.map(duplicate) }

    // The iterator that runs `step` on each item, which gives one item or none in its place.
    fn through<U>(self, is_dense: bool, step: fn(T, fn(U))) -> Iter<U> {
        Iter {
            steps: self.steps,
            is_dense: self.is_dense && is_dense,
            more: self.more,
            next: |give| (self.next)(|item| step(item, give)),
            back: |give| (self.back)(|item| step(item, give)),
            left: || if is_dense { self.len() } else { unsupported() },
        }
    }
    pub fn map<U>(self, change: fn(T) -> U) -> Iter<U> { self.through(true, |item, give| give(change(item))) }
    pub fn filter(self, test: fn(T) -> bool) -> Iter<T> { self.through(false, |item, give| if test(item) { give(item) }) }
    pub fn filter_map<U>(self, change: fn(T) -> Option<U>) -> Iter<U> {
        self.through(false, |item, give| if let Some(changed) = change(item) { give(changed) })
    }
    pub fn enumerate(self) -> Iter<(usize, T)> {
        let mut count = 0;
        Iter {
            steps: self.steps,
            is_dense: self.is_dense,
            more: self.more,
            next: |give| (self.next)(|item| give((replace(&mut count, count + 1), item))),
            back: |give| (self.back)(|item| give((count + self.len(), item))),
            left: self.left,
        }
    }
    pub fn chain(self, other: Iter<T>) -> Iter<T> {
        Iter {
            steps: counted(self.steps, other.steps),
            is_dense: self.is_dense && other.is_dense,
            more: || (self.more)() || (other.more)(),
            next: |give| if (self.more)() { (self.next)(give) } else { (other.next)(give) },
            back: |give| if (other.more)() { (other.back)(give) } else { (self.back)(give) },
            left: || self.len() + other.len(),
        }
    }
    pub fn zip<U>(self, other: Iter<U>) -> Iter<(T, U)> {
        let mut is_over = false;
        Iter {
            steps: if self.is_dense { smaller(self.steps, counted(other.steps, 1)) } else { self.steps },
            is_dense: false,
            more: || !is_over && (self.more)(),
            next: |give| (self.next)(|left| if let Some(right) = other.next() { give((left, right)) } else { is_over = true }),
            back: |give| {
                for _ in other.len()..within(self.len(), self.steps) { self.next_back(); }
                for _ in self.len()..within(other.len(), other.steps) { other.next_back(); }
                if let Some(left) = self.next_back() && let Some(right) = other.next_back() { give((left, right)) }
            },
            left: || smaller(self.len(), other.len()),
        }
    }
    pub fn skip(self, mut count: usize) -> Iter<T> {
        let mut is_over = false;
        Iter {
            is_dense: false,
            more: || !is_over && (self.more)(),
            next: |give| (self.next)(|item| if count > 0 { count -= 1 } else { give(item) }),
            back: |give| if self.len() > count { (self.back)(give) } else { is_over = true },
            left: || gap(count, self.len()),
            ..self
        }
    }
    pub fn take(self, mut count: usize) -> Iter<T> {
        Iter {
            steps: if self.is_dense { smaller(self.steps, count) } else { self.steps },
            more: || count > 0 && (self.more)(),
            next: |give| (self.next)(|item| {
                count -= 1;
                give(item)
            }),
            back: |give| {
                for _ in count..within(self.len(), self.steps) { self.next_back(); }
                count -= 1;
                (self.back)(give)
            },
            left: || smaller(count, self.len()),
            ..self
        }
    }
    pub fn take_while(self, test: fn(T) -> bool) -> Iter<T> {
        let mut is_over = false;
        Iter {
            more: || !is_over && (self.more)(),
            ..self.through(false, |item, give| if test(item) { give(item) } else { is_over = true })
        }
    }
    pub fn map_while<U>(self, change: fn(T) -> Option<U>) -> Iter<U> { self.map(change).take_while(Option::is_some).filter_map(|item| item) }
    pub fn scan<S, U>(self, mut state: S, step: fn(&mut S, T) -> Option<U>) -> Iter<U> { self.map_while(|item| step(&mut state, item)) }
    fn flatten_options<U>(self) -> Iter<U> where T: Is<Option<U>> { self.filter_map(|item| item) }
    pub fn skip_while(self, test: fn(T) -> bool) -> Iter<T> {
        let mut has_begun = false;
        self.filter(|item| {
            has_begun = has_begun || !test(item);
            has_begun
        })
    }
    pub fn step_by(self, step: usize) -> Iter<T> {
        assert!(step != 0, "the step of `step_by` is 0");
        let mut skipped = 0;
        let left = || gap(skipped, self.len()).div_ceil(step);
        Iter {
            is_dense: false,
            next: |give| (self.next)(|item| if skipped > 0 { skipped -= 1 } else {
                skipped = step - 1;
                give(item)
            }),
            back: |give| (self.back)(|item| if self.len() >= skipped && (self.len() - skipped) % step == 0 { give(item) }),
            left,
            ..self
        }
    }

    pub fn next(self) -> Option<T> {
        if self.is_dense {
            if (self.more)() { first_given(self.next) } else { None }
        } else {
            self.find(|_| true)
        }
    }
    pub fn next_back(self) -> Option<T> { self.rev().next() }
    pub fn nth(self, index: usize) -> Option<T> { self.skip(index).next() }
    pub fn for_each(self, work: fn(T)) {
        for item in self { work(item); }
    }
    pub fn fold<B>(self, start: B, combine: fn(B, T) -> B) -> B {
        let mut value = start;
        for item in self { value = combine(value, item); }
        value
    }
    pub fn collect<C: Is<Vec<T>>>(self) -> C {
        let mut items = empty();
        for item in self { append_item(&mut items, item); }
        items
    }
    fn collect_options<C, U>(self) -> C where T: Is<Option<U>>, C: Is<Option<Vec<U>>> {
        let mut items = empty();
        for item in self { append_item(&mut items, item?); }
        Some(items)
    }
    fn collect_results<C, U, E>(self) -> C where T: Is<Result<U, E>>, C: Is<Result<Vec<U>, E>> {
        let mut items = empty();
        for item in self { append_item(&mut items, item?); }
        Ok(items)
    }
    pub fn partition<C: Is<Vec<T>>, F: Fn(T) -> bool>(self, test: F) -> (C, C) {
        let (mut yes, mut no) = (empty(), empty());
        for item in self {
            if test(item) { append_item(&mut yes, item) } else { append_item(&mut no, item) }
        }
        (yes, no)
    }
    pub fn unzip<A, B>(self) -> (Vec<A>, Vec<B>) where T: Is<(A, B)> {
        let (mut firsts, mut seconds) = (empty(), empty());
        for (first, second) in self {
            append_item(&mut firsts, first);
            append_item(&mut seconds, second);
        }
        (firsts, seconds)
    }
    pub fn count(self) -> usize { self.fold(0, |count, _| count + 1) }
    pub fn last(self) -> Option<T> { self.reduce(|_, item| item) }
    pub fn sum<S: Is<T>>(self) -> S { self.fold(convert(0_u8), strict_add) }
    pub fn product<P: Is<T>>(self) -> P { self.fold(convert(1_u8), strict_mul) }
    pub fn reduce(self, combine: fn(T, T) -> T) -> Option<T> {
        // A variable that holds a `&mut` must know its target from the start.
        if holds_mut::<T>() {
            Some(self.fold(self.next()?, combine))
        } else {
            self.fold(None, |value: Option<T>, item| Some(value.map_or(item, |value| combine(value, item))))
        }
    }
    pub fn min(self) -> Option<T> { self.reduce(min) }
    pub fn max(self) -> Option<T> { self.reduce(max) }
    pub fn min_by(self, compare: fn(T, T) -> Ordering) -> Option<T> { self.reduce(|best, item| if compare(best, item) == Greater { item } else { best }) }
    pub fn max_by(self, compare: fn(T, T) -> Ordering) -> Option<T> { self.reduce(|best, item| if compare(best, item) == Greater { best } else { item }) }
    fn best_by_key<K>(self, key: fn(T) -> K, beats: fn(K, K) -> bool) -> Option<T> {
        self.map(|item| (key(item), item)).reduce(|best, own| if beats(own.0, best.0) { own } else { best }).map(|(_, item)| item)
    }
    pub fn min_by_key<K>(self, key: fn(T) -> K) -> Option<T> { self.best_by_key(key, |own, other| own < other) }
    pub fn max_by_key<K>(self, key: fn(T) -> K) -> Option<T> { self.best_by_key(key, |own, other| own >= other) }
    pub fn find(self, test: fn(T) -> bool) -> Option<T> {
        for item in self {
            if test(item) { return Some(item); }
        }
        None
    }
    pub fn find_map<U>(self, change: fn(T) -> Option<U>) -> Option<U> { self.filter_map(change).next() }
    pub fn position(self, test: fn(T) -> bool) -> Option<usize> {
        self.enumerate().find(|(_, item)| test(item)).map(|(index, _)| index)
    }
    pub fn rposition(self, test: fn(T) -> bool) -> Option<usize> { if self.rev().any(test) { Some(within(self.len(), self.steps)) } else { None } }
    pub fn any(self, test: fn(T) -> bool) -> bool {
        for item in self {
            if test(item) { return true; }
        }
        false
    }
    pub fn all(self, test: fn(T) -> bool) -> bool { !self.any(|item| !test(item)) }
}

// The item that `step` hands to its function.
fn first_given<T>(step: fn(fn(T))) -> Option<T> {}
