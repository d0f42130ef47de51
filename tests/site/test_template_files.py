"""An author's templates, as editors on Windows save and name them."""

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.site.templating import template_environment, template_errors

TEXT = "Bienen mögen süße Blüten"


def render(folder, name):
    with template_errors():
        return template_environment([folder]).get_template(name).render()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-16-be", "utf-8-sig"])
def test_any_encoding_is_read(tmp_path, encoding):
    (tmp_path / "recipe.html").write_bytes(f"{TEXT}\r\n".encode(encoding))
    assert render(tmp_path, "recipe.html") == TEXT


def test_any_letter_case_shadows_ours(tmp_path):
    (tmp_path / "Parts").mkdir()
    (tmp_path / "Parts" / "Languages.HTML").write_text("mine")
    assert render(tmp_path, "parts/languages.html") == "mine"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a".encode("utf-16")[:-1], "Tip.jinja: the file looks like UTF-16"),
        (b"\n{{ 1 / 0 }}", "Tip.jinja:2: .* failed"),
    ],
)
def test_a_fault_in_an_included_file_names_that_file(tmp_path, content, cause):
    (tmp_path / "recipe.html").write_text('{% include "tip.jinja" %}')
    (tmp_path / "Tip.jinja").write_bytes(content)
    with pytest.raises(FactorioError, match=cause):
        render(tmp_path, "recipe.html")
