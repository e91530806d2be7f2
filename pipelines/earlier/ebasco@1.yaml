name: ebasco
version: 1.0.0
engine: 1
description: Baseline correction that keeps the permanent displacement (Schiappapietra et al. 2021).
read:
  select: unprocessed
steps:
  # Changes nothing until it is given a window: --set cut.from=10 --set cut.to=90
  - use: cut@1
  # Warns of clipping, spikes, noise and the like. To reject instead: --set check-quality.reject=all
  - use: check-quality@1
  # Counts become cm/s², with the StationXML or pole-zero files among the inputs.
  - use: remove-response@1
  # Turns only a channel that does not point where its code says, so that offsets mean east, north and up.
  - use: rotate@1
    with: { channels: mislabelled }
  # The strong shaking, with 1.5 times its duration before it and twice its duration after.
  - use: cut-energy@1
    unless: { window: given }
  # Tries 2,000 sets of break points, and keeps the one that leaves the flattest final displacement.
  - use: ebasco@1
  - use: check-drift@1
  - use: measures@1
    with: { intensities: false, fourier: false } # true adds Housner's and its kin; Fourier spectra and H/V
  - use: spectra@1
    with: { rotd: false } # true adds RotD00, RotD50 and RotD100 spectra
write:
  - use: asdf
  - use: flatfile
  - use: report
