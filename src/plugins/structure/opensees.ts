import { defineWriter } from '../../core/api.js';
import { fileStem, productsOf } from '../../toolkit/index.js';

const ROWS_A_PIECE = 10_000;

export const openseesWriter = defineWriter({
  name: 'opensees',
  version: '1',
  summary: 'Acceleration as one bare column in cm/s², with a Tcl and a Python snippet that load it in OpenSees.',
  create: () => ({
    async write(outcome, store) {
      for (const product of productsOf(outcome).results) {
        const { acc, dt_s, uncalibrated } = product.component;
        if (uncalibrated) throw new Error('OpenSees needs acceleration; add remove-response to the pipeline');
        const stem = fileStem(product, 'ACC');
        await store.write(`records/${stem}.txt`, column(acc));
        await store.write(`records/${stem}.tcl`, tcl(acc.length - 1, dt_s));
        await store.write(`records/${stem}.py`, python(acc.length - 1, dt_s));
      }
    },
  }),
});

/** OpenSees takes numbers only, and no load from the last one on: hence no header, and a closing zero. */
function* column(acc: Float64Array): Iterable<string> {
  for (let first = 0; first < acc.length; first += ROWS_A_PIECE)
    yield `${acc.subarray(first, first + ROWS_A_PIECE).join('\n')}\n`;
  yield '0\n';
}

// Each snippet finds the samples by its own name, so no text from a record enters the code.

const tcl = (steps: number, dt_s: number) => `# Loads the .txt file of this name: acceleration in cm/s^2.
#   source THIS_FILE
#   lassign [apply_motion $tag $direction $units_per_cm] steps dt   ;# 0.01 for a model in metres
#   analyze $steps $dt
proc apply_motion [list tag direction units_per_cm [list path [file rootname [file normalize [info script]]].txt]] {
    timeSeries Path $tag -dt ${dt_s} -filePath $path -factor $units_per_cm
    pattern UniformExcitation $tag $direction -accel $tag
    return [list ${steps} ${dt_s}]
}
`;

const python = (steps: number, dt_s: number) => `# Loads the .txt file of this name: acceleration in cm/s^2.
#   apply_motion = runpy.run_path(THIS_FILE)["apply_motion"]
#   steps, dt = apply_motion(ops, tag, direction, units_per_cm)   # 0.01 for a model in metres
#   ops.analyze(steps, dt)
from pathlib import Path


def apply_motion(ops, tag, direction, units_per_cm, path=str(Path(__file__).resolve().with_suffix(".txt"))):
    ops.timeSeries("Path", tag, "-dt", float(${dt_s}), "-filePath", path, "-factor", float(units_per_cm))
    ops.pattern("UniformExcitation", tag, direction, "-accel", tag)
    return ${steps}, float(${dt_s})
`;
