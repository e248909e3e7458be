//! The files that a model imports. Each is beside the file that names it, or in a folder there.

use std::fs::File;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::format::Text;

/// The deepest nesting of imports. Real models have two or three levels.
const MAX_DEPTH: usize = 32;
/// The most imported models in all, since a few files that each import the next twice are millions.
const MAX_IMPORTS: usize = 4096;

pub(super) struct Imports {
    /// The files that are being read, from the outermost, by their canonical paths.
    open: Vec<PathBuf>,
    count: usize,
}

impl Imports {
    pub fn new(outermost: &Text) -> Self {
        Self { open: Vec::from_iter(Path::new(&outermost.origin).canonicalize()), count: 0 }
    }

    /// The file that `importer` calls `reference`, or what is wrong with importing it.
    pub fn find(
        &mut self,
        importer: &Text,
        reference: &str,
    ) -> std::result::Result<PathBuf, String> {
        let importer = Path::new(&importer.origin);
        if !importer.is_file() {
            return Err("imports are files beside the model, so give the model by its path".into());
        }
        if reference.contains('/') {
            return Err("expected `.` between the folders of an import, found `/`".into());
        }
        let path = importer.with_file_name(reference.replace('.', "/") + ".uvl");
        let (shown, canonical) = (path.display(), path.canonicalize().ok());
        self.count += 1;
        Err(match canonical.filter(|file| file.is_file()) {
            None => format!("expected the imported model in {shown}, but there is no such file"),
            Some(file) if self.open.contains(&file) => format!("{shown} imports itself"),
            _ if self.open.len() > MAX_DEPTH => {
                format!("imports are nested deeper than the limit of {MAX_DEPTH}")
            }
            _ if self.count > MAX_IMPORTS => {
                format!("more imports than the limit of {MAX_IMPORTS}")
            }
            _ => return Ok(path),
        })
    }

    /// Reads a file, which counts as open until [`Self::leave`].
    pub fn enter(&mut self, path: &Path) -> Result<Text> {
        let origin = path.display().to_string();
        let cannot_open = || Error::io(format!("cannot open {origin}"));
        self.open.push(path.canonicalize().map_err(cannot_open())?);
        Text::read(File::open(path).map_err(cannot_open())?, &origin)
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }
}
