"""Writes the binary fixtures beside this script with other people's libraries, so that domc's readers
are not tested on their own output. It needs `pip install pyshp shapely ezdxf pillow`."""

import os
import sqlite3
import struct
import zipfile

import ezdxf
import shapefile
import shapely
from PIL import Image

os.chdir(os.path.dirname(os.path.abspath(__file__)))
X, Y = 500_000, 6_000_000


def box(west, south, east, north):
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return [(X + x, Y + y) for x, y in corners]


# The hall's rings run the wrong way, and its hole comes first.
with shapefile.Writer("yard", encoding="cp1251") as yard:
    yard.field("name", "C", 12)
    yard.field("height", "N", 6, 1)
    yard.poly([box(8, 2, 12, 8)[::-1], box(0, 0, 20, 10)])
    yard.record("Цех", 6)
    yard.poly([box(30, 0, 34, 3)[::-1], box(40, 0, 44, 3)[::-1]])
    yard.record("sheds", 2.5)
    yard.null()
    yard.record("gone", None)
with open("yard.cpg", "w") as cpg:
    cpg.write("1251")
with open("yard.prj", "w") as prj:
    prj.write(
        'PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",UNIT["Degree",0.0174532925199433]],'
        'PROJECTION["Transverse_Mercator"],UNIT["Meter",1.0]]'
    )
with zipfile.ZipFile("yard.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for ending in "shp", "shx", "dbf", "prj", "cpg":
        archive.write(f"yard.{ending}", f"export/yard.{ending}")

# Small pages, so that the posts need an interior page, and the pond overflow pages.
if os.path.exists("yard.gpkg"):
    os.remove("yard.gpkg")
package = sqlite3.connect("yard.gpkg")
package.executescript("""
    PRAGMA page_size = 512;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT, srs_id INTEGER NOT NULL PRIMARY KEY,
        organization TEXT, organization_coordsys_id INTEGER, definition TEXT DEFAULT 'a, (b');
    INSERT INTO gpkg_spatial_ref_sys VALUES ('UTM 33N', 7, 'epsg', 32633, '');
    CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT, srs_id INTEGER, CHECK (srs_id > 0));
    INSERT INTO gpkg_geometry_columns VALUES ('posts', 'geom', 7), ('the ponds', 'out"line', 7);
    CREATE TABLE posts ("fid" INTEGER PRIMARY KEY, -- numbered, from 1
        geom POLYGON, depth MEDIUMINT);
    CREATE TABLE [the ponds] (name TEXT, "out""line" POLYGON);
""")
blob = lambda shape: b"GP\0\1" + struct.pack("<i", 7) + shapely.to_wkb(shape)
for k in range(12):
    package.execute(
        "INSERT INTO posts VALUES (?, ?, ?)",
        (k + 1, blob(shapely.Polygon(box(2 * k, 0, 2 * k + 1, 1))), -300 * k),
    )
package.execute(
    "INSERT INTO [the ponds] VALUES ('pond', ?)",
    (blob(shapely.Point(X, Y + 30).buffer(10, quad_segs=20)),),
)
package.commit()

drawing = ezdxf.new("R12")
drawing.modelspace().add_polyline2d([(0, 0), (4, 0), (4, 3)], close=True)
drawing.saveas("binary.dxf", fmt="bin")

image = Image.new("RGBA", (3, 1), "white")
image.putpixel((2, 0), (255, 255, 255, 254))
image.save("alpha.png")
