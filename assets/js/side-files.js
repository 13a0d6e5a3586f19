// A shapefile is several files, which travel as one.

const SIDE_FILE = /\.(dbf|shx|prj|cpg)$/i;
// Indexes and metadata, which come along when all of a folder is chosen.
const NEEDLESS = /\.(sbn|sbx|qix|qpj|qmd|qml|idx|shp\.xml)$/i;

/** @typedef {{ name: string, content: string, beside?: { name: string, content: string }[] }} File */

/**
 * The files, with each side file put `beside` the .shp of its name.
 * @param {File[]} files
 */
export function withSideFiles(files) {
  /** @param {File} side */
  const ownerOf = (side) => {
    const suffix = [SIDE_FILE, NEEDLESS].find((pattern) => pattern.test(side.name));
    const name = suffix && side.name.replace(suffix, ".shp").toLowerCase();
    return files.find((file) => file.name.toLowerCase() === name);
  };
  return files
    .filter((file) => !ownerOf(file))
    .map((file) => {
      const sides = files.filter((side) => ownerOf(side) === file && SIDE_FILE.test(side.name));
      return sides.length ? { ...file, beside: [...(file.beside ?? []), ...sides] } : file;
    });
}
