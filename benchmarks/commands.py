"""Wall-clock time of the commands that people wait for, each from a cold process."""

from functools import partial

from timing import YOBINE, report, seconds_of

TOKYO = ["--venue", "tokyo", "--date", "2026-01-05"]
HELLO = b'{"op":"hello","protocol":1}\n'
QUICK = {
    "serve, to its exit after hello": partial(seconds_of, ["serve"], HELLO),
    "band": partial(seconds_of, ["band", "2999", *TOKYO]),
    "base": partial(seconds_of, ["base", "1000", "--split", "1/2", *TOKYO]),
    "day": partial(seconds_of, ["day", *TOKYO]),
}
LONG = {
    "prove": partial(seconds_of, ["prove"]),
    "certify the reference": partial(seconds_of, ["certify", *TOKYO, "--", *YOBINE, "serve"]),
}


def main() -> None:
    print("Commands")
    for name, run in QUICK.items():
        report(name, run, runs=11, most=0.3)
    for name, run in LONG.items():
        report(name, run, runs=3, most=30)


if __name__ == "__main__":
    main()
