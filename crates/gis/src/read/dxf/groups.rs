//! The groups that a drawing is made of, each a code and a value, from its text or its binary form.

use crate::Error;
use crate::message::excerpt;

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) code: i32,
    /// NaN if the value is no number.
    pub(super) number: f64,
    /// Empty for a number in a binary drawing.
    pub(super) text: &'a [u8],
}

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(&SENTINEL[..20])
}

/// Whether the first group, after any comments, opens a section.
pub(crate) fn begins(bytes: &[u8]) -> bool {
    let first = Groups::new(bytes).find(|it| !matches!(it, Ok(Group { code: 999, .. })));
    matches!(first, Some(Ok(Group { code: 0, text: b"SECTION", .. })))
}

/// It ends where the file does, even in the middle of a group.
pub(super) struct Groups<'a> {
    bytes: &'a [u8],
    rest: &'a [u8],
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    Text {
        line_end: u8,
    },
    /// Up to release 12, a code has one byte.
    Binary {
        has_short_codes: bool,
    },
}

impl<'a> Groups<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        if is_binary(bytes) {
            let rest = bytes.get(SENTINEL.len()..).unwrap_or_default();
            let form = Form::Binary { has_short_codes: rest.starts_with(b"\0SECTION") };
            return Self { bytes, rest, form };
        }
        let rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
        let line_end = if rest.contains(&b'\n') { b'\n' } else { b'\r' };
        Self { bytes, rest, form: Form::Text { line_end } }
    }

    /// An error at this part of the file.
    pub(super) fn fault(&self, part: &[u8], message: String) -> Error {
        let offset = part.as_ptr().addr().saturating_sub(self.bytes.as_ptr().addr());
        match self.form {
            Form::Text { .. } if str::from_utf8(self.bytes).is_ok() => {
                Error::syntax(offset, message)
            }
            Form::Text { line_end } => {
                let line = 1 + self.bytes[..offset].iter().filter(|&&it| it == line_end).count();
                Error::broken(format!("on line {line}: {message}"))
            }
            Form::Binary { .. } => {
                Error::broken(format!("the drawing is damaged: {message}")).help("export it again")
            }
        }
    }

    fn until(&mut self, end: u8) -> Option<&'a [u8]> {
        let length = self.rest.iter().position(|&byte| byte == end).unwrap_or(self.rest.len());
        let part = self.rest.split_off(..length)?;
        (self.rest.split_off_first().is_some() || length > 0).then_some(part)
    }

    fn take_bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.rest.split_off(..N)?.try_into().ok()
    }

    fn next_in_text(&mut self, line_end: u8) -> Option<Result<Group<'a>, Error>> {
        let (code, text) = (self.until(line_end)?.trim_ascii(), self.until(line_end)?.trim_ascii());
        let Some(code) = str::from_utf8(code).ok().and_then(|code| code.parse().ok()) else {
            let found = excerpt(&String::from_utf8_lossy(code));
            let message = format!("expected the number of a DXF group, found {found}");
            return Some(Err(self.fault(code, message)));
        };
        let number = str::from_utf8(text).ok().and_then(|text| text.parse().ok());
        Some(Ok(Group { code, number: number.unwrap_or(f64::NAN), text }))
    }

    /// The code tells the type of the value, as the DXF reference lists them.
    fn next_in_binary(&mut self, has_short_codes: bool) -> Option<Group<'a>> {
        let short = if has_short_codes { self.take_bytes::<1>()?[0] } else { u8::MAX };
        let code = match short {
            u8::MAX => u16::from_le_bytes(self.take_bytes()?).into(),
            _ => short.into(),
        };
        let number = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                f64::from_le_bytes(self.take_bytes()?)
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(self.take_bytes()?).into()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(self.take_bytes()?).into(),
            160..=169 => i64::from_le_bytes(self.take_bytes()?) as f64,
            290..=299 => self.take_bytes::<1>()?[0].into(),
            310..=319 | 1004 => {
                let [length] = self.take_bytes()?;
                let text = self.rest.split_off(..usize::from(length))?;
                return Some(Group { code, number: f64::NAN, text });
            }
            _ => return Some(Group { code, number: f64::NAN, text: self.until(0)? }),
        };
        Some(Group { code, number, text: &[] })
    }
}

impl<'a> Iterator for Groups<'a> {
    type Item = Result<Group<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.form {
            Form::Text { line_end } => self.next_in_text(line_end),
            Form::Binary { has_short_codes } => self.next_in_binary(has_short_codes).map(Ok),
        }
    }
}

/// A run of groups, such as those of one entity. What is absent is 0 or empty, as in DXF.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(pub(super) &'a [Group<'a>]);

impl<'a> Record<'a> {
    pub(super) fn all(self, code: i32) -> impl Iterator<Item = f64> {
        self.0.iter().filter(move |group| group.code == code).map(|group| group.number)
    }

    pub(super) fn get(self, code: i32) -> Option<f64> {
        self.all(code).next()
    }

    pub(super) fn number(self, code: i32) -> f64 {
        self.get(code).unwrap_or(0.0)
    }

    pub(super) fn has_flag(self, code: i32, bits: i32) -> bool {
        self.number(code) as i32 & bits != 0
    }

    /// The point whose x has this code. The codes of y and z are 10 and 20 more.
    pub(super) fn point(self, code: i32) -> [f64; 3] {
        [0, 10, 20].map(|more| self.number(code + more))
    }

    pub(super) fn points(self, code: i32) -> impl Iterator<Item = [f64; 3]> {
        self.runs(code).map(move |run| run.point(code))
    }

    /// The normal of the entity's own plane, which DXF calls its extrusion direction.
    pub(super) fn normal(self) -> [f64; 3] {
        [self.number(210), self.number(220), self.get(230).unwrap_or(1.0)]
    }

    /// Each run from a group with this code up to the next.
    pub(super) fn runs(self, code: i32) -> impl Iterator<Item = Self> {
        let runs = self.0.chunk_by(move |_, next| next.code != code);
        runs.filter(move |run| run[0].code == code).map(Self)
    }

    /// The groups before the first with this code, and the rest.
    pub(super) fn split_at(self, code: i32) -> (Self, Self) {
        let place = self.0.iter().position(|group| group.code == code);
        let (before, rest) = self.0.split_at(place.unwrap_or(self.0.len()));
        (Self(before), Self(rest))
    }
}

/// The text of the first group with this code.
pub(super) fn text_of<'a>(groups: &[Group<'a>], code: i32) -> Option<&'a [u8]> {
    groups.iter().find(|group| group.code == code).map(|group| group.text)
}
