"""Run a command beside QuickFIX's ordermatch: python ordermatch.py COMMAND...

ordermatch listens on every address that it can see, so both run in a network namespace that has
nothing but loopback. It is taken from Debian's packages, which are unpacked and not installed.
"""

import fcntl
import gzip
import os
import shutil
import socket
import struct
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

PORT = 5001
HOME = Path(__file__).resolve().parents[1] / ".venv-peers" / "quickfix"
PROGRAM = HOME / "ordermatch"
PACKAGES = "libquickfix-doc", "libquickfix17"
PACKED = "./usr/share/doc/libquickfix-doc/examples/ordermatch/.libs/ordermatch.gz"
UNSHARE = "unshare", "--map-root-user", "--net", "--pid", "--kill-child"
INSIDE = "--inside"
SECONDS_TO_LISTEN = 30
SIOCGIFFLAGS, SIOCSIFFLAGS, IFF_UP, IFREQ = 0x8913, 0x8914, 1, struct.Struct("16sH22x")

SETTINGS = f"""
[DEFAULT]
ConnectionType=acceptor
SocketAcceptPort={PORT}
SocketNodelay=Y
FileStorePath=store
PersistMessages=N
StartTime=00:00:00
EndTime=00:00:00
UseDataDictionary=N
ScreenLogShowIncoming=N
ScreenLogShowOutgoing=N
ScreenLogShowEvents=N

[SESSION]
BeginString=FIX.4.2
SenderCompID=ORDERMATCH
TargetCompID=YOBINE
"""


def give_up(cause: str) -> NoReturn:
    print(f"ordermatch cannot be run: {cause}", file=sys.stderr)
    sys.exit(2)


def need(*tools: str) -> None:
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        give_up(f"it needs {' and '.join(missing)}, which this system lacks")


def download(folder: Path) -> None:
    def apt(*words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["apt-get", *words], cwd=folder, capture_output=True, text=True)

    if apt("download", *PACKAGES).returncode:
        # The system's package lists are missing or stale. Fresh ones go here, which needs no root.
        (folder / "partial").mkdir()
        ours = "-o", f"Dir::State::Lists={folder}", "-o", f"Dir::Cache={folder}"
        apt(*ours, "update")
        if (done := apt(*ours, "download", *PACKAGES)).returncode:
            give_up(f"apt-get cannot download Debian 12's {' and '.join(PACKAGES)}:\n{done.stderr}")


def fetch() -> None:
    need("apt-get", "dpkg-deb", "tar")
    HOME.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as name:
        download(folder := Path(name))
        manual, library = (next(folder.glob(f"{package}_*.deb")) for package in PACKAGES)
        subprocess.run(["dpkg-deb", "--extract", library, HOME], check=True)
        # One file from an archive that is otherwise documentation.
        unpack, quiet = ["dpkg-deb", "--fsys-tarfile", str(manual)], subprocess.DEVNULL
        with subprocess.Popen(unpack, stdout=subprocess.PIPE, stderr=quiet) as archive:
            pick = ["tar", "--extract", "--to-stdout", "--occurrence", PACKED]
            packed = subprocess.run(pick, stdin=archive.stdout, stdout=subprocess.PIPE)
    if packed.returncode:
        give_up(f"this system's {PACKAGES[0]} has no built copy of it, as Debian 12's has")
    PROGRAM.write_bytes(gzip.decompress(packed.stdout))
    PROGRAM.chmod(0o755)


def raise_loopback() -> None:
    with socket.socket() as control:
        _, flags = IFREQ.unpack(fcntl.ioctl(control, SIOCGIFFLAGS, IFREQ.pack(b"lo", 0)))
        if flags & IFF_UP:
            give_up("loopback is already up, so this is not a new network namespace")
        fcntl.ioctl(control, SIOCSIFFLAGS, IFREQ.pack(b"lo", flags | IFF_UP))


def wait_until_listening(engine: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + SECONDS_TO_LISTEN
    while engine.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", PORT)) == 0:
                return
        time.sleep(0.02)
    give_up("it did not start listening")


def run_beside(command: list[str]) -> int:
    raise_loopback()
    library = next(HOME.glob("usr/lib/*/libquickfix.so.*")).parent
    with TemporaryDirectory() as folder:
        Path(folder, "settings").write_text(SETTINGS)
        # It reads commands from its input, and spins if that ends.
        with subprocess.Popen(
            [PROGRAM, "settings"],
            cwd=folder,
            env={"LD_LIBRARY_PATH": str(library)},
            stdin=subprocess.PIPE,
        ) as engine:
            try:
                wait_until_listening(engine)
                return subprocess.run(command).returncode
            finally:
                engine.kill()


def main(words: list[str]) -> int:
    if words[:1] == [INSIDE]:
        return run_beside(words[1:])
    if not (words and shutil.which(words[0])):
        give_up("give it a command to run: python ordermatch.py COMMAND...")
    need("unshare")
    if subprocess.run([*UNSHARE, "true"]).returncode:
        give_up("this system does not let unshare make a network namespace")
    if not os.access(PROGRAM, os.X_OK):
        fetch()
    return subprocess.run([*UNSHARE, sys.executable, __file__, INSIDE, *words]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
