"""The three periods of the year."""

PERIODS = {"warm": "тёплый", "transitional": "переходный", "cold": "холодный"}
PERIOD_LIMITS = ("cold_below_c", "warm_from_c")


def period_at(
    temperature: float, cold_below: float, warm_from: float, *, five_is_transitional: bool = False
) -> str:
    if temperature > warm_from or (temperature == warm_from and not five_is_transitional):
        return "warm"
    return "cold" if temperature < cold_below else "transitional"
