//! The stages that depend on the scene, as salsa queries.

use domc_geometry::Point;
use domc_geometry::checks::{collinear_triples, shared_x};

use super::control::{run_job, unwind};
use super::{Db, Plan};
use crate::Stage;
use crate::general_position::Findings;

#[salsa::tracked(no_eq)]
pub(crate) fn general_position(db: &dyn Db, plan: Plan) -> Findings {
    let vertices: Vec<Point> = plan.scene(db).obstacles().flatten().copied().collect();
    run_job(db, Stage::Validate, usize::MAX, |job| {
        Ok(Findings {
            shared_x: shared_x(&vertices),
            collinear: collinear_triples(&vertices, job)?,
        })
    })
    .unwrap_or_else(|_| unwind(db))
}
