//! `domc/addQuery`

use std::collections::HashSet;

use domc_navigate::Position;
use domc_syntax::Span;

use super::locate::node_named;
use super::messages::Edits;
use crate::lines::newline;
use crate::view::View;

/// Appends a query between two nodes or positions, under a name that nothing else has.
pub(crate) fn add_query(view: &View, ends: [&str; 2]) -> Edits {
    let (model, text, end) = (view.model(), view.text(), view.whole().end);
    let [from, to] = ends.map(|name| match name.parse::<Position>() {
        Ok(position) => Ok(position.to_string()),
        Err(_) => node_named(model, name).map(|node| model.node_name(node)),
    });
    let edits = from.and_then(|from| {
        let newline = newline(text);
        let opening = if text.ends_with(['\n', '\r']) { "" } else { newline };
        let query =
            format!("{opening}query {} = route {from} -> {}{newline}", unused_name(view), to?);
        Ok(vec![view.edit(Span::new(end, end), query)])
    });
    Edits::new(view.version, edits)
}

fn unused_name(view: &View) -> String {
    let symbols = view.model().symbols.iter();
    let taken: HashSet<&str> = symbols.map(|symbol| symbol.declaration.name.as_str()).collect();
    let mut names = (1..).map(|number| format!("route{number}"));
    names.find(|name| !taken.contains(name.as_str())).expect("there are only so many symbols")
}
