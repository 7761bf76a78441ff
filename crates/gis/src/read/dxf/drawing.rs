//! A drawing's groups, sorted into its header, its layers, its blocks and its entities.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use encoding_rs::Encoding;

use super::entity::is_read;
use super::groups::{Group, Groups, Record, text_of};
use super::names::Decoder;
use crate::Error;
use crate::limits::Limit;
use crate::message::excerpt;

/// The number of the layer named `0`.
pub(super) const LAYER_ZERO: usize = 0;

#[derive(Default)]
pub(super) struct Drawing<'a> {
    /// The header's `$INSUNITS`.
    pub(super) units: i32,
    pub(super) layers: Vec<Layer>,
    /// By their names in capitals.
    pub(super) blocks: HashMap<String, Block<'a>>,
    pub(super) model: Vec<Entity<'a>>,
    /// What stands on the sheets that are printed, and not in the model.
    pub(super) paper: Vec<Entity<'a>>,
    /// The handles of the inserts that XCLIP shows only a part of.
    pub(super) clipped: HashSet<Rc<str>>,
}

#[derive(Default)]
pub(super) struct Layer {
    pub(super) name: String,
    pub(super) is_frozen: bool,
    pub(super) is_off: bool,
}

#[derive(Default)]
pub(super) struct Block<'a> {
    pub(super) name: String,
    pub(super) base: [f64; 3],
    /// Whether it stands for another file.
    pub(super) is_external: bool,
    pub(super) entities: Vec<Entity<'a>>,
}

pub(super) struct Entity<'a> {
    pub(super) kind: &'a str,
    pub(super) layer: usize,
    pub(super) handle: Option<Rc<str>>,
    /// The name of the block, if it is an insert.
    pub(super) block: String,
    pub(super) is_invisible: bool,
    /// Its numbers. Those of a POLYLINE go on with each VERTEX, which starts with code 0.
    groups: Vec<Group<'a>>,
}

impl Entity<'_> {
    pub(super) fn record(&self) -> Record<'_> {
        Record(&self.groups)
    }
}

impl<'a> Drawing<'a> {
    /// Names are in `encoding`, or else in the one that the drawing states.
    pub(super) fn parse(
        bytes: &'a [u8],
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, Error> {
        let mut parser = Parser { decoder: Decoder::new(encoding), ..Parser::default() };
        parser.layer(b"0")?;
        let (mut groups, mut record, mut count) = (Groups::new(bytes), Vec::new(), 0);
        // Between braces, and from an embedded object on, codes have meanings of their own.
        let (mut is_in_braces, mut is_embedded) = (false, false);
        while let Some(group) = groups.next().transpose()? {
            match group.code {
                0 => {
                    parser.add(&record, &groups)?;
                    if group.text.starts_with(b"EOF") {
                        return Ok(parser.finish());
                    }
                    (record, count) = (vec![group], count + 1);
                    (is_in_braces, is_embedded) = (false, false);
                    Limit::Positions.check(count)?;
                }
                101 => is_embedded = true,
                102 => is_in_braces = group.text.starts_with(b"{"),
                ..=99 | 210..240 | 330 if !is_in_braces && !is_embedded => record.push(group),
                _ => {}
            }
        }
        Err(Error::cut_off("the drawing").at(bytes.trim_ascii_end().len()))
    }
}

#[derive(Default)]
struct Parser<'a> {
    drawing: Drawing<'a>,
    decoder: Decoder,
    section: &'a [u8],
    /// The block that is being defined.
    block: Option<Block<'a>>,
    /// By their names in capitals.
    layer_numbers: HashMap<String, usize>,
    is_on_paper: bool,
    /// The handle of each dictionary's owner.
    owners: HashMap<&'a [u8], &'a [u8]>,
    /// The handles of the dictionaries that hold a clipping boundary.
    filters: Vec<&'a [u8]>,
}

impl<'a> Parser<'a> {
    /// Takes the groups from one with code 0 up to the next.
    fn add(&mut self, record: &[Group<'a>], file: &Groups) -> Result<(), Error> {
        let text = |code| text_of(record, code).unwrap_or_default();
        let (kind, numbers) = (str::from_utf8(text(0)).unwrap_or("?"), Record(record));
        match (self.section, kind) {
            (b"BLOCKS" | b"ENTITIES", "ENDBLK" | "ENDSEC" | "BLOCK") => {
                self.end_block();
                if kind == "BLOCK" {
                    check_numbers(record, file)?;
                    let (name, base) = (self.decoder.name(text(2)), numbers.point(10));
                    let is_external = numbers.has_flag(70, 4);
                    self.block = Some(Block { name, base, is_external, entities: Vec::new() });
                }
            }
            // An entity has the name SECTION too, but it has a layer.
            (_, "SECTION") if text_of(record, 8).is_none() || text(2) == b"HEADER" => {
                self.section = text(2);
                self.read_header(record);
            }
            (b"TABLES", "LAYER") => {
                let number = self.layer(text(2))?;
                let layer = &mut self.drawing.layers[number];
                (layer.is_frozen, layer.is_off) =
                    (numbers.has_flag(70, 1), numbers.number(62) < 0.0);
            }
            (b"OBJECTS", "DICTIONARY") => _ = self.owners.insert(text(5), text(330)),
            (b"OBJECTS", "SPATIAL_FILTER") if numbers.get(71) != Some(0.0) => {
                self.filters.push(text(330));
            }
            (b"BLOCKS" | b"ENTITIES", _) if kind != "SEQEND" => {
                if is_read(kind) || matches!(kind, "INSERT" | "VERTEX") {
                    check_numbers(record, file)?;
                }
                self.add_entity(kind, record)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn read_header(&mut self, record: &[Group]) {
        for pair in record.windows(2).filter(|pair| pair[0].code == 9) {
            match pair[0].text {
                b"$INSUNITS" => self.drawing.units = pair[1].number as i32,
                b"$DWGCODEPAGE" => self.decoder.state(pair[1].text),
                _ => {}
            }
        }
    }

    fn add_entity(&mut self, kind: &'a str, record: &[Group<'a>]) -> Result<(), Error> {
        let numbers = record.iter().filter(|it| matches!(it.code, 10..100 | 210..240)).copied();
        if kind == "VERTEX"
            && let Some(polyline) = self.entities().last_mut().filter(|it| it.kind == "POLYLINE")
        {
            polyline.groups.extend([record[0]].into_iter().chain(numbers));
            return Ok(());
        }
        let text = |code| text_of(record, code).filter(|text| !text.is_empty());
        let block = text(2).filter(|_| kind == "INSERT").unwrap_or_default();
        let entity = Entity {
            kind,
            layer: self.layer(text(8).unwrap_or(b"0"))?,
            handle: text(5).map(handle),
            block: self.decoder.name(block),
            is_invisible: Record(record).has_flag(60, 1),
            groups: numbers.filter(|_| is_read(kind) || kind == "INSERT").collect(),
        };
        self.is_on_paper = Record(record).has_flag(67, 1);
        self.entities().push(entity);
        Ok(())
    }

    /// The list that the last entity is in.
    fn entities(&mut self) -> &mut Vec<Entity<'a>> {
        match &mut self.block {
            Some(block) => &mut block.entities,
            None if self.is_on_paper => &mut self.drawing.paper,
            None => &mut self.drawing.model,
        }
    }

    fn end_block(&mut self) {
        let Some(mut block) = self.block.take() else { return };
        let name = block.name.to_uppercase();
        if matches!(&*name, "*MODEL_SPACE" | "$MODEL_SPACE") {
            self.drawing.model.append(&mut block.entities);
        }
        self.drawing.blocks.insert(name, block);
    }

    /// The number of the layer with this name, in any letter case.
    fn layer(&mut self, name: &[u8]) -> Result<usize, Error> {
        let (name, layers) = (self.decoder.name(name), &mut self.drawing.layers);
        let number = *self.layer_numbers.entry(name.to_uppercase()).or_insert(layers.len());
        layers.extend((number == layers.len()).then(|| Layer { name, ..Layer::default() }));
        Limit::Layers.check(layers.len()).map(|()| number)
    }

    fn finish(mut self) -> Drawing<'a> {
        self.end_block();
        // An insert owns a dictionary, which owns the one that holds the boundary.
        let insert = |filter| self.owners.get(self.owners.get(filter)?).copied().map(handle);
        self.drawing.clipped = self.filters.iter().filter_map(insert).collect();
        self.drawing
    }
}

fn handle(text: &[u8]) -> Rc<str> {
    String::from_utf8_lossy(&text[..text.len().min(32)]).into()
}

fn check_numbers(record: &[Group], file: &Groups) -> Result<(), Error> {
    let is_of_shape = |it: &&Group| matches!(it.code, 10..=60 | 67 | 70..=79 | 90..=97 | 210..240);
    match record.iter().filter(is_of_shape).find(|group| !group.number.is_finite()) {
        Some(Group { text, code, .. }) => {
            let value = match text {
                [] => format!("the value of group {code}"),
                _ => excerpt(&String::from_utf8_lossy(text)),
            };
            Err(file.fault(text, format!("{value} is not a number")))
        }
        None => Ok(()),
    }
}
