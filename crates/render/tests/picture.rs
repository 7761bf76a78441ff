//! From text to picture, read back as XML and JSON.

use domc_compiler::Compiler;
use domc_render::{Drawing, Options, Theme, preview, svg};
use roxmltree::{Document, Node};
use serde_json::{Value, json};

/// The plan is 960 pixels for 96 units. The way round the wall's top is 5 + 10 + 5 long.
const YARD: &str = "bounds (0, 0) to (96, 48)
param general_position = allow
param max_stretch = 1
obstacle wall = rect (10, 1) to (20, 13)
point west = (6, 10)
point east = (24, 10)
query over = route west -> east
";

fn drawing(text: &str, options: Value) -> Drawing {
    let options: Options = serde_json::from_value(options).unwrap();
    let snapshot = Compiler::new(text).snapshot();
    Drawing::new(&snapshot, Some(&snapshot.build().unwrap()), &options).unwrap()
}

fn file(text: &str, options: Value) -> String {
    svg(&drawing(text, options), Theme::Light, "test", 960)
}

fn parts(drawing: &Drawing) -> Value {
    serde_json::to_value(preview(drawing, Theme::Dark)).unwrap()
}

fn has_class(node: &Node, class: &str) -> bool {
    node.attribute("class").is_some_and(|classes| classes.split(' ').any(|held| held == class))
}

/// The path data of the elements of a class that lie in a group of another.
fn paths(svg: &str, group: &str, class: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let found = document
        .descendants()
        .filter(|node| has_class(node, class) && node.ancestors().any(|up| has_class(&up, group)));
    found.filter_map(|node| node.attribute("d")).map(str::to_owned).collect()
}

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

#[test]
fn an_image_lies_upright_between_its_corners_whichever_way_y_grows() {
    for (axis, top) in [("up", "280"), ("down", "50")] {
        let text = format!("{YARD}param y_axis = {axis}\nimage \"a.jpg\" from (40, 5) to (10, 20)");
        let mut drawing = drawing(&text, json!({}));
        drawing.embed_image(b"\xff\xd8\xff");
        let svg = svg(&drawing, Theme::Light, "test", 960);
        let document = Document::parse(&svg).unwrap();
        let image = document.descendants().find(|node| node.has_tag_name("image")).unwrap();
        let values = ["x", "y", "width", "height", "href"].map(|key| image.attribute(key).unwrap());
        assert_eq!(values, ["100", top, "300", "150", "data:image/jpeg;base64,/9j/"]);
    }
}

#[test]
fn a_radio_network_has_no_route_to_a_position() {
    let text = format!("{YARD}param scheme = runs\nparam range = 12");
    let route_to = |end| {
        parts(&drawing(&text, json!({ "route": { "from": "west", "to": end } })))["itinerary"]
            .take()
    };
    assert_eq!(route_to("east")["steps"][0]["node"], "west");
    assert_eq!(route_to("(60, 30)"), Value::Null);
}

#[test]
fn a_route_is_drawn_to_scale_with_y_upward() {
    let svg = file(YARD, json!({}));
    assert_eq!(paths(&svg, "domc", "obstacle"), ["M100 470L200 470L200 350L100 350Z"]);
    assert_eq!(paths(&svg, "hue0", "route")[0], "M60 380L100 350L200 350L240 380");
    for label in ["wall", "west", "east", "3", "over · 20.00 · ×1.00"] {
        assert!(texts(&svg).iter().any(|text| text == label), "no label {label}");
    }
}

#[test]
fn the_preview_holds_the_same_picture_as_the_file() {
    let (svg, parts) = (file(YARD, json!({})), parts(&drawing(YARD, json!({}))));
    for part in ["ground", "site", "routes"] {
        assert!(svg.contains(parts[part].as_str().unwrap()), "{part}");
    }
    assert_eq!(parts["obstacles"][0]["vertices"][2], json!([20.0, 13.0]));
}

#[test]
fn an_asked_route_lists_each_hop_with_its_entry() {
    let parts = parts(&drawing(YARD, json!({ "route": { "from": "east", "to": "west" } })));
    let steps = parts["itinerary"]["steps"].as_array().unwrap();
    let nodes: Vec<_> = steps.iter().map(|step| &step["node"]).collect();
    assert_eq!(nodes, ["east", "wall[2]", "wall[3]", "west"]);
    let first = steps[0]["reason"].as_str().unwrap();
    assert!(first.starts_with("ρ¹ entry ") && first.ends_with(" wall[2]"), "{first}");
}

#[test]
fn without_tables_a_route_is_its_shortest_path() {
    let drawing = Drawing::new(&Compiler::new(YARD).snapshot(), None, &Options::default()).unwrap();
    let svg = svg(&drawing, Theme::Light, "test", 960);
    assert_eq!(paths(&svg, "hue0", "shortest")[0], "M60 380L100 350L200 350L240 380");
    assert_eq!(paths(&svg, "domc", "route"), [""; 0]);
}

#[test]
fn a_node_that_is_gone_is_left_out() {
    let options = json!({ "route": { "from": "wall[9]", "to": "west" }, "seenFrom": "nobody" });
    assert_eq!(file(YARD, options), file(YARD, json!({})));
}

#[test]
fn a_layer_from_a_newer_client_is_left_out() {
    let newer = json!({ "layers": ["weather", "faces"] });
    assert_eq!(file(YARD, newer), file(YARD, json!({ "layers": ["faces"] })));
}

#[test]
fn errors_are_drawn_where_they_are() {
    let plan = |shapes: &str| file(&format!("bounds (0, 0) to (96, 48)\n{shapes}"), json!({}));

    let dent = plan("obstacle a = polygon [(10, 10), (30, 11), (20, 20), (31, 30), (11, 31)]");
    let document = Document::parse(&dent).unwrap();
    let ring = document.descendants().find(|node| has_class(node, "ring")).unwrap();
    assert_eq!(
        ring.ancestors().find_map(|up| up.attribute("transform")),
        Some("translate(200 280)")
    );

    let overlap =
        plan("obstacle a = rect (10, 10) to (30, 30)\nobstacle b = rect (20, 20) to (40, 40)");
    assert_eq!(paths(&overlap, "error", "overlap").len(), 1);

    let line = plan(
        "param general_position = deny
obstacle a = polygon [(10, 10), (20, 10), (14, 20)]
obstacle b = polygon [(50, 10), (61, 17), (52, 25)]",
    );
    assert_eq!(paths(&line, "error", "witness"), ["M60 380L540 380"]);
}

#[test]
fn layers_show_what_the_tables_were_made_from() {
    let layers = ["faces", "separators", "centres", "table-sizes"];
    let svg = file(YARD, json!({ "layers": layers, "level": 99, "seenFrom": "west" }));
    // One convex obstacle cuts the plane into the faces left, right, above and below it.
    for key in [
        "4 faces, between 4 splitters",
        "west sees 2 nodes",
        "centres",
        "separators",
        "table sizes",
    ] {
        assert!(texts(&svg).iter().any(|text| text == key), "no key {key}");
    }
    let mut rays: Vec<_> = paths(&svg, "domc", "ray")[0].split('M').map(str::to_owned).collect();
    rays.sort();
    assert_eq!(rays, ["", "60 380L100 350", "60 380L100 470"]);
}

#[test]
fn the_key_to_table_sizes_is_in_the_file_and_the_preview() {
    let options = json!({ "layers": ["table-sizes"] });
    let (svg, parts) = (file(YARD, options.clone()), parts(&drawing(YARD, options)));
    let bands = parts["legend"].as_array().unwrap().last().unwrap()["bands"].as_array().unwrap();
    let labels: Vec<String> =
        bands.iter().map(|band| band["label"].as_str().unwrap().into()).collect();
    assert_eq!(labels.len(), paths(&svg, "domc", "dots").len());
    assert!(texts(&svg).windows(labels.len()).any(|run| run == labels));
    assert!(bands.iter().all(|band| svg.contains(band["swatch"].as_str().unwrap())));
}

#[test]
fn a_level_beyond_the_tree_is_its_deepest_and_says_so() {
    let yard = include_str!("../../../samples/sensor-yard.domain");
    let at = |level: u64| json!({ "layers": ["separators"], "level": level });
    let levels = parts(&drawing(yard, at(0)))["levels"].as_u64().unwrap();
    let (svg, last) = (file(yard, at(99)), levels - 1);
    assert_eq!(svg, file(yard, at(last)));
    assert!(svg.contains(&format!(">level {last} of {levels} levels (0–{last}): ")));
    assert!(!paths(&svg, "domc", "wash").is_empty());
    assert!(file("point a = (0, 0)", at(99)).contains(">none: "));
}

#[test]
fn a_coordinate_that_the_edge_of_the_file_would_cut_is_left_out() {
    let svg = file("bounds (-4000000000, 0) to (-3999999988, 6)", json!({}));
    assert!(svg.contains(">-3999999990<") && !svg.contains(">-3999999988<"));
}

#[test]
fn messages_and_titles_stay_text() {
    let markup = "</title><script>&\"\u{1}\u{ffff}";
    let svg = svg(
        &drawing("let a = \"<script>&\"\nlet b = <\npoint p = (1, 2) &", json!({})),
        Theme::Auto,
        markup,
        960,
    );
    let document = Document::parse(&svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    assert!(texts(&svg).concat().contains('<'));
}

#[test]
fn odd_domains_give_sound_files() {
    let layers =
        json!({ "layers": ["faces", "separators", "centres", "table-sizes"], "seenFrom": "a" });
    for text in [
        "",
        "point a = (1, 1)\nquery q = route a -> a",
        "point a = (-4e9, 0)\npoint b = (4e9, 0)\nquery q = route a -> b",
        "point a = (3e9, 3e9)\npoint b = (3e9, 3000000000.000001)\nquery q = route a -> b",
        "obstacle a = polygon [(0, 0), (1, 1), (2, 2)]",
        "obstacle a = polygon [(0, 0)]",
        "obstacle a = polygon [(0, 0), (4, 0), (4, 0), (8, 0), (4, 0), (0, 4)]",
        "bounds (0, 0) to (0, 5)\npoint a = (0, 1)",
    ] {
        let drawing = drawing(text, layers.clone());
        let both =
            svg(&drawing, Theme::Light, "test", 960) + &parts(&drawing)["glyphs"].to_string();
        assert!(!both.contains("NaN") && !both.contains("inf"), "{text}");
        Document::parse(&svg(&drawing, Theme::Light, "test", 0)).unwrap();
    }
}

#[test]
fn a_site_shows_its_floor_walls_margin_and_islands() {
    let text = "bounds (0, 0) to (96, 48)\nparam clearance = 1\nparam islands = allow\n\
                floor hall = rect (10, 8) to (50, 28)\nwall screen = line [(30, 8), (30, 28)] width 2\n\
                opening slit = rect (28, 17) to (32, 18)\npoint a = (20, 18)\npoint b = (40, 18)\n\
                query across = route a -> b expect unreachable";
    let svg = file(text, json!({}));
    assert_eq!(paths(&svg, "domc", "floor"), ["M100 400L500 400L500 200L100 200Z"]);
    assert_eq!(paths(&svg, "domc", "wall"), ["M310 400L310 200L290 200L290 400Z"]);
    assert_eq!(paths(&svg, "domc", "opening").len(), 1);
    // One ring without the clearance, which the slit joins, and two with it.
    let margin = &paths(&svg, "domc", "margin")[0];
    assert!(margin.matches('Z').count() == 3 && margin.contains("110 390"), "{margin}");
    assert_eq!(paths(&svg, "hue0", "witness")[0], "M200 300L400 300");
    assert!(paths(&svg, "hue0", "route").is_empty());
    for label in ["hall", "screen", "clearance", "islands", "a → b · unreachable"] {
        assert!(texts(&svg).iter().any(|text| text == label), "{label}");
    }
}

#[test]
fn y_down_turns_the_picture_over() {
    for (param, top, y) in [("up", 48, 380), ("down", 0, 100)] {
        let text = format!("{YARD}param y_axis = {param}");
        let parts = parts(&drawing(&text, json!({})));
        assert!(parts["frame"]["top"] == f64::from(top) && parts["frame"]["yDown"] == (top == 0));
        // The route starts at (6, 10), and a unit is ten pixels.
        assert!(file(&text, json!({})).contains(&format!("M60 {y}")), "{param}");
    }
}
