"""Both ways of printing, on a small document."""

import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

from decider.report import browser
from decider.report.pdf import render_pdf
from decider.report.templating import data_url

PAGE = """<title>Plan</title><meta name="dcterms.created" content="2030-05-06">
<link rel="attachment" title="site.yaml" href="data:text/plain;base64,aGk=">
<style>a.page::after { content: target-counter(attr(href), page) }</style>
<p>See page <a class="page" href="#end"></a></p><h1 id="end" style="break-before: page">End</h1>"""
needs_browser = pytest.mark.skipif(not browser._browsers(), reason="no Chromium, Chrome or Edge")


@pytest.mark.parametrize(
    "render", [render_pdf, pytest.param(browser.print_in_browser, marks=needs_browser)]
)
def test_a_printer_is_complete_repeatable_and_reads_no_local_file(render, read_back, tmp_path):
    Image.new("RGB", (40, 40), "red").save(tmp_path / "local.png")
    Image.new("RGB", (50, 50), "blue").save(embedded := io.BytesIO(), "PNG")
    (tmp_path / "local.css").write_text("h1::after { content: 'LOCAL' }")
    page = (
        f'{PAGE}<link rel="stylesheet" href="{(tmp_path / "local.css").as_uri()}">'
        f'<img alt="" src="{(tmp_path / "local.png").as_uri()}">'
        f'<img src="{data_url(embedded.getvalue(), "image/png")}">'
    )
    content = render(page)
    pdf = read_back(content)
    assert pdf.pages == ["See page 2", "End"]
    assert pdf.starts == {"End": 1}
    assert pdf.attached("site.yaml") == b"hi"
    assert [each.image.size for each in pdf.reader.pages[1].images] == [(50, 50)]
    assert pdf.reader.metadata["/CreationDate"].startswith("D:20300506")
    assert render(page) == content


def test_threads_get_the_same_bytes():
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(render_pdf, [PAGE] * 4))) == 1


def test_fonts_carry_no_time_where_harfbuzz_cannot_subset_them(monkeypatch):
    monkeypatch.setattr("weasyprint.pdf.fonts.harfbuzz_subset", None)
    first = render_pdf(PAGE)
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert render_pdf(PAGE) == first
