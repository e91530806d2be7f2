name: fling
version: 2.0.0
description: Permanent displacement with a 90% interval, from the record alone.
read:
  select: unprocessed
steps:
  # Changes nothing until it is given a window: --set cut.from=10 --set cut.to=90
  - use: cut
  # Leaves out other earthquakes and gaps. A record that holds neither stays whole.
  - use: isolate-event
    with: { before_s: 60, trim: needed }
  # Warns of clipping, spikes, noise and the like. To reject instead: --set check-quality.reject=all
  - use: check-quality
  # Counts become cm/s², with the StationXML or pole-zero files among the inputs.
  - use: remove-response
  # Turns only a channel that does not point where its code says, so that offsets mean east, north and up.
  - use: rotate
    with: { channels: mislabelled }
  - use: check-amplitude
  # Finds the main shock, and weighs every way in which fling, tilt and drift could add up to the record.
  # With a GNSS station close by: --set fling.gnss_offsets=offsets.csv
  - use: fling
  # Withholds a seismometer's offset, and doubts an unsure one.
  - use: check-offset
  - use: check-drift
  - use: usable-periods
  - use: measures
    with: { intensities: false, fourier: false } # true adds Housner's and its kin; Fourier spectra and H/V
  - use: spectra
    with: { rotd: false } # true adds RotD00, RotD50 and RotD100 spectra
# These set each station against the others of its earthquake, and may lower its grade in the tables.
events:
  - use: amplitude-outliers
  - use: colocated-sensors
write:
  - use: asdf
  - use: flatfile
  - use: report
