name: itaca
version: 2.0.0
description: Band-pass processing as ITACA and ESM do it (Paolucci et al. 2011). It removes any permanent displacement.

# To reproduce a published record, give the window and corners of its header:
#   --set cut.from=0 --set cut.to=99.995 --set itaca-bandpass.highpass=0.1 --set itaca-bandpass.lowpass=40
steps:
  - use: cut # does nothing until it is given a window
  - use: check-quality # only warns, unless given checks to reject by
  - use: remove-response # only for records in counts
  - use: late-trigger
  - use: cut-event
    unless: { window: given }
  - use: pick-corners
  - use: itaca-bandpass # corners given here win over the picked ones
  - use: measures
  - use: spectra

write:
  - use: asdf
  - use: flatfile
  - use: report
