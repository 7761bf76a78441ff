//! A layer's tiles, decoded and unpacked no further than its size allows.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::bufread::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;

use super::model::{Data, Layer};
use crate::Error;
use crate::limits::Limit;
use crate::message::{excerpt, quoted};
use crate::read::guard::guarded;

/// The box round a layer's tiles, row by row.
#[derive(Default)]
pub(super) struct Tiles {
    /// The column and row of the first, which in an infinite map may be anywhere.
    pub(super) corner: [i64; 2],
    pub(super) size: [usize; 2],
    /// Each a tile's global number with its flips in the top bits, or 0.
    pub(super) gids: Vec<u32>,
}

impl Tiles {
    /// `total` counts the tiles of all layers so far.
    pub(super) fn of(layer: &Layer, is_infinite: bool, total: &mut usize) -> Result<Self, Error> {
        // In an infinite map, an empty layer has a size, but no data.
        let whole = layer.data.iter().filter(|data| !is_infinite || !data.0.trim().is_empty());
        let whole = whole.map(|data| ([0, 0], [layer.width, layer.height], data));
        let chunks = layer.chunks.iter().map(|it| ([it.x, it.y], [it.width, it.height], &it.data));
        let parts: Vec<_> = (whole.chain(chunks))
            .map(|(at, size, data)| (at.map(i64::from), size.map(|it| it as usize), data))
            .filter(|(_, size, _)| !size.contains(&0))
            .collect();
        let corner = [0, 1].map(|k| parts.iter().map(|(at, ..)| at[k]).min().unwrap_or(0));
        let start = |at: &[i64; 2], k: usize| (at[k] - corner[k]) as usize;
        let size = [0, 1]
            .map(|k| parts.iter().map(|(at, size, _)| start(at, k) + size[k]).max().unwrap_or(0));
        let area = |[width, height]: [usize; 2]| width.saturating_mul(height);
        let listed = parts.iter().map(|part| area(part.1)).fold(0, usize::saturating_add);
        *total = total.saturating_add(area(size).max(listed));
        Limit::Tiles.check(*total)?;
        let mut gids = vec![0; area(size)];
        for (at, [width, height], data) in parts {
            let part = decoded(data, layer, width * height).map_err(|why| {
                Error::broken(format!("the tiles of layer {} {why}", quoted(&layer.name)))
            })?;
            for (y, row) in part.chunks(width).enumerate() {
                gids[(start(&at, 1) + y) * size[0] + start(&at, 0)..][..width].copy_from_slice(row);
            }
        }
        Ok(Self { corner, size, gids })
    }

    /// Each tile that is not empty, with its column and row in the box.
    pub(super) fn filled(&self) -> impl Iterator<Item = ([usize; 2], u32)> {
        let filled = self.gids.iter().enumerate().filter(|&(_, &gid)| gid != 0);
        filled.map(|(place, &gid)| ([place % self.size[0], place / self.size[0]], gid))
    }
}

/// Exactly `count` tiles, or the end of a sentence that says why not.
fn decoded(Data(text): &Data, layer: &Layer, count: usize) -> Result<Vec<u32>, String> {
    let gids: Vec<u32> = if layer.encoding == "base64" {
        let packed = STANDARD.decode(text.split_whitespace().collect::<String>());
        let packed = packed.map_err(|_| "are not in base 64")?;
        let bytes = guarded("", || unpacked(&packed, &layer.compression, 4 * count + 4));
        let bytes = bytes.ok().flatten().ok_or("are damaged, or packed in an unknown way")?;
        bytes.as_chunks().0.iter().map(|&gid| u32::from_le_bytes(gid)).collect()
    } else {
        let words = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|it| !it.is_empty());
        let gid = |word: &str| word.parse().map_err(|_| format!("hold {}", excerpt(word)));
        words.take(count + 1).map(gid).collect::<Result<_, _>>()?
    };
    match gids.len() {
        found if found < count => Err(format!("are cut off after {found} of {count}")),
        found if found > count => Err(format!("are more than the {count} that its size allows")),
        _ => Ok(gids),
    }
}

fn unpacked(packed: &[u8], compression: &str, most: usize) -> Option<Vec<u8>> {
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(packed),
        "gzip" => Box::new(GzDecoder::new(packed)),
        "zlib" => Box::new(ZlibDecoder::new(packed)),
        "zstd" => Box::new(StreamingDecoder::new(packed).ok()?),
        _ => return None,
    };
    let mut bytes = Vec::new();
    reader.take(most as u64).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
