name: raf
version: 2.0.0
description: The chain of the Friuli-Venezia Giulia accelerometric network, from 0.1 Hz to 30 Hz.

steps:
  - use: cut # does nothing until it is given a window
  - use: isolate-event # the earthquake that was named, or else the strongest
    with: { before_s: 60 }
  - use: check-quality # lowers the grade; it rejects only by the checks in reject
  - use: remove-response # only for records in counts
  - use: rotate # only a channel that does not point where its code says
    with: { channels: mislabelled }
  - use: check-amplitude
  - use: replace-spikes # only those named in spikes_s
  - use: late-trigger
  - use: cut-event
    unless: { window: given }
  - use: remove-line # and with it the mean
  - use: correct-instrument
  - use: taper
    with: { spare_shaking: true }
  - use: butterworth
    with: { highpass: 0.1, lowpass: 30, order: 4, pads: keep }
  # A further filter, chosen for each record. It does nothing until it is given a corner.
  - use: butterworth
    id: second-filter
    with: { order: 4, pads: keep }
  # Where no taper could bring the start to rest, as after a late trigger, the pads stay.
  - use: unpad
    when: { lead_in: enough }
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
