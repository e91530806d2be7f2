name: shakemap
version: 1.0.0
engine: 1
description: From raw records to the folder that USGS ShakeMap 4 reads, with instrumental intensities.

# Name your network, and add a rupture once there is one:
#   --set shakemap.netid=iv --event event.yaml
steps:
  - use: cut@1 # does nothing until it is given a window
  - use: check-quality@1 # before the response goes, while clipping still shows in the counts
    with: { reject: [dead, gaps, clipping] } # these spoil a peak; the other checks only warn
  - use: remove-response@1 # only for records in counts
  - use: late-trigger@1
  - use: cut-event@1
    unless: { window: given }
  - use: pick-corners@1
  - use: itaca-bandpass@1
  - use: distances@1
  - use: measures@1
    with: { intensities: false, fourier: false } # ShakeMap has no use for these
  - use: spectra@1
    with: { acceleration: pseudo }
  - use: intensity@1

write:
  - use: shakemap
  - use: intensity-misfit # only when intensity.observed is set
  - use: asdf
  - use: flatfile
  - use: report
