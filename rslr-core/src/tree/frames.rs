//! Environments for the analyses that run a term once on stand-ins for its values.

use rustc_hash::FxHashMap;

use super::Var;
use crate::support::budget;

/// One run of a `def`'s body or of a template's argument. A run passes each binder at most once, since no function
/// is called twice and a step is looked at once, so a frame only ever grows.
#[derive(Clone, Copy, Debug)]
pub struct Frame(usize);

/// All frames of one analysis.
#[derive(Debug)]
pub struct Frames<V> {
    frames: Vec<(Option<Frame>, FxHashMap<Var, V>)>,
}

impl<V> Default for Frames<V> {
    fn default() -> Self {
        Frames { frames: Vec::new() }
    }
}

impl<V: Clone> Frames<V> {
    pub fn open(&mut self, parent: Option<Frame>) -> Frame {
        self.frames.push((parent, FxHashMap::default()));
        Frame(self.frames.len() - 1)
    }

    pub fn bind(&mut self, frame: Frame, var: Var, value: V) {
        // One mention of a template binds all of its parameters.
        budget::count(200);
        self.frames[frame.0].1.insert(var, value);
    }

    pub fn get(&self, mut frame: Frame, var: Var) -> V {
        loop {
            // The arguments of templates may nest deep, and then one use of a variable takes many steps.
            budget::count(10);
            let (parent, values) = &self.frames[frame.0];
            if let Some(value) = values.get(&var) {
                return value.clone();
            }
            frame = parent.expect("a checked term has no unbound variable");
        }
    }
}
