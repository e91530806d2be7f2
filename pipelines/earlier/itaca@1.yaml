name: itaca
version: 1.0.0
engine: 1
description: Band-pass processing as ITACA and ESM do it (Paolucci et al. 2011). It removes any permanent displacement.

# To reproduce a published record, give the window and corners of its header:
#   --set cut.from=0 --set cut.to=99.995 --set itaca-bandpass.highpass=0.1 --set itaca-bandpass.lowpass=40
steps:
  - use: cut@1 # does nothing until it is given a window
  - use: check-quality@1 # only warns, unless given checks to reject by
  - use: remove-response@1 # only for records in counts
  - use: late-trigger@1
  - use: cut-event@1
    unless: { window: given }
  - use: pick-corners@1
  - use: itaca-bandpass@1 # corners given here win over the picked ones
  - use: measures@1
  - use: spectra@1

write:
  - use: asdf
  - use: flatfile
  - use: report
