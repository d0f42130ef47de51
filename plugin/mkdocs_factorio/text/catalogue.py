"""This module reads the .po files that translate the wiki's own words: ours, and an author's on top of them."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from gettext import NullTranslations, c2py
from pathlib import Path

from babel.messages import Message

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.files import list_folder, names_matching
from mkdocs_factorio.mods.language_codes import is_game_language, matching_codes
from mkdocs_factorio.options.readers import language_code
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.locales import babel_locale
from mkdocs_factorio.text.po_file import forms, read_po
from mkdocs_factorio.text.rewordings import carried_over

SHIPPED = Path(__file__).with_name("catalogues")

_ARGUMENT = re.compile(r"%\((\w+)\)s|%%")
_MARKUP = re.compile(r"<[a-z/!][^>]*>?", re.IGNORECASE)


def is_translated(message: Message) -> bool:
    """Return whether a message has a translation that is not marked `fuzzy`."""
    return bool(message.id) and not message.fuzzy and any(forms(message.string))


def _argument_names(text: str) -> set[str]:
    """Return the names of the `%(name)s` arguments in a text."""
    return set(_ARGUMENT.findall(text)) - {""}


def _written_forms(message: Message) -> list[str]:
    """Return a translation's plural forms, without the empty ones at the end. The last then stands for those."""
    texts = list(forms(message.string))
    while not texts[-1]:
        texts.pop()
    return texts


def _translation_faults(message: Message) -> Iterator[str]:
    """Yield a clause for each way in which a translation's forms, arguments or markup do not fit its message."""
    english = forms(message.id)
    singular, plural = english[0], english[-1]
    allowed = _argument_names(singular) | _argument_names(plural)
    needed = _argument_names(singular) & _argument_names(plural)
    if message.pluralizable:
        allowed.add("count")
        # "One" need not be written as a number.
        needed.discard("count")
    for text in _written_forms(message):
        if not text:
            yield "lacks one of its plural forms"
            continue
        for name in sorted(_argument_names(text) - allowed):
            yield f"has %({name})s, which the message has not"
        for name in sorted(needed - _argument_names(text)):
            yield f"lacks %({name})s"
        if "%" in _ARGUMENT.sub("", text) and "%" not in _ARGUMENT.sub("", singular):
            yield "has a lone %; write a percent sign as %%"
        if all(Counter(_MARKUP.findall(text)) != Counter(_MARKUP.findall(form)) for form in english):
            yield "must have the same HTML tags as the message"
        if '"' in text and '"' not in singular:
            yield "has a straight quotation mark, which would end an HTML attribute; write “ ”, « » or the like"


def is_usable(message: Message) -> bool:
    """Return whether a message has a translation that fits its arguments and tags."""
    return is_translated(message) and not any(_translation_faults(message))


class Catalogue(NullTranslations):
    """This holds the translations of one .po file. Those that are empty or `fuzzy` are left to the fallback."""

    def __init__(self, path: Path, code: str) -> None:
        super().__init__()
        catalogue = read_po(path, code)
        messages = list(filter(is_translated, catalogue))
        raise_all(
            f"{path}:{message.lineno}: the translation of '{forms(message.id)[0]}' {fault}."
            for message in messages
            for fault in _translation_faults(message)
        )
        messages += [today for _, today in carried_over(catalogue) if is_usable(today)]
        self._path = path
        self._form_for = c2py(catalogue.plural_expr)
        # The key is the context, the English singular, and whether the message has plurals.
        self._texts: dict[tuple[str | None, str, bool], list[str]] = {}
        for message in messages:
            key = (message.context, forms(message.id)[0], message.pluralizable)
            self._texts.setdefault(key, _written_forms(message))

    def gettext(self, message: str) -> str:
        """Return the translation of a message, from this file or else from the fallback."""
        texts = self._texts.get((None, message, False))
        return texts[0] if texts else super().gettext(message)

    def pgettext(self, context: str, message: str) -> str:
        """Return the translation of a message in a context, from this file or else from the fallback."""
        texts = self._texts.get((context, message, False))
        return texts[0] if texts else super().pgettext(context, message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        """Return the plural form of a message's translation for the count `n`, from this file or the fallback."""
        texts = self._texts.get((None, msgid1, True))
        if not texts:
            return super().ngettext(msgid1, msgid2, n)
        try:
            form = self._form_for(n)
        except ZeroDivisionError:
            raise FactorioError(f"the header's plural rule divides by zero when n is {n}.", self._path) from None
        return texts[form] if 0 <= form < len(texts) else texts[-1]


def catalogue_files(folder: Path, code: str) -> list[Path]:
    """Return the .po files in a folder that serve a language, the best first: pt-BR.po, then pt.po."""
    files = [folder / name for name in names_matching(folder, r".*\.po")]
    stems = matching_codes(code, dict.fromkeys(file.stem for file in files))
    return [file for stem in stems for file in files if file.stem == stem]


def warn_of_misnamed_catalogues(folder: Path, codes: list[str]) -> None:
    """Log a warning for each file that looks like a catalogue but is read for no language, such as german.po."""
    for entry in list_folder(folder):
        stem, *suffixes = entry.name.lower().split(".")
        if not stem:
            continue
        is_in_use = any(matching_codes(code, [stem]) for code in codes)
        if suffixes == ["po"]:
            is_misnamed = not (is_in_use or is_game_language(stem) or babel_locale(language_code(stem)))
        elif suffixes[-1:] == ["po"] or suffixes == ["po", "txt"]:
            is_misnamed = True
        else:
            # Such as de.pot, or gettext's own de/LC_MESSAGES/. Beside de.po they are an editor's leftovers.
            is_misnamed = is_in_use and not catalogue_files(folder, stem)
        if is_misnamed:
            log.warning("%s: this is not read. Name a catalogue by its language, as in de.po or zh-CN.po.", entry.path)


@cache
def _shipped_catalogue(code: str) -> Catalogue | None:
    """Return our own catalogue for a language, or None if we ship none."""
    files = catalogue_files(SHIPPED, code)
    return Catalogue(files[0], code) if files else None


def load_language(code: str, folder: Path | None = None) -> Language:
    """Return a language whose messages come from the author's catalogues in `folder`, else ours, else stay English."""
    translations = _shipped_catalogue(code)
    for file in reversed(catalogue_files(folder, code) if folder else []):
        authors = Catalogue(file, code)
        if translations:
            authors.add_fallback(translations)
        translations = authors
    return Language(code, translations)
