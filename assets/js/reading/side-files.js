// A shapefile is several files, which travel as one. So may a GeoPackage be.

const SIDE_FILE = /\.(dbf|shx|prj|cpg|gpkg-wal)$/i;
// Indexes and metadata, which come along when all of a folder is chosen.
const NEEDLESS = /\.(sbn|sbx|qix|qpj|qmd|qml|idx|shp\.xml|gpkg-shm)$/i;

/** @typedef {{ name: string, content: string, beside?: { name: string, content: string }[] }} File */

/**
 * The files, with each side file put `beside` the .shp or .gpkg of its name.
 * @param {File[]} files
 */
export function withSideFiles(files) {
  /** @param {File} side */
  const ownerOf = (side) => {
    const suffix = [SIDE_FILE, NEEDLESS].find((pattern) => pattern.test(side.name));
    const main = /gpkg-\w+$/i.test(side.name) ? ".gpkg" : ".shp";
    const name = suffix && side.name.replace(suffix, main).toLowerCase();
    return files.find((file) => file.name.toLowerCase() === name);
  };
  return files
    .filter((file) => !ownerOf(file))
    .map((file) => {
      const sides = files.filter((side) => ownerOf(side) === file && SIDE_FILE.test(side.name));
      return sides.length ? { ...file, beside: [...(file.beside ?? []), ...sides] } : file;
    });
}
