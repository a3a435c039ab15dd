"""`make recording`: asks the latest release every case, and writes down its answers."""

import json
import subprocess
import sys
from functools import partial
from pathlib import Path

from tests.release import cases
from tests.release.calls import call, send
from tests.support.client import connect
from tests.support.commands import run
from tests.support.processes import clean_environment
from tests.support.release import COMMAND, LATEST, released_service, released_source

FOLDER = Path(__file__).parent


def _run_released(source, *arguments, stdin):
    environment = clean_environment(PYTHONPATH=source)
    command = [*COMMAND, *arguments]
    return subprocess.run(command, input=stdin, env=environment, capture_output=True, check=False)


def _sent_back(http):
    """The release's CSV answers as requests, one with columns that its user added since."""
    for title, (query, text) in cases.TABLES.items():
        answer = send(http, cases.table(query, text)).text
        yield f"answer sent back: {title}", cases.table(query, answer)
    query, text = cases.TABLES["columns named as results"]
    header, row = send(http, cases.table(query, text)).text.splitlines()
    annotated = f"{header},verdict,Governing check,reason\r\n{row},approved,by test,audit\r\n"
    yield "answer sent back: with notes added", cases.table(query, annotated)


def main():
    with (
        released_source(LATEST) as source,
        released_service(source) as server,
        connect(server) as http,
        (FOLDER / f"{LATEST}.jsonl").open("w", encoding="utf-8") as file,
    ):
        for name, request in (*cases.requests(), *_sent_back(http), *cases.commands()):
            answer = call(request, http, partial(_run_released, source))
            entry = {"name": name, "request": request, "answer": answer}
            print(json.dumps(entry, ensure_ascii=False, separators=(",", ":")), file=file)
        # This asks the release's internals, which change later, and so it is done only once.
        if not (headers := FOLDER / f"{LATEST}-headers.jsonl").exists():
            names = run(sys.executable, "-m", "tests.release.headers", PYTHONPATH=source)
            headers.write_text(names, "utf-8")


if __name__ == "__main__":
    main()
