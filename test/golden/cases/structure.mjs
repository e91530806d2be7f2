// The cases of the stages that serve structural analysis.

export const CASES = {
  'final-offset': { after: ['cut-energy@1', 'ebasco@1'] },
  'inelastic-spectra': { with: { periods: [0.5, 2] } },
};
