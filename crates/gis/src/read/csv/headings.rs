//! Knowing a table's columns of coordinates and names by their headings.

/// The headings of two columns that make a position.
pub(super) struct Axes {
    words: [&'static [&'static str]; 2],
    pub(super) are_degrees: bool,
}

pub(super) const DEGREES: Axes = Axes {
    words: [
        &["lon", "lng", "long", "longitude", "longitud", "longitudine", "längengrad"],
        &["lat", "latitude", "latitud", "latitudine", "breitengrad"],
    ],
    are_degrees: true,
};

pub(super) const PLANE: Axes = Axes {
    words: [
        &["x", "easting", "east", "xcoord", "xpos", "posx", "coordx", "rechtswert"],
        &["y", "northing", "north", "ycoord", "ypos", "posy", "coordy", "hochwert"],
    ],
    are_degrees: false,
};

impl Axes {
    /// For each axis, the columns that it may be in: those headed by one of its words alone, or
    /// else by one among others, as `x_location`, `decimalLongitude` and `X (m)` are.
    pub(super) fn candidates(&self, header: &[String]) -> [Vec<usize>; 2] {
        let headings: Vec<_> = header.iter().map(|heading| words(heading)).collect();
        self.words.map(|known| {
            let is_known = |word: &String| known.contains(&word.as_str());
            let columns = |most_words: usize| -> Vec<usize> {
                let fits = |it: &[String]| it.len() <= most_words && it.iter().any(is_known);
                (0..header.len()).filter(|&column| fits(&headings[column])).collect()
            };
            Some(columns(1)).filter(|columns| !columns.is_empty()).unwrap_or_else(|| columns(4))
        })
    }
}

/// The column that most likely tells the rows apart.
pub(super) fn name_column(header: &[String]) -> Option<usize> {
    let headings: Vec<_> = header.iter().map(|heading| words(heading)).collect();
    let tests: [fn(&[String]) -> bool; 4] = [
        |words| words == ["name"],
        |words| words.iter().any(|word| ["name", "label"].contains(&word.as_str())),
        |words| words.last().is_some_and(|word| word == "id"),
        |words| matches!(words, [word] if ["moteid", "nodeid", "sensor", "node"].contains(&&**word)),
    ];
    tests.into_iter().find_map(|test| headings.iter().position(|words| test(words)))
}

/// In lower case. A word ends at anything but a letter, and where a capital follows a small letter.
fn words(heading: &str) -> Vec<String> {
    let (mut spaced, mut follows_small) = (String::new(), false);
    for c in heading.chars().take(100) {
        if !c.is_alphabetic() || follows_small && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().filter(|c| c.is_alphabetic()));
        follows_small = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}
