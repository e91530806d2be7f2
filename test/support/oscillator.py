"""A bilinear oscillator in OpenSees, in cm and s, for a motion that `load(ops)` applies."""
import math

import opensees as ops


def respond(load, period_s, yield_cm, hardening, parts):
    """Returns the peak and the last displacement, with `parts` steps a sample."""
    omega = 2 * math.pi / period_s
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, omega**2 * yield_cm, omega**2, float(hardening))
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.rayleigh(2 * 0.05 * omega, 0.0, 0.0, 0.0)
    steps, dt_s = load(ops)
    ops.recorder("EnvelopeNode", "-file", "envelope.txt", "-precision", 12, "-node", 2, "-dof", 1, "disp")
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-10, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    assert ops.analyze(steps * parts, dt_s / parts) == 0
    last_cm = ops.nodeDisp(2, 1)
    ops.wipe()
    with open("envelope.txt") as envelope:
        return float(envelope.read().split()[-1]), last_cm
