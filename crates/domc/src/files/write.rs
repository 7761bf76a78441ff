//! Writes a file so that whatever happens, its name leads to the old contents or the new.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::is_standard_stream;
use super::signals::uninterrupted;
use crate::failure::{Failure, Outcome};
use crate::terminal;

/// A place to write to, checked before the work that fills it begins.
pub(crate) struct Destination {
    path: PathBuf,
}

/// What a path leads to.
enum Target {
    StandardOutput,
    /// A device, a pipe or an open descriptor: written to, never replaced.
    Stream,
    /// A regular file, or none yet, at the end of any symbolic links.
    File(PathBuf, Option<Metadata>),
}

impl Destination {
    /// A place for anything but a domain. Like [`Self::for_domain`], but it also fails on an
    /// existing `.domain` file, which is someone's work and one tab completion away.
    pub(crate) fn new(path: &Path, inputs: &[&Path]) -> Outcome<Self> {
        let destination = Self::for_domain(path, inputs)?;
        if let Target::File(file, Some(_)) = destination.target()?
            && file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("domain"))
        {
            return Err(Failure::Call(format!(
                "writing to {} would overwrite a domain\nchoose another name for the output",
                path.display()
            )));
        }
        Ok(destination)
    }

    /// Fails if `path` cannot be written, or is one of the command's `inputs` under any name.
    /// The path `-` is standard output.
    pub(crate) fn for_domain(path: &Path, inputs: &[&Path]) -> Outcome<Self> {
        let destination = Self { path: path.to_owned() };
        if let Some(input) = inputs.iter().find(|input| is_same_file(input, path)) {
            return Err(Failure::Call(format!(
                "writing to {} would overwrite the input, {}\nchoose another name with `-o`",
                path.display(),
                input.display()
            )));
        }
        if let Target::File(file, _) = destination.target()? {
            uninterrupted(|| temporary_beside(&file).map(drop))
                .map_err(|error| destination.failure(&error))?;
        }
        Ok(destination)
    }

    /// `output` if it is given, or else the name of `source` with another `ending`.
    pub(crate) fn for_source(source: &Path, output: Option<&Path>, ending: &str) -> Outcome<Self> {
        match output {
            Some(path) => Self::new(path, &[source]),
            None if super::is_stream(source) => Err(Failure::Call(
                "the output cannot be named after a stream\nname it with `-o`".to_owned(),
            )),
            None => Self::new(&source.with_extension(ending), &[source]),
        }
    }

    /// Fails if there is a file already.
    pub(crate) fn refuse_existing(&self) -> Outcome {
        let Target::File(_, Some(_)) = self.target()? else { return Ok(()) };
        let name = self.path.display();
        Err(Failure::Call(format!("{name} exists already\npass `--force` to overwrite it")))
    }

    /// Whether what is written here would be mixed with the command's printed results.
    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.target(), Ok(Target::StandardOutput))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Replaces the contents. A file keeps its permissions, and a link stays a link.
    pub(crate) fn write(&self, bytes: &[u8]) -> Outcome {
        match self.target()? {
            Target::StandardOutput => return terminal::write(bytes),
            Target::Stream => OpenOptions::new()
                .append(true)
                .open(&self.path)
                .and_then(|mut stream| stream.write_all(bytes)),
            Target::File(file, old) => uninterrupted(|| replace(&file, old.as_ref(), bytes)),
        }
        .map_err(|error| self.failure(&error))
    }

    fn target(&self) -> Outcome<Target> {
        find_target(&self.path).map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::io("write", self.path.display(), error)
    }
}

fn find_target(path: &Path) -> io::Result<Target> {
    let standard_output = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new);
    let existing = match fs::metadata(path) {
        _ if is_standard_stream(path) => return Ok(Target::StandardOutput),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let mut file = path.to_owned();
    // `metadata` has already refused a loop of links.
    loop {
        if standard_output.contains(&file.as_path()) {
            return Ok(Target::StandardOutput);
        } else if file.starts_with("/dev/fd") || file.starts_with("/proc") {
            return Ok(Target::Stream);
        }
        let Ok(link) = fs::read_link(&file) else { break };
        file = folder_of(&file).join(link);
    }
    match existing {
        Some(old) if old.is_dir() => Err(io::Error::other("it is a folder")),
        Some(old) if !old.is_file() => Ok(Target::Stream),
        Some(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        old => Ok(Target::File(file, old)),
    }
}

fn replace(file: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let mut temporary = temporary_beside(file)?;
    if let Some(old) = old {
        inherit(temporary.as_file(), old);
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    temporary.persist(file)?;
    Ok(())
}

/// A new file with the user's usual permissions, which is removed unless it is persisted.
fn temporary_beside(file: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".domc-").suffix(".tmp").make_in(folder_of(file), |path| File::create_new(path))
}

/// Copies the owner and permissions, as far as the file system and the user's rights allow.
fn inherit(new: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    let _ = new.set_permissions(old.permissions());
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(unix)]
fn is_same_file(input: &Path, output: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path, stream: &str| {
        let path = if is_standard_stream(path) { Path::new(stream) } else { path };
        fs::metadata(path).ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    identity(input, "/dev/stdin").is_some_and(|it| Some(it) == identity(output, "/dev/stdout"))
}

#[cfg(not(unix))]
fn is_same_file(input: &Path, output: &Path) -> bool {
    input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|it| it == input))
}
