"""LibreOffice as an independent calculator of workbooks, and a quick way to read and retype their cells."""

import io
import re
import shutil
import subprocess
import zipfile

from openpyxl.utils import coordinate_to_tuple
from python_calamine import CalamineWorkbook


def values_at(content, places):
    """The stored value of each place, which is a sheet's name and a cell such as «D7»."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in {p[0] for p in places}
    }
    spots = ((sheet, *coordinate_to_tuple(cell)) for sheet, cell in places)
    return [sheets[sheet][row - 1][column - 1] for sheet, row, column in spots]


def retyped(content, numbers):
    """The workbook with new numbers in some of its places."""
    names = CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names

    def retype(part, xml):
        for (sheet, cell), number in numbers.items():
            if part == f"xl/worksheets/sheet{names.index(sheet) + 1}.xml":
                xml, found = re.subn(f'(<c r="{cell}"[^>]*><v>)[^<]*', rf"\g<1>{number!r}", xml)
                assert found == 1, (sheet, cell)
        return xml

    return _edited(content, retype)


def recalculated(books, folder):
    """Each workbook as LibreOffice saves it. One run, with a profile of its own, does them all."""
    office = shutil.which("soffice")
    assert office, "LibreOffice is not installed; leave these tests out with -m 'not office'"
    files = {name: folder / f"{name}.xlsx" for name in books}
    for name, path in files.items():
        path.write_bytes(_edited(books[name], _without_stored_values))
    profile, output = (folder / "profile").as_uri(), folder / "recalculated"
    command = [office, f"-env:UserInstallation={profile}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        [*command, "--outdir", output, *files.values()], check=True, capture_output=True, timeout=600
    )
    return {name: (output / path.name).read_bytes() for name, path in files.items()}


def _without_stored_values(part, xml):
    """LibreOffice would show a stored value in place of calculating it."""
    bare, found = re.subn("</f><v>[^<]*</v>", "</f>", xml)
    assert found == xml.count("</f>"), part
    return bare


def _edited(content, edit):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(output, "w") as target:
        for part in source.namelist():
            target.writestr(part, edit(part, source.read(part).decode()))
    return output.getvalue()
