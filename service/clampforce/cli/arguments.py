"""The commands and their flags. Each command is the `run` of the module of its name."""

from argparse import ArgumentParser

from clampforce import __version__


def _serve(command: ArgumentParser) -> None:
    command.add_argument("--host", help="address to listen on (127.0.0.1)")
    command.add_argument("--port", help="port to listen on (8000)")
    command.add_argument("--workers", help="number of processes (1)")


def _batch(command: ArgumentParser) -> None:
    command.epilog = (
        "Exit status: 0 if every row was answered, 1 if a row is in error, 2 if the file is "
        "unusable, and 3 if --check or --strict finds fault."
    )
    add = command.add_argument
    add("file", metavar="FILE", help="the file to read, or - for standard input")
    add("-o", "--output", help="write here, not to standard output")
    add("--units", choices=("metric", "us"), default="metric", help="of the answer")
    add("--model", help="for rows that name none, such as wedgelock or screw")
    add(
        "--format",
        choices=("json", "csv", "xlsx"),
        help="of the answer (xlsx if the output is named so, or else as the input)",
    )
    add("--decimal", choices=("point", "comma"), help="settles 1,250 and 1.250")
    add("--charset", help="of a file that is neither Unicode nor Windows-1252")
    add("--sheet", help="of a workbook, if several name inputs")
    add("--brief", action="store_true", help="answer only each item's verdict and force")
    add("--check", action="store_true", help="exit with 3 if a design fails")
    add(
        "--strict",
        action="store_true",
        help="exit with 3 unless every row passes and none warns of an ignored column",
    )


def _calibrate(command: ArgumentParser) -> None:
    command.epilog = "Exit status: 0 with a fit, and 2 without."
    add = command.add_argument
    add("model", metavar="MODEL", help="such as wedgelock or screw")
    add("file", metavar="FILE", help="the readings, or a JSON request; - for standard input")
    add("inputs", metavar="FIELD=TEXT", nargs="*", help="the design, such as thread=M8")
    add("--fit", help="the input to fit, if not the model's usual one")
    add("--units", choices=("metric", "us"), default="metric", help="of the answer")
    add("--decimal", choices=("point", "comma"), help="settles 1,250 and 1.250")
    add("--charset", help="of a file that is neither Unicode nor Windows-1252")
    add("--sheet", help="of a workbook, if several have readings")


def _openapi(command: ArgumentParser) -> None:
    command.add_argument("--openapi-version", choices=("3.1", "3.0"), default="3.1")


def parser() -> ArgumentParser:
    main = ArgumentParser("clampforce", description="How hard a clamp really clamps.")
    main.add_argument("--version", action="version", version=f"clampforce {__version__}")
    add = main.add_subparsers(dest="command", required=True, metavar="COMMAND").add_parser
    _serve(add("serve", help="run the service"))
    _batch(add("batch", help="evaluate a JSON file, a CSV file or a workbook, with no server"))
    _calibrate(add("calibrate", help="fit a model to measured forces, with no server"))
    _openapi(add("openapi", help="print the OpenAPI contract"))
    return main
