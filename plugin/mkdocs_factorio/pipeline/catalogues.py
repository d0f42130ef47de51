"""Collects the wiki's messages from the code and the templates, and brings a .po file up to date with them."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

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
    for entry in list_folder(folder):
        if entry.is_dir(follow_symlinks=False) and not is_tool_folder(entry.name):
            yield from _template_files(folder / entry.name)
        elif entry.name.lower().endswith(_TEMPLATE_SUFFIXES):
            yield folder / entry.name


def _sources(templates: Sequence[Path]) -> Iterator[tuple[str, Path, Path]]:
    for folder in (THEME / "templates", *templates):
        yield from (("jinja2.ext:babel_extract", file, folder) for file in _template_files(folder))
    yield from (("python", file, _PACKAGE) for file in sorted(_PACKAGE.rglob("*.py")))


def extract_messages(templates: Sequence[Path] = (), titles: Iterable[str] = ()) -> Catalog:
    """Ours, those in an author's `templates`, and the `titles` of their mkdocs.yml."""
    messages = Catalog()
    for title in titles:
        messages.add(title, locations=[("mkdocs.yml", 0)])
    for method, file, folder in _sources(templates):
        if not _HAS_MESSAGES.search(text := decode_text(read_bytes(file), str(file))):
            continue
        try:
            found = list(extract(method, io.BytesIO(text.encode()), _KEYWORDS, ["Translators:"], _JINJA, True))
        except TemplateSyntaxError as error:
            raise FactorioError(f"this template is broken: {error.message}", file, error.lineno) from None
        location = (file.relative_to(folder).as_posix(), 0)
        for _, message, comments, context in found:
            if not _ONLY_ARGUMENT.fullmatch(forms(message)[0]):
                messages.add(message, locations=[location], auto_comments=comments, context=context)
    return messages


def _has_authors_words(message: Message) -> bool:
    return any(forms(message.string)) or bool(message.user_comments)


def _key(message: Message) -> tuple[str | None, str, bool]:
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
    best = {_key(today): (entry, today) for entry, today in reversed(candidates)}

    for message in present:
        catalogue.delete(message.id, message.context)
    for template in messages:
        if not template.id:
            continue
        message = template.clone()
        if _key(message) in best:
            entry, today = best[_key(message)]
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
    """Make the file or add to it, and return how many messages have a translation there or from us, and of how many.

    An author's translation of a message that is gone stays at the end, as a comment. A damaged file is left alone.
    """
    is_ours = path.parent == SHIPPED
    catalogue = read_po(path, code, will_rewrite=True) if path.exists() else Catalog(babel_locale(code), fuzzy=False)
    if not (path.exists() and catalogue.header_comment):
        catalogue.header_comment = _HEADER.format(name=own_name(code))
    _merge(catalogue, messages, is_ours=is_ours)
    shipped_files = [] if is_ours else catalogue_files(SHIPPED, code)
    shipped = read_po(shipped_files[0], code) if shipped_files else Catalog()
    done = 0
    for message in (message for message in catalogue if message.id):
        ours = shipped.get(message.id, message.context)
        if ours and is_translated(ours):
            message.auto_comments = [*message.auto_comments, f"Unless you fill it in: {' | '.join(forms(ours.string))}"]
        done += is_translated(message) or bool(ours and is_translated(ours))
    content = io.BytesIO()
    catalogue.charset = "utf-8"
    write_po(content, catalogue, width=0, no_location=is_ours, include_lineno=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as temporary:
        temporary.write_bytes(_UNFILLED_HEADER.sub(b"", content.getvalue()).rstrip() + b"\n")
    return done, len(catalogue)
