"""An author's .po file, as people and their tools save, name and damage it."""

import pytest
from babel.messages import Catalog

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.pipeline.catalogues import update_catalogue
from mkdocs_factorio.text.catalogue import load_language, warn_of_misnamed_catalogues
from tests.support.sites import build_site, run, words, write_project

ITEMS = 'msgid "Items"\nmsgstr "Zeug"\n'
TILES = 'msgid "%(count)s tile"\nmsgid_plural "%(count)s tiles"\nmsgstr[0] "ein Feld"\nmsgstr[1] "%(count)s Felder"\n'


def header(line):
    return f'msgid ""\nmsgstr ""\n"{line}\\n"\n\n'


def update(file, *messages):
    template = Catalog()
    for message in messages:
        template.add(message)
    update_catalogue(file, file.stem, template)
    return file.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('msgid "Items"\nmsgstr "Zeug\n', 2, "closing quote"),
        ('msgid "Items"\nmsgstr "Zeug\\"\n', 2, "closing quote"),
        ('msgid "Items\nmsgstr "Zeug"\n', 1, "closing quote"),
        ('msgid "Items"\nmsgstr ""\n"Ze"\n"ug\n', 4, "closing quote"),
        ('msgid "Items"\nmsgstr Zeug"\n', 2, "straight quote"),
        ('msgid "Items"\nmsgstr “Zeug”\n', 2, "straight quote"),
        ('msgid "Items"\nmsgstr ""Zeug\n', 2, "'Zeug' follows"),
        (f'{ITEMS}\nmsgid "Items"\nmsgstr "Kram"\n', 4, "also at line 1"),
        (f'msgid "Items"\nmsgstr ""\n\n{ITEMS}', 4, "also at line 1"),
        (f'{ITEMS}msgstr "Kram"\n', 3, "repeated"),
        (f'{TILES}msgstr[1] "Kacheln"\n', 5, "repeated"),
        (f'{TILES}msgstr[2] "Kacheln"\n', 1, "more than the 2"),
        (f'{ITEMS}msgstr[1] "Kram"\n', 3, "out of place"),
        (f'msgid "Recipes"\n\n{ITEMS}', 1, "no msgstr"),
        (f'{ITEMS}\nmsgid "Recipes"', 4, "no msgstr"),
        (f'{ITEMS}\nmsgid ""\nmsgstr "Kram"', 4, "empty msgid"),
        ('msgstr "Zeug"\n', 1, "out of place"),
        (f"<<<<<<< HEAD\n{ITEMS}=======\n>>>>>>> theirs\n", 1, "merge conflict"),
        (header("Plural-Forms: nplurals=2; plural=n/0;") + TILES, 3, "divides by zero"),
        (header("Plural-Forms: nplurals=2; plural=5%(n-3);") + TILES, 3, "when n is 3"),
        (header("Plural-Forms: nplurals=0; plural=0;") + TILES, 3, "plural rule"),
    ],
)
def test_damage_is_refused_with_its_line_and_never_written_back(tmp_path, text, line, cause):
    file = tmp_path / "de.po"
    file.write_bytes(text.encode())
    for attempt in (lambda: load_language("de", tmp_path), lambda: update(file, "Items")):
        with pytest.raises(FactorioError, match=cause) as caught:
            attempt()
        assert (caught.value.file, caught.value.line) == (str(file), line)
    assert file.read_bytes() == text.encode()


@pytest.mark.parametrize(
    "start",
    [
        header("PO-Revision-Date: 2026-03-04 10:11:12+0100"),
        header("POT-Creation-Date: 2026-03-04T10:11:12Z"),
        header("PO-Revision-Date: yesterday"),
        header("Language: German (Germany)"),
        header("Content-Type: text/plain; charset=nonsense"),
        header("Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;"),
        header("Plural-Forms: nplurals = 2; plural = n != 1"),
        '#~| msgid "Older"\n#~ msgid "Old"\n#~ msgstr "Alt"\n\n#------\n',
        ITEMS,
    ],
)
def test_what_tools_write_is_read(tmp_path, start):
    (tmp_path / "de.po").write_text(start + ITEMS.replace(" ", "\t") + TILES)
    for _ in range(2):
        german = load_language("de", tmp_path)
        assert [german.gettext("Items"), german.ngettext("%(count)s tile", "", 3)] == ["Zeug", "3 Felder"]
        update(tmp_path / "de.po", "Items", ("%(count)s tile", "%(count)s tiles"))


def test_the_declared_encoding_is_used_and_a_guess_is_not_written_back(tmp_path):
    text, file = 'msgid "Items"\nmsgstr "Предметы"\n', tmp_path / "ru.po"
    file.write_bytes(text.encode("koi8-r"))
    with pytest.raises(FactorioError, match="may garble"):
        update(file, "Items")
    file.write_bytes((header("Content-Type: text/plain; charset=KOI8-R") + text).encode("koi8-r"))
    assert "Предметы" in update(file, "Items")


def test_an_update_loses_nothing_that_an_author_wrote(tmp_path):
    file = tmp_path / "de.po"
    file.write_text(f'{ITEMS}\n#, fuzzy\nmsgid "Gone"\nmsgstr "Entwurf"\n\n{TILES}\n# Ask Anne\n')
    text = update(file, "%(count)s tile")
    assert all(words in text for words in ("Zeug", "Entwurf", "ein Feld", "Felder", "Ask Anne"))
    # A message that comes back, as after a run without `--templates`, gets its translation back.
    update(file, "Items")
    assert load_language("de", tmp_path).gettext("Items") == "Zeug"


@pytest.mark.parametrize(
    ("name", "code", "is_read"),
    [
        *((name, "de", True) for name in ("de_DE.po", "de-de.po", "DE.po", "de.PO", "de_AT.po")),
        ("zh_Hans.po", "zh-CN", True),
        ("nb_NO.po", "no", True),
        ("pt.po", "pt-PT", True),
        ("zh_TW.po", "zh-CN", False),
        ("pt_PT.po", "pt-BR", False),
    ],
)
def test_a_code_is_understood_however_it_is_written(tmp_path, name, code, is_read):
    (tmp_path / name).write_text(ITEMS)
    assert (load_language(code, tmp_path).gettext("Items") == "Zeug") == is_read


def test_two_files_for_one_language_are_both_read(tmp_path):
    (tmp_path / "de.po").write_text(ITEMS)
    (tmp_path / "de_DE.po").write_text('msgid "Items"\nmsgstr "Kram"\n\nmsgid "Recipes"\nmsgstr "Pläne"\n', "utf-8")
    assert [load_language("de", tmp_path).gettext(word) for word in ("Items", "Recipes")] == ["Zeug", "Pläne"]


def test_a_file_that_no_language_reads_is_named(tmp_path, caplog):
    for name in ("german.po", "de.po.txt", "wiki.de.po", "fr.po", "ru.po", "ru.mo", "README.md", ".de.po.tmp"):
        (tmp_path / name).touch()
    warn_of_misnamed_catalogues(tmp_path, ["de", "ru"])
    named = [record.message.partition(": ")[0] for record in caplog.records]
    assert named == [str(tmp_path / name) for name in ("de.po.txt", "german.po", "wiki.de.po")]


def test_the_commands_find_the_folder_and_the_file_in_any_case(tmp_path):
    write_project(tmp_path, options={"language": "de"})
    (tmp_path / "mkdocs.yml").rename(tmp_path / "MkDocs.yml")
    (tmp_path / "Translations").mkdir()
    (tmp_path / "Translations" / "de_DE.PO").write_text(ITEMS)
    run("catalogue", "de", cwd=tmp_path)
    assert [file.name for file in tmp_path.glob("[Tt]ranslations/*")] == ["de_DE.PO"]
    assert words(build_site(cwd=tmp_path), "items/index.html").startswith("Zeug")
