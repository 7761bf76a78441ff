//! Guessing what a layer holds from the words of its name.

use crate::{LayerInfo, LayerRole};

// Each list is of words between spaces. A `*` at either end of one matches anything.

/// A layer with one of these is not what its other words say.
const DISCLAIMERS: &str = "no non not without text* txt dim dims dimension* anno* note* label* tag \
    tags iden demo demolition demolish* hidden ovhd overhead above below ceil* clng roof* stem footer \
    elevation* section* light* elight* cote* defpoints grid* axis axes 标注 *文字*";
const DOORS: &str = "*door* opening* porte portes tür* tuer* puerta* porta deur* двер* *门* *扉*";
const WALLS: &str = "wall walls walling mur murs cloison* wand wände waende *mauer* muro* muri pared* \
    parete pareti muur muren column* cols pillar* poteau* pilar* stütze* partition* window* *glaz* \
    crystal cristal* vitr* glas verglasung jamb* poch* poché railing* handrail* hral tptn win balustr* fence* \
    glass fenster fenêtre* fenetre* ventana* finestr* obstacle* building buildings стен* перегород* \
    колонн* окн* *墙* *壁* *柱* *窗*";
const FURNITURE: &str = "furn* fixture* fitting* casework case cabinet* equip* eqpm desk* table tables \
    chair* shelf shelv* rack racks couch* sofa* bench* mobilier meuble* möbel* moebel* mueble* \
    plumb* radiat* heizkörper* appliance* sanit* sanr fixt pfix spcq wdwk mobiliario arred* мебел* *家具*";
const FLOORS: &str = "floor flor area walkable* footprint slab boden sol suelo пол";

/// What games call their collisions.
const COLLISIONS: &str = "*colli* *wall *walls walllayer wallslayer obstacle* solid solids blocked \
    blocking hitbox*";
const NOT_COLLISIONS: &str = "no non not without nocolli* noncolli* uncolli* nowall*";

/// What games draw that usually blocks.
const SCENERY: &str = "building* house* tree trees fence* rock rocks cliff* water lava hazard* platform* bounds \
    boundar* border* barrier* furniture mur murs pared* muro*";

impl LayerInfo {
    pub(crate) fn named(name: &str, count: usize) -> Self {
        Self { name: name.into(), count, role: role_of(name), is_hidden: false }
    }
}

fn role_of(name: &str) -> LayerRole {
    let words = own_words(name);
    if has_any(&words, "keepout* nogo")
        || words.windows(2).any(|two| two[0] == "no" && has_any(&two[1..], "entr* access go"))
    {
        return LayerRole::Wall;
    }
    let roles = [
        (DISCLAIMERS, LayerRole::Other),
        (WALLS, LayerRole::Wall),
        (DOORS, LayerRole::Door),
        (FURNITURE, LayerRole::Furniture),
        (FLOORS, LayerRole::Floor),
    ];
    let found = roles.into_iter().find(|(list, _)| has_any(&words, list));
    // Outdoor and indoor areas are no doors.
    let is_place =
        |role: &LayerRole| *role == LayerRole::Door && has_any(&words, "outdoor* indoor*");
    found.map(|it| it.1).filter(|role| !is_place(role)).unwrap_or(LayerRole::Other)
}

/// Whether the name says that the layer describes a plan, and is no part of it.
pub(crate) fn is_disclaimed(name: &str) -> bool {
    has_any(&own_words(name), DISCLAIMERS)
}

/// An external reference's layers start with its own name, up to a `$` or a `|`.
fn own_words(name: &str) -> Vec<String> {
    words(name.rsplit(['$', '|']).next().unwrap_or_default())
}

/// Whether a game's layer or class of this name is for collisions. In `group/layer`, the last part
/// that says either way decides.
pub(crate) fn names_collisions(name: &str) -> bool {
    let says = |part: &str| {
        let words = words(part);
        has_any(&words, COLLISIONS).then(|| !has_any(&words, NOT_COLLISIONS))
    };
    name.rsplit('/').find_map(says).unwrap_or(false)
}

/// Whether a game's layer of this name likely shows things that block, though it marks none.
pub(crate) fn names_scenery(name: &str) -> bool {
    let words = words(name);
    has_any(&words, SCENERY) && !has_any(&words, NOT_COLLISIONS) && !has_any(&words, DISCLAIMERS)
}

/// In lower case. A word ends at anything but a letter, and before a capital after a small letter.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in name.chars().take(200) {
        spaced.extend((last.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        last = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

fn has_any(words: &[String], list: &str) -> bool {
    list.split_whitespace().any(|entry| {
        let stem = entry.trim_matches('*');
        words.iter().any(|word| match (entry.starts_with('*'), entry.ends_with('*')) {
            (true, true) => word.contains(stem),
            (true, false) => word.ends_with(stem),
            (false, true) => word.starts_with(stem),
            (false, false) => word == stem,
        })
    })
}
