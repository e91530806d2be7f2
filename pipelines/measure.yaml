name: measure
version: 2.0.0
description: Every measure and spectrum of records as they stand. It changes no sample.

read:
  select: any # processed records too

steps:
  - use: isolate-event
    with: { trim: never } # only doubts a record whose shaking is not the named earthquake's
  - use: check-quality
  - use: remove-response # only for records in counts
  - use: check-amplitude
    with: { zero_level: true } # nothing here removes a constant offset
  - use: usable-periods
  - use: signal-to-noise
  # Peaks, energy, durations, spectrum intensities, Fourier measures, H/V, and the horizontals combined.
  - use: measures
  # The displacement that a record ends with. Where that is steady, as after eBASCO or fling, it is pd_cm.
  - use: final-offset
  # SA, SV, SD, PSA, PSV and RotD, at 5% damping and ESM's 105 periods. For PEER's conventions:
  #   --set spectra.acceleration=pseudo --set spectra.substeps=true
  - use: spectra
  # Corner frequency, kappa, moment magnitude and stress drop, from each horizontal's Fourier spectrum.
  - use: fit-brune

# These see all recordings of an earthquake together. They lower grades in the tables, and change no record.
events:
  - use: amplitude-outliers
  - use: colocated-sensors

write:
  - use: asdf
  - use: flatfile
  - use: spectra-csv
  - use: report
