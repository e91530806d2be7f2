"""ESM ASCII, an ASDF volume in ESM's layout, and the two tables."""
import csv
import re

import h5py
import numpy as np

SERIES = {
    "acc": ("ACCELERATION", "cm/s^2", "pga_cm_s_2", "time_pga_s"),
    "vel": ("VELOCITY", "cm/s", "pgv_cm_s", "time_pgv_s"),
    "dis": ("DISPLACEMENT", "cm", "pgd_cm", "time_pgd_s"),
}
UNITS = dict(sa="cm/s^2", sd="cm", sv="cm/s", psa="cm/s^2", psv="cm/s", fas="cm/s", hv="")
START = "date_time_first_sample_yyyymmdd_hhmmss"
TIMED = "date_time_first_sample", "sampling_interval_s", "duration_s", "time_pg"
DIRECTIONS = dict(E=(90, 0), N=(0, 0), Z=(0, -90))
ESM_NAMES = dict(
    pga_cm_s2="pga", pgv_cm_s="pgv", pgd_cm="pgd", significant_duration_s="T90", housner_cm="housner", cav_cm_s="CAV",
    arias_cm_s="ia", highpass_hz="hp", lowpass_hz="lp", pd_cm="pd",
)
FROM_HEADER = dict(
    event_id="event_id", ev_latitude="event_latitude_degree", ev_longitude="event_longitude_degree",
    ev_depth_km="event_depth_km", Mw="magnitude_w", network_code="network", station_code="station_code",
    sensor_depth_m="sensor_depth_m", st_latitude="station_latitude_degree", st_longitude="station_longitude_degree",
    st_elevation="station_elevation_m", vs30_m_sec="vs30_m_s", instrument_type_code="instrument_analog_digital",
)
QUAKEML = """<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">
<eventParameters publicID="smi:local/events"><event publicID="smi:local/event?event_id={event_id}">
<origin publicID="smi:local/origin"><time><value>{time}</value></time><latitude><value>{event_latitude_degree}</value></latitude>
<longitude><value>{event_longitude_degree}</value></longitude></origin></event></eventParameters></q:quakeml>"""
STATIONXML = """<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.0"><Source>script</Source>
<Created>1970-01-01T00:00:00Z</Created><Network code="{network}"><Station code="{station_code}">
<Latitude>{station_latitude_degree}</Latitude><Longitude>{station_longitude_degree}</Longitude>
<Elevation>{station_elevation_m}</Elevation><Site><Name/></Site></Station></Network></FDSNStationXML>"""


def slug(text):
    return re.sub(r"[^a-z0-9]+", "_", text.lower())


def read_esm(path):
    with open(path) as file:
        fields = [next(file).split(":", 1) for _ in range(64)]
    return {slug(key): value.strip() for key, value in fields if value.strip()}, np.loadtxt(path, skiprows=64)


def time_of(stamp):
    return np.datetime64(re.sub(r"(....)(..)(..)_(..)(..)(.*)", r"\1-\2-\3T\4:\5:\6", stamp), "ns")


class Volume(h5py.File):
    def __init__(self, path, header):
        super().__init__(path, "w")
        self.station, self.event = None, header["event_id"]
        self.attrs.update(file_format=np.bytes_("ASDF"), file_format_version=np.bytes_("1.0.3"))
        time = time_of(f"{header['event_date_yyyymmdd']}_{header['event_time_hhmmss']}")
        self.text("QuakeML", QUAKEML.format(time=time, **header))
        self.move_to(header)

    def text(self, name, text):
        self[name] = np.frombuffer(text.encode(), np.int8)

    def move_to(self, header):
        """What is written from here on belongs to this header's station."""
        station = header["network"], header["station_code"]
        if station != self.station:
            self.station = station
            self.text(f"Waveforms/{'.'.join(station)}/StationXML", STATIONXML.format(**header))

    def tag(self, channel, kind, processing):
        return slug(f"00_{channel}_{self.event}_{kind}_{processing}")

    def auxiliary(self, folder, tag, data, attributes):
        self.create_dataset(f"AuxiliaryData/{folder}/{'_'.join(self.station)}/{tag}", data=data).attrs.update(attributes)

    def waveform(self, header, kind, processing, samples, first):
        """`first` counts from the header's first sample. Returns the header of this series."""
        channel, dt = header["stream"], float(header["sampling_interval_s"])
        start = time_of(header.get(START, "19700101_000000")) + round(first * dt * 1e9)
        times = [np.datetime_as_string(time, "s") for time in (start, start + round((len(samples) - 1) * dt * 1e9))]
        station, tag = ".".join(self.station), self.tag(channel, kind, processing)
        dataset = self.create_dataset(f"Waveforms/{station}/{'__'.join([f'{station}..{channel}', *times, tag])}", data=samples)
        event = np.bytes_(f"smi:local/event?event_id={self.event}")
        dataset.attrs.update(starttime=start.astype(np.int64), sampling_rate=1 / dt, event_id=event)

        data_type, units, peak, peak_time = SERIES[kind]
        at = abs(samples).argmax()
        azimuth, dip = DIRECTIONS[channel[2]]
        own = {key: value for key, value in header.items() if key not in (*SERIES["acc"], "data_timestamp_yyyymmdd_hhmmss")}
        own |= {peak: f"{samples[at]:.9g}", peak_time: f"{at * dt:.6f}", "data_type": data_type, "units": units}
        stamp = re.sub("[-:]", "", np.datetime_as_string(start, "ms")).replace("T", "_")
        own |= {START: stamp} if START in header else dict(date_time_first_sample_precision="unknown")
        own["site_classification_ec8"] = own["site_classification_ec8"].replace(" (inferred from geology)", "*")
        own |= dict(ndata=str(len(samples)), duration_s=f"{len(samples) * dt:.3f}")
        own["user5"] = f"groundline/1 processing={processing}&azimuth_deg={azimuth}&dip_deg={dip}"
        self.auxiliary("Headers", tag, [0.0], own)
        return own

    def spectrum(self, channel, key, processing, abscissae, values, header=None):
        quantity, tag = key.split("_")[-1], self.tag(channel, key, processing)
        axis = dict(axis="frequency_hz") if quantity in ("fas", "hv") else dict(axis="period_s", damping=5.0)
        self.auxiliary("Spectra", tag, [abscissae, values], dict(quantity=quantity.upper(), units=UNITS[quantity], **axis))
        if header:
            own = {key: value for key, value in header.items() if not key.startswith(TIMED)}
            own |= dict(ndata=str(len(values)), data_type=f"{own['data_type']} RESPONSE SPECTRUM")
            self.auxiliary("Headers", tag, [0.0], own | dict(user4=f"{quantity.upper()} at 5% damping"))


def period_tag(period):
    return f"{period:.3f}".replace(".", "_")


def flat_row(header, motion, found, shared, periods, sa, rotd):
    row = {column: header.get(key, "") for column, key in FROM_HEADER.items()}
    for name, value in shared.items():
        prefix, _, rest = name.partition("_")
        row[f"rotD{prefix[4:]}_{ESM_NAMES[rest]}" if prefix.startswith("rotd") else name] = value
    for i, axis in enumerate("UVW"):
        row |= {f"{axis}_{ESM_NAMES.get(name, name)}": value for name, value in found[i].items()}
        row |= {f"{axis}_{name}": x[i, abs(x[i]).argmax()] for name, x in zip(("pga", "pgv", "pgd"), motion)}
    for prefix, values in *zip("UVW", sa), *((f"rotD{name[4:-3]}", values) for name, values in rotd.items()):
        row |= {f"{prefix}_T{period_tag(T)}": value for T, value in zip(periods, values)}
    return row


def write_table(path, rows, delimiter):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)), delimiter=delimiter)
        writer.writeheader()
        writer.writerows({key: f"{cell:.10g}" if isinstance(cell, float) else cell for key, cell in row.items()} for row in rows)
