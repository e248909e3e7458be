//! The path of `-o`, which gets a result only once that is whole.
//!
//! Who may read and write the file is afterwards as the shell's `>` would leave it. A new file takes
//! the old one's place in one step where it can be given the same owner, group and access list.
//! Where it cannot, or the old one is mounted there, the finished result is copied into that.

use std::ffi::OsString;
use std::fs::{File, Permissions};
use std::io::{self, Seek};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use nix::errno::Errno;
use nix::fcntl::{AT_FDCWD, AtFlags, FallocateFlags, OFlag, fallocate};
use nix::sys::signal::{SigSet, SigmaskHow};
use tempfile::TempPath;
use xattr::FileExt;

/// The kernel takes the umask or the folder's default access list from this.
const MODE_OF_A_NEW_FILE: u32 = 0o666;
const ACCESS_LIST: &str = "system.posix_acl_access";

pub(super) struct Destination {
    path: PathBuf,
    /// Opened at the start, so that a file that cannot be written fails before the work.
    existing: Option<File>,
}

impl Destination {
    /// The destination, and a file without a name to gather the result in.
    pub fn prepare(path: PathBuf) -> io::Result<(Self, File)> {
        let existing = match File::options().write(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let mut options = File::options();
        options
            .read(true)
            .write(true)
            .mode(MODE_OF_A_NEW_FILE)
            .custom_flags(OFlag::O_TMPFILE.bits());
        let nameless =
            options.open(folder(&path)).or_else(|_| tempfile::tempfile_in(folder(&path)));
        let nameless = nameless
            .or_else(|error| if existing.is_some() { tempfile::tempfile() } else { Err(error) })?;
        Ok((Self { path, existing }, nameless))
    }

    /// Puts `result` here. No signal that can be held off ends the process meanwhile.
    pub fn fill(&self, result: &File) -> io::Result<()> {
        result.sync_all()?;
        let signals = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
        let outcome = self.replace(result).or_else(|error| match &self.existing {
            Some(existing) if error.kind() != io::ErrorKind::StorageFull && self.is(existing) => {
                overwrite(existing, result)
            }
            _ => Err(error),
        });
        signals.thread_set_mask()?;
        outcome
    }

    /// Whether the path still leads to `file`.
    fn is(&self, file: &File) -> bool {
        let identity = |metadata: std::fs::Metadata| (metadata.dev(), metadata.ino());
        self.path
            .metadata()
            .is_ok_and(|now| file.metadata().is_ok_and(|then| identity(now) == identity(then)))
    }

    fn replace(&self, result: &File) -> io::Result<()> {
        self.give_access(result)?;
        // Not every file system can give a name to a file that has none.
        self.link(result).or_else(|_| self.copy(result))?.persist(&self.path)?;
        // The new name survives a crash only once its folder is synced, which not all can be.
        _ = File::open(folder(&self.path)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn link(&self, result: &File) -> io::Result<TempPath> {
        let handle = format!("/proc/self/fd/{}", result.as_raw_fd());
        let link = |name: &Path| {
            Ok(nix::unistd::linkat(
                AT_FDCWD,
                handle.as_str(),
                AT_FDCWD,
                name,
                AtFlags::AT_SYMLINK_FOLLOW,
            )?)
        };
        Ok(tempfile::Builder::new().make_in(folder(&self.path), link)?.into_temp_path())
    }

    fn copy(&self, mut result: &File) -> io::Result<TempPath> {
        let mode = if self.existing.is_some() { 0o600 } else { MODE_OF_A_NEW_FILE };
        let mut copy = tempfile::Builder::new()
            .permissions(Permissions::from_mode(mode))
            .tempfile_in(folder(&self.path))?;
        self.give_access(copy.as_file())?;
        result.rewind().and_then(|()| io::copy(&mut result, &mut copy))?;
        copy.as_file().sync_all().map(|()| copy.into_temp_path())
    }

    /// Gives `new` the owner, group, mode and attributes of the file that it is to replace.
    fn give_access(&self, new: &File) -> io::Result<()> {
        let Some(old) = &self.existing else { return Ok(()) };
        let (wanted, own) = (old.metadata()?, new.metadata()?);
        if (wanted.uid(), wanted.gid()) != (own.uid(), own.gid()) {
            fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
        }
        // A file system without attributes lists none.
        let attributes =
            |file: &File| file.list_xattr().into_iter().flatten().collect::<Vec<OsString>>();
        if attributes(new).iter().any(|name| name == ACCESS_LIST) {
            new.remove_xattr(ACCESS_LIST)?;
        }
        if wanted.mode() != own.mode() {
            new.set_permissions(Permissions::from_mode(wanted.mode() & 0o777))?;
        }
        // Writing to a file takes its capabilities away.
        for name in attributes(old).iter().filter(|&name| name != "security.capability") {
            new.set_xattr(name, &old.get_xattr(name)?.unwrap_or_default())?;
        }
        Ok(())
    }
}

/// Copies `result` into `file`, after making sure that the disk has room for all of it.
fn overwrite(mut file: &File, mut result: &File) -> io::Result<()> {
    let length = result.metadata()?.len();
    match fallocate(file, FallocateFlags::FALLOC_FL_KEEP_SIZE, 0, length.max(1) as _) {
        Ok(()) | Err(Errno::EOPNOTSUPP) => {}
        Err(errno) => return Err(errno.into()),
    }
    result.rewind().and_then(|()| io::copy(&mut result, &mut file))?;
    file.set_len(length).and_then(|()| file.sync_all())
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
