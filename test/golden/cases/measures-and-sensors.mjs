// The cases of the stages that measure, rotate and scale.

const CORRECTED = ['distances@1', 'cut-energy@1', 'ebasco@1'];

export const CASES = {
  'fit-brune': { after: ['measures@1'] },
  'intensity-misfit': { steps: [{ use: 'intensity@1', with: { observed: 'test/golden/felt.csv' } }] },
  'measures@2': { with: { percentiles: [84] } },
  'rotate@2': { with: { azimuth_deg: 30 }, after: CORRECTED, engine: 2 },
  scale: { with: { factor: -2 }, after: CORRECTED, engine: 2 },
  'spectra@2': { with: { percentiles: [84] } },
};
