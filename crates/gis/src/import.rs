//! An import from start to end.

use std::io;
use std::path::Path;

use crate::choose::choose;
use crate::frame::Frame;
use crate::map::{Format, Map, checked_length};
use crate::message::quoted;
use crate::site::Site;
use crate::unite::unite;
use crate::{Companions, Error, Input, Options, Suggestion, Summary, hints, names, read};

/// A map as a domain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Formatted `.domain` text that is valid and covers every polygon that was not skipped.
    pub text: String,
    /// All that was merged, filled, repaired or skipped.
    pub summary: Summary,
}

/// Reads one text that needs no other file, in whichever format it is.
pub fn import(text: &str, options: &Options) -> Result<Imported, Error> {
    let nothing = |_: &Path| Err(io::ErrorKind::NotFound.into());
    import_files(&[Input::text(Path::new(""), text)], &nothing, options)
}

/// Makes one site of several files, in whichever formats they are.
///
/// ```
/// use std::path::Path;
/// use domc_gis::{Input, Options, import_files};
///
/// let map = "image: lab.pgm\nresolution: 0.5\norigin: [0, 0, 0]\nfree_thresh: 0.2";
/// let inputs = [
///     Input::text(Path::new("lab.yaml"), map),
///     Input::text(Path::new("docks.csv"), "name,x,y\ncharger,0.2,0.3"),
/// ];
/// // A program would read the file at that path.
/// let companions = |_: &Path| Ok(b"P2 2 1 255 254 0".to_vec());
/// let imported = import_files(&inputs, &companions, &Options::default())?;
/// assert_eq!(imported.summary.floors, 1);
/// assert!(imported.text.contains("point charger = (0.2, 0.3)"));
/// # Ok::<(), domc_gis::Error>(())
/// ```
pub fn import_files(
    inputs: &[Input],
    companions: &dyn Companions,
    options: &Options,
) -> Result<Imported, Error> {
    let maps = read_maps(inputs, companions, options)?;
    let (mut site, summary) = make_site(maps, options, None)?;
    names::assign(&mut site);
    Ok(Imported { text: site.to_text(&summary)?, summary })
}

/// Lists a file's layers with their likely roles, and guesses its unit. Of the options, only
/// `encoding` counts.
///
/// ```
/// use std::path::Path;
/// use domc_gis::{Input, Options, suggest};
///
/// let drawing = "0 SECTION 2 ENTITIES 0 LINE 8 A-WALL 11 12000 0 LINE 8 A-GRID 21 9000 0 EOF";
/// let drawing = drawing.replace(' ', "\n");
/// let (input, options) = (Input::text(Path::new("a.dxf"), &drawing), Options::default());
/// let suggestion = suggest(input, &|_: &Path| Ok(vec![]), &options)?;
/// assert_eq!(suggestion.layers.len(), 2);
/// assert_eq!(suggestion.arguments(&options), ["--layer", "A-WALL", "--unit", "mm"]);
/// # Ok::<(), domc_gis::Error>(())
/// ```
pub fn suggest(
    input: Input,
    companions: &dyn Companions,
    options: &Options,
) -> Result<Suggestion, Error> {
    let options = Options { encoding: options.encoding.clone(), ..Options::default() };
    match read::read(input, companions, &options) {
        // An archive's own list comes last.
        Ok(mut maps) => Ok(maps.pop().map(|map| map.suggestion).unwrap_or_default()),
        Err(Error { suggestion: Some(suggestion), .. }) => Ok(*suggestion),
        Err(error) => Err(error),
    }
}

pub(crate) fn read_maps<'a>(
    inputs: &[Input],
    companions: &dyn Companions,
    options: &'a Options,
) -> Result<Vec<Map<'a>>, Error> {
    checked_length("gap", options.gap)?;
    checked_length("detail", options.detail.unwrap_or(0.0))?;
    checked_length("clearance", options.clearance)?;
    checked_length("range", options.range.unwrap_or(0.0))?;
    checked_length("wall width", options.wall_width.unwrap_or(0.0))?;
    let mut maps = Vec::new();
    for (input, &file) in inputs.iter().enumerate() {
        let read = read::read(file, companions, options).map_err(|error| error.in_input(input))?;
        maps.extend(read.into_iter().map(|mut map| {
            map.input = input;
            map
        }));
    }
    Ok(maps)
}

/// The site, still without names. It is in the frame `fixed`, if there is one, and else in the maps' own.
pub(crate) fn make_site(
    mut maps: Vec<Map>,
    options: &Options,
    fixed: Option<&Frame>,
) -> Result<(Site, Summary), Error> {
    let (mut summary, mut options) = (Summary::default(), options.clone());
    fixed.iter().for_each(|fixed| maps.iter_mut().for_each(|map| fixed.assume_for(map)));
    let (mut frame, first) = choose(&mut maps, &options, &mut summary)?;
    if let Some(fixed) = fixed {
        frame = fixed.adopt(frame, &mut maps, &mut options.clip)?;
    }
    gather_remarks(&mut maps, &mut summary);

    let skipped_lines = summary.skipped_lines;
    let site = unite(&maps, frame, &options, &mut summary)?;
    site.count(&mut summary);
    site.frame.describe(&maps[first], &mut summary);
    hints::on_layers(&maps, summary.skipped_lines - skipped_lines, &mut summary);
    hints::on_site(&site, maps.iter().any(|map| map.format == Format::Dxf), &mut summary);
    Ok((site, summary))
}

/// Among several maps, each remark says which it is of.
fn gather_remarks(maps: &mut [Map], summary: &mut Summary) {
    let are_several = maps.len() > 1;
    for map in maps {
        hints::on_features(map);
        let file = if are_several { format!("in {}: ", quoted(&map.stem)) } else { String::new() };
        summary.notes.extend(map.notes.iter().map(|note| format!("{file}{note}")));
        summary.warnings.extend(map.warnings.iter().map(|warning| format!("{file}{warning}")));
    }
}
