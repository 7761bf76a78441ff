//! A look through a drawing's text before the `dxf` crate reads it.
//!
//! That crate drops without a word the entities that it does not know or cannot read, and gives up
//! on any odd value in the many sections that say nothing of shapes. So here entities are counted
//! and their numbers checked, and all else is left out.

use std::collections::HashMap;

use crate::Error;
use crate::limits::Limit;
use crate::message::excerpt;
use crate::read::{is_blank, offset_in};

const READ: [&str; 11] = [
    "LINE",
    "LWPOLYLINE",
    "POLYLINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "SPLINE",
    "SOLID",
    "TRACE",
    "POINT",
    "INSERT",
];

/// The records that are read too, but are no entities of their own.
const FRAMING: [&str; 6] = ["SECTION", "ENDSEC", "BLOCK", "ENDBLK", "VERTEX", "SEQEND"];

/// An entity that is not read.
pub(super) struct Skipped {
    pub(super) kind: String,
    pub(super) layer: String,
}

#[derive(Default)]
pub(super) struct Screened {
    pub(super) text: String,
    /// The header's `$INSUNITS`.
    pub(super) units: Option<i32>,
    /// How many entities `text` has, not counting the parts of polylines.
    pub(super) entities: usize,
    /// By the name of their block in capitals. Those in no block are under the empty name.
    pub(super) skipped: HashMap<String, Vec<Skipped>>,
}

/// A group code and its value.
type Pair<'a> = (i32, &'a str);

/// The pairs, each of two lines. An error is the line that is no code.
pub(super) fn pairs(text: &str) -> impl Iterator<Item = Result<Pair<'_>, &str>> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let mut lines = text.trim_matches(is_blank).split(end).map(str::trim);
    std::iter::from_fn(move || {
        let (code, value) = (lines.next()?, lines.next()?);
        Some(code.parse().map(|code| (code, value)).map_err(|_| code))
    })
}

pub(super) fn screen(text: &str) -> Result<Screened, Error> {
    let mut screen = Screen::default();
    let (mut record, mut count) = (Vec::new(), 0);
    for pair in pairs(text) {
        let pair = pair.map_err(|line| {
            let message = format!("expected the number of a DXF group, found {}", excerpt(line));
            Error::syntax(offset_in(text, line), message)
        })?;
        if pair.0 == 0 {
            screen.add(&record).map_err(|value| {
                Error::syntax(offset_in(text, value), format!("{} is not a number", excerpt(value)))
            })?;
            record.clear();
            count += 1;
            Limit::Positions.check(count)?;
        }
        if pair == (0, "EOF") {
            screen.screened.text += "0\nEOF\n";
            return Ok(screen.screened);
        }
        record.push(pair);
    }
    Err(Error::cut_off("the drawing").at(text.trim_end().len()))
}

#[derive(Default)]
struct Screen {
    screened: Screened,
    has_shapes: bool,
    block: String,
    /// Whether the last entity was a part of a polyline, so that a `SEQEND` is too.
    is_in_polyline: bool,
}

impl Screen {
    /// Takes the pairs from one with code 0 up to the next. An error is a value that is no number.
    fn add<'a>(&mut self, record: &[Pair<'a>]) -> Result<(), &'a str> {
        let get = |code: i32| record.iter().find(|pair| pair.0 == code).map(|pair| pair.1);
        let kind = get(0).unwrap_or_default();
        match kind {
            "SECTION" => {
                self.has_shapes = matches!(get(2), Some("BLOCKS" | "ENTITIES"));
                let units = record.windows(2).find(|pairs| pairs[0] == (9, "$INSUNITS"));
                let units = units.and_then(|pairs| pairs[1].1.parse().ok());
                self.screened.units = self.screened.units.or(units);
            }
            "BLOCK" => self.block = get(2).unwrap_or_default().to_uppercase(),
            "ENDBLK" | "ENDSEC" => self.block.clear(),
            _ => {}
        }
        let is_known = READ.contains(&kind) || FRAMING.contains(&kind);
        let is_kept = self.has_shapes && is_known && (kind != "SEQEND" || self.is_in_polyline);
        self.is_in_polyline = matches!(kind, "POLYLINE" | "VERTEX");
        if self.has_shapes && !is_known && get(67) != Some("1") {
            let skipped = Skipped { kind: kind.into(), layer: get(8).unwrap_or("0").into() };
            self.screened.skipped.entry(self.block.clone()).or_default().push(skipped);
        }
        if !is_kept {
            return Ok(());
        }
        self.screened.entities += usize::from(!FRAMING.contains(&kind));
        // Other codes are for handles, styles, other programs' data, and an insert's attributes.
        let is_of_shape =
            |code| matches!(code, 0 | 2 | 8 | 10..=59 | 67 | 70..=79 | 90 | 210..=239);
        for &(code, value) in record.iter().filter(|pair| is_of_shape(pair.0)) {
            let is_sound = match code {
                ..10 => true,
                60..90 => value.parse::<i16>().is_ok(),
                90 => value.parse::<i32>().is_ok(),
                _ => value.parse().is_ok_and(f64::is_finite),
            };
            if !is_sound {
                return Err(value);
            }
            self.screened.text.extend([&code.to_string(), "\n", value, "\n"]);
        }
        Ok(())
    }
}
