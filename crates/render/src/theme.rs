//! Colours, and the style sheet that applies them.

use serde::Deserialize;

use crate::markup::put;

/// The colours of a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    #[default]
    Light,
    /// Light on a dark ground.
    Dark,
    /// Light or dark, as the viewer's browser prefers.
    Auto,
}

/// How many colours there are for routes and series, classes `hue0` onward.
pub(crate) const HUES: usize = 5;
/// How many steps the scale from few to many has, classes `heat0` onward.
pub(crate) const HEATS: usize = 5;

struct Palette {
    paper: &'static str,
    floor: &'static str,
    /// The opacity of an `image`, at which all that is drawn over it can still be read.
    image: &'static str,
    grid: &'static str,
    obstacle: &'static str,
    wall: &'static str,
    margin: &'static str,
    outline: &'static str,
    ink: &'static str,
    muted: &'static str,
    error: &'static str,
    warning: &'static str,
    /// After Okabe and Ito's colours, which stay apart in every common colour blindness.
    hues: [&'static str; HUES],
    /// Ordered by lightness, so that the scale can be read without hue.
    heats: [&'static str; HEATS],
}

const LIGHT: Palette = Palette {
    paper: "#ffffff",
    floor: "#f8fafc",
    image: ".45",
    grid: "#e6ebf1",
    obstacle: "#d9e0e9",
    wall: "#8794a6",
    margin: "#e0a030",
    outline: "#7c8a9d",
    ink: "#1b2430",
    muted: "#566375",
    error: "#c8321e",
    warning: "#946200",
    hues: ["#0072b2", "#d98a00", "#009e73", "#c2629b", "#4b2e9e"],
    heats: ["#e3c700", "#5ec962", "#21918c", "#3b528b", "#440154"],
};

const DARK: Palette = Palette {
    paper: "#14181f",
    floor: "#191f28",
    image: ".3",
    grid: "#252d39",
    obstacle: "#394557",
    wall: "#66768d",
    margin: "#d9a441",
    outline: "#8496ae",
    ink: "#eef2f7",
    muted: "#a6b3c4",
    error: "#ff7563",
    warning: "#f0d442",
    hues: ["#56b4e9", "#f0a818", "#2fcf9f", "#eb9bc8", "#9a86fd"],
    heats: ["#7a4fb5", "#4a7fc1", "#25ab9b", "#7ad151", "#fde725"],
};

impl Theme {
    /// The style sheet. It uses no CSS variables, which few drawing programs understand.
    pub(crate) fn style(self) -> String {
        let colours = match self {
            Theme::Light => LIGHT.rules(),
            Theme::Dark => DARK.rules(),
            Theme::Auto => {
                format!(
                    "{}@media (prefers-color-scheme:dark){{\n{}}}\n",
                    LIGHT.rules(),
                    DARK.rules()
                )
            }
        };
        format!("{}{colours}", include_str!("theme/strokes.css"))
    }
}

impl Palette {
    fn rules(&self) -> String {
        let mut rules = include_str!("theme/colours.css").to_owned();
        for (name, colour) in [
            ("$paper", self.paper),
            ("$floor", self.floor),
            ("$image", self.image),
            ("$grid", self.grid),
            ("$obstacle", self.obstacle),
            ("$wall", self.wall),
            ("$margin", self.margin),
            ("$outline", self.outline),
            ("$ink", self.ink),
            ("$muted", self.muted),
        ] {
            rules = rules.replace(name, colour);
        }
        put!(
            rules,
            ".domc .error{{color:{}}}.domc .warning{{color:{}}}\n",
            self.error,
            self.warning
        );
        for (family, colours) in [("hue", self.hues), ("heat", self.heats)] {
            for (index, colour) in colours.iter().enumerate() {
                put!(rules, ".domc .{family}{index}{{color:{colour}}}");
            }
            rules.push('\n');
        }
        rules
    }
}
