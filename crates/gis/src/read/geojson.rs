//! GeoJSON: a collection, a feature, a bare geometry, an array of those, or one after another.
//!
//! Members stay raw slices of the text until they are needed. So an error knows its place, and a
//! member that we have no use for cannot cause one.

use std::collections::BTreeSet;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::json::{self, member, members, scalar};
use super::{Map, Source, is_blank, missing};
use crate::error::excerpt;
use crate::limits::Limit;
use crate::{Error, ErrorKind, Options, Position};

pub(super) fn begins(text: &str) -> bool {
    let mut marks = text.chars().filter(|&c| !is_blank(c));
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), _) | (Some('['), None | Some('{' | '[' | ']'))
    )
}

pub(super) fn read(text: &str, options: &Options, map: &mut Map) -> Result<(), Error> {
    let text = &*json::mended(text);
    let wanted = options.name.as_deref();
    let mut reader = Reader {
        text,
        map,
        wanted,
        is_found: false,
        has_name: false,
        nested: None,
        properties: BTreeSet::new(),
    };
    let mut rest = text.trim_start_matches(is_blank);
    while !rest.is_empty() {
        let mut stream = serde_json::Deserializer::from_str(rest);
        let value =
            <&RawValue>::deserialize(&mut stream).map_err(|error| reader.broken(rest, &error))?;
        reader.value(value, None, 0)?;
        rest = rest[value.get().len()..].trim_start_matches(|c| is_blank(c) || c == ',');
    }
    match (wanted, reader.nested) {
        (Some(name), _) if !reader.is_found => {
            Err(missing("property", name, reader.properties.iter().map(String::as_str)))
        }
        (Some(name), Some(nested)) if !reader.has_name => {
            let message =
                format!("the property {} holds an object or a list, not a name", excerpt(name));
            let help = format!("choose a part of it, such as {}", excerpt(&nested));
            Err(Error::new(ErrorKind::Property, message).help(help))
        }
        _ => Ok(()),
    }
}

/// The members of any GeoJSON object. One that is null counts as absent.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow)]
    crs: Option<&'a RawValue>,
    id: Option<&'a RawValue>,
    properties: Option<&'a RawValue>,
    features: Option<&'a RawValue>,
    geometry: Option<&'a RawValue>,
    geometries: Option<&'a RawValue>,
    coordinates: Option<&'a RawValue>,
}

struct Reader<'a> {
    text: &'a str,
    map: &'a mut Map,
    /// The property that holds names, and whether any feature has had it.
    wanted: Option<&'a str>,
    is_found: bool,
    has_name: bool,
    /// A path to some text inside that property, which may be an object or a list.
    nested: Option<String>,
    properties: BTreeSet<String>,
}

impl<'a> Reader<'a> {
    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn broken(&self, part: &str, error: &serde_json::Error) -> Error {
        if error.is_eof() {
            let message = "the file ends in the middle of the GeoJSON: it seems to be cut off";
            return Error::syntax(self.text.trim_end().len(), message)
                .help("export or download it again");
        }
        let lines = part.split_inclusive('\n').take(error.line().saturating_sub(1));
        let within = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        let cause = &cause[..cause.floor_char_boundary(200)];
        Error::syntax(self.offset(part) + within, format!("broken GeoJSON: {cause}"))
    }

    fn parse<T: Deserialize<'a>>(&self, raw: &'a RawValue) -> Result<T, Error> {
        serde_json::from_str(raw.get()).map_err(|error| self.broken(raw.get(), &error))
    }

    fn value(&mut self, raw: &'a RawValue, name: Option<&str>, depth: usize) -> Result<(), Error> {
        let offset = self.offset(raw.get());
        Limit::Nesting.check(depth).map_err(|error| error.at(offset))?;
        match raw.get() {
            "null" => self.map.add(&Source::default(), None),
            text if text.starts_with('{') => self.object(raw, name, depth),
            text if text.starts_with('[') => {
                Limit::Positions.check(self.parse::<Vec<IgnoredAny>>(raw)?.len())?;
                let items: Vec<&RawValue> = self.parse(raw)?;
                items.into_iter().try_for_each(|item| self.value(item, name, depth + 1))
            }
            text => {
                let message = format!("expected a GeoJSON object, found {}", excerpt(text));
                Err(Error::syntax(offset, message))
            }
        }
    }

    fn object(&mut self, raw: &'a RawValue, name: Option<&str>, depth: usize) -> Result<(), Error> {
        let object: Object = self.parse(raw)?;
        let source = Source::new(self.offset(raw.get()), name);
        if let Some((crs, name)) = object.crs.and_then(|crs| Some((crs, crs_name(crs)?))) {
            self.map.declare(&name, self.offset(crs.get()));
        }
        let own_name = self.name(&object);
        let kind = object.kind.as_deref().unwrap_or_default();
        let members = object.features.or(object.geometries).or(object.geometry);
        match (kind.to_ascii_lowercase().as_str(), members, object.coordinates) {
            ("feature" | "featurecollection" | "geometrycollection" | "", Some(members), _) => {
                self.value(members, own_name.as_deref().or(name), depth + 1)
            }
            ("linestring" | "multilinestring", ..) => {
                self.map.lines += 1;
                Ok(())
            }
            ("polygon" | "multipolygon", _, Some(coordinates)) => {
                self.polygons(coordinates, &source)
            }
            ("point" | "multipoint", _, Some(coordinates)) => self.points(coordinates, &source),
            ("feature" | "featurecollection" | "geometrycollection", ..)
            | ("polygon" | "multipolygon" | "point" | "multipoint", ..) => {
                self.map.add(&source, None)
            }
            _ if depth > 0 && raw.get().trim_matches(['{', '}', ' ']).is_empty() => {
                self.map.add(&source, None)
            }
            _ => Err(not_geojson(kind, source.offset)),
        }
    }

    /// Goes by how deep the numbers lie, since tools confuse single and multiple geometries.
    fn polygons(&mut self, raw: &'a RawValue, source: &Source) -> Result<(), Error> {
        let polygons: Vec<Vec<Vec<Pair>>> = match depth_of_numbers(raw) {
            None => vec![vec![]],
            Some(2) => vec![vec![self.parse(raw)?]],
            Some(4) => self.parse(raw)?,
            Some(_) => vec![self.parse(raw)?],
        };
        polygons.into_iter().try_for_each(|rings| {
            let ring =
                |pairs: Vec<Pair>| pairs.into_iter().map(|Pair(position)| position).collect();
            self.map.add_polygon(source, rings.into_iter().map(ring).collect())
        })
    }

    fn points(&mut self, raw: &'a RawValue, source: &Source) -> Result<(), Error> {
        let pairs: Vec<Pair> = match depth_of_numbers(raw) {
            None => return self.map.add_point(source, None),
            Some(2) => self.parse(raw)?,
            Some(_) => vec![self.parse(raw)?],
        };
        pairs.into_iter().try_for_each(|Pair(position)| self.map.add_point(source, Some(position)))
    }

    fn name(&mut self, object: &Object<'a>) -> Option<String> {
        let wanted = self.wanted?;
        if self.properties.len() < 30 {
            self.properties
                .extend(object.properties.into_iter().flat_map(|raw| members(raw).into_keys()));
        }
        let value = object.properties.and_then(|properties| {
            member(properties, wanted)
                .or_else(|| wanted.split('.').try_fold(properties, json::part))
        });
        let value = value.or(object.id.filter(|_| wanted == "id"))?;
        if self.nested.is_none() {
            self.nested = json::path_to_text(value, 4).map(|path| format!("{wanted}{path}"));
        }
        self.is_found = true;
        self.has_name |= scalar(value).is_some();
        scalar(value)
    }
}

fn not_geojson(kind: &str, offset: usize) -> Error {
    let message = match kind {
        "" => "this object has no `type`, so it is not GeoJSON".into(),
        _ => format!("{} is not a GeoJSON type", excerpt(kind)),
    };
    Error::syntax(offset, message)
        .help("TopoJSON, Esri JSON and Overpass JSON must be converted first")
}

/// How many arrays the first value lies in, if there is a value.
fn depth_of_numbers(raw: &RawValue) -> Option<usize> {
    let first = raw.get().find(|c: char| !c.is_whitespace() && !"[],nul".contains(c))?;
    let before = &raw.get()[..first];
    Some(before.matches('[').count() - before.matches(']').count())
}

fn crs_name(crs: &RawValue) -> Option<String> {
    let Some(properties) = member(crs, "properties") else { return scalar(crs) };
    ["name", "code", "href"].into_iter().find_map(|key| scalar(member(properties, key)?))
}

/// A position, without its height or whatever else follows x and y.
struct Pair(Position);

impl<'de> Deserialize<'de> for Pair {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self([0.0; 2]))
    }
}

impl<'de> Visitor<'de> for Pair {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a position such as [5.12, 52.09]")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        for coordinate in &mut self.0 {
            let raw = items.next_element::<&RawValue>()?;
            let text = raw.ok_or_else(|| de::Error::custom("a position needs two numbers"))?.get();
            let number =
                text.trim_matches('"').parse().ok().filter(|value: &f64| value.is_finite());
            *coordinate = number.ok_or_else(|| {
                de::Error::custom(format!(
                    "{} is not a coordinate",
                    excerpt(json::as_written(text))
                ))
            })?;
        }
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(self)
    }
}
