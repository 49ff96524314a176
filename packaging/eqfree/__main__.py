"""Starts the eqfree that lies beside this file, with the caller's arguments, streams, signals and exit status."""
import os
import signal
import sys

# The tool's own status for a run that decided nothing. Python's 1 would read as a failed check.
BAD_INPUT = 2


def run_on_windows(command):
    import subprocess

    # There, exec would return to the shell at once. Ctrl-C reaches the tool too, which decides when to stop.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


def become(command):
    # Python ignores these two, and the tool's workers would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execv(command[0], command)


def main():
    windows = os.name == "nt"
    program = os.path.join(os.path.dirname(os.path.abspath(__file__)), "tool", "eqfree.exe" if windows else "eqfree")
    try:
        return (run_on_windows if windows else become)([program, *sys.argv[1:]])
    except OSError as error:
        print(f"eqfree: {program} cannot be started: {error.strerror}. Install the wheel for this platform again.", file=sys.stderr)
        return BAD_INPUT


if __name__ == "__main__":
    sys.exit(main())
