"""The ebasco or itaca pipeline as a script: from ESM ASCII files to ASDF volumes, components.csv and flatfile.csv.

It reads {pipeline, folder, out, periods, flat_periods, rotate}, and prints the ms that the work took after the imports.
"""
import hashlib
import json
import sys
import time
from itertools import groupby
from pathlib import Path

import numpy as np

import measures
from chains import run_ebasco, run_itaca
from outputs import SERIES, Volume, flat_row, period_tag, read_esm, write_table

COLUMN_PERIODS = 0.3, 1, 3
COLUMN_UNITS = dict(sa="cm_s2", psa="cm_s2", sv="cm_s", sd="cm")

job = json.load(sys.stdin)
is_itaca = job["pipeline"] == "itaca"
chain, code, method = (run_itaca, "AP", "band-pass") if is_itaca else (run_ebasco, "AB", "eBASCO, D'Amico et al., 2019")
periods, flat_periods, out = job["periods"], job["flat_periods"], Path(job["out"])
rotate = getattr(measures, f"rotate_{job['rotate']}")


def processed_header(header, found):
    fields = dict(baseline_correction="BASELINE REMOVED", filter_type="BUTTERWORTH", filter_order="2")
    fields |= dict(high_cut_frequency_hz=f"{found['lowpass_hz']:g}", processing=f"automatic ({method})")
    fields |= dict(data_creator="script", user1=f"pipeline {job['pipeline']}")
    if is_itaca:
        fields["low_cut_frequency_hz"] = f"{found['highpass_hz']:g}"
        fields["late_normal_triggered"] = "LT" if found["trigger"] == "late" else "NT"
    else:
        fields["user2"] = " ".join(f"{name}={found[name]:.9g}" for name in ("pd_cm", "t1_s", "t2_s", "t3_s"))
    return header | fields


def process(paths):
    """Writes one recording's volume, and returns its rows of the two tables."""
    headers, raw = zip(*map(read_esm, paths))
    header, raw = headers[0], np.array(raw)
    dt, sensor = float(header["sampling_interval_s"]), header["stream"][:2]
    record = f"{header['network']}.{header['station_code']}..{sensor}.{header['event_id']}"
    first, motion, found, spectra = chain(raw, dt, float(header["magnitude_w"]))

    shared = measures.horizontals(motion, dt, rotate, random=hashlib.sha256(f"0 {record}".encode()).digest()[0] // 128)
    wanted = {*periods, *flat_periods}
    rotated = (wanted, set(measures.HOUSNER_PERIODS)) if is_itaca else ()
    oscillators = measures.Oscillators(motion[0], dt, wanted, rotate, *rotated)
    responses, columns = oscillators.at(periods), oscillators.at(COLUMN_PERIODS)
    for i, own in enumerate(found):
        own |= measures.time_domain(*(trace[i] for trace in motion), dt)
        for key, unit in COLUMN_UNITS.items():
            own |= {f"{key}_t{period_tag(T)}_{unit}": value for T, value in zip(COLUMN_PERIODS, columns[key][i])}
        spectra[i].update({key: (periods, values[i]) for key, values in responses.items()})
    joint = {}
    if is_itaca:
        intensities, rotd = measures.intensities(oscillators)
        hz, fas = measures.fourier(motion[0], dt)
        for i, own in enumerate(found):
            own |= {name: values[i] for name, values in intensities.items()}
            own |= dict(predominant_period_s=1 / measures.peak_frequency(hz, fas[i]), bandwidth_hz=measures.bandwidth(hz, fas[i]))
            spectra[i]["fas"] = hz, fas[i]
        band = (hz >= max(0.2, *(own["highpass_hz"] for own in found))) & (hz <= min(20, *(own["lowpass_hz"] for own in found)))
        hv = hz[band], (np.sqrt(fas[0] * fas[1]) / fas[2])[band]
        shared |= rotd | dict(hv_peak=hv[1].max(), hv_peak_hz=measures.peak_frequency(*hv))
        joint = {"hv": hv} | {key: (periods, values) for key, values in oscillators.rotd(periods).items()}

    with Volume(out / "records" / f"{record}.h5", header) as volume:
        for i, given in enumerate(headers):
            volume.waveform(given, "acc", "CV", raw[i], 0)
            made = processed_header(given, found[i])
            series = {kind: volume.waveform(made, kind, code, trace[i], first) for kind, trace in zip(SERIES, motion)}
            for key, spectrum in spectra[i].items():
                volume.spectrum(given["stream"], key, code, *spectrum, dict(sa=series["acc"], sd=series["dis"]).get(key))
        for key, spectrum in joint.items():
            volume.spectrum(sensor, key, code, *spectrum)

    flat_spectra = oscillators.at(flat_periods)["sa"], oscillators.rotd(flat_periods) if is_itaca else {}
    rows = [dict(record=record, channel=given["stream"], **own, **shared) for given, own in zip(headers, found)]
    return rows, dict(record=record, **flat_row(header, motion, found, shared, flat_periods, *flat_spectra))


start = time.perf_counter()
(out / "records").mkdir(parents=True)
stations = groupby(sorted(Path(job["folder"]).iterdir()), lambda path: path.name.split(".")[:2])
rows, flat_rows = zip(*(process(list(paths)) for _, paths in stations))
write_table(out / "components.csv", [row for three in rows for row in three], ",")
write_table(out / "flatfile.csv", flat_rows, ";")
print(1000 * (time.perf_counter() - start))
