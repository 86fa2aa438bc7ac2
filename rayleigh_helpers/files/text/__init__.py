"""What all readers share: decoding a file, finding its table, and the names of its columns."""
