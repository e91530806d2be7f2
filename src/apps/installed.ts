import { describeForeign } from '../plugins/formats/asdf/foreign.js';
import { isHdf5 } from '../plugins/formats/asdf/hdf5.js';
import { damageTo, layoutDifference } from '../plugins/formats/asdf/integrity.js';
import { readOutcome, readTrail } from '../plugins/formats/asdf/outcome.js';
import { BUILT_INS } from '../plugins/index.js';
import { codeOfUncoded } from '../plugins/uncoded-warnings.js';
import type { Installation } from '../proof/installation.js';

/** This release's built-ins, as proofs need them. */
export const INSTALLED: Installation = {
  plugins: BUILT_INS,
  volumes: {
    writer: 'asdf',
    ending: '.h5',
    detect: isHdf5,
    readTrail,
    readOutcome,
    damageTo,
    difference: layoutDifference,
    claims: describeForeign,
  },
  codeOfUncoded,
};
