"""Solve one case under whichever rrap this Python has. It is run as a script, and uses only what release 1.0.0 had."""

import json
import statistics
import sys
import time

from rrap_cli import InputError, from_dict, load, solve

PATIENCE = 1.0
"""Seconds after which the solve is not repeated."""


def main(source: str | dict, case: str, time_limit: float, repeats: int) -> dict:
    times: list[float] = []
    try:
        while not times or (len(times) <= repeats and sum(times) < PATIENCE):
            problem = load(source) if isinstance(source, str) else from_dict(source)  # no table is cached
            started = time.process_time()
            result = solve(problem, case, time_limit=time_limit).to_dict()
            times.append(time.process_time() - started)
    except InputError:
        return {"status": "refused"}
    down = result.get("unavailability") or result["unreliability"]
    maximised = result["objective"] in (result["reliability"], result.get("availability"))
    figures = {"loss": down if maximised else result["objective"], "seconds": statistics.median(times[1:] or times)}
    return {"status": result["status"], "gap": result["gap"], **figures}


if __name__ == "__main__":
    print(json.dumps(main(**json.load(sys.stdin))))
