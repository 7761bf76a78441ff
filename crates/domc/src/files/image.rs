//! The picture that a domain's `image` names. Each error is a reason for a warning.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use domc_render::ImageFormat;

use super::is_stream;

const MOST_BYTES: u64 = 32 << 20;

/// Looks at no more of the file than tells its format.
pub(crate) fn check_image(domain: &Path, image: &str) -> Result<(), String> {
    read_start(domain, image, 8).map(drop)
}

pub(crate) fn read_image(domain: &Path, image: &str) -> Result<Vec<u8>, String> {
    read_start(domain, image, MOST_BYTES)
}

/// A domain that comes through a pipe has its image in the current folder.
pub(crate) fn image_path(domain: &Path, image: &str) -> PathBuf {
    let folder = domain.parent().filter(|_| !is_stream(domain)).unwrap_or(Path::new(""));
    folder.join(image.replace('\\', "/"))
}

fn read_start(domain: &Path, image: &str, count: u64) -> Result<Vec<u8>, String> {
    let path = image_path(domain, image);
    let reason = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        kind => kind.to_string(),
    };
    // The text chose the path, and opening a pipe would wait for ever.
    let found = path.metadata().map_err(reason)?;
    if !found.is_file() {
        return Err("it is not a regular file".to_owned());
    }
    if found.len() > MOST_BYTES {
        return Err(format!("it is over the limit of {} MiB", MOST_BYTES >> 20));
    }
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(count).read_to_end(&mut bytes)).map_err(reason)?;
    ImageFormat::of(&bytes).map(|_| bytes).ok_or_else(|| "it is no PNG or JPEG".to_owned())
}
