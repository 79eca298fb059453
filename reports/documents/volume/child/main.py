"""A PDF or a picture on stdin; its pages as pictures, or a refusal, as JSON on stdout. A crash means a damaged file."""

import io
import json
import sys
from base64 import b64encode
from collections.abc import Iterator
from typing import Any

import pypdfium2
from PIL import Image, ImageOps, ImageSequence

_LONGEST_SIDE = 2400  # pixels: 200 dpi on A4
_FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")


def main(max_pages: int) -> None:
    content, pages = sys.stdin.buffer.read(), []
    try:
        for image in _pdf_pages(content) if b"%PDF-" in content[:1024] else _pictures(content):
            pages.append(
                {"content": b64encode(_packed(image)).decode(), "is_wide": image.width > image.height}
            )
            if len(pages) > max_pages:
                break
        answer: dict[str, Any] = {"refused": "long"} if len(pages) > max_pages else {"pages": pages}
    except pypdfium2.PdfiumError as fault:
        answer = {"refused": "encrypted" if fault.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD else "damaged"}
    except Image.DecompressionBombError:
        answer = {"refused": "too_large"}
    json.dump(answer, sys.stdout)


def _pdf_pages(content: bytes) -> Iterator[Image.Image]:
    document = pypdfium2.PdfDocument(content)
    document.init_forms()
    for page in document:
        yield page.render(scale=_LONGEST_SIDE / max(page.get_size())).to_pil()


def _pictures(content: bytes) -> Iterator[Image.Image]:
    """Only a TIFF has pages: another format's further frames are an animation or a preview."""
    picture = Image.open(io.BytesIO(content), formats=_FORMATS)
    for frame in ImageSequence.Iterator(picture) if picture.format == "TIFF" else [picture]:
        upright = ImageOps.exif_transpose(frame).convert("RGBA")
        upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        yield Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright)


def _packed(image: Image.Image) -> bytes:
    output = io.BytesIO()
    image.convert("RGB").save(output, "JPEG", quality=85)
    return output.getvalue()
