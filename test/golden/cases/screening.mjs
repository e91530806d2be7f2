export const CASES = {
  'check-amplitude': { with: { zero_level: true }, after: ['isolate-event@2'] },
  'check-offset': { after: ['cut-energy@1', 'ebasco@1'] },
  'usable-periods': { after: ['late-trigger@1', 'pick-corners@1', 'itaca-bandpass@1'] },
};
