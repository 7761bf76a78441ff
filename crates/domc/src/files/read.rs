//! Reads a file, a pipe or standard input, and never more of it than a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use domc_compiler::Code;
use domc_syntax::MAX_SOURCE_BYTES;
use domc_syntax::encoding::{Storage, decode, mixed_lines, recognise};
use domc_tables::{FormatError, Table};
use encoding_rs::Encoding;

use super::{is_standard_stream, mistaken};
use crate::failure::Failure;
use crate::terminal;

/// A decoded text file.
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    /// Without a byte-order mark.
    pub(crate) text: String,
    pub(crate) storage: Storage,
}

/// Why a file gave no contents. `?` turns it into a [`Failure`].
pub(crate) enum ReadError {
    /// The system did not let it be read.
    Io(Failure),
    /// It is too large or is not text: the nearest diagnostic code, and a message.
    Refused(Code, String),
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io(failure) => failure,
            ReadError::Refused(_, message) => Self::Input(message),
        }
    }
}

/// Reads a `.domain` file, and refuses a map in its place.
pub(crate) fn read_source(path: &Path) -> Result<Source, ReadError> {
    let refuse = |message: Option<String>| {
        message.map_or(Ok(()), |it| Err(ReadError::Refused(Code::Syntax, it)))
    };
    let bytes = read_bytes(path, MAX_SOURCE_BYTES).map_err(|error| match error {
        ReadError::Refused(code, message) => {
            ReadError::Refused(code, mistaken::large_map(path).unwrap_or(message))
        }
        error => error,
    })?;
    refuse(mistaken::binary_map(path, &bytes))?;
    let source = decode_text(path, bytes, None)?;
    refuse(mistaken::text_map(path, &source.text))?;
    Ok(source)
}

/// Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub(crate) fn read_text(path: &Path, limit: usize) -> Result<Source, ReadError> {
    decode_text(path, read_bytes(path, limit)?, None)
}

pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    read_if(path, limit, |_| true)
}

/// Reads a file that a map refers to, unless it is the `output` that is about to be replaced.
pub(crate) fn read_companion(path: &Path, output: &Path) -> io::Result<Vec<u8>> {
    if output.canonicalize().is_ok_and(|output| path.canonicalize().is_ok_and(|it| it == output)) {
        return Err(io::Error::other("the domain would overwrite it"));
    }
    domc_files::read_map_file(path)
}

/// The text of the file at `path`, in the encoding that the user has stated, if any.
pub(crate) fn decode_text(
    path: &Path,
    bytes: Vec<u8>,
    encoding: Option<&'static Encoding>,
) -> Result<Source, ReadError> {
    let name = name_of(path);
    let built = ("a built bundle or table", "`domc route`, `verify` and `inspect` read those");
    let is_built = Table::from_bytes(&bytes) != Err(FormatError::Foreign);
    if let Some((what, help)) = is_built.then_some(built).or_else(|| recognise(&bytes)) {
        return Err(ReadError::Refused(
            Code::Syntax,
            format!("{name} is {what}, not text\n{help}"),
        ));
    }
    if let Some([stray, sound]) = mixed_lines(&bytes).filter(|_| encoding.is_none()) {
        terminal::note(format_args!(
            "{name} is read as Windows-1252, since line {stray} is not UTF-8; but line {sound} is, and will come out wrong: retype the accents on line {stray}"
        ));
    }
    match decode(bytes, encoding) {
        Ok((text, storage)) => Ok(Source { name, text, storage }),
        Err(reason) => {
            let help = "check that it is the file you mean, and save it as UTF-8";
            Err(ReadError::Refused(Code::Syntax, format!("{name} {reason}\n{help}")))
        }
    }
}

/// Reads at most `limit` bytes, and only the first few unless they are `wanted`. The path `-` is
/// standard input.
pub(super) fn read_if(
    path: &Path,
    limit: usize,
    wanted: fn(&[u8]) -> bool,
) -> Result<Vec<u8>, ReadError> {
    let failed = |error| ReadError::Io(Failure::io("read", name_of(path), &error));
    let too_large = || {
        let message = format!("{} is over the limit of {} MiB", name_of(path), limit >> 20);
        ReadError::Refused(Code::LimitExceeded, message)
    };
    let (size, reader) = open(path).map_err(failed)?;
    if size > limit as u64 {
        return Err(too_large());
    }
    // Pipes and devices do not know their size, and a file may grow.
    let mut reader = reader.take(limit as u64 + 1);
    let mut bytes = Vec::new();
    reader.by_ref().take(64).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() == 64 && wanted(&bytes) {
        bytes.try_reserve_exact(size as usize).map_err(|error| failed(error.into()))?;
        reader.read_to_end(&mut bytes).map_err(failed)?;
    }
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Enough of a regular file to tell its kind. It is empty if there is none, or it cannot be read.
pub(crate) fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    let is_read = path.is_file()
        && File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok();
    if is_read { start } else { Vec::new() }
}

fn open(path: &Path) -> io::Result<(u64, Box<dyn Read>)> {
    if is_standard_stream(path) {
        return Ok((0, Box::new(io::stdin())));
    }
    let file = File::open(path)?;
    Ok((file.metadata()?.len(), Box::new(file)))
}

/// What messages call the input at `path`.
pub(crate) fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}
