//! Maps, tilesets and templates from either of Tiled's formats, XML and JSON, into one model.

use std::str::FromStr;

use roxmltree::{Node, ParsingOptions};
use serde::de::DeserializeOwned;

use super::model::{
    Chunk, Data, Layer, Level, Object, Properties, Template, Tile, TileGrid, Tileset, Vertex,
};
use crate::Error;
use crate::limits::Limit;
use crate::message::{cause, excerpt};
use crate::read::{is_blank, json, offset_in};

/// What one of Tiled's files holds.
pub(super) trait Document: DeserializeOwned {
    /// Its element in XML.
    const TAG: &str;

    fn from_xml(node: Node) -> Result<Self, Error>;

    fn parse(whole: &str) -> Result<Self, Error> {
        let text = whole.trim_matches(is_blank);
        let start = offset_in(whole, text);
        let cut_off = || Error::cut_off(&format!("the Tiled {}", Self::TAG)).at(start + text.len());
        let broken = |line: usize, column: usize, cause: String| {
            let lines = text.split_inclusive('\n').take(line.saturating_sub(1));
            let at = start + lines.map(str::len).sum::<usize>() + column.saturating_sub(1);
            Error::syntax(at, format!("broken Tiled {}: {cause}", Self::TAG))
        };
        if !text.starts_with('<') {
            return serde_json::from_str(text).map_err(|error| match error.is_eof() {
                true => cut_off(),
                false => broken(error.line(), error.column(), json::cause(&error)),
            });
        }
        check_size(text)?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = roxmltree::Document::parse_with_options(text, options).map_err(|error| {
            match text.contains(&format!("</{}>", Self::TAG)) {
                true => broken(error.pos().row as usize, error.pos().col as usize, cause(error)),
                false => cut_off(),
            }
        })?;
        match document.root_element() {
            root if root.has_tag_name(Self::TAG) => Self::from_xml(root),
            _ => Err(Error::broken(format!("this is no Tiled {}", Self::TAG))),
        }
    }
}

/// The parser calls itself for each level of elements, and Tiled declares no entities.
fn check_size(text: &str) -> Result<(), Error> {
    let (mut depth, mut rest, mut elements) = (0_usize, text, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        let mut quote = None;
        let is_end = |c: char| {
            if matches!(c, '"' | '\'') && quote.is_none_or(|open| open == c) {
                quote = quote.xor(Some(c));
            }
            c == '>' && quote.is_none()
        };
        let parts = match tag {
            _ if tag.starts_with("!ENTITY") => {
                return Err(Error::broken("the XML declares entities"));
            }
            _ if tag.starts_with("!--") => tag[3..].split_once("-->"),
            _ if tag.starts_with("![CDATA[") => tag.split_once("]]>"),
            _ if tag.starts_with('?') => tag.split_once("?>"),
            _ if tag.starts_with('!') => Some(("", tag)),
            _ => tag.split_once(is_end),
        };
        let Some((inside, after)) = parts else { break };
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !inside.ends_with('/') {
            depth += 1;
        }
        elements += 1;
        Limit::Nesting.check(depth)?;
        Limit::Positions.check(elements)?;
        rest = after;
    }
    Ok(())
}

impl Document for Level {
    const TAG: &str = "map";

    fn from_xml(node: Node) -> Result<Self, Error> {
        Ok(Self {
            orientation: value(node, "orientation")?,
            infinite: value::<u8>(node, "infinite")? == 1,
            width: value(node, "width")?,
            height: value(node, "height")?,
            tilewidth: value(node, "tilewidth")?,
            tileheight: value(node, "tileheight")?,
            staggeraxis: value(node, "staggeraxis")?,
            staggerindex: value(node, "staggerindex")?,
            hexsidelength: value(node, "hexsidelength")?,
            skewx: value(node, "skewx")?,
            skewy: value(node, "skewy")?,
            layers: layers(node)?,
            tilesets: each(node, "tileset", Tileset::from_xml)?,
        })
    }
}

impl Document for Tileset {
    const TAG: &str = "tileset";

    fn from_xml(node: Node) -> Result<Self, Error> {
        let offset = |node: Node| Ok(Vertex { x: value(node, "x")?, y: value(node, "y")? });
        Ok(Self {
            firstgid: value(node, "firstgid")?,
            source: optional(node, "source")?,
            name: value(node, "name")?,
            tilewidth: value(node, "tilewidth")?,
            tileheight: value(node, "tileheight")?,
            tileoffset: each(node, "tileoffset", offset)?.pop().unwrap_or_default(),
            image: image_source(node),
            margin: value(node, "margin")?,
            spacing: value(node, "spacing")?,
            objectalignment: value(node, "objectalignment")?,
            tilerendersize: value(node, "tilerendersize")?,
            fillmode: value(node, "fillmode")?,
            grid: each(node, "grid", grid)?.pop().unwrap_or_default(),
            tiles: each(node, "tile", tile)?.into_iter().map(|tile| (tile.id, tile)).collect(),
            ..Self::default()
        })
    }
}

impl Document for Template {
    const TAG: &str = "template";

    fn from_xml(node: Node) -> Result<Self, Error> {
        Ok(Self {
            object: each(node, "object", object)?.pop().unwrap_or_default(),
            tileset: each(node, "tileset", Tileset::from_xml)?.pop(),
        })
    }
}

fn layers(parent: Node) -> Result<Vec<Layer>, Error> {
    let is_layer = |node: &Node| {
        matches!(node.tag_name().name(), "layer" | "objectgroup" | "imagelayer" | "group")
    };
    parent.children().filter(is_layer).map(layer).collect()
}

fn layer(node: Node) -> Result<Layer, Error> {
    let mut layer = Layer {
        name: value(node, "name")?,
        class: value(node, "class")?,
        visible: node.attribute("visible").map(|it| it != "0"),
        parallaxx: optional(node, "parallaxx")?,
        parallaxy: optional(node, "parallaxy")?,
        image: child(node, "image").map(|_| serde::de::IgnoredAny),
        offsetx: value(node, "offsetx")?,
        offsety: value(node, "offsety")?,
        properties: properties(node),
        objects: each(node, "object", object)?,
        layers: layers(node)?,
        ..Layer::default()
    };
    if let Some(tiles) = child(node, "data") {
        (layer.width, layer.height) = (value(node, "width")?, value(node, "height")?);
        (layer.encoding, layer.compression) =
            (value(tiles, "encoding")?, value(tiles, "compression")?);
        layer.chunks = each(tiles, "chunk", chunk)?;
        layer.data = layer.chunks.is_empty().then(|| data(tiles));
    }
    Ok(layer)
}

fn chunk(node: Node) -> Result<Chunk, Error> {
    let (x, y) = (value(node, "x")?, value(node, "y")?);
    Ok(Chunk {
        x,
        y,
        width: value(node, "width")?,
        height: value(node, "height")?,
        data: data(node),
    })
}

/// Old maps have an element for each tile.
fn data(node: Node) -> Data {
    let tiles = node.children().filter(|child| child.has_tag_name("tile"));
    let gids: Vec<_> = tiles.map(|tile| tile.attribute("gid").unwrap_or("0")).collect();
    let text = || node.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    Data(if gids.is_empty() { text() } else { gids.join(",") })
}

fn grid(node: Node) -> Result<TileGrid, Error> {
    let (width, height) = (value(node, "width")?, value(node, "height")?);
    Ok(TileGrid { orientation: value(node, "orientation")?, width, height })
}

fn tile(node: Node) -> Result<Tile, Error> {
    let size = |name| child(node, "image").map_or(Ok(None), |image| optional(image, name));
    Ok(Tile {
        id: value(node, "id")?,
        kind: optional(node, "type")?.or(optional(node, "class")?),
        properties: properties(node),
        image: image_source(node),
        x: value(node, "x")?,
        y: value(node, "y")?,
        imagewidth: size("width")?,
        imageheight: size("height")?,
        width: optional(node, "width")?,
        height: optional(node, "height")?,
        objectgroup: each(node, "objectgroup", layer)?.pop(),
    })
}

fn image_source(node: Node) -> Option<String> {
    child(node, "image")?.attribute("source").map(String::from)
}

fn object(node: Node) -> Result<Object, Error> {
    Ok(Object {
        id: value(node, "id")?,
        name: optional(node, "name")?,
        kind: optional(node, "type")?,
        class: optional(node, "class")?,
        properties: properties(node),
        template: optional(node, "template")?,
        x: value(node, "x")?,
        y: value(node, "y")?,
        width: optional(node, "width")?,
        height: optional(node, "height")?,
        rotation: optional(node, "rotation")?,
        gid: optional(node, "gid")?,
        polygon: each(node, "polygon", vertices)?.pop(),
        polyline: each(node, "polyline", vertices)?.pop(),
        ellipse: child(node, "ellipse").is_some(),
        capsule: child(node, "capsule").is_some(),
        point: child(node, "point").is_some(),
        text: child(node, "text").map(|_| serde::de::IgnoredAny),
    })
}

fn vertices(node: Node) -> Result<Vec<Vertex>, Error> {
    let vertex = |pair: &str| {
        let (x, y) = pair.split_once(',')?;
        Some(Vertex { x: x.parse().ok()?, y: y.parse().ok()? })
    };
    let pairs = node.attribute("points").unwrap_or_default().split_whitespace();
    pairs.map(|pair| vertex(pair).ok_or_else(|| wrong(node, "points", pair))).collect()
}

fn properties(node: Node) -> Properties {
    let all = child(node, "properties").into_iter().flat_map(|list| list.children());
    let property = |node: Node| {
        let value = node.attribute("value").or(node.text()).unwrap_or_default();
        Some((node.attribute("name")?.into(), value.into()))
    };
    Properties(all.filter_map(property).collect())
}

fn child<'a, 'i>(node: Node<'a, 'i>, tag: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|child| child.has_tag_name(tag))
}

fn each<T>(node: Node, tag: &str, read: fn(Node) -> Result<T, Error>) -> Result<Vec<T>, Error> {
    node.children().filter(|child| child.has_tag_name(tag)).map(read).collect()
}

fn optional<T: FromStr>(node: Node, name: &str) -> Result<Option<T>, Error> {
    let parse = |text: &str| text.trim().parse().map_err(|_| wrong(node, name, text));
    node.attribute(name).map(parse).transpose()
}

fn value<T: FromStr + Default>(node: Node, name: &str) -> Result<T, Error> {
    optional(node, name).map(Option::unwrap_or_default)
}

fn wrong(node: Node, name: &str, text: &str) -> Error {
    Error::syntax(node.range().start, format!("`{name}` cannot be {}", excerpt(text)))
}
