//! What only a drawing needs on its way into a site: its fine detail is merged, and the insides of
//! its walls and furniture are filled.

use super::detail::{self, Solid};
use super::ground;
use super::insides::Insides;
use crate::plane::{Ring, in_steps};
use crate::site::Site;
use crate::{Error, Options, Summary};

/// How far the outline of fine detail may move unless the user says, in metres.
const DETAIL: f64 = 0.01;

/// The walls and obstacles of the drawings among the maps.
pub(super) struct Drawing {
    pub(super) building: Vec<Solid>,
    pub(super) furniture: Vec<Solid>,
    pub(super) insides: Insides,
    /// The outlines of the furniture, once it is in the site.
    outlines: Vec<Ring>,
}

impl Drawing {
    pub(super) fn new(metre: f64) -> Self {
        let insides = Insides::new(metre);
        Self { building: Vec::new(), furniture: Vec::new(), insides, outlines: Vec::new() }
    }

    pub(super) fn add_solids(
        &mut self,
        site: &mut Site,
        options: &Options,
        summary: &mut Summary,
    ) -> Result<(), Error> {
        let detail = in_steps(options.detail.unwrap_or(DETAIL * self.insides.metre)) as f64;
        if !options.keep_islands {
            self.outlines = detail::outlines(&self.furniture)?;
        }
        for (solids, is_furniture) in [(&mut self.building, false), (&mut self.furniture, true)] {
            let is_inside =
                |hole: &Ring| !options.keep_islands && self.insides.has_hole(hole, is_furniture);
            detail::merge(std::mem::take(solids), detail, is_inside, site, summary)?;
        }
        Ok(())
    }

    /// Takes the boundary of the ground, and gives it as it is afterwards.
    pub(super) fn fill_insides(
        &self,
        site: &mut Site,
        boundary: Vec<Ring>,
        summary: &mut Summary,
    ) -> Result<Vec<Ring>, Error> {
        match self.insides.fill(site, &boundary, &self.outlines, summary) {
            true => ground::boundary(site),
            false => Ok(boundary),
        }
    }
}
