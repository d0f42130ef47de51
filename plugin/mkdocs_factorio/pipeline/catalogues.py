"""This module collects the wiki's messages from code and templates, and brings a .po file up to date with them."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import write_po
from jinja2 import TemplateSyntaxError

from mkdocs_factorio.disk.paths import atomic_write
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.files import is_tool_folder, list_folder
from mkdocs_factorio.site.templating import THEME
from mkdocs_factorio.text.catalogue import SHIPPED, catalogue_files, is_translated, is_usable
from mkdocs_factorio.text.locales import babel_locale, own_name
from mkdocs_factorio.text.po_file import forms, read_po
from mkdocs_factorio.text.rewordings import carried_over
from mkdocs_factorio.text_files import decode_text, read_bytes

_PACKAGE = Path(__file__).parents[1]
_KEYWORDS = {**DEFAULT_KEYWORDS, "phrase": (1,), "nphrase": (1, 2)}
_TEMPLATE_SUFFIXES = (".html", ".htm", ".jinja", ".jinja2", ".j2")
_JINJA = {"newstyle_gettext": "true", "trimmed": "true", "silent": "false"}
_HAS_MESSAGES = re.compile(r"gettext|phrase\(|_\(|trans\b")
_ONLY_ARGUMENT = re.compile(r"%\(\w+\)s")
# Babel's placeholders, and what would change with each run.
_UNFILLED_HEADER = re.compile(
    rb'^"(?:(?:POT-Creation-Date|Generated-By):|[\w-]+: .*(?:VERSION|EMAIL@ADDRESS|YEAR-MO-DA|LL@li.org)).*\n',
    re.MULTILINE,
)
_HEADER = """\
# The words of the wiki in {name}. An empty one comes from mkdocs-factorio's catalogue, else stays English.
# Keep each %(name)s and HTML tag, in any order, and write a percent sign as %%."""


def _template_files(folder: Path) -> Iterator[Path]:
    """Yield every Jinja template in a folder and its subfolders, apart from those of tools such as git."""
    for entry in list_folder(folder):
        if entry.is_dir(follow_symlinks=False) and not is_tool_folder(entry.name):
            yield from _template_files(folder / entry.name)
        elif entry.name.lower().endswith(_TEMPLATE_SUFFIXES):
            yield folder / entry.name


class _MessageSource(NamedTuple):
    """This is a file that may hold messages."""

    file: Path
    # The catalogue names the file by its path from this folder.
    root: Path
    # The name of Babel's extractor for such a file.
    extractor: str


def _message_sources(templates: Sequence[Path]) -> Iterator[_MessageSource]:
    """Yield our templates, those in the author's `templates` folders, and our Python files."""
    for folder in (THEME / "templates", *templates):
        for file in _template_files(folder):
            yield _MessageSource(file, folder, "jinja2.ext:babel_extract")
    for file in sorted(_PACKAGE.rglob("*.py")):
        yield _MessageSource(file, _PACKAGE, "python")


def extract_messages(templates: Sequence[Path] = (), titles: Iterable[str] = ()) -> Catalog:
    """Return a catalogue of all messages: ours, those in an author's `templates`, and their mkdocs.yml's `titles`."""
    messages = Catalog()
    for title in titles:
        messages.add(title, locations=[("mkdocs.yml", 0)])
    for file, folder, extractor in _message_sources(templates):
        text = decode_text(read_bytes(file), str(file))
        if not _HAS_MESSAGES.search(text):
            continue
        try:
            extracted = list(extract(extractor, io.BytesIO(text.encode()), _KEYWORDS, ["Translators:"], _JINJA, True))
        except TemplateSyntaxError as error:
            raise FactorioError(f"this template is broken: {error.message}", file, error.lineno) from None
        location = (file.relative_to(folder).as_posix(), 0)
        for _, message, comments, context in extracted:
            if not _ONLY_ARGUMENT.fullmatch(forms(message)[0]):
                messages.add(message, locations=[location], auto_comments=comments, context=context)
    return messages


def _has_authors_words(message: Message) -> bool:
    """Return whether somebody has written a translation or a comment in this entry."""
    return any(forms(message.string)) or bool(message.user_comments)


def _identity(message: Message) -> tuple[str | None, str, bool]:
    """Return what tells a message from all others: its context, its English text and whether it has plurals."""
    return message.context, forms(message.id)[0], message.pluralizable


def _merge(catalogue: Catalog, messages: Catalog, *, is_ours: bool) -> None:
    """Give the catalogue today's messages, each with the translation that it had under this or a former wording.

    What else an author wrote becomes obsolete entries. Babel's own `update` would cut plural forms off.
    """
    present = [message for message in catalogue if message.id]
    # For each key, what may fill it: an entry of the file, and that entry under today's wording. The best comes first.
    candidates = [(message, message) for message in present if is_translated(message)]
    candidates += [(former, today) for former, today in carried_over(catalogue) if is_usable(today)]
    unused = [message for message in (*present, *catalogue.obsolete.values()) if _has_authors_words(message)]
    candidates += [(message, message) for message in unused]
    best = {_identity(today): (entry, today) for entry, today in reversed(candidates)}

    for message in present:
        catalogue.delete(message.id, message.context)
    for template in messages:
        if not template.id:
            continue
        message = template.clone()
        if _identity(message) in best:
            entry, today = best[_identity(message)]
            message.string, message.user_comments = today.string, entry.user_comments
            message.flags |= entry.flags
            if is_ours and today is not entry:
                # The tests then fail until a contributor has read it against the new wording.
                message.flags.add("fuzzy")
            unused = [other for other in unused if other is not entry]
        elif message.pluralizable:
            message.string = ("",) * catalogue.num_plurals
        catalogue[message.id] = message
    catalogue.obsolete = {} if is_ours else {str(index): message for index, message in enumerate(unused)}


def update_catalogue(path: Path, code: str, messages: Catalog) -> tuple[int, int]:
    """Write or update a .po file. Return how many messages are translated, there or by us, and how many there are.

    An author's translation of a message that is gone stays at the end, as a comment. A damaged file is left alone.
    """
    is_ours = path.parent == SHIPPED
    catalogue = read_po(path, code, will_rewrite=True) if path.exists() else Catalog(babel_locale(code), fuzzy=False)
    if not (path.exists() and catalogue.header_comment):
        catalogue.header_comment = _HEADER.format(name=own_name(code))
    _merge(catalogue, messages, is_ours=is_ours)
    shipped_files = [] if is_ours else catalogue_files(SHIPPED, code)
    shipped = read_po(shipped_files[0], code) if shipped_files else Catalog()
    translated_count = 0
    for message in catalogue:
        if not message.id:
            # This is the header.
            continue
        ours = shipped.get(message.id, message.context)
        if ours and is_translated(ours):
            message.auto_comments = [*message.auto_comments, f"Unless you fill it in: {' | '.join(forms(ours.string))}"]
            translated_count += 1
        elif is_translated(message):
            translated_count += 1
    content = io.BytesIO()
    catalogue.charset = "utf-8"
    write_po(content, catalogue, width=0, no_location=is_ours, include_lineno=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as temporary:
        temporary.write_bytes(_UNFILLED_HEADER.sub(b"", content.getvalue()).rstrip() + b"\n")
    return translated_count, len(catalogue)
