//! Indices with types of their own, and the arena that they point into.

use std::marker::PhantomData;
use std::ops::Index;
use std::sync::Arc;

/// An index of one kind, as `index_type!` declares it.
pub trait Id: Copy {
    /// The id of the item at `index`.
    fn from_index(index: usize) -> Self;
    /// The index of the item that this id names.
    fn to_index(self) -> usize;
}

/// Declares a kind of index. With `in Vec<Item>`, it indexes such a vector too.
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident $(in Vec<$item:ty>)?) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// The id of the item at `index`.
            #[inline]
            pub const fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "the limits on a program end it long before 2^32 items");
                Self(index as u32)
            }

            /// The index of the item that this id names.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::support::index::Id for $name {
            fn from_index(index: usize) -> Self {
                Self::new(index)
            }

            fn to_index(self) -> usize {
                self.index()
            }
        }

        $(impl std::ops::Index<$name> for Vec<$item> {
            type Output = $item;

            #[inline]
            fn index(&self, id: $name) -> &$item {
                &self[id.index()]
            }
        })?
    };
}
pub(crate) use index_type;

/// Items that are only ever added. A frozen arena can be extended any number of times, without a copy.
#[derive(Debug)]
pub struct Arena<I, T> {
    frozen: Arc<Vec<T>>,
    added: Vec<T>,
    ids: PhantomData<I>,
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Arena {
            frozen: Arc::default(),
            added: Vec::new(),
            ids: PhantomData,
        }
    }
}

impl<I: Id, T> Arena<I, T> {
    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.added.push(item);
        id
    }

    /// The id that the next item will get, which is above all others.
    pub fn next_id(&self) -> I {
        I::from_index(self.count())
    }

    /// How many items there are.
    pub fn count(&self) -> usize {
        self.frozen.len() + self.added.len()
    }

    /// Every id, in the order in which the items were added.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.count()).map(I::from_index)
    }

    /// Readies an arena that extends no other for [`Self::extension`].
    pub(crate) fn freeze(&mut self) {
        assert!(self.frozen.is_empty(), "an extension is never extended");
        self.frozen = Arc::new(std::mem::take(&mut self.added));
    }

    /// An arena that starts with the items of this frozen one, under the same ids.
    pub(crate) fn extension(&self) -> Self {
        assert!(self.added.is_empty(), "only a frozen arena is extended");
        Arena {
            frozen: self.frozen.clone(),
            ..Arena::default()
        }
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        let index = id.to_index();
        self.frozen
            .get(index)
            .unwrap_or_else(|| &self.added[index - self.frozen.len()])
    }
}
