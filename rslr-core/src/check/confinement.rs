//! Paths that stay inside one folder.
//!
//! The system would follow `../there/../in/a.rslr` only if `there` exists, and so tell a program what is outside.
//! Here a path is followed one name at a time, and the disk is asked only about names inside the folder.

use std::path::{self, Component, Path, PathBuf};
use std::{fs, io};

/// The most links that one path may lead through, as on Linux.
const MAX_LINKS: usize = 40;

pub(super) enum Refusal {
    /// The folder itself is missing, so nothing is inside it.
    NoFolder,
    Outside,
    Io(io::Error),
}

pub(super) struct Confinement {
    /// The folder's path with no link in it.
    root: Option<PathBuf>,
    /// The folder's path as the caller gave it, which a link inside the folder may use.
    alias: Option<PathBuf>,
}

impl Confinement {
    pub fn new(folder: &Path) -> Confinement {
        let folder = Path::new(".").join(folder);
        Confinement {
            root: fs::canonicalize(&folder).ok(),
            alias: path::absolute(&folder).ok(),
        }
    }

    /// What the absolute path `written` names, with no link in it.
    pub fn resolve(&self, written: &Path) -> Result<PathBuf, Refusal> {
        let root = self.root.as_deref().ok_or(Refusal::NoFolder)?;
        if !tidy(written).starts_with(root) {
            return Err(Refusal::Outside);
        }
        let (mut place, mut links_left) = (PathBuf::new(), MAX_LINKS);
        self.follow(root, written, &mut place, &mut links_left)
            .map_err(Refusal::Io)?;
        if place.starts_with(root) {
            Ok(place)
        } else {
            Err(Refusal::Outside)
        }
    }

    fn follow(
        &self,
        root: &Path,
        path: &Path,
        place: &mut PathBuf,
        links_left: &mut usize,
    ) -> io::Result<()> {
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = place.pop(),
                Component::Prefix(_) | Component::RootDir => place.push(component),
                Component::Normal(name) => {
                    let is_inside = place.starts_with(root);
                    place.push(name);
                    if is_inside && fs::symlink_metadata(&*place)?.is_symlink() {
                        let endless = || io::Error::other("it leads through too many links");
                        *links_left = links_left.checked_sub(1).ok_or_else(endless)?;
                        let target = fs::read_link(&*place)?;
                        place.pop();
                        self.follow(root, &target, place, links_left)?;
                    } else if self.alias.as_ref() == Some(place) {
                        root.clone_into(place);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The path without `.`, and without a `..` that follows a name.
pub(super) fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => _ = tidied.pop(),
            other => tidied.push(other),
        }
    }
    tidied
}
