"""Many designs at once, by one way for every format.

`sources` reads the items a chunk at a time, and sorts them into groups that differ only in their
numbers. `run` evaluates each group on arrays, and `answers` writes the results out.
"""
