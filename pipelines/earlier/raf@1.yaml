name: raf
version: 1.0.0
engine: 1
description: The chain of the Friuli-Venezia Giulia accelerometric network, from 0.1 Hz to 30 Hz.

steps:
  - use: cut@1 # does nothing until it is given a window
  - use: check-quality@1 # only warns, unless given checks to reject by
  - use: remove-response@1 # only for records in counts
  - use: replace-spikes@1 # only those named in spikes_s
  - use: late-trigger@1
  - use: cut-event@1
    unless: { window: given }
  - use: remove-line@1 # and with it the mean
  - use: correct-instrument@1
  - use: taper@1
    with: { spare_shaking: true }
  - use: butterworth@1
    with: { highpass: 0.1, lowpass: 30, order: 4, pads: keep }
  # A further filter, chosen for each record. It does nothing until it is given a corner.
  - use: butterworth@1
    id: second-filter
    with: { order: 4, pads: keep }
  # Where no taper could bring the start to rest, as after a late trigger, the pads stay.
  - use: unpad@1
    when: { lead_in: enough }
  - use: compatible-finish@1
  - use: measures@1
  - use: spectra@1
    with: { periods: usgs-91, damping: [0.05, 0, 0.02, 0.1, 0.2] }

write:
  - use: asdf
  - use: flatfile
  - use: report
