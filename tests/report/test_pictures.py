"""The user's pictures and prose: ordinary ones print, and hostile ones do nothing."""

import io
import struct
import zlib

import pypdf
import pytest
from matplotlib.figure import Figure
from PIL import Image

from tests.case.support import HEAD, custom
from tests.support import pdfa_faults
from tubecalc import Refusal
from tubecalc.api import rerun
from tubecalc.report.pdf import render_pdf
from tubecalc.report.pictures import checked
from tubecalc.report.prose import markdown


def svg(body, before=""):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'{before}<svg {spaces} width="90" height="30">{body}</svg>'.encode()


def raster(mode, kind, colour, **options):
    stream = io.BytesIO()
    Image.new(mode, (40, 20), colour).save(stream, kind, **options)
    return stream.getvalue()


def turned():
    exif = Image.Exif()
    exif[0x0112] = 6
    return raster("RGB", "JPEG", "gray", exif=exif)


def plot():
    figure, stream = Figure(figsize=(3, 2)), io.BytesIO()
    figure.subplots().bar([1, 2], [3, 4], hatch="//")
    figure.savefig(stream, format="svg")
    return stream.getvalue()


DIAGRAM = """<style>.arrow{marker-end:url(#head)}</style>
<marker id="head"><path d="M0 0L3 1L0 2z"/></marker><path class="arrow" d="M0 5H50" stroke="black"/>
<switch><foreignObject><div xmlns="http://www.w3.org/1999/xhtml">Inlet</div></foreignObject><text y="20">Inlet</text></switch>
<a xlink:href="https://example.invalid/"><text x="40" y="20">Help</text></a>"""


def test_pictures_as_programs_save_them_print_as_pdfa_with_no_live_link(tmp_path):
    files = {
        "alpha.png": raster("RGBA", "PNG", (128, 128, 128, 200)),
        "palette.png": raster("P", "PNG", (128, 128, 128)),
        "sixteen bits.png": raster("I;16", "PNG", 128 * 257),
        "press.jpg": raster("CMYK", "JPEG", (127, 127, 127, 0)),
        "phone.jpg": turned(),
        "plot.svg": plot(),
        "diagram.svg": svg(DIAGRAM).decode().encode("utf-16"),
    }
    prose = "purpose = '[a](https://example.invalid/) <https://example.invalid/> ![b](alpha.png) <img src=alpha.png>'\n"
    figures = "".join(f'[[figure]]\nfile = "{name}"\ncaption = "A picture"\n' for name in files)
    pdf = render_pdf(rerun("case.toml", files | {"case.toml": (HEAD + prose + figures + custom("a = 1")).encode()}))
    pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
    images = {each.indirect_reference.idnum: each.image for page in pages for each in page.images}.values()
    assert sorted(each.size for each in images) == [(20, 40), *[(40, 20)] * 4]
    assert all(each.convert("L").getpixel((5, 5)) == pytest.approx(128, abs=3) for each in images)
    text = "".join(page.extract_text() for page in pages)
    assert text.count("Inlet") == 1
    assert "![b](alpha.png)" in text
    assert not [each for page in pages for each in page.annotations or () if "/A" in each.get_object()]
    (tmp_path / "pictures.pdf").write_bytes(pdf)
    assert pdfa_faults(tmp_path / "pictures.pdf") == []


def claiming(width, height):
    data = raster("1", "PNG", 0)
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def copies(tag, reference, style=""):
    """Nine levels, each of which draws the one below ten times."""
    rules = "".join(style.format(i=i) for i in range(9))
    levels = "".join(f'<{tag} id="a{i + 1}">{reference.format(i=i) * 10}</{tag}>' for i in range(9))
    return svg(f'<style>{rules}</style><{tag} id="a0"><path d="M0 0H1"/></{tag}>{levels}')


HOSTILE = [
    (svg("<script>alert(1)</script>"), "holds a script"),
    (svg('<rect onload="alert(1)"/>'), "holds a script"),
    (svg('<set attributeName="href" to="other.svg"/>'), "holds a script or an animation"),
    (svg("<foreignObject/>"), "holds HTML"),
    (svg('<image xlink:href="../other.png"/>'), "draws on another file"),
    (svg('<image href="data:image/svg+xml,x"/>'), "draws on another file or an embedded picture"),
    (svg('<use href="https://example.invalid/a.svg#b"/>'), "draws on another file"),
    (svg('<rect fill="URL( &quot;https://example.invalid/a )"/>'), "draws on another file"),
    (svg("<style>@import 'other.css';</style>"), "draws on another file"),
    (svg(r"<style>a{fill:\75rl(other.svg)}</style>"), "draws on another file"),
    (svg("<text>&a;</text>", '<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>'), "declares XML entities"),
    (svg("&b;", '<!DOCTYPE svg [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>').decode().encode("utf-16"), "declares XML"),
    (svg("<g>" * 100_000 + "</g>" * 100_000), "nested deeper than the limit"),
    (svg('<g id="a"><use href="#a"/></g>'), "draws on itself"),
    (svg("<g/>" * 50_001), "more than the limit of 50000 shapes"),
    (copies("g", '<use href="#a{i}"/>'), "more than the limit of 50000 shapes"),
    (copies("pattern", '<rect fill="url(#a{i})"/>'), "more than the limit of 50000 shapes"),
    (copies("mask", '<rect class="c{i}"/>', ".c{i}{{mask:url(#a{i})}}"), "more than the limit of 50000 shapes"),
    (copies("marker", '<path d="M0 0H1" style="marker:url(#a{i})"/>'), "more than the limit of 50000 shapes"),
    (copies("mask", "<rect/>", "#a{i} + * rect{{mask:url(#a{i})}}"), "style sheet that is too intricate"),
    (svg("<style>" + "g " * 20 + "a{fill:red}</style>"), "style sheet that is too intricate"),
    (svg('<path d="M0 0' + " 1 1" * 500_000 + '"/>'), "more than the limit of 50000 shapes"),
    (svg("".join(f'<g id="a{i}"/><use href="#a{i}"/>' for i in range(5000))), "more than the limit of 50000 shapes"),
    (svg(" " * 5_000_000), "at most 5 MB"),
    (b"<html/>", "is not a PNG, JPEG or SVG"),
    (b"GIF89a", "is not a PNG, JPEG or SVG"),
    (raster("RGB", "PNG", "red")[:48], "is a damaged picture"),
    (claiming(8000, 8000), "more than the limit of 50 million pixels"),
    (claiming(100_000, 100_000), "more than the limit of 50 million pixels"),
]


@pytest.mark.parametrize(("data", "expected"), HOSTILE, ids=[expected for _, expected in HOSTILE])
def test_a_hostile_picture_is_refused(data, expected):
    with pytest.raises(Refusal, match=f"^name .*{expected}"):
        checked("name", data)


def test_an_svgs_links_and_style_sheet_instructions_are_left_out():
    data = svg('<a href="javascript:alert(1)"><text>x</text></a>', '<?xml-stylesheet href="other.css"?>')
    assert b"href" not in checked("name", data)[1]


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("*a* and **b**", "<p><em>a</em> and <strong>b</strong></p>"),
        ("2*a*b and d**2 + (e + 1)**-2", "<p>2*a*b and d**2 + (e + 1)**-2</p>"),
        ("sigma_b and S_y", "<p>sigma_b and S_y</p>"),
        ("`sigma_b` and `tube_od`", "<p><i>σ</i><sub>b</sub> and <code>tube_od</code></p>"),
        ("    1. a\n    2. b\n", "<ol>\n<li>a</li>\n<li>b</li>\n</ol>"),
        ("# Summary of margins", "<h5>Summary of margins</h5>"),
        ("<script>a</script> `<b>`", "<p>&lt;script&gt;a&lt;/script&gt; <code>&lt;b&gt;</code></p>"),
        ("[a](javascript:b) ![c](d.png)", "<p>[a](javascript:b) ![c](d.png)</p>"),
        ("[DRG]: sheet-2", "<p>[DRG]: sheet-2</p>"),
        (">" * 30 + " kept", f"<p>{'&gt;' * 30} kept</p>"),
    ],
)
def test_prose_keeps_every_word_and_sign_and_loads_nothing(text, html):
    assert markdown(text).strip() == html
