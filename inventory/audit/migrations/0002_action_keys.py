"""Release 1.0.0 stored an action as its Russian title."""

from django.db import migrations
from django.db.models import Case, F, Value, When

KEYS = {
    "создание": "created",
    "изменение": "edited",
    "удаление": "deleted",
    "восстановление": "restored",
    "копирование": "copied",
    "загрузка из файла": "imported",
    "возврат к прежнему состоянию": "reverted",
    "смена редакции": "edition_changed",
    "принята новая версия схем": "schemes_accepted",
    "обновление по парку": "fleet_taken",
    "отказ от обновления": "fleet_declined",
    "подтверждение выездов": "departures_confirmed",
    "отказ от размещения": "lines_left_out",
    "возврат к размещению": "lines_recalled",
    "сверка с методикой": "cells_checked",
    "снятие отметки о сверке": "check_withdrawn",
    "загрузка таблицы": "table_imported",
    "добавление строки": "row_added",
    "изменение строки": "row_edited",
    "удаление строки": "row_deleted",
    "возврат к встроенным": "built_in_restored",
    "принято предложение": "proposal_applied",
    "принято в черновик": "proposal_accepted",
    "отклонено": "proposal_declined",
    "публикация": "published",
    "выбор действующей": "made_current",
    "приложен файл": "file_attached",
    "убран файл": "file_removed",
    "согласование": "signed_off",
    "подача": "submitted",
    "назначение": "assigned",
    "на проверке": "taken_for_review",
    "возвращён": "returned",
    "принят": "accepted",
    "отозван": "withdrawn",
    "замечание": "commented",
    "ответ": "replied",
    "исправлено": "addressed",
    "открыто снова": "reopened",
    "вступление": "joined",
    "исключение": "removed",
    "смена роли": "role_changed",
    "отзыв": "invitation_revoked",
    "смена пароля": "password_changed",
    "сброс пароля": "password_reset",
    "ссылка для сброса пароля": "reset_asked",
    "выпуск токена": "token_issued",
    "отзыв токена": "token_revoked",
}


def renaming(names):
    def rename(apps, schema_editor):
        cases = (When(action=old, then=Value(new)) for old, new in names.items())
        apps.get_model("audit", "AuditRow").objects.update(action=Case(*cases, default=F("action")))

    return rename


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [migrations.RunPython(renaming(KEYS), renaming({key: title for title, key in KEYS.items()}))]
