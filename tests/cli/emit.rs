//! `domc emit`. What it writes is compiled and run by `tests/devices`.

use domc_forward::{Decision, PacketError, Table};

use crate::sandbox::{Sandbox, YARD};

#[test]
fn a_node_comes_with_the_forwarder_and_all_with_a_list() {
    let sandbox = Sandbox::with_bundle();
    sandbox.domc("emit yard.routes west shed[2] west -o .").exits(0).says("shed[2] is node");
    let headers = ["domc_forward.h", "domc_node_shed_2.h", "domc_node_west.h"];
    assert_eq!(sandbox.files(), [&headers[..], &["yard.domain", "yard.routes"]].concat());
    insta::assert_snapshot!(String::from_utf8(sandbox.read("domc_node_shed_2.h")).unwrap());

    let date = || sandbox.path("domc_node_west.h").metadata().unwrap().modified().unwrap();
    let before = date();
    sandbox.domc("emit yard.routes --all -o .").exits(0).says("8 files to ., and left 3 unchanged");
    assert_eq!(date(), before);
    assert_eq!(
        String::from_utf8(sandbox.read("domc_nodes.h")).unwrap().matches("  call_(").count(),
        9
    );
}

#[test]
fn devices_notice_another_build_though_the_bundle_is_of_version_1() {
    let sandbox = Sandbox::with_bundle();
    sandbox.write("moved.domain", YARD.replace("(9, 0)", "(9, 30)"));
    assert_eq!(sandbox.domc("build moved.domain --json").json()["format_version"], 1);
    sandbox.domc("emit yard.routes west east --raw -o old").exits(0);
    sandbox.domc("emit moved.routes east --raw -o new/deeper").exits(0);

    let file = sandbox.read("old/domc_node_west.table");
    let forward = |path| Table::new(&file).unwrap().forward(&mut sandbox.read(path));
    assert!(matches!(forward("old/domc_node_east.address"), Ok(Decision::Send(_))));
    assert_eq!(forward("new/deeper/domc_node_east.address"), Err(PacketError::OtherBuild));
    let listing = |what| sandbox.domc(&format!("inspect {what} --json")).json()["tables"].take();
    assert_eq!(listing("old/domc_node_west.table"), listing("yard.routes west"));
}

#[test]
fn a_mended_build_works_with_the_old_devices_and_has_no_files_for_unused_numbers() {
    let sandbox = Sandbox::with_yard();
    sandbox.domc("build yard.domain --scheme runs").exits(0);
    sandbox.write("less.domain", YARD.replace("obstacle mast", "# obstacle mast"));
    sandbox.domc("build less.domain --scheme runs --from yard.routes").exits(0);
    sandbox.domc("emit yard.routes west --raw -o old").exits(0);
    sandbox.domc("emit less.routes --all --raw -o new").exits(0).says("wrote 12 files");

    let file = sandbox.read("old/domc_node_west.table");
    let decision =
        Table::new(&file).unwrap().forward(&mut sandbox.read("new/domc_node_east.address"));
    assert!(matches!(decision, Ok(Decision::Send(_))), "{decision:?}");
}

#[test]
fn a_wrong_call_writes_nothing() {
    let sandbox = Sandbox::with_bundle();
    sandbox.domc("emit yard.routes east wets -o out").exits(2).says("did you mean `west`?");
    sandbox.domc("emit yard.routes -o out").exits(2).says("<NODE>");
    sandbox.domc("emit yard.routes west --all -o out").exits(2);
    sandbox.domc("emit yard.domain west -o out").exits(1).says("not a domc bundle");
    sandbox.domc("emit yard.routes west -o yard.domain").exits(2).says("is not a folder");
    sandbox.domc("emit yard.routes west -o -").exits(2).says("is not a folder");
    assert_eq!(sandbox.files(), ["yard.domain", "yard.routes"]);
}
