"""Working days by month, from a country's production calendar."""

import calendar
import re
from datetime import date, timedelta
from typing import Any

_SUBSTITUTED = re.compile(r"substituted from (\d+)/(\d+)/(\d+)")
_OBSERVED = " (observed)"


def production_days(year: int, week: int, country: str) -> list[int]:
    """For a week of five, six or seven days. Decreed transfers are known only for years already published."""
    import holidays  # slow to import, and rarely needed

    days_off = holidays.country_holidays(country, years=year, language="en_US")
    return [
        sum(
            _works(date(year, month, day + 1), week, days_off)
            for day in range(calendar.monthrange(year, month)[1])
        )
        for month in range(1, 13)
    ]


def is_decreed(year: int, country: str) -> bool:
    """Whether the year is no later than the last one whose transfers of days off are known."""
    import holidays

    return bool(year <= max(holidays.country_holidays(country).special_public_holidays))


def _works(day: date, week: int, days_off: Any) -> bool:
    if week == 5:
        return bool(days_off.is_working_day(day))
    if week == 6:
        # Saturday is worked, so a day off that was moved from a Saturday does not apply.
        moved = (_moved_from(day, name, days_off) for name in days_off.get_list(day))
        return day.weekday() != calendar.SUNDAY and all(d and d.weekday() == calendar.SATURDAY for d in moved)
    return True


def _moved_from(day: date, name: str, days_off: Any) -> date | None:
    if found := _SUBSTITUTED.search(name):
        return date(int(found[3]), int(found[1]), int(found[2]))
    if name.endswith(_OBSERVED):
        earlier = (day - timedelta(days=back) for back in range(1, 8))
        return next((d for d in earlier if name.removesuffix(_OBSERVED) in days_off.get_list(d)), None)
    return None
