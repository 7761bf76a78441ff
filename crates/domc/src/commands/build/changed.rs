//! The folder of `--changed`: the table files that devices still have to be given.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use domc_tables::{Bundle, NodeId};

use crate::failure::{Failure, Outcome};

/// Under `--watch` a file stays until the user takes it away, or its node is gone.
pub(super) struct Folder {
    path: PathBuf,
    /// The names of the nodes whose files it was given, with their numbers.
    written: HashMap<String, NodeId>,
}

impl Folder {
    /// Fails unless `path` is an empty folder, or can become one.
    pub(super) fn new(path: &Path) -> Outcome<Self> {
        let failure = |error: io::Error| Failure::io("write", path.display(), &error);
        if path == Path::new("-") {
            return Err(Failure::Call(
                "table files cannot go to standard output\nname a folder".into(),
            ));
        }
        match fs::read_dir(path).map(|mut entries| entries.next()) {
            Ok(None) => {}
            Ok(Some(_)) => {
                return Err(Failure::Call(format!(
                    "{} is not empty, and old table files must not mix with new ones\nname a new or empty folder",
                    path.display()
                )));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(failure(error)),
        }
        Ok(Self { path: path.to_owned(), written: HashMap::new() })
    }

    /// Writes the tables of `changed`, and then runs `commit`. If either fails, the folder is as before.
    pub(super) fn write(
        &mut self,
        bundle: &Bundle,
        changed: &[NodeId],
        commit: impl FnOnce() -> Outcome,
    ) -> Outcome {
        let site = bundle.site();
        let is_current = |name: &str, node| site.has(node) && site.name(node).to_string() == name;
        let mut files: Vec<(String, Option<NodeId>)> = Vec::new();
        let mut nodes = changed.to_vec();
        for (name, &node) in self.written.iter().filter(|it| !is_current(it.0, *it.1)) {
            // A node that is renamed before its file is taken still needs it.
            if self.file(name).exists() {
                files.push((name.clone(), None));
                nodes.extend(site.has(node).then_some(node));
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        files.extend(nodes.into_iter().map(|node| (site.name(node).to_string(), Some(node))));

        fs::create_dir_all(&self.path)
            .map_err(|error| Failure::io("write", self.path.display(), &error))?;
        let mut undo = Vec::new();
        let outcome = files.iter().try_for_each(|(name, node)| {
            let table = node.and_then(|node| bundle.network().table(node));
            self.replace(name, table.map(|table| table.to_bytes()), &mut undo)
        });
        if let Err(failure) = outcome.and_then(|()| commit()) {
            for (file, old) in undo.into_iter().rev() {
                _ = old.map_or_else(|| fs::remove_file(&file), |bytes| fs::write(&file, bytes));
            }
            return Err(failure);
        }
        self.written.retain(|name, node| is_current(name, *node));
        self.written.extend(files.into_iter().filter_map(|(name, node)| Some((name, node?))));
        Ok(())
    }

    /// A name holds only letters, digits, `_`, `+` and square brackets.
    fn file(&self, name: &str) -> PathBuf {
        self.path.join(format!("{name}.table"))
    }

    /// Notes in `undo` what the file held. Where letter case tells no files apart, two names may be one
    /// file, and that is an error.
    fn replace(
        &self,
        name: &str,
        bytes: Option<Vec<u8>>,
        undo: &mut Vec<(PathBuf, Option<Vec<u8>>)>,
    ) -> Outcome {
        let file = self.file(name);
        let mut work = || {
            if let Some(old) = self.written.get(name).and_then(|_| fs::read(&file).ok()) {
                undo.push((file.clone(), Some(old)));
                fs::remove_file(&file)?;
            }
            let Some(bytes) = &bytes else { return Ok(()) };
            let mut new = File::create_new(&file)?;
            undo.push((file.clone(), None));
            new.write_all(bytes)
        };
        work().map_err(|error: io::Error| Failure::io("write", file.display(), &error))
    }
}
