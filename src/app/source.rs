//! Where a world comes from: a file, or the built-in town.

use std::path::{Path, PathBuf};

use crate::load::{self, LoadError, Progress};
use crate::town;
use crate::world::{LARGEST_SPAN, MeshSplit, World, split_into_components};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    File(PathBuf),
    Town { objects: u32 },
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error("{name}: it spans more than {LARGEST_SPAN:e} units, which a GPU's numbers cannot hold")]
    TooLarge { name: String },
    #[error("{name}: reading it met a fault in clipspace itself")]
    Panicked { name: String },
}

impl Source {
    pub fn open(&self, progress: &Progress, pieces: MeshSplit) -> Result<World, OpenError> {
        let mut scene = match self {
            Self::File(path) => load::open(path, progress)?,
            Self::Town { objects } => town::build(*objects),
        };
        if pieces == MeshSplit::ConnectedComponents {
            split_into_components(&mut scene);
        }
        let world = World::new(scene);
        let fits = world.whole_bounds().half_size().length() <= LARGEST_SPAN / 2.0;
        if fits { Ok(world) } else { Err(OpenError::TooLarge { name: self.name() }) }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// Returns a name for a title. It is the file's name without its folder, and with no control characters.
    pub fn name(&self) -> String {
        match self {
            // A folder such as `.` has no name in its path.
            Self::File(path) => {
                let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
                // COLMAP names its models' folders by number, so the folder above is named too.
                let name = match path.parent().and_then(Path::file_name) {
                    Some(above) if name.parse::<u16>().is_ok() => format!("{}/{name}", above.display()),
                    _ => name.into_owned(),
                };
                name.replace(char::is_control, "�")
            }
            Self::Town { .. } => "town".into(),
        }
    }
}
