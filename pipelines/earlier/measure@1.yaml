name: measure
version: 1.0.0
engine: 1
description: Every measure and spectrum of records as they stand. It changes no sample.

read:
  select: any # processed records too

steps:
  - use: remove-response@1 # only for records in counts
  # Peaks, energy, durations, spectrum intensities, Fourier measures, H/V, and the horizontals combined.
  - use: measures@1
  # SA, SV, SD, PSA, PSV and RotD, at 5% damping and ESM's 105 periods. For PEER's conventions:
  #   --set spectra.acceleration=pseudo --set spectra.substeps=true
  - use: spectra@1

write:
  - use: asdf
  - use: flatfile
  - use: spectra-csv
  - use: report
