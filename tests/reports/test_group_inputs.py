from reports.documents.calculation.group_inputs import group_blocks

SHARE = "за сутки выезжает 80 %"
GUESS = "часть характеристик принята по каталогу или по правилу"


def test_what_the_fleets_notes_repeat_is_printed_once_and_the_users_words_stay():
    comments = [f"По парку: {count} шт.; {SHARE}; {GUESS}" for count in (1, 2, 3)]
    comments.append(f"Резерв; {SHARE}\nПо парку: 4 шт.; {SHARE}; выездов в сутки — 2")
    groups = [{"name": "А", "inputs": [["Примечание", text], ["Выездов", "1"]]} for text in comments]
    table, *notes = group_blocks(groups)
    assert table.head == [["Группа", "Выездов"]]
    assert [row[0].content for row in table.rows[1::2]] == [
        *(f"По парку: {count} шт. [1]" for count in (1, 2, 3)),
        f"Резерв; {SHARE}\nПо парку: 4 шт.; выездов в сутки — 2",
    ]
    assert [note.text for note in notes] == [f"Для всех групп: {SHARE}.", f"[1] Ч{GUESS[1:]}."]
