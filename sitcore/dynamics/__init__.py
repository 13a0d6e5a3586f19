"""The populations over time. Arrays have one row a patch and one column a case."""
