name: near-source
version: 2.0.0
description: A near-source study. Each record with its fling and without, set against the fault and against models.

# groundline run near-source RECORDS --event event.yaml --out out
read:
  select: unprocessed
steps:
  # Changes nothing until it is given a window: --set cut.from=10 --set cut.to=90
  - use: cut
  # Leaves out other earthquakes and gaps. A record that holds neither stays whole.
  - use: isolate-event
    with: { before_s: 60, trim: needed }
  # Lowers the grade for clipping, spikes, noise and the like.
  - use: check-quality
  # Counts become cm/s², with the StationXML or pole-zero files among the inputs.
  - use: remove-response
  # Turns only a channel that does not point where its code says, so that offsets mean east, north and up.
  - use: rotate
    with: { channels: mislabelled }
  - use: check-amplitude
  # What needs the rupture stays empty without an event file.
  - use: distances
  # Okada's dislocation. Or: --set predict-offsets.model=burks-baker-2016, --set predict-offsets.table=mine.csv
  - use: predict-offsets
  # With --set read.select=processed, a record is not filtered twice, and gets no offset: its filter took that away.
  - use: history
  - branches:
      ebasco:
        - use: cut-energy
          when: { history: [unprocessed, unknown] }
          unless: { window: given }
        - use: ebasco
          unless: { history: processed }
        # Withholds a seismometer's offset, and doubts one that is unsure or that the other branch contradicts.
        - use: check-offset
        - use: fault-components
        - use: usable-periods
      fling:
        - use: fling
        - use: check-offset
        - use: fault-components
        - use: usable-periods
      bandpass:
        - use: late-trigger
        - use: cut-event
          when: { history: [unprocessed, unknown] }
          unless: { window: given }
        - use: pick-corners
          unless: { history: processed }
        - use: signal-to-noise
        - use: itaca-bandpass
          unless: { history: processed }
        - use: usable-periods
        - use: fault-components
        # Both classifications were made for filtered records.
        - use: pulses
  # These three pass over the band-pass branch, which has no offset.
  - use: offset-vector
  - use: fit-fling
  - use: offset-residuals
  - use: measures
  - use: spectra
    with:
      columns: [0.3, 1, 3, 10, 30]
      # ESM's periods, of its spectrum files and of its flat-file, and then on to 30 s.
      # prettier-ignore
      periods: [
        0.01, 0.02, 0.022, 0.025, 0.029, 0.03, 0.032, 0.035, 0.036, 0.04, 0.042, 0.044, 0.045, 0.046, 0.048, 0.05,
        0.055, 0.06, 0.065, 0.067, 0.07, 0.075, 0.08, 0.085, 0.09, 0.095, 0.1, 0.11, 0.12, 0.13, 0.133, 0.14, 0.15,
        0.16, 0.17, 0.18, 0.19, 0.2, 0.22, 0.24, 0.25, 0.26, 0.28, 0.29, 0.3, 0.32, 0.34, 0.35, 0.36, 0.38, 0.4, 0.42,
        0.44, 0.45, 0.46, 0.48, 0.5, 0.55, 0.6, 0.65, 0.667, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.1, 1.2, 1.3, 1.4,
        1.5, 1.6, 1.7, 1.8, 1.9, 2, 2.2, 2.4, 2.5, 2.6, 2.8, 3, 3.2, 3.4, 3.5, 3.6, 3.8, 4, 4.2, 4.4, 4.5, 4.6, 4.8, 5,
        5.5, 6, 6.5, 7, 7.5, 8, 8.5, 9, 9.5, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 30 ]
# These see all recordings of an earthquake together. They lower grades in the tables, and change no record.
events:
  - use: amplitude-outliers
  - use: colocated-sensors
  - use: study
write:
  - use: asdf
  - use: flatfile
  - use: study
  - use: geojson
  # Writes nothing until it is given GNSS, InSAR or simulated offsets: --set compare-offsets.table=gnss.csv
  - use: compare-offsets
  - use: report
