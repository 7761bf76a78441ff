//! What every reader gives: geometries, and what their file says of them.

use std::f64::consts::TAU;
use std::rc::Rc;

use crate::frame::Frame;
use crate::plane::curves::{CIRCLE_EDGES, circle};
use crate::{Error, ErrorKind, Position, Role};

/// One polygon, line or point. The parts of a multiple geometry are a feature each.
pub(crate) struct Feature {
    pub(crate) source: Source,
    pub(crate) geometry: Geometry,
}

pub(crate) enum Geometry {
    /// The shell and then the holes, none of them empty.
    Polygon(Vec<Vec<Position>>),
    /// All that these rings wind round, such as a set of cells. A hole runs against its shell.
    Region(Vec<Vec<Position>>),
    /// The radius is in the domain's units.
    Circle(Position, f64),
    /// It is closed if it ends where it starts.
    Line(Vec<Position>),
    Point(Position),
}

/// Where a geometry stands in its file, and what is said of it there.
#[derive(Clone, Default)]
pub(crate) struct Source {
    /// In the text of the input, if it is text.
    pub(crate) offset: Option<usize>,
    pub(crate) name: Option<Rc<str>>,
    /// The id that the file gives it, which lasts when the file is edited.
    pub(crate) id: Option<Rc<str>>,
    pub(crate) role: Role,
    /// Whether it fails the conditions of `--where`.
    pub(crate) is_unwanted: bool,
    /// The key and the value that say which storey it is on.
    pub(crate) storey: Option<Rc<[String; 2]>>,
    pub(crate) radius: Option<f64>,
    pub(crate) is_circle: bool,
    /// A line's own width, in the domain's units.
    pub(crate) width: f64,
    /// Whether it is a part of a block that a drawing inserts.
    pub(crate) is_in_block: bool,
    /// Whether it is on a drawing's layer for furniture.
    pub(crate) is_furniture: bool,
}

impl Source {
    pub(crate) fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// Gives it this id, unless that is empty.
    pub(crate) fn with_id(self, id: &str) -> Self {
        let id = (!id.is_empty()).then(|| id[..id.floor_char_boundary(200)].into());
        Self { id: id.or(self.id), ..self }
    }

    /// Gives it this name, unless it has one.
    pub(crate) fn or_named(self, name: &str) -> Self {
        let name = Some(name.trim()).filter(|name| !name.is_empty());
        let shortened = || name.map(|name| name[..name.floor_char_boundary(200)].into());
        Self { name: self.name.or_else(shortened), ..self }
    }
}

impl Geometry {
    /// The rings. A line counts as one, and so does a lone position.
    pub(crate) fn rings(&self) -> impl Iterator<Item = &[Position]> {
        let (rings, other) = match self {
            Self::Polygon(rings) | Self::Region(rings) => (&rings[..], None),
            Self::Line(line) => (&[][..], Some(&line[..])),
            Self::Point(at) | Self::Circle(at, _) => (&[][..], Some(std::slice::from_ref(at))),
        };
        rings.iter().map(Vec::as_slice).chain(other)
    }

    pub(crate) fn positions(&self) -> impl Iterator<Item = Position> {
        self.rings().flatten().copied()
    }

    pub(crate) fn positions_mut(&mut self) -> impl Iterator<Item = &mut Position> {
        let (rings, other) = match self {
            Self::Polygon(rings) | Self::Region(rings) => (&mut rings[..], &mut [][..]),
            Self::Line(line) => (&mut [][..], &mut line[..]),
            Self::Point(at) | Self::Circle(at, _) => (&mut [][..], std::slice::from_mut(at)),
        };
        rings.iter_mut().flatten().chain(other)
    }

    pub(crate) fn swap_axes(&mut self) {
        self.positions_mut().for_each(|pair| pair.swap(0, 1));
    }

    /// The same in the domain's coordinates, where a circle is a polygon: round it for an obstacle,
    /// and inside it for a floor.
    pub(crate) fn in_domain(&self, frame: &Frame, role: Role) -> Result<Self, Error> {
        let rings = || self.rings().map(|ring| frame.all_to_domain(ring)).collect::<Result<_, _>>();
        Ok(match *self {
            Self::Polygon(_) => Self::Polygon(rings()?),
            Self::Region(_) => Self::Region(rings()?),
            Self::Line(ref line) => Self::Line(frame.all_to_domain(line)?),
            Self::Point(at) => Self::Point(frame.to_domain(at)?),
            Self::Circle(centre, radius) => {
                let ([x, y], radius) =
                    (frame.to_domain(centre)?, checked_length("radius", radius)?);
                let ring = circle(TAU / CIRCLE_EDGES, role == Role::Obstacle).into_iter();
                Self::Polygon(vec![ring.map(|at| [x + radius * at.x, y + radius * at.y]).collect()])
            }
        })
    }

    pub(crate) fn is_area(&self) -> bool {
        matches!(self, Self::Polygon(_) | Self::Region(_) | Self::Circle(..))
    }
}

/// Refuses a length that could take a shape off the domain's grid.
pub(crate) fn checked_length(what: &str, length: f64) -> Result<f64, Error> {
    if (0.0..=1e6).contains(&length) {
        return Ok(length);
    }
    Err(Error::new(ErrorKind::Limit, format!("the {what} {length:e} is not from 0 to 1000000")))
}

pub(crate) fn is_closed(line: &[Position]) -> bool {
    line.len() > 3 && line.first() == line.last()
}
