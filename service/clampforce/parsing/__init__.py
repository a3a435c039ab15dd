"""Names as people write them: threads, grades, finishes, heads and part numbers."""
