"""The entry point of the `fiabdesk` command."""

import gc
import sys


def start() -> None:
    # Importing makes many objects and no garbage, so collecting meanwhile is wasted time.
    gc.disable()
    from fiabdesk.cli.main import main

    gc.freeze()
    gc.enable()
    gc.set_threshold(50_000)  # nor does loading scipy, or a million cells
    sys.exit(main())


if __name__ == "__main__":
    start()
