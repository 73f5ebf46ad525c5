"""``python -m frames_algebra`` is the command ``frames-algebra``."""

from .cli.main import main

if __name__ == "__main__":
    main()
