#!/bin/sh
# Writes the invented orchards of source.geojson again in each format, with GDAL and LibreOffice.
# The tables hold GDAL's own centroids, and its areas on an equal-area projection.
set -eu
cd "$(dirname "$0")"
rm -rf written
mkdir written
cd written
source=../source.geojson
equal_area="+proj=laea +lat_0=-21 +lon_0=55.28 +ellps=WGS84"

ogr2ogr utm.geojson $source -t_srs EPSG:32740 -lco COORDINATE_PRECISION=3
ogr2ogr mercator.geojson $source -t_srs EPSG:3857 -lco COORDINATE_PRECISION=3
ogr2ogr -f GeoJSONSeq lines.geojsonl $source
ogr2ogr national-grid.shp.zip $source -t_srs EPSG:2975 -lco ENCODING=UTF-8
ogr2ogr old-datum.shp $source -t_srs EPSG:3727
ogr2ogr -f KML plain.kml $source
ogr2ogr -f LIBKML packed.kmz $source
ogr2ogr wkt.csv $source -lco GEOMETRY=AS_WKT

ogr2ogr scratch.gpkg $source -t_srs "$equal_area" -nln plots
ogr2ogr centres.geojson scratch.gpkg -t_srs EPSG:4326 -nln centres -dialect sqlite \
  -lco COORDINATE_PRECISION=8 \
  -sql "SELECT ST_Centroid(geom), name, consent, ROUND(ST_Area(geom) / 1e4, 5) AS area_ha FROM plots"
ogr2ogr layers.gpkg $source -t_srs "$equal_area" -dim XYZ -lco SPATIAL_INDEX=NO
ogr2ogr -update layers.gpkg centres.geojson -t_srs EPSG:32740 -lco SPATIAL_INDEX=NO
python3 -c "import sqlite3; sqlite3.connect('layers.gpkg').executescript('PRAGMA page_size=512; VACUUM')"
ogr2ogr waypoints.gpx centres.geojson -dsco GPX_USE_EXTENSIONS=YES

table="SELECT name, ST_Y(geometry) AS lat, ST_X(geometry) AS lon, consent, area_ha FROM centres"
for kind in csv xlsx ods; do
  ogr2ogr table.$kind centres.geojson -dialect sqlite -sql "$table" -nlt NONE -nln centres
done
soffice --headless --convert-to xls table.xlsx >/dev/null
rm scratch.gpkg
