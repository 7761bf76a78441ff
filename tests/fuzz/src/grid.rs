//! Plans on a small grid, where vertices line up far more often than in mutated text.

/// Reads two bytes of settings, then shapes: a byte for the kind, one for the place, and one for
/// each vertex.
pub fn plan_on_grid(bytes: &[u8]) -> Option<String> {
    let (&[scale, settings], mut rest) = bytes.split_first_chunk()?;
    // From one grid step, to a plan that spans nearly the whole range.
    let unit = ["1", "0.000001", "0.1", "150000000"][usize::from(scale % 4)];
    let epsilon = ["0.5", "0.01", "1", "100"][usize::from(settings % 4)];
    let mut text = format!("param shapes = simple\nparam epsilon = {epsilon}\n");
    text +=
        ["", "param max_stretch = 1\n", "param max_stretch = 1.2\n"][usize::from(settings / 4 % 3)];

    let is_ground = settings >= 128;
    if is_ground {
        let clearance = ["0", "0", "0.3", "1"][usize::from(scale / 4 % 4)];
        text += &format!("param touching = merge\nparam clearance = {clearance} * {unit}\n");
    }

    while let Some((&[kind, place], after)) = rest.split_first_chunk() {
        let pair = |&offset: &u8| {
            let (x, y) = (place % 16 + offset % 8, place / 16 + offset / 8 % 8);
            format!("({x} * {unit}, {y} * {unit})")
        };
        let count = [0, 1, 3, 3, 4, 5, 6, 8][usize::from(kind % 8)];
        let (offsets, after) = after.split_at(count.min(after.len()));
        let (name, pairs) = (rest.len(), offsets.iter().map(pair).collect::<Vec<_>>().join(", "));
        let roles = ["obstacle", "floor", "opening", "wall"];
        let role = roles[if is_ground { usize::from(kind / 16 % 4) } else { 0 }];
        text += &match offsets.len() {
            0 | 2 => format!("point p{name} = {}\n", pair(&0)),
            _ if role == "wall" => {
                format!("wall o{name} = line [{}, {pairs}] width {unit} * 2\n", pair(&0))
            }
            1 => format!("{role} o{name} = rect {} to {pairs}\n", pair(&0)),
            _ if kind & 8 == 0 => format!("{role} o{name} = hull [{pairs}]\n"),
            _ => format!("{role} o{name} = polygon [{pairs}]\n"),
        };
        rest = after;
    }
    Some(text)
}
