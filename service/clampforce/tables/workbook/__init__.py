"""Workbooks: `read` has `extract` take one apart in a process of its own, and `write` makes one."""
