name: itaca
version: 2.0.0
description: Band-pass processing as ITACA and ESM do it (Paolucci et al. 2011). It removes any permanent displacement.

# To reproduce a published record, give the window and corners of its header:
#   --set cut.from=0 --set cut.to=99.995 --set itaca-bandpass.highpass=0.1 --set itaca-bandpass.lowpass=40
#   --set spectra.resample=false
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
  - use: pick-corners
  - use: signal-to-noise
  - use: itaca-bandpass # corners given here win over the picked ones
  - use: usable-periods
  - use: measures
  - use: fit-brune
  - use: spectra

# These set each station against the others of its earthquake, and may lower its grade in the tables.
events:
  - use: amplitude-outliers
  - use: colocated-sensors

write:
  - use: asdf
  - use: flatfile
  - use: report
