"""One reader a file format. Each works on bytes alone, and opens no other file or address."""
