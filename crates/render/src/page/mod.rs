//! A picture as one web page, which needs no network and forwards packets by a bundle's tables.
//!
//! The page is a fixed frame, a fixed script, and the JSON that `data` makes. Users' text is in the
//! title and in that JSON only.

mod data;
mod tables;

use base64::prelude::{BASE64_STANDARD, Engine};
use domc_tables::Bundle;
use sha2::{Digest, Sha256};

use crate::markup::Escaped;
use crate::{Drawing, Theme};

/// Each after those that it imports from.
const MODULES: [&str; 5] = [
    include_str!("script/data.js"),
    include_str!("script/forward.js"),
    include_str!("script/picture.js"),
    include_str!("script/routes.js"),
    include_str!("script/main.js"),
];

/// The modules as one. They then share a scope, so each loses its lines up to its last import.
fn script() -> String {
    MODULES.map(|text| text.rsplit_once(".js\";").map_or(text, |(_, body)| body)).concat()
}

/// An HTML file of a drawing that pans and zooms. With the `bundle` of the same text, it also shows
/// the route between any two nodes.
pub fn html(drawing: &Drawing, bundle: Option<&Bundle>, theme: Theme, title: &str) -> String {
    let colours = match theme {
        Theme::Light => "light",
        Theme::Dark => "dark",
        Theme::Auto => "light dark",
    };
    // A browser hashes them with plain line ends, which a checkout on Windows may not have.
    let [style, script] =
        [theme.style() + include_str!("page.css"), script()].map(|text| text.replace('\r', ""));
    let [style_hash, script_hash] =
        [&style, &script].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
    // Without a `<`, no text can end the element or open a comment in it.
    let data = data::json(drawing, bundle.map(Bundle::site)).replace('<', r"\u003c");
    let tables = bundle.map(|bundle| BASE64_STANDARD.encode(tables::pack(bundle.network())));
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-{script_hash}'; style-src 'sha256-{style_hash}'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="{colours}">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
{body}<script id="data" type="application/json">{data}</script>
<script id="tables" type="text/plain">{tables}</script>
<script type="module">{script}</script>
</body>
</html>
"#,
        title = Escaped(title),
        body = include_str!("body.html"),
        tables = tables.unwrap_or_default(),
    )
}
