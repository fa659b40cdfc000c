"""The entry point of the `fiabdesk` command."""

import gc
import sys


def start() -> None:
    # A command is over before cycles matter, and the window collects them on its own thread.
    gc.disable()
    from fiabdesk.cli.main import main

    status = main()
    gc.freeze()  # which spares a last collection on the way out
    sys.exit(status)


if __name__ == "__main__":
    start()
