name: esd
version: 2.0.0
description: The elliptic band-pass of the European Strong-Motion Database (Ambraseys et al. 2004). The pads are kept.

steps:
  - use: cut # does nothing until it is given a window
  - use: isolate-event # the earthquake that was named, or else the strongest
    with: { before_s: 60 }
  - use: check-quality # lowers the grade; it rejects only by the checks in reject
  - use: remove-response # only for records in counts
  - use: rotate # only a channel that does not point where its code says
    with: { channels: mislabelled }
  - use: check-amplitude
  - use: cut-event
    unless: { window: given }
  - use: remove-line
  # Eight poles. The ripple and the stop band are our choice, so this comes near ESD's files without matching them.
  - use: elliptic
    with: { highpass: 0.25, lowpass: 25, order: 4, ripple_db: 0.1, stop_db: 40, pads: keep }
  - use: compatible-finish
  - use: usable-periods
  - use: measures
  - use: spectra
    with:
      damping: [0.05, 0, 0.02, 0.1, 0.2]
      # The USGS's 91 periods, up to 4 s.
      # prettier-ignore
      periods: [
        0.04, 0.042, 0.044, 0.046, 0.048, 0.05, 0.055, 0.06, 0.065, 0.07, 0.075, 0.08, 0.085, 0.09, 0.095, 0.1, 0.11,
        0.12, 0.13, 0.14, 0.15, 0.16, 0.17, 0.18, 0.19, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3, 0.32, 0.34, 0.36, 0.38, 0.4,
        0.42, 0.44, 0.46, 0.48, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6,
        1.7, 1.8, 1.9, 2, 2.2, 2.4, 2.6, 2.8, 3, 3.2, 3.4, 3.6, 3.8, 4]

# These set each station against the others of its earthquake, and may lower its grade in the tables.
events:
  - use: amplitude-outliers
  - use: colocated-sensors

write:
  - use: asdf
  - use: flatfile
  - use: report
