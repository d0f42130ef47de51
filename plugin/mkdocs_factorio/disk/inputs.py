"""This module records what a build has read, which tells `serve` and the caches whether its results still hold.

Every look at a user's files is a query: a function marked `@query`, whose first argument is a path. The record keeps
a digest of each answer, and is current as long as asking again gives the same answers. A file that was looked for and
not found counts like any other.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from mkdocs_factorio.disk.paths import long_path

_Function = TypeVar("_Function", bound=Callable[..., object])
# It differs from every digest, so a record that holds it is never current.
_CHANGED_WHILE_READ = ""


class Stamp(NamedTuple):
    """This is what the file system says of a file or folder. It changes with the content or the list of entries."""

    size: int
    modified: int
    changed: int
    file_id: int


class _Query(NamedTuple):
    """This is one call of a function that is marked `@query`."""

    function: str
    path: str
    arguments: tuple[str, ...]


class _Answer(NamedTuple):
    """This holds the digest of what a query returned, and the stamps of the paths that it looked at."""

    digest: str
    stamps: dict[str, Stamp | None]


_functions: dict[str, Callable[..., object]] = {}
# Not kept by thread: a build also reads in the threads that load other mods and that answer the browser.
_open_records: list["Inputs"] = []
_stamps_of_running_query: ContextVar[dict[str, Stamp | None] | None] = ContextVar("stamps", default=None)


def stamp_of(path: str) -> Stamp | None:
    """Return the stamp of a path, or None if nothing is there."""
    try:
        status = os.stat(path)  # noqa: PTH116 (a watcher does this thousands of times a second)
    except (OSError, ValueError):
        return None
    return Stamp(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)


def depends_on(path: Path) -> None:
    """Say that the running query's answer can change with this file or folder. Call it before looking there."""
    stamps = _stamps_of_running_query.get()
    if stamps is not None:
        name = str(long_path(path))
        stamps.setdefault(name, stamp_of(name))


def _answer_digest(answer: object) -> str:
    """Return a hash of what a query returned: of the bytes themselves, or of another value's `repr`."""
    data = answer if isinstance(answer, bytes) else ascii(answer).encode()
    return hashlib.blake2b(data, digest_size=16).hexdigest()


def _run_query(asked: _Query, keep: Callable[[_Query, _Answer], None]) -> object:
    """Run a query, hand a record of its answer to `keep`, and return its result. An exception is recorded too."""
    stamps: dict[str, Stamp | None] = {}
    token = _stamps_of_running_query.set(stamps)
    try:
        depends_on(Path(asked.path))
        result = _functions[asked.function](Path(asked.path), *asked.arguments)
    except Exception as error:
        keep(asked, _Answer(_answer_digest(type(error)), stamps))
        raise
    finally:
        _stamps_of_running_query.reset(token)
    keep(asked, _Answer(_answer_digest(result), stamps))
    return result


def _keep_in_open_records(asked: _Query, answer: _Answer) -> None:
    """Add a query and its answer to every record that is being made."""
    for record in list(_open_records):
        record._keep(asked, answer)


def query(function: _Function) -> _Function:
    """Mark a function that reads the disk, so that its calls are recorded.

    It takes a path and then only strings, has no other effect, and returns bytes or a value with a stable `repr`.
    A query that calls other queries is recorded as one, so changes that leave its own answer alone do not count.
    """
    name = f"{function.__module__}.{function.__qualname__}"
    _functions[name] = function

    @wraps(function)
    def recorded(path: Path, *arguments: str) -> object:
        """Call the function, and record the call unless it is part of another query."""
        is_part_of_another = _stamps_of_running_query.get() is not None
        if is_part_of_another or not _open_records:
            depends_on(path)
            return function(path, *arguments)
        return _run_query(_Query(name, str(path), arguments), _keep_in_open_records)

    return cast(_Function, recorded)


@query
def file_content(path: Path) -> bytes:
    """Return the bytes of a file, or raise OSError."""
    return long_path(path).read_bytes()


@query
def file_stamp(path: Path) -> Stamp | None:
    """Return the stamp of a file that is too large to compare by its content, or None if it is absent."""
    return stamp_of(str(long_path(path)))


@query
def is_file(path: Path) -> bool:
    """Return whether a file is there."""
    return os.path.isfile(long_path(path))  # noqa: PTH113 (Path.is_file raises for what cannot be read)


class Inputs:
    """This records the queries that one build made of the disk, and tells whether their answers still hold."""

    def __init__(self) -> None:
        self._answers: dict[_Query, _Answer] = {}

    def _keep(self, asked: _Query, answer: _Answer) -> None:
        """Record an answer. If the same query gave another one before, the record is never current again."""
        first = self._answers.setdefault(asked, answer)
        if first.digest != answer.digest:
            self._answers[asked] = _Answer(_CHANGED_WHILE_READ, {})

    def start(self) -> None:
        """Record every query of this process from now on."""
        _open_records.append(self)

    def stop(self) -> None:
        """End the recording, if it is going on."""
        with suppress(ValueError):
            _open_records.remove(self)

    def add_to_open_records(self) -> None:
        """Count these inputs as read now, since a result that was made from them is used again."""
        for asked, answer in list(self._answers.items()):
            _keep_in_open_records(asked, answer)

    def is_current(self) -> bool:
        """Return whether every query would give its answer again. Stamps spare the work where nothing was touched."""
        for asked, answer in list(self._answers.items()):
            is_untouched = answer.stamps and all(stamp_of(path) == stamp for path, stamp in answer.stamps.items())
            if not is_untouched and not self._gives_same_answer(asked, answer):
                return False
        return True

    def _gives_same_answer(self, asked: _Query, answer: _Answer) -> bool:
        """Run a query again and return whether its answer is unchanged. If so, record its fresh stamps."""
        fresh: dict[_Query, _Answer] = {}
        with suppress(Exception):
            _run_query(asked, fresh.__setitem__)
        if fresh[asked].digest != answer.digest:
            return False
        if self._answers.get(asked) is answer:
            self._answers[asked] = fresh[asked]
        return True

    def inside(self, locations: Iterable[Path]) -> "Inputs":
        """Return the part of the record that is about these files and folders."""
        prefixes = _path_prefixes(locations)
        part = Inputs()
        for asked, answer in list(self._answers.items()):
            if f"{asked.path}{os.sep}".startswith(prefixes):
                part._answers[asked] = answer
        return part

    def to_json(self) -> bytes:
        """Return the record as one line. It has no stamps, so a later build compares the answers themselves."""
        return json.dumps([[*asked, answer.digest] for asked, answer in list(self._answers.items())]).encode()

    @classmethod
    def from_json(cls, data: bytes) -> "Inputs":
        """Return the record that `to_json` wrote."""
        record = cls()
        rows: list[Any] = json.loads(data)
        for function, path, arguments, digest in rows:
            record._answers[_Query(function, path, tuple(arguments))] = _Answer(digest, {})
        return record


def _path_prefixes(locations: Iterable[Path]) -> tuple[str, ...]:
    """Return each spelling with which a query's path can begin if it lies in one of these places."""
    spellings = set()
    for location in locations:
        real = Path(os.path.realpath(long_path(location)))
        spellings |= {location, long_path(location), real, long_path(real)}
    return tuple(f"{str(spelling).rstrip(os.sep)}{os.sep}" for spelling in spellings)


@contextmanager
def recording() -> Iterator[Inputs]:
    """Yield a record that fills with the queries that are made inside the block."""
    record = Inputs()
    record.start()
    try:
        yield record
    finally:
        record.stop()


@contextmanager
def unrecorded() -> Iterator[None]:
    """Leave the block's queries out of every record, for files that MkDocs reads and no wiki is made from."""
    token = _stamps_of_running_query.set({})
    try:
        yield
    finally:
        _stamps_of_running_query.reset(token)


def forget_inputs_in(folder: Path) -> None:
    """Take a temporary folder of our own out of the open records, so that removing it is no change."""
    for record in list(_open_records):
        for asked in record.inside([folder])._answers:
            del record._answers[asked]
