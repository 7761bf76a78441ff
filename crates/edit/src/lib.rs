//! What is drawn on a plan, as edits to its text. It knows nothing of editors or pictures.
//!
//! The text is the truth: [`edit`] turns one [`Action`] into one [`Change`], which keeps every comment
//! and rewrites no expression. What cannot be done on those terms is [`Locked`], with the reason.
//!
//! ```
//! use domc_compiler::Compiler;
//! use domc_edit::{Action, Target, edit};
//!
//! let text = "let w = 4\npoint dock = (w, 1) # by the door\n";
//! let drag = Action::Move { targets: vec![Target::Node("dock".into())], by: [0.0, 2.5] };
//! let change = edit(Compiler::new(text).analysis(), &drag)?;
//! assert_eq!(change.apply(text), "let w = 4\npoint dock = (w, 3.5) # by the door\n");
//! # Ok::<(), domc_edit::Locked>(())
//! ```

mod action;
mod add;
mod change;
mod copy;
mod delete;
mod doors;
mod drag;
mod editor;
mod grid;
mod levels;
mod maps;
mod queries;
mod rotate;
mod settings;
mod start;
mod vertices;

pub use action::{Action, Axis, Figure, Role, Target};
pub use change::{Change, Locked};
use domc_compiler::Analysis;
#[doc(hidden)]
pub use start::starting_params;

use self::editor::Editor;

/// The edits that do `action` to the text of `analysis`, which may have errors elsewhere. What it
/// adds is on the level `main`.
pub fn edit(analysis: &Analysis, action: &Action) -> Result<Change, Locked> {
    perform(Editor::new(analysis), action)
}

/// The same, for a user who looks at the level with this name.
pub fn edit_on(analysis: &Analysis, level: &str, action: &Action) -> Result<Change, Locked> {
    let mut editor = Editor::new(analysis);
    editor.level = editor.level_named(level)?;
    perform(editor, action)
}

/// The statements of some shapes and points, after the `let`s that they use, for [`Action::Paste`].
pub fn copy(analysis: &Analysis, targets: &[Target]) -> Result<String, Locked> {
    Editor::new(analysis).copy(targets)
}

fn perform(mut editor: Editor, action: &Action) -> Result<Change, Locked> {
    match action {
        Action::Add { role, figure } => editor.add_shape(*role, figure),
        Action::AddPoint { at } => editor.add_point(grid::point(*at)?),
        Action::Move { targets, by } => editor.drag(targets, grid::offset(*by)?),
        Action::Rotate { targets, degrees } => editor.rotate(targets, grid::steps(*degrees)?),
        Action::Duplicate { targets, by } => editor.duplicate(targets, grid::offset(*by)?),
        Action::Delete { targets } => editor.delete(targets),
        Action::AddVertex { shape, at } => editor.add_vertex(shape, grid::point(*at)?),
        Action::SetParam { name, value } => editor.set_param(name, value),
        Action::PlaceImage { path, from, to } => {
            editor.place_image(path, [grid::point(*from)?, grid::point(*to)?])
        }
        Action::ScaleImage { from, to, length } => editor.scale_image([*from, *to], *length),
        Action::DeleteImage => editor.delete_image(),
        Action::SetMapOptions { map, options } => editor.set_map_options(map, options),
        Action::Fix { title } => editor.fix(title),
        Action::AddMap { path } => editor.add_map(path),
        Action::AddLevel { name } => editor.add_level(name),
        Action::AddLink { stops, stem, one_way, cost } => {
            editor.add_link(stops, stem.as_deref().unwrap_or("link"), *one_way, *cost)
        }
        Action::AddQuery { from, to } => editor.add_query([from, to]),
        Action::Reroute { query, from, to } => {
            editor.reroute(query, [from.as_deref(), to.as_deref()])
        }
        Action::Paste { text, at, step } => {
            editor.paste(text, grid::point(*at)?, grid::steps(*step)?)
        }
    }?;
    Ok(editor.finish())
}
