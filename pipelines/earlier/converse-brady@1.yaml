name: converse-brady
version: 1.0.0
engine: 1
description: Analogue records, after Converse and Brady (1992). The pads are kept.

steps:
  - use: cut@1 # does nothing until it is given a window
  - use: check-quality@1 # only warns, unless given checks to reject by
  - use: remove-response@1 # only for records in counts
  - use: late-trigger@1
  - use: cut-event@1
    unless: { window: given }
  - use: remove-line@1
  - use: correct-instrument@1 # from the file's natural frequency and damping
  - use: taper@1
    with: { spare_shaking: true }
  - use: butterworth@1
    id: low-pass
    with: { lowpass: 25, order: 4, pads: keep }
  - use: decimate@1
    with: { rate_hz: 100 }
  # Periods over 15 s always go. The corner rises to the minimum of the response spectrum, where there is one.
  - use: pick-corners@1
    with: { method: minimum, min_highpass: 0.067 }
  - use: butterworth@1
    id: high-pass
    with: { highpass: picked, order: 4, pads: keep }
  - use: compatible-finish@1
  - use: measures@1
  - use: spectra@1
    with: { periods: usgs-91, damping: [0.05, 0, 0.02, 0.1, 0.2] }

write:
  - use: asdf
  - use: flatfile
  - use: report
