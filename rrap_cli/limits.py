"""How large an input may be. docs/limits.md lists these limits."""

from rrap_cli.errors import InputError

FILE_BYTES = 5_000_000
WORKBOOK_BYTES = 50_000_000  # as a file, and with its XML unpacked
WORKBOOK_TAGS = 1_000_000  # XML elements in a workbook
WORKBOOK_FILES = 10_000  # packed in a workbook
CELLS = 500_000  # filled, in a workbook
ROWS = 200_000  # filled, in a CSV file
NESTING = 100
VALUES = 500_000  # in one file, with every YAML alias expanded
SUBSYSTEMS = 5_000
PARTS = 20_000  # over all subsystems
RESOURCES = 50
UNITS = 1_000  # in one subsystem
MIXED_UNITS = 100  # the same, under `redundancy: mixed`
MIXED_HAZARD = 25  # -ln r of a unit, under `redundancy: mixed`
COPIES = 100  # of one group
COPIED_GROUPS = 200
COPY_DESIGNS = 5_000_000  # combinations tried at one gate of a copied group
CHAIN_STATES = 500  # in the Markov chain of one subsystem
ALL_CHAIN_STATES = 200_000  # the same, summed over the ways to fill it
LEVELS = 20_000  # different totals of capacity below one load
LOAD_STEPS = 100
INTERVALS = 100  # between proof tests, to choose from
OPTIONS = 200_000  # ways to fill one subsystem
ALL_OPTIONS = 1_000_000  # the same, summed over the subsystems
FORMULA_CHARACTERS = 1_000
FORMULA_DEPTH = 50
MAGNITUDE = 1e30  # of any figure, price or use
ERROR_FACTOR = 1_000
DIAGRAM_NODES = 5_000_000  # in a decision diagram
POINTS = 10_000  # in one sweep or front; also the draws of a stress test, and the settings of one solver
FRONT_RESOURCES = 8
RUNS = 1_000_000  # in one campaign


class Unbounded(InputError):
    """The bounds on the units are missing, or too wide to search. A given design can still be scored."""
