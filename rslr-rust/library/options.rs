impl<T> Option<T> {
    pub fn is_some(&self) -> bool { matches!(self, Some(_)) }
    pub fn is_none(&self) -> bool { matches!(self, None) }
    pub fn is_some_and(self, test: fn(T) -> bool) -> bool { self.map_or(false, test) }
    pub fn is_none_or(self, test: fn(T) -> bool) -> bool { self.map_or(true, test) }
    pub fn unwrap(self) -> T { self.unwrap_or_else(|| panic!("called `Option::unwrap()` on a `None` value")) }
    pub fn expect(self, message: str) -> T { self.unwrap_or_else(|| fail(message, "called `Option::expect()` on a `None` value")) }
    pub fn unwrap_or(self, other: T) -> T { self.unwrap_or_else(|| other) }
    pub fn unwrap_or_default(self) -> T { self.unwrap_or_else(default_value) }
    pub fn unwrap_or_else(self, other: fn() -> T) -> T { if let Some(value) = self { value } else { other() } }
    pub fn map<U>(self, change: fn(T) -> U) -> Option<U> { self.and_then(|value| Some(change(value))) }
    pub fn map_or<U>(self, other: U, change: fn(T) -> U) -> U { if let Some(value) = self { change(value) } else { other } }
    pub fn and_then<U>(self, next: fn(T) -> Option<U>) -> Option<U> { self.map_or(None, next) }
    pub fn filter(self, test: fn(T) -> bool) -> Option<T> { if self.is_some_and(test) { self } else { None } }
    pub fn or(self, other: Option<T>) -> Option<T> { if self.is_some() { self } else { other } }
    pub fn or_else(self, other: fn() -> Option<T>) -> Option<T> { if self.is_some() { self } else { other() } }
    pub fn map_or_else<U>(self, other: fn() -> U, change: fn(T) -> U) -> U { if let Some(value) = self { change(value) } else { other() } }
    pub fn zip<U>(self, other: Option<U>) -> Option<(T, U)> { Some((self?, other?)) }
    pub fn flatten<U>(self) -> Option<U> where T: Is<Option<U>> { self? }
    pub fn into_iter(self) -> Iter<T> { (0..self.is_some() as usize).map(|_| self.unwrap()) }
    pub fn iter(&self) -> Iter<T> { self.into_iter() }
    pub fn ok_or_else<E>(self, error: fn() -> E) -> Result<T, E> { self.map_or_else(|| Err(error()), Ok) }
    pub fn ok_or<E>(self, error: E) -> Result<T, E> { self.map_or(Err(error), Ok) }
    pub fn copied(self) -> Option<Target<T>> { self.map(read) }
    pub fn cloned(self) -> Option<Target<T>> { duplicate(self.copied()) }
    pub fn as_ref(&self) -> Option<T> { self }
    pub fn as_mut(&mut self) -> Option<&mut T> { if let Some(value) = self { Some(value) } else { None } }
    pub fn take(&mut self) -> Option<T> { replace(self, None) }
    pub fn replace(&mut self, value: T) -> Option<T> { replace(self, Some(value)) }
}

impl<T, E> Result<T, E> {
    pub fn is_ok(&self) -> bool { matches!(self, Ok(_)) }
    pub fn is_err(&self) -> bool { matches!(self, Err(_)) }
    pub fn is_ok_and(self, test: fn(T) -> bool) -> bool { self.map_or(false, test) }
    pub fn is_err_and(self, test: fn(E) -> bool) -> bool { self.err().map_or(false, test) }
    pub fn ok(self) -> Option<T> { self.map_or(None, Some) }
    pub fn err(self) -> Option<E> { if let Err(error) = self { Some(error) } else { None } }
    pub fn unwrap(self) -> T { if let Ok(value) = self { value } else { panic!("called `Result::unwrap()` on an `Err` value") } }
    pub fn expect(self, message: str) -> T { if let Ok(value) = self { value } else { fail(message, "called `Result::expect()` on an `Err` value") } }
    pub fn unwrap_or(self, other: T) -> T { if let Ok(value) = self { value } else { other } }
    pub fn unwrap_or_default(self) -> T { self.ok().unwrap_or_default() }
    pub fn unwrap_or_else(self, other: fn(E) -> T) -> T {
        match self { Ok(value) => value, Err(error) => other(error) }
    }
    pub fn map<U>(self, change: fn(T) -> U) -> Result<U, E> { self.and_then(|value| Ok(change(value))) }
    pub fn map_or<U>(self, other: U, change: fn(T) -> U) -> U { if let Ok(value) = self { change(value) } else { other } }
    pub fn map_err<F>(self, change: fn(E) -> F) -> Result<T, F> {
        match self { Ok(value) => Ok(value), Err(error) => Err(change(error)) }
    }
    pub fn and_then<U>(self, next: fn(T) -> Result<U, E>) -> Result<U, E> {
        match self { Ok(value) => next(value), Err(error) => Err(error) }
    }
    pub fn copied(self) -> Result<Target<T>, E> { self.map(read) }
}

impl Ordering {
    pub fn reverse(self) -> Ordering { order(Equal, self) }
    pub fn then(self, other: Ordering) -> Ordering { if self == Equal { other } else { self } }
    pub fn then_with(self, other: fn() -> Ordering) -> Ordering { if self == Equal { other() } else { self } }
    pub fn is_eq(self) -> bool { self == Equal }
    pub fn is_ne(self) -> bool { self != Equal }
    pub fn is_lt(self) -> bool { self == Less }
    pub fn is_le(self) -> bool { self != Greater }
    pub fn is_gt(self) -> bool { self == Greater }
    pub fn is_ge(self) -> bool { self != Less }
}

impl bool {
    pub fn then<T>(self, value: fn() -> T) -> Option<T> { if self { Some(value()) } else { None } }
    pub fn then_some<T>(self, value: T) -> Option<T> { if self { Some(value) } else { None } }
}
