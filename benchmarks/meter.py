"""`python meter.py CORES COMMAND...` prints what the command cost, as JSON.

Linux counts a parent's memory into its child's peak, so the parent must be this small script.
"""

import json
import os
import resource
import subprocess
import sys
import time

if __name__ == "__main__":
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(sys.argv[1])])
    started = time.perf_counter()
    ended = subprocess.run(sys.argv[2:], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")
    seconds, used = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    cost = {
        "seconds": seconds,
        "cpu_seconds": used.ru_utime + used.ru_stime,
        "megabytes": used.ru_maxrss / 1024,
    }
    print(json.dumps({**cost, "code": ended.returncode, "errors": ended.stderr[-2000:]}))
