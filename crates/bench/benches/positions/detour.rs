//! The rival that games use: Recast makes a navigation mesh from cells, and Detour searches it with A*.
//!
//! Both are C++. Nothing here outlives a benchmark, so only the cells are freed.

#![expect(unsafe_code, reason = "the bindings are raw")]

use std::ptr::null_mut;

use anyhow::{Result, ensure};
use domc_navigate::Position;
use glam::{Vec2, Vec3};
use recastnavigation_sys as sys;

use crate::timing::timed;
use crate::{Load, Router};

/// Along the site's longer side.
const CELLS: f32 = 4096.0;

/// The most that Detour allows: of nodes in a search, and so of polygons on a path.
const MOST_NODES: usize = 65_535;

/// Detour on the ground that `mesh` covers.
pub(crate) fn router(mesh: &polyanya::Mesh) -> Result<Router<'static>> {
    let layer = &mesh.layers[0];
    let corners = || layer.vertices.iter().map(|vertex| vertex.coords);
    let (low, high) = (corners().fold(Vec2::MAX, Vec2::min), corners().fold(Vec2::MIN, Vec2::max));
    // Recast's ground is x and z, here in cells.
    let cell = (high - low).max_element() / CELLS;
    let place = move |at: Vec2| Vec3::new((at.x - low.x) / cell, 0.0, (at.y - low.y) / cell);
    let fan = |polygon: &polyanya::Polygon| {
        let ring = &polygon.vertices;
        Vec::from_iter((2..ring.len()).map(|k| [0, k, k - 1].map(|k| ring[k] as i32)))
    };
    let triangles = Vec::from_iter(layer.polygons.iter().flat_map(fan));
    let vertices = Vec::from_iter(corners().map(|at| place(at).to_array()));
    let polygons = recast(&vertices, &triangles, place(high) + Vec3::new(1.0, 9.0, 1.0))?;
    let (query, load) = detour(polygons)?;

    let filter = sys::dtQueryFilter { m_areaCost: [1.0; 64], m_includeFlags: 1, m_excludeFlags: 0 };
    let (mut corridor, mut points) = (vec![0; MOST_NODES], vec![[0.0; 3]; MOST_NODES]);
    let length = Box::new(move |ends: [Position; 2]| {
        let ends = ends.map(|end| place(crate::narrow(end.into())).to_array());
        let ([mut first, mut last], [mut crossed, mut count]) = ([0; 2], [0; 2]);
        let ([from, to], reach) = (ends.each_ref().map(|it| it.as_ptr()), [3.0; 3]);
        // SAFETY: each pointer is to as many values as Detour is told of, or as it expects.
        unsafe {
            query.findNearestPoly(from, reach.as_ptr(), &filter, &mut first, null_mut());
            query.findNearestPoly(to, reach.as_ptr(), &filter, &mut last, null_mut());
            let (way, most) = (corridor.as_mut_ptr(), MOST_NODES as i32);
            let status = query.findPath(first, last, from, to, &filter, way, &mut crossed, most);
            (status == sys::DT_SUCCESS).then_some(())?;
            let out = points.as_mut_ptr().cast();
            query.findStraightPath(
                from,
                to,
                way,
                crossed,
                out,
                null_mut(),
                null_mut(),
                &mut count,
                most,
                0,
            );
        }
        let step = |ends: &[[f32; 3]]| (ends[1][0] - ends[0][0]).hypot(ends[1][2] - ends[0][2]);
        Some((points[..count as usize].windows(2).map(step).sum::<f32>() * cell).into())
    });
    Ok(Router { name: "Detour", load, bound: None, length })
}

/// The steps and the settings of Recast's own demo, for an agent whose radius is one cell.
fn recast(
    vertices: &[[f32; 3]],
    triangles: &[[i32; 3]],
    high: Vec3,
) -> Result<&'static sys::rcPolyMesh> {
    let (areas, low, size) =
        (vec![sys::RC_WALKABLE_AREA; triangles.len()], [0.0; 3], high.as_ivec3());
    // SAFETY: Recast allocates all that it fills, and is told the true counts.
    unsafe {
        let (context, field) = (sys::CreateContext(false), sys::rcAllocHeightfield());
        let (cells, contours) = (sys::rcAllocCompactHeightfield(), sys::rcAllocContourSet());
        let (mesh, high) = (sys::rcAllocPolyMesh(), high.to_array());
        let is_made = sys::rcCreateHeightfield(
            context,
            field,
            size.x,
            size.z,
            low.as_ptr(),
            high.as_ptr(),
            1.0,
            1.0,
        ) && sys::rcRasterizeTriangles(
            context,
            vertices.as_ptr().cast(),
            vertices.len() as i32,
            triangles.as_ptr().cast(),
            areas.as_ptr(),
            triangles.len() as i32,
            field,
            1,
        ) && sys::rcBuildCompactHeightfield(context, 3, 1, field, cells)
            && sys::rcErodeWalkableArea(context, 1, cells)
            && sys::rcBuildDistanceField(context, cells)
            && sys::rcBuildRegions(context, cells, 0, 8 * 8, 20 * 20)
            && sys::rcBuildContours(context, cells, 1.3, 0, contours, 0)
            && sys::rcBuildPolyMesh(context, contours, 6, mesh);
        sys::rcFreeHeightField(field);
        sys::rcFreeCompactHeightfield(cells);
        ensure!(is_made, "Recast made no mesh");
        Ok(&*mesh)
    }
}

fn detour(mesh: &sys::rcPolyMesh) -> Result<(&'static sys::dtNavMeshQuery, Load)> {
    let flags = vec![1; mesh.npolys as usize];
    // SAFETY: zero is each other parameter's default, and Detour copies what it is given.
    unsafe {
        let mut parameters = sys::dtNavMeshCreateParams {
            verts: mesh.verts,
            vertCount: mesh.nverts,
            polys: mesh.polys,
            polyFlags: flags.as_ptr(),
            polyAreas: mesh.areas,
            polyCount: mesh.npolys,
            nvp: mesh.nvp,
            bmin: mesh.bmin,
            bmax: mesh.bmax,
            cs: mesh.cs,
            ch: mesh.ch,
            walkableClimb: 3.0,
            buildBvTree: true,
            ..std::mem::zeroed()
        };
        let (mut data, mut size) = (null_mut(), 0);
        ensure!(
            sys::dtCreateNavMeshData(&mut parameters, &mut data, &mut size),
            "the mesh is too large"
        );
        let (loaded, query) = (&mut *sys::dtAllocNavMesh(), &mut *sys::dtAllocNavMeshQuery());
        let nodes = (mesh.npolys + 1).min(MOST_NODES as i32);
        let (statuses, seconds) =
            timed(|| [loaded.init1(data, size, 0), query.init(loaded, nodes)]);
        ensure!(statuses == [sys::DT_SUCCESS; 2], "Detour refused the mesh");
        Ok((query, Load { seconds, bytes: size.into() }))
    }
}
