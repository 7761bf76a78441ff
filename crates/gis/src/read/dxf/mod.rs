//! Drawings in DXF: the entities of the model, with each inserted block in its place.

mod blocks;
mod entity;
mod screen;

use std::collections::{BTreeMap, HashMap};

use dxf::Drawing;
use dxf::entities::EntityType;
use kurbo::Affine;

use self::blocks::{Item, Placement, Walk};
use self::entity::Pen;
use self::screen::{Screened, pairs, screen};
use super::guard::guarded;
use super::{Map, Source};
use crate::input::Contents;
use crate::limits::Limit;
use crate::map::Format;
use crate::message::{MOST_LISTED, cause, excerpt, listed};
use crate::{Error, Role, Unit};

/// The kinds that are skipped without a warning, since they stand for nothing solid.
const ANNOTATIONS: [&str; 14] = [
    "TEXT",
    "MTEXT",
    "ATTRIB",
    "ATTDEF",
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MULTILEADER",
    "TOLERANCE",
    "HATCH",
    "WIPEOUT",
    "VIEWPORT",
    "XLINE",
    "RAY",
];

pub(super) fn begins(text: &str) -> bool {
    pairs(text).find(|pair| !matches!(pair, Ok((999, _)))) == Some(Ok((0, "SECTION")))
}

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(b"AutoCAD Binary DXF\r\n")
}

pub(super) fn read(contents: Contents, map: &mut Map) -> Result<(), Error> {
    let (drawing, screened) = load(contents)?;
    if matches!(contents, Contents::Binary(_)) {
        map.note("a binary drawing's hatching is skipped without being counted");
    }
    let blocks = drawing.blocks().map(|block| (block.name.to_uppercase(), block)).collect();
    let model: Vec<_> = drawing.entities().filter(|it| !it.common.is_in_paper_space).collect();
    let walk = Walk { blocks, screened: &screened };
    let tolerance = map.options.wall_width.or(Format::Dxf.wall_width()).unwrap_or(0.0) / 4.0;
    let scale = Affine::scale(metres(screened.units, map));
    let top = Placement {
        pen: Pen { to_domain: scale, tolerance, role: Role::Obstacle },
        layer: "0",
        block: "",
        outermost: "",
    };

    Limit::Positions.check(walk.size(
        model.iter().copied(),
        &mut Vec::new(),
        &mut HashMap::new(),
    )?)?;
    let mut counts = BTreeMap::<String, usize>::new();
    walk.visit(model.iter().copied(), top, &mut |item, place| {
        let count = counts.entry(unescaped(place.layer)).or_default();
        *count += usize::from(matches!(item, Item::Entity(_)));
        Limit::Layers.check(counts.len())
    })?;
    let taken = map.choose_layers(counts)?;

    let mut skipped = BTreeMap::<String, usize>::new();
    walk.visit(model.iter().copied(), top, &mut |item, place| {
        let name = unescaped(place.layer);
        let Some(&layer) = taken.get(&name) else { return Ok(()) };
        let kind = match item {
            Item::Skipped(kind) => kind,
            Item::Entity(entity) => {
                let (kind, block) = (kind_of(entity), unescaped(place.outermost));
                let source =
                    map.describe(layer, &[("layer", &*name), ("block", &block), ("type", kind)]);
                if let Some((geometry, width)) =
                    (Pen { role: source.role, ..place.pen }).draw(entity)?
                {
                    // An external reference's names start with its own, up to a `$`.
                    let label =
                        if block.is_empty() || block.starts_with('*') { &name } else { &block };
                    let source = Source { width, is_in_block: !block.is_empty(), ..source };
                    let source = source.or_named(label.rsplit('$').next().unwrap_or_default());
                    let is_empty = geometry.positions().next().is_none();
                    return map.add(&source, (!is_empty).then_some(geometry));
                }
                kind
            }
        };
        *skipped.entry(kind.into()).or_default() += 1;
        Ok(())
    })?;
    report(skipped, map);
    Ok(())
}

fn load(contents: Contents) -> Result<(Drawing, Screened), Error> {
    let damaged = |why: String| {
        Error::broken(format!("the drawing is damaged: {why}")).help("export it again")
    };
    let parse = |mut bytes: &[u8]| {
        let drawing =
            guarded("the drawing", || Drawing::load_with_encoding(&mut bytes, encoding_rs::UTF_8))?;
        drawing.map_err(|error| damaged(cause(error)))
    };
    match contents {
        Contents::Binary(bytes) if !bytes.ends_with(b"EOF\0") => Err(Error::cut_off("the drawing")),
        Contents::Binary(bytes) => {
            let drawing = parse(bytes)?;
            let units = Some(drawing.header.default_drawing_units as i32);
            Ok((drawing, Screened { units, ..Screened::default() }))
        }
        Contents::Text(text) => {
            let mut screened = screen(text)?;
            let drawing = parse(std::mem::take(&mut screened.text).as_bytes())?;
            let in_blocks: usize = drawing.blocks().map(|block| block.entities.len()).sum();
            match in_blocks + drawing.entities().count() {
                read if read < screened.entities => Err(damaged(format!(
                    "only {read} of its {} entities can be read",
                    screened.entities
                ))),
                _ => Ok((drawing, screened)),
            }
        }
    }
}

/// The length of the drawing's unit, which its header gives by a number.
fn metres(units: Option<i32>, map: &mut Map) -> f64 {
    let said = match units.unwrap_or(0) {
        1 => Some(Unit::Inch.scale()),
        2 => Some(Unit::Foot.scale()),
        4 => Some(Unit::Millimetre.scale()),
        5 => Some(Unit::Centimetre.scale()),
        6 => Some(Unit::Metre.scale()),
        7 => Some((1000.0, "kilometres")),
        10 => Some((0.9144, "yards")),
        14 => Some((0.1, "decimetres")),
        21 => Some((1200.0 / 3937.0, "US survey feet")),
        _ => None,
    };
    let (scale, unit) = map.options.unit.map(Unit::scale).or(said).unwrap_or(Unit::Metre.scale());
    map.coordinates = Some(format!("metres, from a drawing in {unit}"));
    match (map.options.unit, said) {
        (Some(_), _) => {}
        (None, Some(_)) => {
            map.note(format!("the drawing says {unit}; if the size is wrong, pass --unit"))
        }
        (None, None) => {
            map.warn("the drawing names no known unit, so metres were taken; --unit names another")
        }
    }
    scale
}

fn report(skipped: BTreeMap<String, usize>, map: &mut Map) {
    let (harmless, others): (Vec<_>, Vec<_>) =
        skipped.into_iter().partition(|(kind, _)| ANNOTATIONS.contains(&&**kind));
    let list = |kinds: Vec<(String, usize)>| {
        listed(
            kinds.into_iter().map(|(kind, count)| format!("{count} {}", excerpt(&kind))),
            MOST_LISTED,
        )
    };
    if !harmless.is_empty() {
        map.note(format!("skipped text, dimensions and hatching: {}", list(harmless)));
    }
    if !others.is_empty() {
        map.warn(format!(
            "skipped {}, which may block; explode them into lines first",
            list(others)
        ));
    }
}

fn kind_of(entity: &EntityType) -> &'static str {
    match entity {
        EntityType::Line(_) => "LINE",
        EntityType::LwPolyline(_) => "LWPOLYLINE",
        EntityType::Polyline(_) => "POLYLINE",
        EntityType::Arc(_) => "ARC",
        EntityType::Circle(_) => "CIRCLE",
        EntityType::Ellipse(_) => "ELLIPSE",
        EntityType::Spline(_) => "SPLINE",
        EntityType::Solid(_) => "SOLID",
        EntityType::Trace(_) => "TRACE",
        EntityType::ModelPoint(_) => "POINT",
        EntityType::Text(_) | EntityType::MText(_) | EntityType::AttributeDefinition(_) => "TEXT",
        EntityType::RotatedDimension(_)
        | EntityType::RadialDimension(_)
        | EntityType::DiameterDimension(_) => "DIMENSION",
        _ => "other entities",
    }
}

/// Older drawings write a letter beyond their code page as `\U+00E9`. From a binary drawing, the
/// `dxf` crate gives each byte of UTF-8 as a letter.
fn unescaped(name: &str) -> String {
    let bytes: Option<Vec<u8>> = name.chars().map(|letter| letter.try_into().ok()).collect();
    let name = bytes.as_deref().and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or(name);
    let mut parts = name.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32) {
            Some(letter) => plain.extend([letter].into_iter().chain(part[4..].chars())),
            None => plain.extend(["\\U+", part]),
        }
    }
    plain
}
