//! GeoJSON: a collection, a feature, a bare geometry, an array of those, or one after another.
//!
//! Members stay raw slices of the text until they are needed. So an error knows its place, and a
//! member that we have no use for cannot cause one.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::json::{self, member, members, scalar};
use super::{Map, Source, is_blank, offset_in};
use crate::limits::Limit;
use crate::message::excerpt;
use crate::{Error, ErrorKind, Position};

pub(super) fn begins(text: &str) -> bool {
    let mut marks = text.chars().filter(|&c| !is_blank(c));
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), _) | (Some('['), None | Some('{' | '[' | ']'))
    )
}

/// Reads `text`, which starts at `outer` in the file: all of the file, or a cell of a table.
pub(super) fn read(text: &str, outer: &Source, map: &mut Map) -> Result<(), Error> {
    let text = &*json::sanitized(text);
    let base = outer.offset.unwrap_or(0);
    let mut reader = Reader { text, base, map, has_name: false, nested: None };
    let mut rest = text.trim_start_matches(is_blank);
    while !rest.is_empty() {
        let mut stream = serde_json::Deserializer::from_str(rest);
        let value =
            <&RawValue>::deserialize(&mut stream).map_err(|error| reader.broken(rest, &error))?;
        reader.value(value, outer, 0)?;
        rest = rest[value.get().len()..].trim_start_matches(|c| is_blank(c) || c == ',');
    }
    match (&reader.map.options.name, reader.nested) {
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
    /// How ArcGIS and OGC servers say that they sent only a part.
    #[serde(rename = "exceededTransferLimit")]
    exceeded: Option<&'a RawValue>,
    #[serde(rename = "numberMatched")]
    matched: Option<&'a RawValue>,
    #[serde(rename = "totalFeatures")]
    total: Option<&'a RawValue>,
}

struct Reader<'a, 'o> {
    text: &'a str,
    /// Where `text` starts in the file.
    base: usize,
    map: &'a mut Map<'o>,
    /// Whether any feature has had a name in the property that holds names.
    has_name: bool,
    /// A path to some text inside that property, which may be an object or a list.
    nested: Option<String>,
}

impl<'a> Reader<'a, '_> {
    fn offset(&self, part: &str) -> usize {
        self.base + offset_in(self.text, part)
    }

    fn broken(&self, part: &str, error: &serde_json::Error) -> Error {
        if error.is_eof() {
            let message = "the file ends in the middle of the GeoJSON: it seems to be cut off";
            return Error::syntax(self.base + self.text.trim_end().len(), message)
                .help("export or download it again");
        }
        let lines = part.split_inclusive('\n').take(error.line().saturating_sub(1));
        let within = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let cause = json::cause(error);
        Error::syntax(self.offset(part) + within, format!("broken GeoJSON: {cause}"))
    }

    fn parse<T: Deserialize<'a>>(&self, raw: &'a RawValue) -> Result<T, Error> {
        serde_json::from_str(raw.get()).map_err(|error| self.broken(raw.get(), &error))
    }

    fn value(&mut self, raw: &'a RawValue, outer: &Source, depth: usize) -> Result<(), Error> {
        let offset = self.offset(raw.get());
        Limit::Nesting.check(depth).map_err(|error| error.at(offset))?;
        match raw.get() {
            "null" => self.map.add(outer, None),
            text if text.starts_with('{') => self.object(raw, outer, depth),
            text if text.starts_with('[') => {
                Limit::Positions.check(self.parse::<Vec<IgnoredAny>>(raw)?.len())?;
                let items: Vec<&RawValue> = self.parse(raw)?;
                items.into_iter().try_for_each(|item| self.value(item, outer, depth + 1))
            }
            text => {
                let message = format!("expected a GeoJSON object, found {}", excerpt(text));
                Err(Error::syntax(offset, message))
            }
        }
    }

    fn object(&mut self, raw: &'a RawValue, outer: &Source, depth: usize) -> Result<(), Error> {
        let object: Object = self.parse(raw)?;
        let offset = self.offset(raw.get());
        let source = self.source(&object, outer).at(offset);
        self.warn_if_partial(&object);
        if let Some((crs, name)) = object.crs.and_then(|crs| Some((crs, crs_name(crs)?))) {
            self.map.declare(&name, Some(self.offset(crs.get())));
        }
        let kind = object.kind.as_deref().unwrap_or_default();
        let members = object.features.or(object.geometries).or(object.geometry);
        match (kind.to_ascii_lowercase().as_str(), members, object.coordinates) {
            ("feature" | "featurecollection" | "geometrycollection" | "", Some(members), _) => {
                self.value(members, &source, depth + 1)
            }
            ("linestring" | "multilinestring", _, Some(coordinates)) => {
                self.lines(coordinates, &source)
            }
            ("polygon" | "multipolygon", _, Some(coordinates)) => {
                self.polygons(coordinates, &source)
            }
            ("point" | "multipoint", _, Some(coordinates)) => self.points(coordinates, &source),
            ("feature" | "featurecollection" | "geometrycollection", ..)
            | ("linestring" | "multilinestring", ..)
            | ("polygon" | "multipolygon" | "point" | "multipoint", ..) => {
                self.map.add(&source, None)
            }
            _ if depth > 0 && raw.get().trim_matches(['{', '}', ' ']).is_empty() => {
                self.map.add(&source, None)
            }
            _ => Err(not_geojson(kind, offset)),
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
            self.map.add_polygon(source, rings.into_iter().map(positions).collect())
        })
    }

    fn lines(&mut self, raw: &'a RawValue, source: &Source) -> Result<(), Error> {
        let lines: Vec<Vec<Pair>> = match depth_of_numbers(raw) {
            None => vec![vec![]],
            Some(3) => self.parse(raw)?,
            Some(_) => vec![self.parse(raw)?],
        };
        lines.into_iter().try_for_each(|line| self.map.add_line(source, positions(line)))
    }

    fn points(&mut self, raw: &'a RawValue, source: &Source) -> Result<(), Error> {
        let pairs: Vec<Pair> = match depth_of_numbers(raw) {
            None => return self.map.add_point(source, None),
            Some(2) => self.parse(raw)?,
            Some(_) => vec![self.parse(raw)?],
        };
        pairs.into_iter().try_for_each(|Pair(position)| self.map.add_point(source, Some(position)))
    }

    /// What the object's properties say of it. Without any, it is a part of `outer`.
    fn source(&mut self, object: &Object<'a>, outer: &Source) -> Source {
        if object.properties.is_none() && object.id.is_none() {
            return outer.clone();
        }
        let options = self.map.options;
        let mut values = object.properties.map(members).unwrap_or_default();
        for key in options.keys() {
            let value = object.properties.and_then(|properties| {
                member(properties, key).or_else(|| key.split('.').try_fold(properties, json::part))
            });
            let Some(value) = value.or(object.id.filter(|_| key == "id")) else { continue };
            values.insert(key.to_owned(), value);
            if options.name.as_deref() == Some(key) {
                self.has_name |= scalar(value).is_some();
                let path = || json::path_to_text(value, 4).map(|path| format!("{key}{path}"));
                self.nested = self.nested.take().or_else(path);
            }
        }
        let texts = values.into_iter().map(|(key, value)| (key, json::text(value)));
        let source = self.map.describe(self.map.own_layer, &Vec::from_iter(texts));
        let (name, id) = (source.name.clone().or(outer.name.clone()), outer.id.clone());
        Source { name, id, ..source }.with_id(&object.id.and_then(scalar).unwrap_or_default())
    }

    fn warn_if_partial(&mut self, object: &Object<'a>) {
        let Some(features) = object.features else { return };
        let sent = || self.parse::<Vec<IgnoredAny>>(features).map_or(0, |all| all.len());
        let exceeded = (object.exceeded)
            .or_else(|| member(object.properties?, "exceededTransferLimit"))
            .is_some_and(|flag| flag.get() == "true");
        let matched = object.matched.or(object.total).and_then(|it| scalar(it)?.parse().ok());
        let cause = match matched {
            Some(matched) if sent() < matched => format!("sent {} of {matched} features", sent()),
            _ if exceeded => format!("stopped at its transfer limit, after {} features", sent()),
            _ => return,
        };
        self.map.warn(format!(
            "the server {cause}, so routes may cross those that it left out; download every page"
        ));
    }
}

fn positions(pairs: Vec<Pair>) -> Vec<Position> {
    pairs.into_iter().map(|Pair(position)| position).collect()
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
