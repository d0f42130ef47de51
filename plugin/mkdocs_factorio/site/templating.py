"""This module sets Jinja up with our templates and an author's changes to them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    Environment,
    PrefixLoader,
    StrictUndefined,
    TemplateError,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.bccache import Bucket, BytecodeCache

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.files import clean_path
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.site.html_text import HtmlText
from mkdocs_factorio.text.diff.effects import effect_words
from mkdocs_factorio.text.diff.fields import field_words
from mkdocs_factorio.text.diff.notes import note_words
from mkdocs_factorio.text.diff.report import removal_group_words
from mkdocs_factorio.text.diff.values import capitalised
from mkdocs_factorio.text.findings import fault_words
from mkdocs_factorio.text.language import ENGLISH, Language
from mkdocs_factorio.text.lists import cut_short, first_few
from mkdocs_factorio.text_files import decode_text, read_bytes

_PACKAGE = Path(__file__).parents[1]
# Inside the package in a wheel; at the top of a checkout.
THEME = next(
    folder for folder in (_PACKAGE / "theme_overrides", _PACKAGE.parents[1] / "theme_overrides") if folder.is_dir()
)


class CompiledTemplates(BytecodeCache):
    """This keeps compiled templates in memory for the reloads of `serve`. Jinja checks their source for changes."""

    def __init__(self) -> None:
        self._compiled: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        """Fill Jinja's bucket with the template's compiled code, if it is kept."""
        if bucket.key in self._compiled:
            bucket.bytecode_from_string(self._compiled[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Keep the compiled code that is in Jinja's bucket."""
        self._compiled[bucket.key] = bucket.bytecode_to_string()


# By language, because Jinja applies a filter to a constant while it compiles.
_COMPILED: dict[str, CompiledTemplates] = defaultdict(CompiledTemplates)


class _FolderLoader(BaseLoader):
    """This loads the templates of one folder, in whatever encoding and letter case they were saved."""

    def __init__(self, folder: Path, language_code: str) -> None:
        self._folder = folder
        self._language_code = language_code

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        """Return a template's text and file name as Jinja wants them, or raise `TemplateNotFound`."""
        path = clean_path(template)
        file = in_any_case(self._folder / path) if path else None
        if file is None or not file.is_file():
            raise TemplateNotFound(template)
        return decode_text(read_bytes(file), str(file), self._language_code), str(file), None


def template_environment(overrides: Sequence[Path] = (), language: Language = ENGLISH) -> Environment:
    """Return the Jinja environment that renders pages in one language.

    A template in the `overrides` folders shadows ours of the same name, and can extend ours as `default/NAME`.
    """
    ours = _FolderLoader(THEME / "templates", language.code)
    authors = [_FolderLoader(folder, language.code) for folder in overrides]
    environment = Environment(
        loader=ChoiceLoader([*authors, ours, PrefixLoader({"default": ours})]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        cache_size=-1,
        bytecode_cache=_COMPILED[language.code],
        extensions=["jinja2.ext.i18n"],
    )
    text = HtmlText(language)
    environment.newstyle_gettext = True  # type: ignore[attr-defined]
    environment.policies["ext.i18n.trimmed"] = True
    environment.globals.update(
        language=language, _=text.gettext, gettext=text.gettext, pgettext=text.pgettext, ngettext=text.ngettext
    )
    for words in (field_words, effect_words, note_words, removal_group_words, first_few):
        environment.globals[words.__name__] = partial(words, language)
    environment.globals.update(fault_words=fault_words, capitalised=capitalised, cut_short=cut_short)
    environment.filters.update(
        number=language.number,
        percent=language.percent,
        duration=language.duration,
        quantity=language.quantity,
        rounded=text.rounded,
    )
    return environment


def _place_in_authors_template(error: Exception) -> tuple[str, int] | None:
    """Return the file and line of the innermost author's template that the error passed through, or None."""
    line, frame = None, error.__traceback__
    while frame:
        file = frame.tb_frame.f_code.co_filename
        is_template = not file.endswith(".py") and Path(file).is_file()
        if is_template and not file.startswith(str(THEME)):
            line = (file, frame.tb_lineno)
        frame = frame.tb_next
    return line


@contextmanager
def template_errors() -> Iterator[None]:
    """Turn a fault in an author's template, inside the block, into a `FactorioError` with its file and line."""
    try:
        yield
    except FactorioError:
        raise
    except TemplateSyntaxError as error:
        raise FactorioError(f"this template is broken: {error.message}", error.filename, error.lineno) from None
    except Exception as error:
        if place := _place_in_authors_template(error):
            cause = error.message if isinstance(error, TemplateError) else f"{type(error).__name__}: {error}"
            raise FactorioError(f"this template failed: {cause}", *place) from None
        raise
