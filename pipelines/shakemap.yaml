name: shakemap
version: 2.0.0
description: From raw records to the folder that USGS ShakeMap 4 reads, with instrumental intensities.

# Name your network, and add a rupture once there is one:
#   --set shakemap.netid=iv --event event.yaml
steps:
  - use: cut # does nothing until it is given a window
  - use: isolate-event # the earthquake that was named, or else the strongest
    with: { before_s: 60 }
  - use: check-quality # before the response goes, while clipping still shows in the counts
    with: { reject: [dead, gaps, clipping] } # these spoil a peak; the other checks lower the grade
  - use: remove-response # only for records in counts
  - use: rotate # turns only a channel that does not point where its code says
    with: { channels: mislabelled }
  - use: check-amplitude
  - use: late-trigger
  - use: cut-event
    unless: { window: given }
  - use: pick-corners
  - use: signal-to-noise
  - use: itaca-bandpass
  - use: usable-periods
  - use: distances
  - use: measures
    with: { intensities: false, fourier: false } # ShakeMap has no use for these
  - use: spectra
    with: { acceleration: pseudo }
  - use: intensity

# These see all recordings of an earthquake together. They lower grades in the tables, and change no record.
events:
  - use: amplitude-outliers
  - use: colocated-sensors
  - use: intensity-misfit

write:
  - use: shakemap
  - use: intensity-misfit # only when intensity.observed is set
  - use: asdf
  - use: flatfile
  - use: report
