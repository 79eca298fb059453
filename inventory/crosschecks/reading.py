"""The reports that a request brings."""

import hashlib
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from rest_framework.request import Request

from inventory.imports.flow import Reading, sent_options
from methods.core.findings import InputError
from methods.jsonfile import check_size, storable_text
from methods.texts import read_pasted
from methods.texts.emissions import Report, read_report, report_of

_SECONDS_OF_A_REQUEST = 45
_REMEMBERED = 300
# The files come again with every answer in the preview, and each takes a process to parse.
_reports: OrderedDict[str, Report] = OrderedDict()
_lock = threading.Lock()


@dataclass(frozen=True)
class ReportFile:
    """`report` is the refusal, if the file was not read. A paste has no name."""

    name: str
    sha256: str
    report: Report | str


def sent_reports(request: Request, model: type[Reading]) -> tuple[list[ReportFile], Reading]:
    """Pasted `text`, or any number of multipart `file`s. One file that is refused does not stop the others."""
    given = sent_options(request, model)
    if (text := vars(given)["text"]) is not None:
        return [
            ReportFile("", hashlib.sha256(text.encode()).hexdigest(), report_of(read_pasted(text)))
        ], given
    uploads = request.FILES.getlist("file")
    if not uploads:
        raise InputError("Приложите отчёты в поле file или вставьте текст в поле text")
    check_size(sum(upload.size or 0 for upload in uploads))
    files: list[ReportFile] = []
    deadline = time.monotonic() + _SECONDS_OF_A_REQUEST
    for upload in uploads:
        if time.monotonic() > deadline:
            raise InputError(
                f"За один раз прочитано файлов: {len(files)} из {len(uploads)}. Загрузите их частями"
            )
        content = upload.read()
        sha256 = hashlib.sha256(content).hexdigest()
        report = _remembered(sha256, partial(read_report, content))
        files.append(ReportFile(storable_text(upload.name or "")[:200], sha256, report))
    if all(isinstance(file.report, str) for file in files):
        raise InputError("\n".join(f"«{file.name}»: {file.report}" for file in files))
    return files, given


def _remembered(sha256: str, read: Callable[[], Report]) -> Report | str:
    """A refusal is not remembered: it may have come from a busy machine."""
    if (report := _reports.get(sha256)) is None:
        try:
            report = read()
        except InputError as refusal:
            return str(refusal)
        with _lock:
            _reports[sha256] = report
            if len(_reports) > _REMEMBERED:
                _reports.popitem(last=False)
    return report
