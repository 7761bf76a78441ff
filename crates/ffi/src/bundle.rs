//! Loading a bundle, and its names.

use std::ffi::{CStr, c_char};
use std::fs::File;
use std::io::{self, Read};
use std::mem::MaybeUninit;
use std::path::Path;
use std::sync::Arc;

use domc_navigate::{Navigator, Position};
use domc_tables::FormatError;

use crate::levels::Names;
use crate::status::{Failure, given, guard, string, utf8};
use crate::{Point, Status};

/// A site's tables and ground, ready to route. It never changes.
pub struct Bundle {
    pub(crate) navigator: Arc<Navigator>,
    pub(crate) names: Arc<Names>,
}

impl Bundle {
    /// `name` must be null or lead to a string that ends with a zero.
    pub(crate) unsafe fn position_of(&self, name: *const c_char) -> Result<Position, Failure> {
        // SAFETY: the caller answers for it.
        let node =
            self.navigator.bundle().site().node(utf8(unsafe { string(name, "name") }?, "name")?);
        Ok(self.navigator.position(node.map_err(|error| Status::DomcUnknownName.because(error))?))
    }
}

/// Loads a `.routes` file. On Windows, `path` is UTF-8. On failure, `*bundle` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_bundle_load(
    path: *const c_char,
    bundle: Option<&mut MaybeUninit<Option<Box<Bundle>>>>,
) -> Status {
    guard(|| {
        let bundle = given(bundle, "bundle")?.write(None);
        // SAFETY: the header's contract.
        let path = file_path(unsafe { string(path, "path") }?)?;
        let bytes = read(path).map_err(|error| {
            Status::DomcCannotRead.because(format_args!("cannot read {}: {error}", path.display()))
        })?;
        *bundle = Some(open(&bytes)?);
        Ok(())
    })
}

/// The same from the contents of such a file, which are not needed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_bundle_from_bytes(
    bytes: *const u8,
    size: usize,
    bundle: Option<&mut MaybeUninit<Option<Box<Bundle>>>>,
) -> Status {
    guard(|| {
        let bundle = given(bundle, "bundle")?.write(None);
        // SAFETY: the header's contract.
        let bytes = (!bytes.is_null()).then(|| unsafe { std::slice::from_raw_parts(bytes, size) });
        *bundle = Some(open(given(bytes, "bytes")?)?);
        Ok(())
    })
}

/// Frees a bundle, unless it is null. Its searches go on working until they are freed.
#[unsafe(no_mangle)]
pub extern "C" fn domc_bundle_free(bundle: Option<Box<Bundle>>) {
    guard(|| {
        drop(bundle);
        Ok(())
    });
}

/// Where the node is that has a name such as `dock` or `rack[1][2]`, in UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domc_bundle_position(
    bundle: Option<&Bundle>,
    name: *const c_char,
    position: Option<&mut MaybeUninit<Point>>,
) -> Status {
    guard(|| {
        let (bundle, position) = (given(bundle, "bundle")?, given(position, "position")?);
        // SAFETY: the header's contract.
        position.write(unsafe { bundle.position_of(name) }?.into());
        Ok(())
    })
}

fn open(bytes: &[u8]) -> Result<Box<Bundle>, Failure> {
    let bundle = domc_tables::Bundle::from_bytes(bytes);
    let bundle = bundle.map_err(|error| Status::DomcBadBundle.because(error))?;
    let navigator = Navigator::new(bundle).map_err(|error| Status::DomcBadBundle.because(error))?;
    let names = Arc::new(Names::of(navigator.bundle().site()));
    Ok(Box::new(Bundle { navigator: Arc::new(navigator), names }))
}

/// Of a file that is not domc's, which may be enormous, only enough to refuse it.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.by_ref().take(8).read_to_end(&mut bytes)?;
    if domc_tables::Bundle::from_bytes(&bytes) != Err(FormatError::Foreign) {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

#[cfg(unix)]
fn file_path(path: &CStr) -> Result<&Path, Failure> {
    use std::os::unix::ffi::OsStrExt;
    Ok(Path::new(std::ffi::OsStr::from_bytes(path.to_bytes())))
}

#[cfg(not(unix))]
fn file_path(path: &CStr) -> Result<&Path, Failure> {
    utf8(path, "path").map(Path::new)
}
