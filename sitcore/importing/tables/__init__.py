"""From a grid to records: the sheet, its header and footer, and the key of each heading."""
