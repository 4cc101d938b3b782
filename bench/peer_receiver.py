"""Times emi-receiver on a file of 64-bit samples at 100 MS/s, and prints JSON: peer_receiver.py FILE HZ"""

import contextlib
import io
import json
import sys
import timeit

import numba
import numpy as np
from emi_receiver import receiver


def peak_megabytes():
    # Not getrusage, whose peak starts from that of the process that started this one.
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024 / 1e6


def median_seconds(threads):
    numba.set_num_threads(threads)
    return np.median(timeit.repeat(lambda: receiver(volts, 100e6), number=1, repeat=5))


volts = np.fromfile(sys.argv[1])
with contextlib.redirect_stdout(io.StringIO()):
    # A small run makes numba compile.
    receiver(volts[:2000], 1e6)
    before = peak_megabytes()
    frequency_hz, peak_dbuv, _, _ = receiver(volts, 100e6)
    megabytes = peak_megabytes() - before
    # Its threads wait for each other so often that one alone can be faster.
    seconds = min(median_seconds(threads) for threads in {1, numba.config.NUMBA_NUM_THREADS})

# It reads a sine's amplitude, where the standard reads its RMS.
level = np.interp(float(sys.argv[2]), frequency_hz, peak_dbuv) - 10 * np.log10(2)
print(json.dumps({"time": 1000 * seconds, "megabytes": megabytes, "level": level}))
