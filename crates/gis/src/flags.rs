//! From an option's word and value, as a flag or a `map` statement has them, to [`Options`].

use domc_syntax::{MapOption, OptionValue};
use encoding_rs::Encoding;

use crate::{Axes, Condition, Doors, Error, Options, Role, Shapes, Unit, Unknown};

const UNITS: [Unit; 5] = [Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Inch, Unit::Foot];

impl Options {
    /// Sets an option from its value as `domc import` takes it, or says what is expected instead.
    ///
    /// ```
    /// use domc_gis::Options;
    /// use domc_syntax::MapOption;
    ///
    /// let mut options = Options::default();
    /// assert_eq!((options.set(MapOption::Gap, "0.3"), options.gap), (Ok(()), 0.3));
    /// assert!(options.set(MapOption::Unit, "yards").is_err());
    /// ```
    pub fn set(&mut self, option: MapOption, value: &str) -> Result<(), String> {
        let word = match option.value() {
            OptionValue::OneOf(words) => {
                *(words.iter().find(|word| word.eq_ignore_ascii_case(value)))
                    .ok_or_else(|| format!("expected one of {}", words.join(", ")))?
            }
            _ => "",
        };
        let distance = || {
            let distance = value.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0);
            distance.ok_or("expected a distance of 0 or more, such as 0.5")
        };
        match option {
            MapOption::As => self.role = if word == "floor" { Role::Floor } else { Role::Obstacle },
            MapOption::Floor => self.floors.push(value.into()),
            MapOption::Layer => self.layers.push(value.into()),
            MapOption::Where => self
                .conditions
                .push(Condition::parse(value).ok_or("expected KEY=VALUE, such as level=0")?),
            MapOption::WallWidth => self.wall_width = Some(distance()?),
            MapOption::FillLines => self.fill_lines = true,
            MapOption::Gap => self.gap = distance()?,
            MapOption::Unit => self.unit = UNITS.into_iter().find(|unit| unit.symbol() == word),
            MapOption::Doors => {
                self.doors = Some(if word == "open" { Doors::Open } else { Doors::Closed })
            }
            MapOption::Detail => self.detail = Some(distance()?),
            MapOption::KeepIslands => self.keep_islands = true,
            MapOption::Unknown => {
                self.unknown = Some(if word == "free" { Unknown::Free } else { Unknown::Blocked })
            }
            MapOption::Shapes => {
                self.shapes = if word == "simple" { Shapes::Simple } else { Shapes::Convex };
                self.shapes_everywhere = true;
            }
            MapOption::Name => self.name = Some(value.into()),
            MapOption::Clip => self.clip = Some(value.parse().map_err(|it: Error| it.message)?),
            MapOption::Simplify => {
                (self.simplify, self.simplify_cells) = (distance()?, Some(distance()?))
            }
            MapOption::Crs => self.crs = Some(value.parse().map_err(|it: Error| it.message)?),
            MapOption::SwapAxes => self.axes = Axes::NorthFirst,
            MapOption::Column => self.column = Some(value.into()),
            MapOption::Columns => {
                let names =
                    value.split_once(',').filter(|(x, y)| !x.is_empty() && !y.is_empty() && x != y);
                let (x, y) =
                    names.ok_or("expected two headings or numbers, such as east,north or 2,3")?;
                self.columns = Some([x, y].map(String::from));
            }
            MapOption::Encoding => {
                let encoding = Encoding::for_label_no_replacement(value.as_bytes())
                    .ok_or("expected a name such as windows-1251, gbk, shift_jis or euc-kr")?;
                self.encoding = Some(encoding.name().into());
            }
            _ => return Err("this version of the importer has no such option".into()),
        }
        Ok(())
    }
}
