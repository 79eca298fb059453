"""What form 2-ТП prints about the respondent and the inventory does not have."""

from methods.core.inventory_file import Header
from methods.core.paperwork import AirFormInputs, Officer


def missing_requisites(header: Header) -> list[str]:
    enterprise, officer = header.enterprise, (header.form_2tp or AirFormInputs()).officer or Officer()
    printed = {
        "почтовый адрес": enterprise.address,
        "ОКПО": enterprise.okpo,
        "ОГРН": enterprise.ogrn,
        "ИНН": enterprise.inn,
        "код объекта ОНВ": enterprise.onv_code,
        "ОКТМО": enterprise.oktmo,
        "ОКВЭД2": enterprise.okved,
        "должность ответственного лица": officer.position,
        "ФИО ответственного лица": officer.name,
    }
    return [title for title, value in printed.items() if not value.strip()]
