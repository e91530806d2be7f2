name: ebasco
version: 2.0.0
description: Baseline correction that keeps the permanent displacement (Schiappapietra et al. 2021).
read:
  select: unprocessed
steps:
  # Changes nothing until it is given a window: --set cut.from=10 --set cut.to=90
  - use: cut
  # Leaves out other earthquakes and gaps. A record that holds neither stays whole.
  - use: isolate-event
    with: { before_s: 60, trim: needed }
  # Warns of clipping, spikes, noise and the like. To reject instead: --set check-quality.reject=all
  - use: check-quality
  # Counts become cm/s², with the StationXML or pole-zero files among the inputs.
  - use: remove-response
  # Turns only a channel that does not point where its code says, so that offsets mean east, north and up.
  - use: rotate
    with: { channels: mislabelled }
  - use: check-amplitude
  # The strong shaking, with 1.5 times its duration before it and twice its duration after.
  - use: cut-energy
    unless: { window: given }
  # Tries 2,000 sets of break points, and keeps the one that leaves the flattest final displacement.
  - use: ebasco
  # Withholds a seismometer's offset, and doubts an unsure one.
  - use: check-offset
  - use: check-drift
  - use: usable-periods
  - use: measures
    with: { intensities: false, fourier: false } # true adds Housner's and its kin; Fourier spectra and H/V
  - use: spectra
    with: { rotd: false } # true adds RotD00, RotD50 and RotD100 spectra
# These set each station against the others of its earthquake, and may lower its grade in the tables.
events:
  - use: amplitude-outliers
  - use: colocated-sensors
write:
  - use: asdf
  - use: flatfile
  - use: report
