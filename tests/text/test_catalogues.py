import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options.readers import language_code, language_codes
from mkdocs_factorio.pipeline.catalogues import extract_messages
from mkdocs_factorio.text.catalogue import SHIPPED, Catalogue, is_translated, load_language
from mkdocs_factorio.text.locales import babel_locale, own_name, theme_code
from mkdocs_factorio.text.po_file import forms, read_po
from tests.support.sites import run, write_project

SHIPPED_CODES = sorted(file.stem for file in SHIPPED.glob("*.po"))
TILES = ("%(count)s tile", "%(count)s tiles")
CHAIN = 'msgid "Production chain of %(name)s"\n'


@pytest.fixture(scope="module")
def messages():
    return {(message.context, forms(message.id)) for message in extract_messages() if message.id}


def test_three_catalogues_are_shipped():
    assert SHIPPED_CODES == ["de", "ru", "zh-CN"]


@pytest.mark.parametrize("code", SHIPPED_CODES)
def test_arguments_tags_and_plurals_match(code):
    file = SHIPPED / f"{code}.po"
    # It refuses a translation whose arguments or tags are not its message's.
    Catalogue(file, code)
    catalogue = read_po(file, code)
    assert catalogue.num_plurals == {"de": 2, "ru": 3, "zh-CN": 1}[code]
    assert "Model-translated" in catalogue.header_comment
    for message in filter(is_translated, catalogue):
        assert sum(map(bool, forms(message.string))) == (catalogue.num_plurals if message.pluralizable else 1)
        assert {text.count("`") for text in forms(message.string)} == {forms(message.id)[0].count("`")}, message.id
        if code == "ru" and "%(count)s" in forms(message.id)[0]:
            # Its first form is also that of 21.
            assert "%(count)s" in forms(message.string)[0]


@pytest.mark.parametrize("code", SHIPPED_CODES)
def test_a_catalogue_has_every_message(code, messages):
    """After a change of words, run scripts/update_catalogues.py and fill in what it adds."""
    translated = filter(is_translated, read_po(SHIPPED / f"{code}.po", code))
    assert {(message.context, forms(message.id)) for message in translated} == messages


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("en", ["12,345.5", "12.5k", "+2.5%", "1.5 MW", "1 min 30 s", "1 h 15 min", "22 tiles", "1.5 tiles"]),
        ("de", ["12.345,5", "12,5k", "+2,5 %", "1,5 MW", "1 min 30 s", "1 h 15 min", "22 Kacheln", "1,5 Kacheln"]),
        ("ru", ["12 345,5", "12,5к", "+2,5 %", "1,5 МВт", "1 мин 30 с", "1 ч 15 мин", "22 клетки", "1,5 клетки"]),
        ("zh-CN", ["12,345.5", "12.5k", "+2.5%", "1.5 MW", "1 分 30 秒", "1 小时 15 分", "22 格", "1.5 格"]),
        ("tr", ["12.345,5", "12,5k", "+%2,5", "1,5 MW", "1 min 30 s", "1 h 15 min", "22 tiles", "1,5 tiles"]),
    ],
)
def test_numbers_units_and_plurals(code, expected):
    language = load_language(code)
    written = [
        language.number(12345.5),
        language.short_number(12500),
        language.percent(0.025, signed=True),
        language.quantity(1.5e6, "W"),
        language.duration(150).replace("2 ", "1 "),
        language.duration(4500),
        *(language.ngettext(*TILES, count) for count in (22, 1.5)),
    ]
    assert [text.replace("\xa0", " ") for text in written] == expected


@pytest.mark.parametrize(
    ("code", "theme", "name"),
    [
        ("zh-CN", "zh", "中文 (简体)"),
        ("zh-TW", "zh-TW", "中文 (繁體)"),
        ("pt-BR", "pt-BR", "Português (Brasil)"),
        ("pt-PT", "pt", "Português (Portugal)"),
        ("es-ES", "es", "Español"),
        ("sv-SE", "sv", "Svenska"),
        ("no", "nb", "Norsk"),
        ("qq-XX", None, "qq-XX"),
    ],
)
def test_the_games_codes_are_understood(code, theme, name):
    assert theme_code(code, {"zh", "zh-TW", "pt", "pt-BR", "es", "sv", "nb"}) == theme
    assert own_name(code) == name
    assert (babel_locale(code) is None) == (theme is None)
    assert load_language(code).number(2) == "2"


def test_codes_may_be_written_loosely():
    assert language_codes(["DE, pt_br", False, "zh-cn", "de"]) == ("de", "pt-BR", "no", "zh-CN")
    assert language_code("sr_latn") == "sr-Latn"
    with pytest.raises(ValueError, match="language codes"):
        language_codes("de,../x")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_authors_catalogue_goes_on_top_of_ours(tmp_path, encoding):
    text = f'{CHAIN}msgstr "Kette für %(name)s"\n\n#, fuzzy\nmsgid "Recipes"\nmsgstr "Vielleicht"\n\n'
    text += 'msgid "Items"\nmsgstr ""\n'
    (tmp_path / "de.po").write_text(text, encoding=encoding, newline="\r\n")
    german = load_language("de-AT", tmp_path)
    assert german.gettext("Production chain of %(name)s", name="Wachs") == "Kette für Wachs"
    assert [german.gettext(word) for word in ("Recipes", "Items", "Unheard of")] == [
        "Rezepte",
        "Gegenstände",
        "Unheard of",
    ]


def test_a_missing_plural_follows_the_english_rule(tmp_path):
    (tmp_path / "uk.po").write_text('msgid "Items"\nmsgstr "Предмети"\n', encoding="utf-8")
    assert load_language("uk", tmp_path).ngettext(*TILES, 21) == "21 tiles"


def test_the_last_plural_form_stands_for_those_left_out(tmp_path):
    text = 'msgid "%(count)s tile"\nmsgid_plural "%(count)s tiles"\nmsgstr[0] "une case"\nmsgstr[1] "%(count)s cases"\n'
    (tmp_path / "fr.po").write_text(text, encoding="utf-8")
    french = load_language("fr", tmp_path)
    assert [french.ngettext(*TILES, count).split()[-1] for count in (1, 2, 1_000_000)] == ["case", "cases", "cases"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'{CHAIN}msgstr "Chaîne de %(nom)s"', r"fr.po:2: .* has %\(nom\)s"),
        (f'{CHAIN}msgstr "Chaîne"', r"fr.po:2: .* lacks %\(name\)s"),
        (f'{CHAIN}msgstr "100 % %(name)s"', "fr.po:2: .* lone %"),
        (f'{CHAIN}msgstr "<b>%(name)s"', "fr.po:2: .* same HTML tags"),
        (f'{CHAIN}msgstr "\\"%(name)s\\""', "fr.po:2: .* quotation mark"),
        ('msgid "a"\nmsgid_plural "b"\nmsgstr[0] ""\nmsgstr[1] "c"', "fr.po:2: .* plural forms"),
        (f"{CHAIN}Chaîne", "fr.po:3: this is no valid .po file"),
        ('msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=exit();\\n"', "fr.po:3: the header"),
    ],
)
def test_a_fault_is_told_with_its_file_and_line(tmp_path, text, cause):
    (tmp_path / "fr.po").write_text(f"\n{text}\n", encoding="utf-8")
    with pytest.raises(FactorioError, match=cause):
        load_language("fr", tmp_path)


def test_the_command_starts_a_catalogue_and_keeps_what_is_in_it(tmp_path):
    (tmp_path / "look").mkdir()
    (tmp_path / "look" / "page.html").write_text('{{ _("Our tips") }}')
    write_project(tmp_path, options={"templates": "look"}, nav=[{"Start here": "index.md"}])
    file = tmp_path / "translations" / "de.po"
    file.parent.mkdir()
    file.write_text('msgid "Items"\nmsgstr "Zeug"\n\nmsgid "Long gone"\nmsgstr "Längst fort"\n', encoding="utf-8")
    run("catalogue", "de", "pt_br", cwd=tmp_path)
    first = file.read_text(encoding="utf-8")
    assert 'msgid "Items"\nmsgstr "Zeug"' in first and '#~ msgstr "Längst fort"' in first
    assert 'msgid "Start here"' in first and 'msgid "Our tips"' in first and "Unless you fill it in: Rezepte" in first
    assert "Plural-Forms" in (file.parent / "pt-BR.po").read_text(encoding="utf-8")
    assert load_language("de", file.parent).gettext("Recipes") == "Rezepte"
    run("catalogue", "de", cwd=tmp_path)
    assert file.read_text(encoding="utf-8") == first
    assert "no language code" in run("catalogue", "../de", cwd=tmp_path, status=1).stderr
