//! The options of a `map` statement. They are the flags of `domc import` too, so this is their one list.

/// What follows an option's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionValue {
    /// Nothing: the word alone turns it on.
    Nothing,
    /// Text, with the placeholder that help shows for it. One word needs no quotes.
    Text(&'static str),
    /// One of these words.
    OneOf(&'static [&'static str]),
    /// A length of 0 or more.
    Distance,
    /// Two opposite corners.
    Corners,
}

macro_rules! options {
    ($($variant:ident $name:literal $value:expr, $meaning:literal;)*) => {
        /// A choice in how a map is read.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum MapOption {
            $(#[doc = concat!("`", $name, "`")] $variant),*
        }

        impl MapOption {
            /// Every option.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its word in a statement. As a flag it has `-` in the place of `_`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What follows that word.
            pub const fn value(self) -> OptionValue {
                use OptionValue::*;
                match self { $(Self::$variant => $value,)* }
            }

            /// What it does, in one line.
            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }
        }
    };
}

options! {
    As "as" OneOf(&["obstacles", "floor"]),
        "What polygons are: blocked, or walkable with their holes blocked [default: obstacles]";
    Floor "floor" Text("NAME|KEY=VALUE"), "This layer, or these features, are the floor; repeats";
    Layer "layer" Text("NAME"), "Take only this layer; repeats, and `*` matches anything";
    Where "where" Text("KEY=VALUE"),
        "Take only the features with this property; repeats, and `*` matches anything";
    WallWidth "wall_width" Distance, "Make walls of lines [default: 0.05 for DXF, 1 for Tiled]";
    FillLines "fill_lines" Nothing, "Make polygons of closed lines";
    Gap "gap" Distance, "Close cracks narrower than this";
    Unit "unit" OneOf(&["mm", "cm", "m", "in", "ft"]),
        "A drawing's unit, whatever it says; the domain is in metres";
    Doors "doors" OneOf(&["open", "closed"]),
        "Leave out a drawing's door swings, or let them block [default: closed, with a warning]";
    Detail "detail" Distance,
        "Merge a drawing's fine detail outward, by at most this much; 0 keeps it [default: 1 cm]";
    KeepIslands "keep_islands" Nothing,
        "Keep the smallest islands of a ROS map, and the insides of a drawing's walls and furniture";
    Unknown "unknown" OneOf(&["blocked", "free"]),
        "What grey 205 is in a ROS map whose `free_thresh` calls it free [default: blocked, with a warning]";
    Shapes "shapes" OneOf(&["convex", "simple"]),
        "Give each obstacle its convex hull or its own outline [default: simple, but convex when footprints in GeoJSON or WKT are imported]";
    Name "name" Text("PROPERTY"), "Take names from this property or column";
    Clip "clip" Corners, "Make this box the floor, in the map's coordinates but always east first";
    Simplify "simplify" Distance,
        "Drop vertices by moving outlines outward, by at most this much of the domain's unit";
    Crs "crs" Text("SYSTEM"),
        "The map's coordinates, whatever it says: `lonlat`, `local`, or a code such as EPSG:28992";
    SwapAxes "swap_axes" Nothing, "The map gives latitude or y first";
    Column "column" Text("NAME"), "The CSV column with the geometry [default: one with polygons]";
    Columns "columns" Text("X,Y"), "A table's columns of x and y, by heading or by number from 1";
    Encoding "encoding" Text("NAME"),
        "The file's code page, such as windows-1251 or shift_jis, if it is not Unicode";
}

impl MapOption {
    /// The option with this word, in any letter case and with `_` or `-`.
    pub fn from_name(word: &str) -> Option<Self> {
        let word = word.replace('-', "_");
        Self::ALL.iter().copied().find(|option| option.name().eq_ignore_ascii_case(&word))
    }

    /// Whether it may be given more than once.
    pub const fn repeats(self) -> bool {
        matches!(self, Self::Layer | Self::Where | Self::Floor)
    }

    /// The option as a statement has it, from its `value` as a flag has it.
    pub fn spell(self, value: &str) -> String {
        let name = self.name();
        match (self.value(), &Vec::from_iter(value.split(',').map(str::trim))[..]) {
            (OptionValue::Nothing, _) => name.to_owned(),
            (OptionValue::Text(_), _) => format!("{name} {}", crate::quote(value)),
            (OptionValue::Corners, [west, south, east, north]) => {
                format!("{name} ({west}, {south}) to ({east}, {north})")
            }
            _ => format!("{name} {value}"),
        }
    }
}
