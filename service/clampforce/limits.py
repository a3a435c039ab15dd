"""The size limits of the wire contract."""

MIB = 1024 * 1024

BATCH_BYTES = 64 * MIB
BATCH_ITEMS = 100_000
BODY_BYTES = MIB
QUERY_BYTES = 16 * 1024
TABLE_COLUMNS = 500
TABLE_ROWS = 1_048_576  # a full Excel sheet, empty rows included
# A workbook's XML is several times the size of its text, which is limited as a batch's is.
WORKBOOK_BYTES = 256 * MIB
# What the reader hands back: the cells' text, and a few bytes for each cell and row.
WORKBOOK_TEXT_BYTES = 64 * MIB
WORKBOOK_MEMORY = 512 * MIB
WORKBOOK_SECONDS = 30
POINTS = 1_000_000
READINGS = 10_000
READINGS_BYTES = 4 * MIB
SWEEP_AXES = 4
SWEEP_CELLS = 8_000_000
VARIED_FIELDS = 16
RAMPS = 50
TEXT_LENGTH = 64
BREAKPOINTS, SPECTRUM_LENGTH = 200, 8000
LABEL_LENGTH = 256
NOTE_LENGTH = 4096
PDF_CHARACTERS = 1_000_000
PDF_MEMORY = 512 * MIB
PDF_SECONDS = 120
# A PDF that waits its turn holds a job's place, and most of those must stay free for others.
PDFS_PENDING = 32
PACKAGE_BYTES, PACKAGE_ITEMS, PACKAGE_SHEETS = 16 * MIB, 5000, 100
REPORTED_ERRORS = 20
# Each lookup caches so many readings, which is more than a batch's group has.
REMEMBERED_TEXTS = 4096
# A list is read twice, and its descriptions are the dearest to read.
REMEMBERED_THREADS = 8192

# Above these a job takes one of the few heavy slots: a batch's body, and samples or cells.
HEAVY_BATCH_BYTES = 256 * 1024
HEAVY_POINTS = 100_000

# Inputs stay within these magnitudes (in SI units), so no equation can overflow or divide by zero.
LARGEST = 1e12
SMALLEST = 1e-15
