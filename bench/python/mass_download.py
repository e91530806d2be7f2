"""mass_download.py URL FOLDER: ObsPy's mass downloader, on the radius and window that `fetch` takes for Ridgecrest.

Prints the milliseconds that it took, without starting Python and importing ObsPy.
"""
import logging
import sys
import time

from obspy import UTCDateTime
from obspy.clients.fdsn.mass_downloader import CircularDomain, MassDownloader, Restrictions

url, folder = sys.argv[1:]
logging.disable(logging.INFO)
origin = UTCDateTime("2019-07-06T03:19:53")
restrictions = Restrictions(
    starttime=origin - 60,
    endtime=origin + 484,
    channel_priorities=["HN[ZNE]"],
    minimum_length=0.1,
    minimum_interstation_distance_in_m=0,
    reject_channels_with_gaps=False,
)
began = time.perf_counter()
MassDownloader(providers=[url]).download(
    CircularDomain(35.7695, -117.5993, 0, 3.2), restrictions, f"{folder}/waveforms", f"{folder}/stations"
)
print(1000 * (time.perf_counter() - began))
