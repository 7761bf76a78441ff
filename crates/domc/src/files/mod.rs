//! The one way in which every command reads users' files, and the one way it writes them.

mod bundle;
mod destination;
mod endings;
mod image;
mod mistaken;
mod read;
mod replace;
mod signals;

use std::path::{Path, PathBuf};

pub(crate) use bundle::{read_bundle, read_compiled, refusal};
pub(crate) use destination::{Destination, PICTURE_ENDINGS};
pub(crate) use endings::completed;
pub(crate) use image::{check_image, image_path, read_image};
pub(crate) use mistaken::{not_a_bundle, not_a_picture};
pub(crate) use read::{
    ReadError, Source, decode_text, name_of, read_bytes, read_companion, read_source, read_text,
    start_of,
};

/// Whether `path` is `-`, which stands for standard input or output.
fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether the input at `path` is a pipe or a device, which can be read only once.
pub(crate) fn is_stream(path: &Path) -> bool {
    is_standard_stream(path)
        || path == Path::new("/dev/stdin")
        || is_descriptor(path)
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Whether `path` names something that a process has open, even if that is a regular file.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// Where a result goes: where it was `asked` to, or else beside the input under another
/// `ending`, or to standard output if the input is a stream.
pub(crate) fn output_for(input: &Path, asked: Option<&Path>, ending: &str) -> PathBuf {
    match asked {
        Some(path) => path.to_owned(),
        None if is_stream(input) => PathBuf::from("-"),
        None => input.with_extension(ending),
    }
}
