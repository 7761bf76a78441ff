//! No file of the crate imports itself by way of others, so the files can be read in an order.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

type Module = Vec<String>;

/// Adds the source of each module in `folder`, without its tests.
fn read(folder: &Path, parent: &[String], sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        module.extend((!["lib", "mod"].contains(&name)).then(|| name.to_owned()));
        if path.is_dir() {
            read(&path, &module, sources);
        } else {
            let source = fs::read_to_string(&path).unwrap();
            sources.insert(module, source.split("#[cfg(test)]").next().unwrap().to_owned());
        }
    }
}

/// The paths that a module's `use` statements name, from the crate's root.
fn imports(module: &Module, source: &str) -> Vec<Module> {
    let statements = source.split("\nuse ").skip(1).flat_map(|rest| rest.split(';').next());
    let exports = source.split("\npub use ").skip(1).flat_map(|rest| rest.split(';').next());
    let paths = statements.chain(exports).flat_map(|statement| {
        let (stem, items) = statement.split_once('{').unwrap_or(("", statement));
        items.split([',', '}']).map(str::trim).filter(|item| !item.is_empty()).map(move |item| {
            let mut path = module.clone();
            for part in format!("{stem}{item}").split("::") {
                match part {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    "self" => {}
                    name => path.push(name.to_owned()),
                }
            }
            path
        })
    });
    paths.collect()
}

#[test]
fn files_import_each_other_in_no_cycle() {
    let mut sources = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    let file_of = |path: Module| sources.keys().rfind(|module| path.starts_with(module)).unwrap();
    let mut left = BTreeMap::<&Module, Vec<&Module>>::new();
    for (module, source) in &sources {
        let files = imports(module, source).into_iter().map(file_of);
        left.insert(module, files.filter(|&file| file != module).collect());
    }
    // A file is on no cycle if it imports none of those that are left, or none of them imports it.
    while let Some(&free) = left.keys().find(|&module| {
        !left[module].iter().any(|it| left.contains_key(it))
            || !left.values().any(|files| files.contains(module))
    }) {
        left.remove(free);
    }
    let cyclic: Vec<_> =
        left.keys().map(|module| format!("crate::{}", module.join("::"))).collect();
    assert!(cyclic.is_empty(), "these import each other: {cyclic:?}");
}
