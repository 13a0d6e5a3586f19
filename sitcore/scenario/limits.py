"""The largest input that the library takes."""

MAX_PATCHES = 2_000
MAX_LINKS = 250_000
MAX_OUTLINE_POINTS = 1_000
MAX_FILE_BYTES = 25 * 2**20
MAX_LINK_CHARACTERS = 32_000
MAX_UNPACKED_LINK_BYTES = 2 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_ARCHIVE_MEMBERS = 5_000
MAX_XML_ELEMENTS = 1_000_000
# Of XML elements, and of geometries within one another.
MAX_NESTING = 64
# More than the patches, since a layer may have a feature for each visit.
MAX_FEATURES = 50_000
MAX_VERTICES = 1_000_000
# Excel itself stops at 65,490.
MAX_STYLES = 200_000
# A matrix of the most patches, or the most links, with room for headers and spare columns.
MAX_TABLE_CELLS = 4_200_000
MAX_TABLE_ROWS = MAX_LINKS + 1_000
MAX_TABLE_COLUMNS = MAX_PATCHES + 50
# Of a programme that follows the year, or whose batch changes.
MAX_YEARS, MAX_DAYS = 20, 7_305
MAX_PHASES = 120
