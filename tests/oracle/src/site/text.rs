//! A site as a `.domain` file.

use super::{Position, Site};

impl Site {
    /// Its text, with a clearance and the points `p0`, `p1` and so on. It gives no warning.
    pub fn to_domain(&self, clearance: f64, points: &[Position]) -> String {
        let mut text = format!(
            "param touching = merge\nparam shapes = simple\nparam general_position = allow\n\
             param islands = allow\nparam clearance = {clearance}\n"
        );
        let pair = |&[x, y]: &Position| format!("({x}, {y})");
        let roles =
            [("floor", &self.floors), ("obstacle", &self.solids), ("opening", &self.openings)];
        for (role, rings) in roles {
            for (k, ring) in rings.iter().enumerate() {
                let pairs: Vec<String> = ring.iter().map(pair).collect();
                text += &format!("{role} {role}{k} = polygon [{}]\n", pairs.join(", "));
            }
        }
        text.extend(
            points.iter().enumerate().map(|(k, at)| format!("point p{k} = {}\n", pair(at))),
        );
        text
    }
}
