//! Levels, links and the queries that use them.

use super::*;

const HOUSE: &str = "let w = 9
level upper
image \"a.png\" from (0, 0) to (9, 9)
floor hall = rect (0, 0) to (9, 9)
floor loft = rect (0, 0) to (w, 9) on upper # cold
point foot = (1, 1)
link stairs = foot <-> (2, 1) on upper cost 5
link lift = (8, 8) <-> (8, 8) on upper cost 20
query up = route (4, 4) -> (5, 5) on upper without stairs, lift expect unreachable
query step = route foot -> (w, 5)
query ride = route (4, 4) -> lift[1] without stairs
";

#[test]
fn what_is_drawn_goes_on_the_level_on_show() {
    let image = json!({ "do": "placeImage", "path": "b.png", "from": [0, 0], "to": [1, 1] });
    let cases = [
        (
            add("floor", rect([9.0, 0.0], [12.0, 3.0])),
            "# cold\nfloor floor1 = rect (9, 0) to (12, 3) on upper\n",
        ),
        (json!({ "do": "addPoint", "at": [3, 3] }), "point point1 = (3, 3) on upper\n"),
        (
            json!({ "do": "addMap", "path": "a \"b\".dxf" }),
            "map map1 = \"a \\\"b\\\".dxf\" on upper\n",
        ),
        (image, "to (9, 9)\nimage \"b.png\" from (0, 0) to (1, 1) on upper\n"),
        (drag("@loft", [1.0, 0.0]), "(w, 9) move (1, 0) on upper # cold"),
        (rotate("@loft", 15.0), "(w, 9) rotate 15 on upper # cold"),
        (
            json!({ "do": "duplicate", "targets": targets("@loft"), "by": [1, 0] }),
            "loft2 = rect (0, 0) to (w, 9) move (1, 0) on upper\n",
        ),
        (json!({ "do": "addLevel", "name": "attic" }), "level upper\nlevel attic\n"),
    ];
    for (action, expected) in cases {
        let text = after_on("upper", HOUSE, action);
        assert!(text.contains(expected), "{expected} in {text}");
    }
    let analysis = Compiler::new(HOUSE).snapshot();
    let on = |level| edit_on(analysis.analysis(), level, &domc_edit::Action::DeleteImage);
    assert!(on("main").is_ok() && on("upper").is_err());
    assert_eq!(on("attic").unwrap_err().to_string(), "There is no level `attic`.");
    for name in ["main", "upper", "a b", "a\nlet x = 1"] {
        assert!(attempt(HOUSE, json!({ "do": "addLevel", "name": name })).is_err(), "{name}");
    }
}

#[test]
fn a_link_is_added_between_points_and_positions() {
    let cases = [
        (
            json!({ "stops": ["foot", "(3, 1.50)"], "oneWay": true }),
            "link link1 = foot -> (3, 1.5)",
        ),
        (
            json!({ "stops": ["(3, 3)", "(3, 3) on upper"], "stem": "ladder" }),
            "link ladder1 = (3, 3) <-> (3, 3) on upper cost 1",
        ),
        (
            json!({ "stops": ["(3, 3) on main", "(7, 3) on upper"], "cost": 6.5 }),
            "link link1 = (3, 3) <-> (7, 3) on upper cost 6.5",
        ),
        (json!({ "stops": ["hall[0]", "lift[1]"] }), "link link1 = (0, 0) <-> (8, 8) on upper"),
    ];
    for (mut action, line) in cases {
        action["do"] = "addLink".into();
        let text = after(HOUSE, action);
        assert_eq!(text, HOUSE.replace("cost 20\n", &format!("cost 20\n{line}\n")));
        assert_eq!(Compiler::new(&text).analysis().state, State::Valid, "{text}");
    }
    let refusals = [
        (json!(["foot"]), 1, "two different stops"),
        (json!(["foot", "(1, 1)"]), 1, "two different stops"),
        (json!(["foot", "(2, 2) on attic"]), 1, "no level"),
        (json!(["foot", "(w, 2)"]), 1, "plain numbers"),
        (json!(["foot", "nobody"]), 1, "not in the text"),
        (json!(["foot", "(2, 2)"]), 0, "above 0"),
    ];
    for (stops, cost, reason) in refusals {
        let said = refusal(HOUSE, json!({ "do": "addLink", "stops": stops, "cost": cost }));
        assert!(said.contains(reason), "{said}");
    }
}

#[test]
fn a_typed_stop_is_dragged_and_a_named_one_follows_its_point() {
    let expected = HOUSE.replace("(8, 8) on upper", "(7, 8) on upper");
    assert_eq!(after(HOUSE, drag("lift[1]", [-1.0, 0.0])), expected);
    assert_eq!(after_on("upper", HOUSE, drag("~lift", [-1.0, 0.0])), expected);
    assert_eq!(
        after(HOUSE, drag("lift[0] lift[1]", [-1.0, 0.0])),
        HOUSE.replace("(8, 8)", "(7, 8)")
    );
    assert_eq!(
        refusal(HOUSE, drag("stairs[0]", [1.0, 0.0])),
        "stairs[0] is at foot. Move that, and the link follows."
    );
}

#[test]
fn deleting_takes_what_depends_on_it_and_says_so() {
    let rest = |names| {
        let change = attempt(HOUSE, delete(names)).unwrap();
        let text = change.apply(HOUSE);
        (text[text.find("# cold\n").unwrap() + 7..].to_owned(), change.notice.unwrap_or_default())
    };
    let (text, notice) = rest("foot");
    let expected = "link lift = (8, 8) <-> (8, 8) on upper cost 20
query up = route (4, 4) -> (5, 5) on upper without lift expect unreachable
query ride = route (4, 4) -> lift[1]
";
    assert_eq!(text, expected);
    assert_eq!(
        notice,
        "Also deleted the link `stairs` and the query `step`. Undo brings everything back."
    );
    let (text, notice) = rest("~lift");
    assert!(text.contains("upper without stairs expect") && !text.contains("lift"), "{text}");
    assert!(notice.starts_with("Also deleted the query `ride`."), "{notice}");
    assert_eq!(rest("?up").1, "");
}

#[test]
fn a_query_gets_another_end() {
    let reroute = |query, end: &str, place| json!({ "do": "reroute", "query": query, end: place });
    assert_eq!(after(HOUSE, reroute("up", "to", "foot")), HOUSE.replace("(5, 5) on upper", "foot"));
    assert_eq!(
        after(HOUSE, reroute("step", "from", "(2, 3) on upper")),
        HOUSE.replace("route foot", "route (2, 3) on upper")
    );
    assert!(
        refusal(HOUSE, reroute("step", "to", "foot")).starts_with("That end is computed from w.")
    );
    assert!(refusal(HOUSE, reroute("none", "to", "foot")).contains("not in the text"));
}
