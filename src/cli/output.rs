//! Where results go: standard output, or a file that appears only when it is complete.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hornfork::{Error, Result, internal};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

use super::console;
use super::destination::{Destination, folder};
use super::tuning::BUFFER_BYTES;

/// A handle on the output. The run's observer holds another, to flush it while nothing comes.
#[derive(Clone)]
pub(super) struct Output(Arc<Mutex<Sink>>);

struct Sink {
    file: File,
    name: String,
    kind: Kind,
    /// Whole lines.
    buffer: Vec<u8>,
    is_used: bool,
    is_widened: bool,
    /// The first error, which is repeated ever after, since what it lost cannot be made good.
    failure: Option<(io::ErrorKind, String)>,
}

enum Kind {
    /// Takes what is written as it comes.
    Direct,
    Terminal,
    Pipe,
    /// A file without a name, so that no death of the process can leave it behind.
    Pending(Destination),
}

impl Output {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|&path| path != Path::new("-"));
        let name =
            path.map_or_else(|| "standard output".to_owned(), |path| path.display().to_string());
        let (file, kind) = path
            .map_or_else(stdout, open_path)
            .map_err(Error::io(format!("cannot write {name}")))?;
        Ok(Self(Arc::new(Mutex::new(Sink {
            file,
            name,
            kind,
            buffer: Vec::new(),
            is_used: false,
            is_widened: false,
            failure: None,
        }))))
    }

    fn sink(&self) -> MutexGuard<'_, Sink> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets a signal mark this output as incomplete, if a reader may be seeing it.
    pub fn take_last_words(&self) {
        if self.is_streamed() {
            _ = self.sink().file.try_clone().map(internal::speak_to);
        }
    }

    pub fn is_used(&self) -> bool {
        self.sink().is_used
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.sink().kind, Kind::Terminal)
    }

    /// Whether it is a terminal that wants colour.
    pub fn is_coloured(&self) -> bool {
        let sink = self.sink();
        matches!(sink.kind, Kind::Terminal)
            && anstream::AutoStream::choice(&sink.file) != anstream::ColorChoice::Never
    }

    /// Whether a reader sees the output before it is complete.
    pub fn is_streamed(&self) -> bool {
        !matches!(self.sink().kind, Kind::Pending(_))
    }

    /// Writes whole lines.
    pub fn print(&self, text: impl AsRef<[u8]>) -> Result<()> {
        self.clone().write_all(text.as_ref()).map_err(cannot_write)
    }

    /// Writes whole lines and passes them on.
    pub fn print_now(&self, text: impl AsRef<[u8]>) -> Result<()> {
        self.print(text).and_then(|()| self.keep_up())
    }

    /// Passes on what has been written, and fails if the reader of a pipe has gone.
    pub fn keep_up(&self) -> Result<()> {
        let mut sink = self.sink();
        let mut pipe = [PollFd::new(sink.file.as_fd(), PollFlags::empty())];
        if matches!(sink.kind, Kind::Pipe) && poll(&mut pipe, PollTimeout::ZERO) == Ok(1) {
            return Err(cannot_write(io::ErrorKind::BrokenPipe.into()));
        }
        sink.flush().map_err(cannot_write)
    }

    /// Ends a complete output.
    pub fn commit(&self) -> Result<()> {
        let mut sink = self.sink();
        sink.flush().map_err(cannot_write)?;
        let Kind::Pending(destination) = &sink.kind else {
            return Ok(());
        };
        destination.fill(&sink.file).map_err(Error::io(format!("cannot write {}", sink.name)))
    }
}

fn cannot_write(error: io::Error) -> Error {
    Error::io("cannot write the output")(error)
}

impl Write for Output {
    fn write(&mut self, lines: &[u8]) -> io::Result<usize> {
        let mut sink = self.sink();
        sink.buffer.extend_from_slice(lines);
        sink.is_used |= !lines.is_empty();
        if sink.buffer.len() >= BUFFER_BYTES {
            if matches!(sink.kind, Kind::Pipe) && !std::mem::replace(&mut sink.is_widened, true) {
                internal::widen(&sink.file);
            }
            sink.flush()?;
        }
        Ok(lines.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink().flush()
    }
}

impl Sink {
    fn flush(&mut self) -> io::Result<()> {
        if matches!(self.kind, Kind::Terminal) && !self.buffer.is_empty() {
            console::clear_progress();
        }
        if self.failure.is_none() {
            self.failure = self
                .write_buffer()
                .err()
                .map(|error| (error.kind(), format!("{}: {error}", self.name)));
        }
        self.buffer.clear();
        self.failure.clone().map_or(Ok(()), |(kind, message)| Err(io::Error::new(kind, message)))
    }

    /// How much of `lines` to write at once. A death in the middle of a write to a pipe would cut
    /// a line in two, so that is as many whole lines as the pipe takes without blocking.
    fn piece(&self, lines: &[u8]) -> usize {
        let is_pipe = matches!(self.kind, Kind::Pipe);
        let safe = is_pipe.then(|| lines.get(..internal::whole_write_limit(&self.file))).flatten();
        let end = safe.map_or(Some(lines.len() - 1), |safe| memchr::memrchr(b'\n', safe));
        internal::set_within_a_line(end.is_none());
        end.or_else(|| memchr::memchr(b'\n', lines)).map_or(lines.len(), |end| end + 1)
    }

    fn write_buffer(&self) -> io::Result<()> {
        let mut rest = &self.buffer[..];
        while !rest.is_empty() {
            match (&self.file).write(&rest[..self.piece(rest)]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(written) => rest = &rest[written..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    _ = poll(
                        &mut [PollFd::new(self.file.as_fd(), PollFlags::POLLOUT)],
                        PollTimeout::NONE,
                    );
                }
                Err(error) => return Err(error),
            }
        }
        internal::set_within_a_line(false);
        Ok(())
    }
}

fn stdout() -> io::Result<(File, Kind)> {
    if internal::stdout_was_closed() {
        return Err(io::ErrorKind::BrokenPipe.into());
    }
    streamed(io::stdout().as_fd().try_clone_to_owned()?.into())
}

fn streamed(file: File) -> io::Result<(File, Kind)> {
    let kind = match file.metadata()?.file_type().is_fifo() {
        true => Kind::Pipe,
        false if file.is_terminal() => Kind::Terminal,
        false => Kind::Direct,
    };
    Ok((file, kind))
}

fn open_path(path: &Path) -> io::Result<(File, Kind)> {
    const MAX_LINKS: usize = 40;
    // A symbolic link stays, and the file that it points to is replaced.
    let follow = |link: &PathBuf| Some(folder(link).join(fs::read_link(link).ok()?));
    let mut links: Vec<PathBuf> =
        std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).collect();
    match links.iter().find_map(|link| Some((link, descriptor_owner(link)?))) {
        Some((link, owner)) if link.ends_with("1") && owner == std::process::id() => {
            return stdout();
        }
        Some((link, _)) => return streamed(File::options().append(true).open(link)?),
        None => {}
    }
    if ["gz", "xz", "bz2", "zst", "zip"].iter().any(|packed| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(packed))
    }) {
        return Err(io::Error::other("output is not compressed; pipe it through gzip or xz"));
    }
    // A device or a FIFO cannot be replaced.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return streamed(File::options().write(true).open(path)?);
    }
    let (destination, file) = Destination::prepare(links.pop().unwrap_or_default())?;
    Ok((file, Kind::Pending(destination)))
}

/// The process whose descriptor `path` stands for, as /dev/fd/3 and /proc/7/fd/3 do. The file behind
/// that is not to be replaced.
fn descriptor_owner(path: &Path) -> Option<u32> {
    if path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd") {
        return Some(std::process::id());
    }
    let folder = folder(path).canonicalize().ok().filter(|folder| folder.ends_with("fd"))?;
    folder.strip_prefix("/proc").ok()?.iter().next()?.to_str()?.parse().ok()
}
