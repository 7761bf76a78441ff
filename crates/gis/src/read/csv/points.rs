//! Tables with a column of x and one of y, such as a list of sensors.

use csv::StringRecord;

use super::headings::{self, DEGREES, PLANE};
use super::layout::{SAMPLE_BYTES, SAMPLE_ROWS, SEPARATORS};
use super::rows::{quotes_pair_up, records, unquoted};
use super::{NULLS, describe, is_one_of};
use crate::crs::Measure;
use crate::limits::Limit;
use crate::map::Format;
use crate::message::excerpt;
use crate::read::{Map, filled_lines, is_blank, missing};
use crate::{Crs, Error, ErrorKind, Options};

/// Stands for any run of spaces and tabs.
const SPACES: u8 = b' ';

/// So many lines may one cell in quotes have.
const LONGEST_CELL: usize = 100;

/// What spreadsheets call a row of sums.
const TOTALS: [&str; 5] = ["total", "totals", "grand total", "sum", "summe"];

pub(super) struct Table {
    separator: u8,
    /// Empty if there is none.
    header: Vec<String>,
    /// Where the line after the header starts.
    body: usize,
    columns: [usize; 2],
    are_degrees: bool,
}

impl Table {
    /// Looks for the first line that heads the columns, or has numbers in those that are given.
    pub(super) fn find(text: &str, options: &Options) -> Result<Option<Self>, Error> {
        let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let lines: Vec<_> = filled_lines(sample).take(SAMPLE_ROWS).collect();
        let mut refusal = None;
        for (place, &(start, line)) in lines.iter().enumerate() {
            // A title may speak of x and y too, so a row must bear a header out, if there is one.
            let below = lines[place + 1..].iter().filter(|(_, line)| !line.starts_with('#'));
            let below: Vec<_> = below.take(10).collect();
            for separator in SEPARATORS.into_iter().chain([SPACES]) {
                let table = match Self::headed(text, start, line, separator, options) {
                    Ok(Some(table)) => table,
                    Ok(None) => continue,
                    Err(error) => {
                        refusal = refusal.or(Some(error.at(start)));
                        continue;
                    }
                };
                let fits = |&&(start, _): &&(usize, &str)| {
                    let row = cells(whole_line(text, start), separator);
                    table.has_position(&row) && (place == 0 || row.len() >= table.header.len())
                };
                let is_first = place == 0 && separator != SPACES && table.header.len() > 2;
                if below.is_empty() || table.header.is_empty() || below.iter().any(fits) || is_first
                {
                    return Ok(Some(table));
                }
            }
        }
        match (refusal, &options.columns) {
            (Some(error), _) => Err(error),
            (None, Some([x, y])) => {
                let first = lines.first().map_or("", |&(_, line)| line);
                let rows = SEPARATORS.into_iter().chain([SPACES]).map(|it| cells(first, it));
                let header = rows.rev().max_by_key(StringRecord::len).unwrap_or_default();
                Err(missing("columns", &format!("{x},{y}"), &header))
            }
            (None, None) => Ok(None),
        }
    }

    /// The table, if this line is its header or, with columns given by number, its first row.
    fn headed(
        text: &str,
        start: usize,
        line: &str,
        separator: u8,
        options: &Options,
    ) -> Result<Option<Self>, Error> {
        let whole = whole_line(text, start);
        let row = cells(whole.strip_prefix(['#', '%']).unwrap_or(whole), separator);
        let header: Vec<String> = row.iter().map(String::from).collect();
        let table = |columns, are_degrees| Self {
            separator,
            header: header.clone(),
            body: start + line.len(),
            columns,
            are_degrees,
        };
        if let Some(names) = &options.columns {
            let by_heading = |name: &String| {
                header.iter().position(|heading| heading.eq_ignore_ascii_case(name.trim()))
            };
            let by_number = |name: &String| name.trim().parse::<usize>().ok()?.checked_sub(1);
            return Ok(match (names.each_ref().map(by_number), names.each_ref().map(by_heading)) {
                ([Some(x), Some(y)], _) if x.max(y) < row.len() => {
                    let table = table([x, y], false);
                    let is_bare = table.has_position(&row);
                    Some(if is_bare {
                        Self { header: vec![], body: start, ..table }
                    } else {
                        table
                    })
                }
                (_, [Some(x), Some(y)]) => {
                    let [east, north] = DEGREES.candidates(&header);
                    Some(table([x, y], east.contains(&x) && north.contains(&y)))
                }
                _ => None,
            });
        }
        let measure = options.crs.as_ref().and_then(Crs::measure);
        let is_planar = measure.is_some_and(|measure| measure != Measure::Degrees);
        for axes in if is_planar { [PLANE, DEGREES] } else { [DEGREES, PLANE] } {
            match axes.candidates(&header).each_ref().map(Vec::as_slice) {
                [[], _] | [_, []] => {}
                [&[x], &[y]] if x == y => {}
                [&[x], &[y]] => return Ok(Some(table([x, y], axes.are_degrees))),
                [xs, ys] => {
                    let names = xs.iter().chain(ys).take(12).map(|&it| excerpt(&header[it]));
                    let names = Vec::from_iter(names).join(", ");
                    let message = format!("it is unclear which of {names} give the position");
                    let error = Error::new(ErrorKind::Property, message);
                    return Err(error.help("choose two with --columns X,Y"));
                }
            }
        }
        Ok(None)
    }

    fn has_position(&self, row: &StringRecord) -> bool {
        self.columns.iter().all(|&column| row.get(column).and_then(number).is_some())
    }

    pub(super) fn read(mut self, text: &str, map: &mut Map) -> Result<(), Error> {
        map.format = Format::Points;
        if self.are_degrees {
            map.declare("lonlat", None);
        }
        let header = StringRecord::from(self.header.clone());
        map.learn_keys(&header);
        let title = |column: usize| {
            header.get(column).map_or_else(|| format!("column {}", column + 1), excerpt)
        };
        let [x, y] = self.columns.map(title);
        map.note(format!("took x from {x} and y from {y}; --columns X,Y chooses others"));
        let is_named = map.options.name.as_deref().is_some_and(|key| map.has_key(key));
        let names = headings::name_column(&self.header).filter(|_| !is_named);
        if let Some(column) = names {
            map.note(format!("took names from {}; --name chooses others", title(column)));
        }
        let mut sums = [0.0; 2];
        while let Some((start, row)) = self.next_row(text)? {
            if row.iter().all(str::is_empty) || row == header {
                continue;
            }
            let name = names.and_then(|column| row.get(column)).unwrap_or_default();
            let source = describe(&header, &row, map).or_named(name).at(start);
            let position = self.position(&row, map).map_err(|error| error.at(start))?;
            if position.is_none() && !name.is_empty() {
                map.warn(format!("skipped {}, which lacks a coordinate", excerpt(name)));
            }
            let [x, y] = position.unwrap_or_default();
            let is_sum = (x - sums[0]).hypot(y - sums[1]) < 1e-3 * x.hypot(y);
            if is_sum && row.iter().any(|cell| is_one_of(&TOTALS, cell.trim_end_matches(':'))) {
                map.warn("skipped a row of totals, whose coordinates are the sums of those above");
                continue;
            }
            sums = [sums[0] + x, sums[1] + y];
            map.add_point(&source, position)?;
        }
        Ok(())
    }

    /// The next row and where it starts. A line that has a position is a row, whatever its quotes.
    fn next_row(&mut self, text: &str) -> Result<Option<(usize, StringRecord)>, Error> {
        let rest = &text[self.body..];
        let separator = self.separator;
        let row_of = |start| cells(whole_line(text, self.body + start), separator);
        let is_comment = |&(start, line): &(usize, &str)| {
            line.starts_with('#') && (line.starts_with("# ") || !self.has_position(&row_of(start)))
        };
        let mut lines = filled_lines(rest).skip_while(is_comment);
        let Some((start, line)) = lines.next() else { return Ok(None) };
        Limit::Positions.check(line.bytes().filter(|&byte| byte == separator).count())?;
        let (mut row, mut end) = (row_of(start), start + line.len());
        let is_open = |line: &str| line.matches('"').count() % 2 == 1;
        if is_open(line)
            && separator != SPACES
            && let Some((last, closing)) = lines.take(LONGEST_CELL).find(|it| is_open(it.1))
        {
            let joined = &rest[start..last + closing.len()];
            let rows = filled_lines(joined).filter(|it| self.has_position(&row_of(start + it.0)));
            if rows.count() < 2 && quotes_pair_up(joined, separator.into()) {
                (row, end) = (cells(joined, separator), start + joined.len());
            }
        }
        let start = self.body + start;
        self.body += end;
        Ok(Some((start, row)))
    }

    fn position(&self, row: &StringRecord, map: &mut Map) -> Result<Option<[f64; 2]>, Error> {
        let filled = row.len() - row.iter().rev().take_while(|cell| cell.is_empty()).count();
        let (width, last) = (self.header.len(), self.columns[0].max(self.columns[1]));
        let is_short = row.len() <= last || self.separator == SPACES && row.len() < width;
        if is_short || width > 0 && filled > width {
            let width = width.max(last + 1);
            let message = format!("this row has {} cells, where the table has {width}", row.len());
            return Err(Error::broken(message).help(
                "if it is not cut off, put cells that contain the separator in quotes, numbers with \
                 decimal commas too",
            ));
        }
        let [x, y] = self.columns.map(|column| &row[column]);
        if is_one_of(&NULLS, x) || is_one_of(&NULLS, y) {
            return Ok(None);
        }
        let mut coordinate = |cell: &str| {
            if cell.split_once(',').is_some_and(|(whole, part)| whole.len() < 5 && part.len() == 3)
            {
                map.note("read commas in coordinates as decimal commas, not as marks of thousands");
            }
            number(cell).ok_or_else(|| {
                Error::broken(format!("{} is not a coordinate", excerpt(cell)))
                    .help("write a plain number, or decimal degrees such as -71.0997")
            })
        };
        Ok(Some([coordinate(x)?, coordinate(y)?]))
    }
}

/// The line that holds this offset, with any tabs at its ends.
fn whole_line(text: &str, offset: usize) -> &str {
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line = text[start..].split(['\n', '\r']).next().unwrap_or_default();
    line.trim_matches(|c| c != '\t' && is_blank(c))
}

fn cells(line: &str, separator: u8) -> StringRecord {
    let are_paired = line.matches('"').count().is_multiple_of(2);
    if separator == SPACES {
        let mut is_quoted = false;
        let parts = line.split(|c: char| {
            is_quoted ^= c == '"' && are_paired;
            c.is_whitespace() && !is_quoted
        });
        parts.filter(|part| !part.is_empty()).map(|part| part.trim_matches('"')).collect()
    } else if line.contains('"') && are_paired {
        let spaced = format!("{} \"", char::from(separator));
        let line = line.replace(&spaced, &spaced.replace(' ', ""));
        records(&line, separator).next().unwrap_or_default()
    } else {
        unquoted(line, separator)
    }
}

/// A number as people write it: `-71.1`, `71,1° W`, `6 000 000,5` or `6,000,000.5`.
fn number(cell: &str) -> Option<f64> {
    let (digits, sign) = match cell.strip_suffix(['S', 'W']) {
        Some(digits) if !digits.starts_with('-') => (digits, -1.0),
        _ => (cell.strip_suffix(['N', 'E']).unwrap_or(cell), 1.0),
    };
    let digits = digits.trim_end().trim_end_matches('°').replace('−', "-");
    // Of a point and a comma the later is the decimal mark, and one that is repeated is none.
    let mark = digits.rfind(['.', ',']).filter(|&at| !digits[..at].contains(&digits[at..=at]));
    let (whole, fraction) = mark.map_or((&*digits, ""), |at| (&digits[..at], &digits[at + 1..]));
    let groups: Vec<_> = whole.split(['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    if groups[1..].iter().any(|group| group.len() != 3) {
        return None;
    }
    let point = if mark.is_some() { "." } else { "" };
    let value: f64 = format!("{}{point}{fraction}", groups.concat()).parse().ok()?;
    value.is_finite().then_some(sign * value)
}
