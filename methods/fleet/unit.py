"""One line of an enterprise's fleet, in the client's terms."""

from typing import Annotated, Literal

from pydantic import Field

from methods.core.fields import About, Amount, Id, Model, Positive, Text
from methods.schemes.depots.machines import CHASSIS
from methods.schemes.depots.vehicles import CATALYSTS, ENGINES, FUELS, Analogue, Fuel, OwnFactors

KINDS = {
    "car": "легковой",
    "truck": "грузовой",
    "bus": "автобус",
    "machine": "дорожная машина",
    "forklift": "автопогрузчик",
}
PLACES = {"cis": "СНГ", "abroad": "за рубежом", "assembled": "иномарка сборки СНГ"}
EURO_CLASSES = {number: f"Евро-{number}" for number in range(7)}
ROAD_MACHINES = {
    "excavator": "экскаватор",
    "bulldozer": "бульдозер",
    "grader": "автогрейдер",
    "scraper": "скрепер",
    "asphalt_paver": "асфальтоукладчик",
    "roller": "каток",
    "tractor": "трактор",
    "loader": "погрузчик",
    "other": "прочая машина",
}
SIZE_FIELDS = {
    "car": "displacement_l",
    "truck": "payload_t",
    "forklift": "payload_t",
    "bus": "length_m",
    "machine": "power_kw",
}
NO_CATALYST = "none"  # an answer, where a blank is a question not yet asked
CATALYST_ANSWERS = CATALYSTS | {NO_CATALYST: "нет или не учитывать"}
FIRST_YEAR, LAST_YEAR = 1930, 2100

_VEHICLES = {"kind": ("car", "truck", "bus", "forklift")}
_MACHINES = {"kind": ("machine",)}
_SPARK = ("carburettor", "injection")

Kind = Annotated[
    Literal["car", "truck", "bus", "machine", "forklift"] | None, About("Вид", choices=KINDS, needed=True)
]
Made = Annotated[
    Literal["cis", "abroad", "assembled"] | None,
    About("Где выпущен", choices=PLACES),
]
Euro = Annotated[
    Annotated[int, Field(ge=0, le=6)] | None,
    About("Экологический класс", choices=EURO_CLASSES, when=_VEHICLES),
]
Engine = Annotated[
    Literal["carburettor", "injection", "diesel", "electric"] | None,
    About("Двигатель", choices=ENGINES, when=_VEHICLES, needed=True),
]
EngineFuel = Annotated[Fuel | None, About("Топливо", choices=FUELS, when={"engine": (*_SPARK, "diesel")})]
Displacement = Annotated[Positive | None, About("Объём двигателя", "л", when={"kind": ("car",)})]
Payload = Annotated[
    Positive | None,
    About(
        "Грузоподъёмность",
        "т",
        "У седельного тягача — нагрузка на седло",
        when={"kind": ("truck", "forklift")},
    ),
]
Length = Annotated[Positive | None, About("Длина", "м", when={"kind": ("bus",)})]
Power = Annotated[Positive | None, About("Мощность", "кВт", "1 л.с. = 0,7355 кВт", when=_MACHINES)]
Chassis = Annotated[
    Literal["wheeled", "tracked"] | None, About("Ходовая часть", choices=CHASSIS, when=_MACHINES, needed=True)
]
RoadMachine = Annotated[
    Literal[
        "excavator", "bulldozer", "grader", "scraper", "asphalt_paver", "roller", "tractor", "loader", "other"
    ]
    | None,
    About("Тип машины", choices=ROAD_MACHINES, when=_MACHINES, detail=True),
]
Ikarus = Annotated[
    bool,
    About(
        "«Икарус» с двигателем D2156", hint="Считается по таблицам СНГ", when={"kind": ("bus",)}, detail=True
    ),
]


class FleetUnit(Model):
    """A draft is valid too: `classify` says what is still missing."""

    id: Annotated[Id | None, About("Идентификатор", hidden=True)] = None
    name: Annotated[Text, About("Марка и модель")] = ""
    count: Annotated[int, Field(ge=1, le=1_000_000), About("Количество", "шт.")] = 1
    kind: Kind = None
    made: Made = None
    year: Annotated[Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)] | None, About("Год выпуска")] = None
    euro: Euro = None
    engine: Engine = None
    fuel: EngineFuel = None
    displacement_l: Displacement = None
    payload_t: Payload = None
    length_m: Length = None
    power_kw: Power = None
    chassis: Chassis = None
    road_machine: RoadMachine = None
    electric_starter: Annotated[
        bool,
        About("Электростартер", hint="Без него учитывается пусковой двигатель", when=_MACHINES, detail=True),
    ] = True
    eco_control: Annotated[
        bool,
        About("Экоконтроль", hint="Предприятие проверяет токсичность выхлопа", when=_VEHICLES, detail=True),
    ] = False
    catalyst: Annotated[
        Literal["two_way", "three_way", "none"] | None,
        About("Нейтрализатор", choices=CATALYST_ANSWERS, when={"engine": _SPARK}, detail=True),
    ] = None
    per_day: Annotated[
        Amount | None, About("Выездов в сутки", hint="Всех машин этой строки. Без него действует допущение")
    ] = None
    peak: Annotated[
        Amount | None, About("Выездов в час", hint="Наибольшее число за час. Без него действует допущение")
    ] = None
    place: Annotated[Text, About("Место хранения", hint="У каждого места будет своя стоянка")] = ""
    ikarus_d2156: Ikarus = False
    analogue: Annotated[
        Analogue | None,
        About("Считать по аналогу", hint="Если в таблицах нет такого класса", when=_VEHICLES, detail=True),
    ] = None
    own_factors: Annotated[OwnFactors | None, About("Свои удельные выбросы", when=_VEHICLES, detail=True)] = (
        None
    )
    size_stands_for_class: Annotated[bool, About("Выбран только класс, а число условное", hidden=True)] = (
        False
    )
    listed_as: Annotated[Text, About("Название в списке заказчика", hidden=True)] = ""
    guessed: Annotated[
        list[Annotated[str, Field(max_length=40)]],
        Field(max_length=40),
        About("Поля, взятые из каталога или по правилу", hidden=True),
    ] = []
