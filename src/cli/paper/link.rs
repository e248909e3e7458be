//! Symbolic links under the names of the original programs, and running behind one.

use std::ffi::OsString;
use std::path::Path;
use std::{env, fs};

use hornfork::{Error, Result};

use crate::cli::Answer;
use crate::cli::run::Run;

const NAMES: [&str; 7] = [
    "forget-fork.py",
    "forget-set.py",
    "forget-singlehead.py",
    "entail.py",
    "commonequivalent",
    "newvar.py",
    "nondeterministic.py",
];

/// Turns `forget-fork.py ARGS` into `hornfork paper forget-fork.py ARGS`, and leaves others alone.
pub(in crate::cli) fn arguments_behind_link(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let called = arguments.first().and_then(|path| Path::new(path).file_name()?.to_str());
    if let Some(name) = NAMES.into_iter().find(|&name| called == Some(name)) {
        arguments.splice(..1, ["hornfork", "paper", name].map(OsString::from));
    }
    arguments
}

pub(super) fn link(folder: &Path, run: &Run) -> Result<Answer> {
    let binary = env::current_exe().map_err(Error::io("cannot find this program's own file"))?;
    fs::create_dir_all(folder).map_err(Error::io(format!("cannot make {}", folder.display())))?;
    let links = NAMES.map(|name| folder.join(name));
    // The folder may hold the original programs, which must not be lost.
    let is_ours = |link: &Path| {
        fs::read_link(link).is_ok_and(|target| target.file_name() == binary.file_name())
    };
    if let Some(other) = links.iter().find(|link| link.symlink_metadata().is_ok() && !is_ours(link))
    {
        return Err(Error::Request(format!(
            "{} exists and is not a link to hornfork; no link was made",
            other.display()
        )));
    }
    for link in &links {
        let cleared = if is_ours(link) { fs::remove_file(link) } else { Ok(()) };
        cleared
            .and_then(|()| std::os::unix::fs::symlink(&binary, link))
            .map_err(Error::io(format!("cannot make {}", link.display())))?;
    }
    run.note(format!("linked in {}: {}", folder.display(), NAMES.join(", ")));
    Ok(Answer::Yes)
}
