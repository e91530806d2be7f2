"""Puts a folder of ESM ASCII files into one file. It reads {folder, path}; the path ends in .h5, .zip or .tar.gz."""
import json
import sys
import tarfile
import zipfile
from pathlib import Path

from outputs import Volume, read_esm

job = json.load(sys.stdin)
folder, path = Path(job["folder"]), job["path"]
files = sorted(folder.rglob("*.asc"))

if path.endswith(".zip"):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for file in files:
            archive.write(file, file.relative_to(folder))
elif path.endswith(".tar.gz"):
    with tarfile.open(path, "w:gz", compresslevel=1) as archive:
        archive.add(folder, "archive")
else:
    # Every recording gets a station of its own, and all share the first one's event.
    first = read_esm(files[0])[0]
    with Volume(path, first | dict(station_code="S0")) as volume:
        for n, file in enumerate(files):
            header, samples = read_esm(file)
            header |= dict(station_code=f"S{n // 3}", event_id=first["event_id"])
            volume.move_to(header)
            volume.waveform(header, "acc", "CV", samples, 0)
print(len(files))
