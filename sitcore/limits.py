"""The largest input that the library takes."""

MAX_PATCHES = 2_000
MAX_LINKS = 250_000
MAX_FILE_BYTES = 25 * 2**20
