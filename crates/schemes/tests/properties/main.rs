//! Seeded scenes, from the geometry to the routes, against the brute-force oracle.

mod fixture;
mod geometry;
mod repairs;
mod routes;
mod separators;
mod short_trees;
mod verification;
