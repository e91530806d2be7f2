"""A plain search for a set of records in NumPy: a greedy start and 100 random ones, each improved by swaps."""
import json
import sys
import time

import numpy as np

given = json.load(sys.stdin)
ratios, count = np.array(given["ratios"]), given["count"]


def search(starts):
    factors = np.clip(ratios.sum(1) / (ratios**2).sum(1), 1 / given["max_scale"], given["max_scale"])
    shares = ratios * factors[:, None] / count
    random, best = np.random.default_rng(1), np.inf
    for start in range(starts):
        closest = np.argsort(((count * shares - 1) ** 2).sum(1))[:count]
        chosen = closest if start == 0 else random.choice(len(shares), count, replace=False)
        misfit = np.inf
        while True:
            before = misfit
            for place in range(count):
                others = np.delete(chosen, place)
                misfits = ((shares[others].sum(0) + shares - 1) ** 2).mean(1)
                misfits[others] = np.inf
                chosen[place] = misfits.argmin()
                misfit = misfits[chosen[place]]
            if misfit >= before - 1e-12:
                break
        best = min(best, misfit)
    return best**0.5


times = []
for _ in range(given["runs"]):
    began = time.perf_counter()
    misfit = search(101)
    times.append(1000 * (time.perf_counter() - began))
print(json.dumps({"ms": min(times), "misfit": misfit}))
