//! Where a command's output may go, and what stands there now.

use std::fmt::Display;
use std::fs::{self, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::mistaken::not_a_domain;
use super::replace::{folder_of, rehearse, replace};
use super::{is_descriptor, is_standard_stream};
use crate::failure::{Failure, Outcome};
use crate::terminal;

/// The endings that promise another kind of picture than SVG.
pub(crate) const PICTURE_ENDINGS: [&str; 11] =
    ["bmp", "gif", "htm", "html", "jpeg", "jpg", "pdf", "png", "tif", "tiff", "webp"];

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
        inputs.iter().try_for_each(|input| destination.refuse_input(input))?;
        if let Target::File(file, _) = destination.target()? {
            rehearse(&file).map_err(|error| destination.failure(&error))?;
        }
        Ok(destination)
    }

    /// Like [`Self::for_domain`], but it also fails on a map or a picture, which not even `--force` replaces.
    pub(crate) fn for_new_domain(path: &Path, inputs: &[&Path]) -> Outcome<Self> {
        let destination = Self::for_domain(path, inputs)?;
        not_a_domain(path).map_or(Ok(destination), |why| Err(Failure::Call(why)))
    }

    /// Like [`Self::new`], but it also fails on a name that promises another kind of picture.
    pub(crate) fn for_svg(path: &Path, inputs: &[&Path]) -> Outcome<Self> {
        let ending = path.extension().unwrap_or_default();
        match PICTURE_ENDINGS.iter().find(|other| ending.eq_ignore_ascii_case(other)) {
            Some(other) => Err(Failure::Call(format!(
                "plots are SVG, not {other}\nend the name with .svg, and convert that"
            ))),
            None => Self::new(path, inputs),
        }
    }

    /// Fails if it is `input` under any name.
    pub(crate) fn refuse_input(&self, input: &Path) -> Outcome {
        if !is_same_file(input, &self.path) {
            return Ok(());
        }
        Err(Failure::Call(format!(
            "writing to {} would overwrite the input, {}\nchoose another name with `-o`",
            self.path.display(),
            input.display()
        )))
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

    /// Fails if `what`, written here, would be mixed with lines of JSON.
    pub(crate) fn refuse_to_share_with_json(&self, what: &str) -> Outcome {
        if !self.is_standard_output() {
            return Ok(());
        }
        Err(Failure::Call(format!(
            "{what} and `--json` cannot share standard output\nname a file for {what}"
        )))
    }

    /// Prints a command's results, on standard error if standard output is taken.
    pub(crate) fn print_beside(&self, text: impl Display) -> Outcome {
        if !self.is_standard_output() {
            return terminal::print(text);
        }
        terminal::note(text);
        Ok(())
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
            Target::File(file, old) => replace(&file, old.as_ref(), bytes),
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
        } else if is_descriptor(&file) {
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
