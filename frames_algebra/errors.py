"""The exceptions of the package. All derive from :class:`FramesAlgebraError`."""


class FramesAlgebraError(Exception):
    """The root of every error that the package raises on purpose."""


class InputError(FramesAlgebraError, ValueError):
    """An argument, a text or a file breaks a rule. The message names the rule and the value."""


class ParentError(InputError, TypeError):
    """Objects of different groups or algebras were mixed."""


class NotInvertibleError(InputError, ZeroDivisionError):
    """A matrix or an algebra element has no inverse."""


class LimitError(FramesAlgebraError):
    """A job is larger than one of the ``limits`` allows."""


class DecodingError(FramesAlgebraError):
    """No codeword lies within the guaranteed decoding radius of a received word."""

    #: The positions in the batch of all words that could not be decoded.
    failed: tuple[int, ...] = ()


class CatalogueError(FramesAlgebraError):
    """A catalogue file cannot be opened, read or written."""


class MissingExtraError(FramesAlgebraError, ImportError):
    """An optional dependency is not installed. The message names the extra that brings it."""


class ConsistencyError(FramesAlgebraError):
    """A cross-check of a computed result failed, so the result was withheld. This is a bug."""
