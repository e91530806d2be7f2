/** What the engine itself does: it rejects, forks, skips, applies overrides, and drops what has gone stale. */
export const ENGINE_CASE = {
  steps: [
    { use: 'check-quality@1', with: { reject: ['clipping'] } },
    { use: 'remove-response@1' },
    { use: 'late-trigger@1' },
    { use: 'integrate@1' },
    { use: 'measures@1' },
    { branches: { a: [{ use: 'taper@1', when: { trigger: 'late' } }], b: [{ use: 'cut@1', with: { to: 9 } }] } },
  ],
  overrides: [
    { record: 'XX.LATE..HN.FIXTURE', channel: 'HNE', decision: 'accept' },
    { record: 'XX.SYN..HN.FIXTURE', channel: 'HNN', decision: 'reject' },
    { record: 'XX.SYN..HN.FIXTURE', channel: 'HNZ', set: { cut: { from: 2 } }, labels: { trigger: 'late' } },
  ],
};
