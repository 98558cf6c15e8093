"""Print canteen.csv, a synthetic sheet: one simulated till, written down as someone with a watch would."""

import random

OPENS, CLOSES = 11 * 3600 + 30 * 60, 13 * 3600 + 30 * 60
MEAN_GAP, MEAN_SERVICE, HAND_OVER = 40, 26, 3
"""In seconds. After each service the next customer takes HAND_OVER to step up to the till."""


def on_the_watch(seconds: float) -> str:
    """A 12-hour clock. Nothing is written down after closing time."""
    minutes, second = divmod(int(seconds), 60)
    return f"{(minutes // 60 - 1) % 12 + 1}:{minutes % 60:02}:{second:02}" if seconds < CLOSES else ""


def main() -> None:
    draws = random.Random(6)
    arrival, free, customer = float(OPENS), 0.0, 0
    print("customer,arrived,started,ended")
    while (arrival := arrival + draws.expovariate(1 / MEAN_GAP)) < CLOSES:
        start = max(arrival, free)
        end = start + sum(draws.expovariate(3 / MEAN_SERVICE) for _ in range(3))
        free, customer = end + HAND_OVER, customer + 1
        print(customer, *map(on_the_watch, (arrival, start, end)), sep=",")


if __name__ == "__main__":
    main()
