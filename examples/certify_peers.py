"""Certify five third-party engines, and show each one's faults again with no yobine involved.

python certify_peers.py [ENGINE...] exits 0 if each fails in just the ways that its list of known
failures gives, 1 if one does not, and 2 if one could not be run.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
PYTHON = sys.executable
CERTIFY = PYTHON, "-m", "yobine", "certify", "--venue", "tokyo", "--date", "2026-01-05"
OUTCOMES = "as documented", "NOT as documented", "COULD NOT BE RUN"
COULD_NOT_RUN = 2


class Peer(NamedTuple):
    claims: str
    reach: tuple[str, ...]
    """What names it to `yobine certify`."""
    direct: tuple[str, ...]
    """The command that shows its faults."""
    launcher: tuple[str, ...] = ()
    npm_folder: str | None = None


def here(name: str) -> str:
    return os.path.relpath(HERE / name)


def in_python(engine: str, claims: str) -> Peer:
    adapter = "--", os.path.relpath(PYTHON), here(f"{engine}_adapter.py")
    return Peer(claims, adapter, (PYTHON, here(f"faults/{engine}_faults.py")))


PEERS = {
    "liquibook": in_python("liquibook", "matching,market_orders,amend"),
    "lightmatchingengine": in_python("lightmatchingengine", "matching,market_orders"),
    "nodejs-order-book": Peer(
        "matching,market_orders,amend",
        ("--", "node", here("nodejs-order-book/adapter.js")),
        ("node", here("nodejs-order-book/faults.js")),
        npm_folder=here("nodejs-order-book"),
    ),
    "ordermatch": Peer(
        "matching",
        ("--fix", "127.0.0.1:5001", "--fix-version", "4.2", "--fix-target", "ORDERMATCH"),
        (PYTHON, here("faults/ordermatch_faults.py")),
        launcher=(PYTHON, here("ordermatch.py")),
    ),
    "pams": in_python("pams", "itayose,matching,market_orders"),
}


def npm_installs(folder: str) -> bool:
    if missing := [tool for tool in ("node", "npm") if not shutil.which(tool)]:
        print(f"It needs {' and '.join(missing)}, which this system lacks.", file=sys.stderr)
        return False
    install = "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"
    return subprocess.run(install, cwd=folder).returncode == 0


def check(engine: str, peer: Peer) -> int:
    if peer.npm_folder and not npm_installs(peer.npm_folder):
        return COULD_NOT_RUN
    known = here(f"known_failures/{engine}.txt")
    terms = "--timeout", "60", "--require", peer.claims, "--known-failures", known
    if status := subprocess.run([*peer.launcher, *CERTIFY, *terms, *peer.reach]).returncode:
        return 1 if status == 1 else COULD_NOT_RUN
    print("\nOn the engine directly:", flush=True)
    return 1 if subprocess.run([*peer.launcher, *peer.direct]).returncode else 0


def main(engines: list[str]) -> int:
    if not set(engines) <= set(PEERS):
        print(f"The engines are {', '.join(PEERS)}.", file=sys.stderr)
        return COULD_NOT_RUN
    statuses = {}
    for engine in engines or PEERS:
        print(f"\n==== {engine} ====", flush=True)
        statuses[engine] = check(engine, PEERS[engine])
    print()
    for engine, status in statuses.items():
        print(f"{engine}: {OUTCOMES[status]}")
    return max(statuses.values())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
