from tests.reports.reading import pdf_reader


def first_pdf(user, inventory, **options):
    job = user.api("POST", f"inventories/{inventory}/exports/", {"kind": "report-pdf", **options})["job"]
    assert user.finished(job)["error"] == ""
    return pdf_reader(user.request("GET", f"/api/v1/jobs/{job}/download/").content)
