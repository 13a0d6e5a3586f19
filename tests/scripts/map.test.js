import assert from "node:assert/strict";
import { test } from "node:test";
import { tileAddress, tilesFor } from "../../assets/js/canvas/tiles.js";
import { withSideFiles } from "../../assets/js/reading/side-files.js";

test("tiles cover the view, on both sides of the 180° meridian", () => {
  const tiles = tilesFor({ west: 179, east: 181, south: -1, north: 1 }, 364, 19);
  assert.deepEqual(
    tiles.map((tile) => tileAddress("{z}/{x}/{y}", tile)),
    ["8/255/127", "8/0/127", "8/255/128", "8/0/128"],
  );
  assert.deepEqual([tiles[1].box.west, tiles[1].box.south], [180, 0]);
});

test("no tile is finer than the provider has, and a view of nothing asks for none", () => {
  const [tile] = tilesFor({ west: 10, east: 10.0001, south: 60, north: 60.0001 }, 900, 12);
  assert.equal(tile.z, 12);
  assert.ok(tile.box.south < 60 && tile.box.north > 60);
  assert.deepEqual(tilesFor({ west: NaN, east: NaN, south: 0, north: 1 }, 900, 19), []);
});

test("side files join their shapefile, even if they come later", () => {
  const files = (...names) => names.map((name) => ({ name, content: "" }));
  const first = withSideFiles(files("A.DBF", "a.shp", "a.shp.xml", "b.dbf"));
  const [shapes, table] = withSideFiles([...first, ...files("a.prj")]);
  assert.deepEqual([shapes.beside, table.name], [files("A.DBF", "a.prj"), "b.dbf"]);
});
