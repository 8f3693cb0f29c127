"""Ends every process of a run when the run ends, even if that is killed.

The run marks its environment, which all its descendants inherit, and holds a pipe to this program.
"""

import os
import signal
import sys


def start() -> None:
    import secrets
    import subprocess

    mark, (waits, held) = f"POLARDV_RUN_{secrets.token_hex(8)}", os.pipe()
    quiet = subprocess.DEVNULL
    command = [sys.executable, "-I", "-S", __file__, mark]
    subprocess.Popen(command, stdin=waits, stdout=quiet, stderr=quiet, start_new_session=True)
    os.close(waits)
    os.environ[mark] = str(held)  # That end stays open until this process is gone.


def _kill_marked(mark: str) -> bool:
    """Return whether there were any."""
    found = False
    for name in filter(str.isdecimal, os.listdir("/proc")):  # noqa: PTH208
        try:
            with open(f"/proc/{name}/environ", "rb") as file:  # noqa: PTH123
                if f"\0{mark}=".encode() in b"\0" + file.read():
                    os.kill(int(name), signal.SIGKILL)
                    found = True
        except OSError:  # It has ended, or is another user's.
            pass
    return found


if __name__ == "__main__":
    import time

    sys.stdin.buffer.read()
    for _ in range(100):  # One may have started another meanwhile.
        time.sleep(0.1)
        if not _kill_marked(sys.argv[1]):
            break
