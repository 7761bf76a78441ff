//! `domc new`

use crate::sandbox::Sandbox;

#[test]
fn each_template_is_short_formatted_and_builds_without_a_warning() {
    let sandbox = Sandbox::new();
    for (name, scheme) in
        [("room", "runs"), ("sensors", "runs"), ("game", "runs"), ("paper", "recursive")]
    {
        sandbox
            .domc(&format!("new {name} --template {name}"))
            .exits(0)
            .says(&format!("{name}.domain"));
        let text = String::from_utf8(sandbox.read(&format!("{name}.domain"))).unwrap();
        assert!(text.starts_with('#') && text.lines().count() <= 25, "{name}");
        assert!(text.contains(&format!("param scheme = {scheme}")), "{name}");
        assert_eq!(sandbox.domc(&format!("check {name}.domain --json")).exits(0).stdout, "");
        sandbox.domc(&format!("fmt --check {name}.domain")).exits(0);
        sandbox.domc(&format!("build {name}.domain")).exits(0);
        sandbox.domc(&format!("verify {name}.routes")).exits(0);
    }
    assert_eq!(sandbox.domc("new -").exits(0).stdout.as_bytes(), sandbox.read("room.domain"));
}

#[test]
fn a_file_is_overwritten_only_by_force() {
    let sandbox = Sandbox::new();
    sandbox.write("site.domain", "# mine");
    sandbox.domc("new site").exits(2).says("--force");
    sandbox.domc("new other --template office").exits(2).says("sensors");
    assert_eq!(
        (sandbox.files(), sandbox.read("site.domain")),
        (vec!["site.domain".into()], b"# mine".into())
    );
    sandbox.domc("new site.domain --force").exits(0);
    assert!(sandbox.read("site.domain").starts_with(b"# A robot"));
}
