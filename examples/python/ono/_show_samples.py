"""What `ono-solve --show-samples` does, for the ono-plot that comes with the package."""

import sys
import warnings
from typing import Any

from .samples import read_table


def main() -> None:
    given = dict(argument.removeprefix("--").split("=", 1) for argument in sys.argv[1:])
    missing, level = given.get("skip-missing"), given.get("level")
    warnings.simplefilter("ignore")
    try:
        options: dict[str, Any] = {
            "columns": given.get("columns", ""),
            "block": int(given.get("block", 0)),
            "skip_missing": missing is not None,
            "markers": [float(missing)] if missing and missing != "yes" else [],
            "find_level": level == "ends",
            "level": float(level) if level and level != "ends" else None,
            "time_format": given.get("time-format", "automatic"),
            "spacing": float(given["spacing"]) if "spacing" in given else None,
        }
        reading = read_table(given["initial"], least_rows=1, **options)
    except (OSError, ValueError) as error:
        sys.exit(f"ono-plot: {error}")
    for remark in [f"assumed: {reading.assumed}"] * bool(reading.assumed) + [
        f"warning: {w}" for w in reading.warnings
    ]:
        print(f"ono-plot: {remark}", file=sys.stderr)
    print(f"# {reading.samples.x_units}\nx,u")
    print("\n".join(f"{x!r},{u!r}" for x, u in zip(reading.samples.x.tolist(), reading.samples.u.tolist())))


if __name__ == "__main__":
    main()
