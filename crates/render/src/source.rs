//! What linked maps show beneath the plan: a scan or a level's tiles, and the layers that are left out.

use base64::prelude::{BASE64_STANDARD, Engine};
use domc_compiler::{Map, Snapshot};
use domc_gis::link::Underlay;
use kurbo::{Affine, Point, Rect};
use serde::Serialize;

use crate::figures::enclose;
use crate::frame::Frame;
use crate::markup::put;

/// The longer side of the markup's own coordinates. They start from the extent's corner, since a viewer's
/// numbers are too coarse for a map's.
const SIZE: f64 = 100_000.0;

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// It changes whenever `markup` would.
    key: String,
    pub extent: Rect,
    /// None if the viewer has it.
    markup: Option<String>,
}

/// A [`Source`] on a plan. `docs/protocol.md` describes its keys.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Placed {
    key: String,
    transform: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    markup: Option<String>,
}

impl Source {
    pub(crate) fn of(snapshot: &Snapshot, maps: &[&Map], known: Option<&str>) -> Option<Self> {
        let underlays = Vec::from_iter(maps.iter().map(|map| snapshot.underlay(map)));
        let corners = underlays.iter().flat_map(|it| it.extent).flatten();
        let extent = enclose(corners.map(|[x, y]| Point::new(x, y)))
            .filter(|it| it.size().max_side() > 0.0)?;
        let key = Vec::from_iter(maps.iter().map(|map| map.version().to_string())).join(" ");
        let from_domain = to_domain(extent).inverse();
        let draw = || underlays.iter().map(|underlay| markup(underlay, from_domain)).collect();
        Some(Self { markup: (known != Some(&key)).then(draw), key, extent })
    }

    pub(crate) fn placed(&self, frame: Frame) -> Placed {
        let corners = [(0.0, 0.0), (SIZE, 0.0), (0.0, SIZE)]
            .map(|it| frame.at(to_domain(self.extent) * Point::from(it)));
        Placed {
            key: self.key.clone(),
            transform: matrix(corners, SIZE),
            markup: self.markup.clone(),
        }
    }
}

impl Placed {
    pub(crate) fn markup(self) -> String {
        format!(r#"<g transform="{}">{}</g>"#, self.transform, self.markup.unwrap_or_default())
    }
}

fn to_domain(extent: Rect) -> Affine {
    Affine::scale(extent.size().max_side() / SIZE).then_translate(extent.origin().to_vec2())
}

fn markup(underlay: &Underlay, from_domain: Affine) -> String {
    let (mut text, place) = (String::new(), |&[x, y]: &[f64; 2]| from_domain * Point::new(x, y));
    if let Some(picture) = &underlay.picture {
        put!(
            text,
            r#"<image class="image scan" width="1000" height="1000" preserveAspectRatio="none" transform="{}" href="data:image/png;base64,{}"/>"#,
            matrix(picture.corners.each_ref().map(place), 1000.0),
            BASE64_STANDARD.encode(&picture.png)
        );
    }
    if !underlay.lines.is_empty() {
        text += r#"<path class="left-out" d=""#;
        for (index, at) in underlay.lines.iter().flat_map(|line| line.iter().map(place).enumerate())
        {
            put!(text, "{}{:.0} {:.0}", if index == 0 { 'M' } else { 'L' }, at.x, at.y);
        }
        text += r#""/>"#;
    }
    text
}

/// The transform that takes (0, 0), (`side`, 0) and (0, `side`) to these three.
fn matrix([origin, right, down]: [Point; 3], side: f64) -> String {
    let [x, y] = [right, down].map(|corner| (corner - origin) / side);
    let numbers =
        [x.x, x.y, y.x, y.y, origin.x, origin.y].map(|number| (number as f32).to_string());
    format!("matrix({})", numbers.join(" "))
}
