"""An invented road contractor, and an invented town centre's streets."""

from typing import Any

from inventory.operations.demo import Demo, demo_file
from inventory.sources.services.inventories import inventory_import
from inventory.streets.services import network_import, network_plan
from methods.sheets import read_pasted

_NETWORK = """\
№ участка;Вариант;Участок;Длина, км;Покрытие;Период, сут;Поток;Средняя интенсивность;Интенсивность в пик;\
Время в сутки;Скорость;Остановок;Потеря скорости;Задержка, мин;Уклон, %;Легковые;Грузовые;Автобусы;Остальные;\
Стоит легковых;Прибытий
1;;Главный проспект, центр;1,2;;365;к вокзалу;980;1450;16;28;3;45;1,5;;86;6;8
;;;;;;от вокзала;940;1380;16;30;3;45;1,3;;86;6;8
1;2;Главный проспект, без одного светофора;1,2;;365;к вокзалу;980;1450;16;28;2;45;1;;86;6;8
;;;;;;от вокзала;940;1380;16;30;2;45;0,9;;86;6;8
2;;Главный проспект, север;1,8;;365;к центру;820;1250;16;42;1,5;50;0,6;;84;10;6
;;;;;;из центра;790;1180;16;45;1,5;50;0,5;;84;10;6
3;;Вокзальная улица;0,7;удовл.;365;оба направления;620;900;18;22;2;35;1,2;;80;5;15;;45;380
4;;Речной съезд;0,5;удовл.;365;подъём;540;820;16;30;1;40;0,5;4;88;7;5
;;;;;;спуск;560;860;16;38;0,5;40;0,3;-4;88;7;5
5;;Мост;0,9;;365;оба направления;1250;1900;17;50;0,2;50;0,1;;83;12;5
6;;Заводская улица;1,4;неудовл.;365;оба направления;360;560;14;35;1;40;0,4;;62;33;5
7;;Рыночная улица;0,4;удовл.;365;оба направления;280;430;13;18;2;25;0,9;;93;;;7;70;620
8;;Садовая улица;0,8;;365;оба направления;210;320;14;32;1;35;0,3;;96;;;4;55;140
"""
_STUDY = {
    "purpose": "Найти участки с наибольшим выбросом и оценить, что даст отказ от одного светофора.",
    "object": "Восемь участков улиц в центре вымышленного города.",
    "grounds": "Учебный пример.",
    "period": "2026 год",
    "data_sources": "Все исходные данные вымышлены.",
}
_SEASON = {
    "days_off": 118,
    "weather_days": 120,
    "repair_days": 12,
    "moving_days": 6,
    "shift_hours": 8,
    "shifts": 1.25,
}


def _machine(name: str, kind: str, count: int, hours: dict[str, Any], **fields: Any) -> dict[str, Any]:
    return {"name": name, "kind": kind, "count": count, "hours": hours, **fields}


def _engine(power_kw: float, age_years: int, process: str, *, russian: bool = False) -> dict[str, Any]:
    return {"power_kw": power_kw, "age_years": age_years, "process": process, "russian_made": russian}


def _work(number: int, name: str, scheme: str, *machines: dict[str, Any]) -> dict[str, Any]:
    inputs = {"region": "Костромская область", "zone": 2, "groups": list(machines)}
    return {"number": number, "name": name, "scheme": scheme, "inputs": inputs}


def _road_works() -> list[dict[str, Any]]:
    earthworks = _work(
        6501,
        "Земляное полотно",
        "machines_by_fuel",
        _machine("Бульдозер 79 кВт", "bulldozer", 2, {"norm": "bulldozer"}, fuel={"norm_row": 35}),
        # This norm is misprinted for zone 2, so its explanation shows both values.
        _machine("Экскаватор колёсный", "excavator", 1, {"per_year": 1650}, fuel={"norm_row": 32}),
        _machine("Погрузчик фронтальный", "loader", 1, _SEASON, fuel={"power_kw": 90, "g_per_kwh": 230}),
        _machine("Автогрейдер", "grader", 1, {"per_year": 1180}, fuel={"kg_per_hour": 12.4}),
    )
    paving = _work(
        6502,
        "Укладка асфальтобетона",
        "machines_by_power",
        _machine("Асфальтоукладчик", "asphalt_paver", 1, _SEASON, **_engine(129, 4, "ITCDI")),
        _machine("Каток вальцовый", "roller", 3, {"norm": "roller"}, **_engine(57, 9, "NADI", russian=True)),
        _machine("Фреза дорожная", "other", 1, {"per_year": 620}, **_engine(155, 6, "TCDI")),
    )
    return [earthworks, paving]


def populate(demo: Demo) -> None:
    engineer = demo.users["engineer"]
    author = {"organisation": str(engineer.organisation), "name": engineer.full_name}
    # Neither method reads the climate, but a file must have one.
    common = {"format": "vybros/1", "climate": demo_file("depot")["climate"], "author": author}

    def file(enterprise: str, facility: str, **parts: Any) -> dict[str, Any]:
        return {
            **common,
            "enterprise": {"name": enterprise, "year": 2026},
            "facility": {"name": facility},
            **parts,
        }

    roads = file("ООО «Учебное дорожное управление»", "Ремонт дороги", sites=_road_works())
    demo.inventories["roads"] = inventory_import(engineer, roads)
    town = file("МКУ «Учебная дирекция дорог»", "Улицы центра", sites=[], study=_STUDY)
    streets = demo.inventories["streets"] = inventory_import(engineer, town)
    network_import(engineer, streets, network_plan(streets, [read_pasted(_NETWORK)]))
