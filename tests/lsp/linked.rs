//! A document with linked maps.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::editor::{Editor, each, list, rich, text};

const SITE: &str = "\
param max_stretch = 1
map office = \"office.dxf\" floor \"A-AREA\" layer \"*WALL\" # as drawn
map docks = \"docks.csv\"
query q = route docks.west -> docks.east
";

fn open(site: &str) -> (Editor, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../samples");
    fs::copy(samples.join("office.dxf"), folder.path().join("office.dxf")).unwrap();
    fs::write(folder.path().join("docks.csv"), "name,x,y\nwest,1,1\neast,2,1").unwrap();
    let mut editor = Editor::start(rich());
    let path = folder.path().join("site.domain").display().to_string().replace('\\', "/");
    editor.uri = format!("file:///{}", path.trim_start_matches('/'));
    editor.open(site);
    assert_eq!(editor.final_diagnostics(), [] as [Value; 0]);
    (editor, folder)
}

#[test]
fn a_saved_map_is_followed_without_any_message() {
    let (mut editor, folder) = open(SITE);
    assert!(editor.lenses()[0].starts_with("length 1 "));
    editor.wire.log.clear();
    fs::write(folder.path().join("docks.csv"), "name,x,y\nwest,1,1\neast,1.5,1").unwrap();
    editor.settle();
    assert!(editor.lenses()[0].starts_with("length 0.5 "));

    editor.wire.log.clear();
    fs::remove_file(folder.path().join("office.dxf")).unwrap();
    let error = editor.final_diagnostics().remove(0);
    assert_eq!(
        (text(&error["code"]), editor.slice(&error["range"])),
        ("missing-map", "\"office.dxf\"")
    );
    assert!(editor.lenses()[0].contains("as last built"));
}

#[test]
fn the_picture_offers_layers_and_sends_its_source_once() {
    let (mut editor, _folder) = open(SITE);
    let picture = |editor: &mut Editor, known: &Value| {
        let options = json!({ "layers": ["source"], "knownSource": known });
        editor.ask("domc/picture", json!({ "options": options }))["picture"].take()
    };
    let first = picture(&mut editor, &Value::Null);
    let (map, source) = (&first["maps"][0], &first["source"]);
    let taken = |map: &Value, name| {
        list(&map["layers"]).iter().find(|it| it["name"] == name).unwrap()["taken"].clone()
    };
    assert_eq!(
        ["A-AREA", "A-WALL", "A-FURN"].map(|it| taken(map, it)),
        [json!("floor"), json!("layer"), Value::Null]
    );
    assert_eq!((&map["size"], &map["sizeUnit"]), (&json!([10.0, 6.0]), &json!("metre")));
    assert!(text(&source["markup"]).contains("left-out"));
    assert_eq!(picture(&mut editor, &source["key"])["source"]["markup"], Value::Null);

    let options = json!({ "layer": ["A-FURN", "A-WALL"], "unit": ["mm"] });
    let action = json!({ "do": "setMapOptions", "map": "office", "options": options });
    let change = editor.ask("domc/edit", json!({ "action": action }));
    editor.apply(&change["edits"]);
    assert!(
        editor
            .text
            .contains("floor \"A-AREA\" layer \"A-FURN\" layer \"A-WALL\" unit mm # as drawn")
    );
    let second = picture(&mut editor, &source["key"]);
    assert!(
        taken(&second["maps"][0], "A-FURN") == "layer" && second["source"]["key"] != source["key"]
    );
}

#[test]
fn a_maps_shapes_are_locked_and_stand_in_the_way_of_others() {
    let (mut editor, _folder) = open(&format!("{SITE}point p = (1, 2)"));
    let action = |name, by| json!({ "action": { "do": "move", "targets": [{ "kind": "node", "name": name }], "by": by } });
    let refusal = editor.ask("domc/edit", action("docks.west", [1, 0]));
    assert!(text(&refusal["locked"]).starts_with("docks.west comes from the map docks.csv."));
    let trial = editor.ask("domc/try", action("p", [-5, 0]));
    assert_eq!(each(list(&trial["problems"]), "code"), ["point-off-floor"]);
}

#[test]
fn its_names_complete_and_rename() {
    let (mut editor, _folder) = open(SITE);
    assert!(editor.hover("map off|ice").contains("10 by 6 m"));
    assert!(editor.hover("docks.we|st").starts_with("point `docks.west` at (1, 1)"));
    let mut params = json!({ "position": editor.cursor("map do|cks"), "newName": "stops" });
    let edit = editor.ask("textDocument/rename", params.take());
    editor.apply(&edit);
    assert_eq!(
        editor.text,
        SITE.replace("docks ", "stops ").replace("docks.west -> docks", "stops.west -> stops")
    );

    for (old, typed, first) in [
        ("docks.east", "docks.|", "east"),
        ("layer \"*WALL\"", "unit |", "mm"),
        ("layer \"*WALL\"", "as floor |", "as"),
        ("layer \"*WALL\"", "layer |", "\"A-"),
    ] {
        editor.set_text(&SITE.replace(old, &typed.replace('|', "")));
        let marked = if old.contains('.') { format!("-> {typed}") } else { typed.to_owned() };
        let items = editor.ask_at("textDocument/completion", &marked)["items"].take();
        assert!(text(&items[0]["label"]).starts_with(first), "{typed}: {items}");
    }
}
