"""A bar chart as a picture, since word processors do not all show SVG."""

import io

from PIL import Image, ImageDraw, ImageFont

from methods.core.findings import shorten
from methods.explaining.charts import COLOURS
from reports.writers.blocks import Chart
from reports.writers.fonts import SERIF
from reports.writers.layout import printable

_WIDTH, _LABEL_WIDTH, _TEXT_WIDTH, _ROW, _BAR, _GAP, _KEY_WIDTH = 1920, 750, 270, 66, 42, 20, 375


def chart_png(chart: Chart) -> bytes:
    image = Image.new("RGB", (_WIDTH, (len(chart.bars) + bool(chart.legend)) * _ROW + _GAP), "white")
    canvas = _Canvas(image)
    scale = (_WIDTH - _LABEL_WIDTH - _TEXT_WIDTH) / (max((sum(b.parts) for b in chart.bars), default=0) or 1)
    for row, bar in enumerate(chart.bars):
        canvas.text(shorten(bar.label, 36), _LABEL_WIDTH - _GAP, row, "rm")
        left = float(_LABEL_WIDTH)
        for colour, part in enumerate(bar.parts):
            left = canvas.box(left, row, max(part * scale, 3), colour) if part else left
        canvas.text(bar.text, left + _GAP, row)
    first_key = min(_LABEL_WIDTH, _WIDTH - len(chart.legend) * _KEY_WIDTH)
    for colour, name in enumerate(chart.legend):
        right = canvas.box(first_key + colour * _KEY_WIDTH, len(chart.bars), _BAR, colour)
        canvas.text(name, right + _GAP, len(chart.bars))
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()


class _Canvas:
    def __init__(self, image: Image.Image) -> None:
        self._draw = ImageDraw.Draw(image)
        self._font = ImageFont.truetype(SERIF, 42)

    def text(self, text: str, left: float, row: int, anchor: str = "lm") -> None:
        line = " ".join(printable(text).split())
        self._draw.text((left, (row + 0.5) * _ROW), line, "#1f2a2e", self._font, anchor)

    def box(self, left: float, row: int, width: float, colour: int) -> float:
        """Returns the right edge."""
        top = row * _ROW + (_ROW - _BAR) / 2
        self._draw.rectangle((left, top, left + width, top + _BAR), COLOURS[colour % len(COLOURS)])
        return left + width
