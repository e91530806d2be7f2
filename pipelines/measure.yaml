name: measure
version: 2.0.0
description: Every measure and spectrum of records as they stand. It changes no sample.

read:
  select: any # processed records too

steps:
  - use: remove-response # only for records in counts
  # Peaks, energy, durations, spectrum intensities, Fourier measures, H/V, and the horizontals combined.
  - use: measures
  # SA, SV, SD, PSA, PSV and RotD, at 5% damping and ESM's 105 periods. For PEER's conventions:
  #   --set spectra.acceleration=pseudo --set spectra.substeps=true
  - use: spectra

write:
  - use: asdf
  - use: flatfile
  - use: spectra-csv
  - use: report
