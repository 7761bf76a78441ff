//! Duplicating statements.

use domc_geometry::Point;
use domc_syntax::Span;

use crate::Target;
use crate::change::Outcome;
use crate::editor::{Editor, Part, new_name};

impl Editor<'_> {
    /// Each goes below its original, and is that statement as it would be if it were moved and renamed.
    pub(crate) fn duplicate(&mut self, targets: &[Target], by: Point) -> Outcome {
        let mut taken = self.names();
        for part in self.wholes(targets)? {
            let statement = self.statement(part);
            let old = statement.syntax().name().expect("shapes and points have names");
            let name =
                new_name(&mut taken, old.text.trim_end_matches(|c: char| c.is_ascii_digit()), 2);

            let mut original = Editor::new(self.analysis);
            original.replace(old.span.shifted(statement.start), &name);
            original.move_part(part, by)?;
            let (mut change, whole) = (original.finish(), statement.span());
            for edit in &mut change.edits {
                edit.span = Span::new(edit.span.start - whole.start, edit.span.end - whole.start);
            }
            self.insert_below(statement, &change.apply(&self.text[whole.range()]));

            // That of `rack[2]` is named `rack2[2]`.
            let renamed = |copy: &str| name + &copy[old.text.len()..];
            self.change.added.push(match part {
                Part::Point(point) => Target::Node(renamed(&point.declaration.name)),
                Part::Shape(shape) | Part::Vertex(shape, _) => {
                    Target::Obstacle(renamed(&shape.declaration.name))
                }
            });
        }
        Ok(())
    }
}
