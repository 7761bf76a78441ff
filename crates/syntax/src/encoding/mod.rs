//! From a file's bytes to its text, for domains and maps alike, and back in the same encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

mod binary;

pub use self::binary::recognise;

/// How many bytes are looked at to tell UTF-16 and binary files from other text.
const SNIFFED: usize = 4096;

/// How a file stores its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Storage {
    encoding: &'static Encoding,
    /// The length of its byte-order mark, or 0.
    mark: usize,
}

/// The text in `bytes`, or the end of a sentence that says why there is none.
/// A byte-order mark outweighs the `stated` encoding.
pub fn decode(
    bytes: Vec<u8>,
    stated: Option<&'static Encoding>,
) -> Result<(String, Storage), String> {
    let unmarked = || (stated.unwrap_or_else(|| guess(&bytes)), 0);
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(unmarked);
    let storage = Storage { encoding, mark };
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        // The common case needs no copy.
        Some(_) if encoding == UTF_8 && mark == 0 => String::from_utf8(bytes).unwrap_or_default(),
        Some(text) => text.into_owned(),
        None => {
            let (lossy, _) = encoding.decode_without_bom_handling(body);
            let before = lossy.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
            let line = line_after(before);
            return Err(format!("starts as {}, but is damaged on line {line}", encoding.name()));
        }
    };
    if let Some(zero) = text.bytes().take(SNIFFED).position(|byte| byte == 0) {
        let line = line_after(&text[..zero]);
        return Err(format!(
            "is not text in UTF-8, UTF-16 or Windows-1252: line {line} holds a zero byte"
        ));
    }
    Ok((text, storage))
}

/// In a file that was pasted together from UTF-8 and a code page, a line of the code page and then
/// a line of UTF-8 beyond ASCII.
pub fn mixed_lines(bytes: &[u8]) -> Option<[usize; 2]> {
    if Encoding::for_bom(bytes).is_some() || guess(bytes) != WINDOWS_1252 {
        return None;
    }
    let first = |is_utf8: bool| {
        let mut lines = bytes.split(|&byte| byte == b'\n');
        Some(
            1 + lines
                .position(|line| !line.is_ascii() && str::from_utf8(line).is_ok() == is_utf8)?,
        )
    };
    Some([first(false)?, first(true)?])
}

fn line_after(text: &str) -> usize {
    text.matches('\n').count() + 1
}

/// Our formats are full of ASCII, which in UTF-16 has a zero byte on one side.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(SNIFFED)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 2 * even && odd > start.len() / 64 => UTF_16LE,
        (even, odd) if even > 2 * odd && even > start.len() / 64 => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

impl Storage {
    /// Whether this is the encoding that any bytes fit, and so is taken when no other does.
    pub fn is_fallback(self) -> bool {
        self.encoding == WINDOWS_1252
    }

    /// `text` must hold only ASCII and characters that were decoded from such a file.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.mark > 0 { format!("\u{FEFF}{text}") } else { text.to_owned() };
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(&text).0.into_owned()
        }
    }
}
