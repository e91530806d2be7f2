"""Bilinear oscillators in OpenSees. Run it with the Python of OpenSees's own environment."""
import json
import os
import sys
import tempfile
import time
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "test/support"))
from oscillator import respond

given = json.load(sys.stdin)


def load(ops):
    ops.timeSeries("Path", 1, "-dt", given["dt_s"], "-values", *map(float, given["acc"]), 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    return len(given["acc"]) - 1, given["dt_s"]


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    total_s = 0
    # Each oscillator gets the longest step that keeps it within the tolerance, and only that run is timed.
    for one in given["oscillators"]:
        for parts in range(1, 21):
            began = time.process_time()
            peak, last = respond(load, one["period_s"], one["yield_cm"], given["hardening"], parts)
            took_s = time.process_time() - began
            if max(abs(peak - one["peak_cm"]), abs(last - one["last_cm"])) <= given["tolerance"] * one["peak_cm"]:
                break
        total_s += took_s
print(json.dumps({"ms": 1000 * total_s}))
