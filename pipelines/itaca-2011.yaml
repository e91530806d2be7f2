name: itaca-2011
version: 2.0.0
description: The ten steps as Paolucci et al. (2011) list them. To match ESM's files, use itaca.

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
  - use: remove-mean
  # The paper's authors choose the band and the taper by eye. The band is picked first, while the noise is untapered.
  - use: pick-corners
  - use: taper
    with: { fraction: 0.05, spare_shaking: true }
  - use: butterworth
    with: { highpass: picked, lowpass: picked, order: 2, domain: frequency, pads: keep }
  # Where no taper could bring the start to rest, as after a late trigger, the pads stay.
  - use: unpad
    when: { lead_in: enough }
  - use: compatible-finish
    with: { detrend: displacement }
  - use: usable-periods
  - use: measures
  - use: spectra

# These set each station against the others of its earthquake, and may lower its grade in the tables.
events:
  - use: amplitude-outliers
  - use: colocated-sensors

write:
  - use: asdf
  - use: flatfile
  - use: report
