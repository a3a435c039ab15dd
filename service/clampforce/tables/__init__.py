"""CSV files and workbooks: reading designs or readings from them, and writing results.

An `upload` is CSV in some `dialect`, or a `workbook`; either becomes a `sheet` of text cells.
`headers` says what its columns mean and `cells` reads them, for a batch's `rows` or for
calibration's `readings`. `results` lays out the answer's columns, and `writers` writes them.
"""
