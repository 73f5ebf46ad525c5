"""Pictures of frames and classifications. Needs the ``plot`` extra."""
