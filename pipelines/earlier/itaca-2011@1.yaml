name: itaca-2011
version: 1.0.0
engine: 1
description: The ten steps as Paolucci et al. (2011) list them. To match ESM's files, use itaca.

steps:
  - use: cut@1 # does nothing until it is given a window
  - use: check-quality@1 # only warns, unless given checks to reject by
  - use: remove-response@1 # only for records in counts
  - use: late-trigger@1
  - use: cut-event@1
    unless: { window: given }
  - use: remove-mean@1
  # The paper's authors choose the band and the taper by eye. The band is picked first, while the noise is untapered.
  - use: pick-corners@1
  - use: taper@1
    with: { fraction: 0.05, spare_shaking: true }
  - use: butterworth@1
    with: { highpass: picked, lowpass: picked, order: 2, domain: frequency, pads: keep }
  # Where no taper could bring the start to rest, as after a late trigger, the pads stay.
  - use: unpad@1
    when: { lead_in: enough }
  - use: compatible-finish@1
    with: { detrend: displacement }
  - use: measures@1
  - use: spectra@1

write:
  - use: asdf
  - use: flatfile
  - use: report
