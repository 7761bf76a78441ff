//! The formats that are read, and the defaults that each implies.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    GeoJson,
    Wkt,
    /// A table with a column of geometries.
    Csv,
    /// A table with columns of x and y.
    Points,
    Shapefile,
    GeoPackage,
    Dxf,
    Ros,
    Grid,
    Tiled,
}

impl Format {
    /// Whether it is a plan in coordinates of its own, and no map of the earth.
    pub(crate) fn is_plan(self) -> bool {
        matches!(self, Self::Dxf | Self::Ros | Self::Grid | Self::Tiled)
    }

    pub(crate) fn is_y_down(self) -> bool {
        matches!(self, Self::Grid | Self::Tiled)
    }

    /// Whether it gives hulls and the default scheme, unless it has floors or walls.
    pub(crate) fn gives_hulls(self) -> bool {
        matches!(self, Self::GeoJson | Self::Wkt | Self::Csv)
    }
}
