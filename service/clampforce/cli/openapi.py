"""`clampforce openapi`."""

import sys
from argparse import Namespace

from clampforce.api.contract import build_contract, dump_contract


def run(arguments: Namespace) -> int:
    sys.stdout.buffer.write(dump_contract(build_contract(arguments.openapi_version)))
    return 0
