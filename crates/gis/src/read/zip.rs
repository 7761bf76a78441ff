//! Zip archives of maps. Each member is unpacked in memory when it is asked for, and never written.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::codepage::{self, decoded};
use super::{Map, read_one};
use crate::limits::Limit;
use crate::map::Format;
use crate::message::{MOST_LISTED, cause, listed, quoted};
use crate::{Companions, Error, Input, LayerInfo, MAX_MAP_BYTES, Options};

/// Members are maps by their endings, since an archive holds notes and styles too.
const MAPS: [&str; 9] = ["shp", "gpkg", "geojson", "wkt", "dxf", "tmx", "tmj", "yaml", "map"];

pub(super) fn begins(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Several maps in one archive are its layers.
pub(super) fn read<'a>(bytes: &[u8], options: &'a Options) -> Result<Vec<Map<'a>>, Error> {
    let archive = Archive::open(bytes)?;
    let is_map = |path: &&PathBuf| {
        let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
        !is_hidden
            && path
                .extension()
                .is_some_and(|it| MAPS.iter().any(|map| it.eq_ignore_ascii_case(map)))
    };
    let paths: Vec<_> = archive.members.keys().filter(is_map).collect();
    if paths.is_empty() {
        let names = archive.members.keys().map(|path| quoted(&path.to_string_lossy()));
        let message = format!("the zip archive holds no map, only {}", listed(names, MOST_LISTED));
        return Err(Error::broken(message).help("unpack a table; save a spreadsheet as CSV"));
    }
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut outer = Map::new(Path::new(""), Format::Shapefile, options);
    let mut layers = BTreeMap::new();
    let taken = if paths.len() > 1 {
        for path in &paths {
            *layers.entry(stem(path)).or_default() += archive.count_features(path);
        }
        Some(outer.choose_layers(
            layers.iter().map(|(name, &count)| LayerInfo::named(name, count)).collect(),
        )?)
    } else {
        None
    };
    let is_taken = |path: &&PathBuf| taken.as_ref().is_none_or(|it| it.contains_key(&stem(path)));
    let (mut maps, mut positions) = (Vec::new(), 0);
    for path in paths.into_iter().filter(is_taken) {
        let within = |error: Error| error.within(&path.to_string_lossy());
        let bytes = super::Folder::new(path, &archive).required("member", path)?;
        let text;
        let input = match Input::binary(path, &bytes) {
            Some(input) => input,
            None => {
                text = decoded(&bytes, codepage::asked(options));
                Input::text(path, &text)
            }
        };
        let mut map = read_one(input, &archive, options).map_err(within)?;
        map.features.iter_mut().for_each(|feature| feature.source.offset = None);
        positions += map.features.iter().flat_map(|it| it.geometry.positions()).count();
        Limit::Positions.check(positions)?;
        maps.push(map);
    }
    maps.extend(taken.map(|_| outer));
    Ok(maps)
}

struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    members: BTreeMap<PathBuf, Member>,
    unpacked: Cell<usize>,
}

struct Member {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    size: u64,
}

impl<'a> Archive<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let zip = ZipArchive::from_slice(bytes).map_err(|_| Error::cut_off("the zip archive"))?;
        let damaged =
            |error| Error::broken(format!("the zip archive is damaged: {}", cause(error)));
        let (mut members, mut entries) = (BTreeMap::new(), zip.entries());
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            let name = decoded(entry.file_path().as_bytes(), None).replace('\\', "/");
            let member = Member {
                place: entry.wayfinder(),
                method: entry.compression_method(),
                size: entry.uncompressed_size_hint(),
            };
            members.insert(normalised(Path::new(&name)), member);
            Limit::Layers.check(members.len())?;
        }
        Ok(Self { zip, members, unpacked: Cell::new(0) })
    }

    /// A shapefile's index has 8 bytes a shape after its header. Any other map counts as one.
    fn count_features(&self, path: &Path) -> usize {
        let index = ["shx", "SHX"].iter().find_map(|it| self.members.get(&path.with_extension(it)));
        index.map_or(1, |index| index.size.saturating_sub(100) as usize / 8)
    }
}

impl Companions for Archive<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let member = self.members.get(&normalised(path)).ok_or(io::ErrorKind::NotFound)?;
        let size = usize::try_from(member.size).unwrap_or(usize::MAX);
        self.unpacked.set(self.unpacked.get().saturating_add(size));
        if size > MAX_MAP_BYTES || self.unpacked.get() > Limit::Unpacked.most() {
            let message = format!(
                "it unpacks to {} MiB, and the limit is {} MiB a file and {} MiB in all",
                size >> 20,
                MAX_MAP_BYTES >> 20,
                Limit::Unpacked.most() >> 20
            );
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        let entry = self.zip.get_entry(member.place).map_err(io::Error::other)?;
        let packed: Box<dyn Read> = match member.method {
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
            _ => return Err(io::Error::other("only Deflate is read, so unpack the archive first")),
        };
        // A member that is longer than it says then fails its checksum.
        let mut bytes = Vec::new();
        entry.verifying_reader(packed.take(member.size + 1)).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// Without `.` and `..`, so that members can refer to each other.
fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => _ = plain.pop(),
            _ => {}
        }
    }
    plain
}
