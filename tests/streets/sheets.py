"""A network's rows by heading. EXAMPLE is one direction of a street in January, worked out by hand."""

EXAMPLE = {
    "№ участка": "1",
    "Участок": "ул. Примерная",
    "Длина, км": "0,6",
    "Покрытие": "удовлетворительное",
    "Месяц": "январь",
    "Период, сут": "31",
    "Поток": "к центру",
    "Градация": "2",
    "Средняя интенсивность, авт./ч": "800",
    "Интенсивность в пик, авт./ч": "1150",
    "Время в сутки, ч": "12",
    "Скорость, км/ч": "35",
    "Остановок на автомобиль": "0,5",
    "Потеря скорости, км/ч": "50",
    "Задержка, мин": "0,4",
    "Уклон, %": "2",
    "Легковые, %": "85",
    "Грузовые, %": "10",
    "Автобусы, %": "5",
    "Стоит бензиновых легковых, шт.": "20",
    "Их прибытий в сутки": "60",
}
EXAMPLE_CO_T, EXAMPLE_CO_G_S = 5.696690, 6.486914
SECTION_HEADINGS = ("№ участка", "Участок", "Длина, км", "Покрытие", "Месяц", "Период, сут")


def pasted(*rows):
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    lines = [headings, *([str(row.get(heading, "")) for heading in headings] for row in rows)]
    return "".join("\t".join(line) + "\r\n" for line in lines)


def without(row, *headings):
    return {heading: value for heading, value in row.items() if heading not in headings}
