"""WeasyPrint with the product's own fonts and styles. Importing this module needs Pango."""

from pathlib import Path
from typing import Any, NamedTuple

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reports.writers.blocks import Document
from reports.writers.html import page
from reports.writers.layout import FONTS

POINTS_IN_PIXEL = 0.75
_STYLES = Path(__file__).parent.parent / "assets" / "document.css"
_ASSETS = {f"asset:{name}": FONTS / name for name in ("Roboto-Regular.ttf", "Roboto-Medium.ttf")}
_LANDSCAPE = "@page { size: A4 landscape; margin: 18mm 12mm 17mm }"
_FOOTERS = """
    @page {
        @bottom-left { content: element(footer); width: 92% }
        @bottom-right { content: counter(page); font-size: 9pt }
    }
    @page cover { @bottom-left { content: none } @bottom-right { content: none } }
"""


class Place(NamedTuple):
    """Where a heading is: its page, from 0, and its height on the page in points."""

    page: int
    top: float


class Part(NamedTuple):
    pdf: bytes
    places: dict[str, Place]


class AssetFetcher(URLFetcher):  # type: ignore[misc]
    """Serves the listed assets, and opens no other file or address."""

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url not in _ASSETS:
            raise ValueError(f"not an asset of the product: {url}")
        return URLFetcherResponse(url, _ASSETS[url].read_bytes())


class Engine:
    """Lays out any number of pieces of one document."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._fetcher = AssetFetcher()
        self._fonts = FontConfiguration()
        self._styles = self._css(_STYLES.read_text("utf-8") + (_LANDSCAPE if document.landscape else ""))

    def part(self, markup: str) -> Part:
        laid_out = self.lay_out(markup)
        places = {
            anchor: Place(index, (sheet.height - point[1]) * POINTS_IN_PIXEL)
            for index, sheet in enumerate(laid_out.pages)
            for anchor, point in sheet.anchors.items()
        }
        return Part(laid_out.write_pdf(), places)

    def lay_out(self, markup: str, first_page: int | None = None) -> Any:
        """The pages get footers only if the number of the first is known."""
        return self.lay_out_html(page(self.document, markup), first_page)

    def lay_out_html(self, html: str, first_page: int | None) -> Any:
        styles = [self._styles]
        if first_page is not None:
            styles.append(self._css(f"{_FOOTERS} @page :first {{ counter-reset: page {first_page} }}"))
        return HTML(string=html, url_fetcher=self._fetcher).render(self._fonts, stylesheets=styles)

    def _css(self, text: str) -> Any:
        return CSS(string=text, font_config=self._fonts, url_fetcher=self._fetcher)
