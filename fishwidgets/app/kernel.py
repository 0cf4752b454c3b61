"""Starts a kernel for `fishwidgets serve`, without what only a programmer at a notebook uses."""

import gc
import sys

if __name__ == "__main__":
    # Loading the libraries makes many objects and no garbage.
    gc.set_threshold(50_000)
    # IPython and ipykernel do without the debugger and the completer if they cannot import them.
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))  # type: ignore[arg-type]
    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
