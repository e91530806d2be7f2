name: converse-brady
version: 2.0.0
description: Analogue records, after Converse and Brady (1992). The pads are kept.

steps:
  - use: cut # does nothing until it is given a window
  - use: isolate-event # the earthquake that was named, or else the strongest
    with: { before_s: 60 }
  - use: check-quality # lowers the grade; it rejects only by the checks in reject
  - use: remove-response # only for records in counts
  - use: rotate # only a channel that does not point where its code says
    with: { channels: mislabelled }
  - use: check-amplitude
  - use: late-trigger
  - use: cut-event
    unless: { window: given }
  - use: remove-line
  - use: correct-instrument # from the file's natural frequency and damping
  - use: taper
    with: { spare_shaking: true }
  - use: butterworth
    id: low-pass
    with: { lowpass: 25, order: 4, pads: keep }
  - use: decimate
    with: { rate_hz: 100 }
  # Periods over 15 s always go. The corner rises to the minimum of the response spectrum, where there is one.
  - use: pick-corners
    with: { method: minimum, min_highpass: 0.067 }
  - use: butterworth
    id: high-pass
    with: { highpass: picked, order: 4, pads: keep }
  - use: compatible-finish
  - use: usable-periods
  - use: measures
  - use: spectra
    with: { periods: usgs-91, damping: [0.05, 0, 0.02, 0.1, 0.2] }

# These set each station against the others of its earthquake, and may lower its grade in the tables.
events:
  - use: amplitude-outliers
  - use: colocated-sensors

write:
  - use: asdf
  - use: flatfile
  - use: report
