// `groundline/toolkit`: what the built-in readers, stages and writers share. Whatever is here stays, so add with care.

// For readers
export { channelOf, directionOf, DOWN, horizontal, reversed, UP, type Direction } from './direction.js';
export {
  Fields,
  firstNumber,
  fullYear,
  magnitudeIn,
  NUMBER_PATTERN,
  numberAfter,
  numberedLines,
  openingLines,
  positionIn,
  positiveField,
  sampleCount,
  startIn,
  timeIn,
  titleAsCode,
} from './header.js';
export { endsInsideNumber, isBlank, Lines, toNumber } from './lines.js';
export { lengthsIn, readTableBy } from './offset-table.js';
export { hasRoots, isFlatTo, isOrigin, restate } from './response.js';
export { readTable, type Table, type TableRow } from './table.js';
export { elementsAt, numberAt, opensElement, parseXml, textAt, xmlTime, type XmlElement } from './xml.js';

// For stages
export { firstArrival } from './arrival.js';
export {
  finished,
  isLate,
  padded,
  padFor,
  padsOf,
  sparingWidth,
  startsWithinTaper,
  tapered,
  taperWidth,
  unpadded,
} from './ends.js';
export { rotatablePair, type Rotatable } from './horizontal-pair.js';
export { withMotion, type Moving } from './motion.js';
export { OFFSET_LABELS, offsetLabel, SMALL_OFFSET_OPTION } from './offsets.js';
export {
  ordinatesOf,
  RESPONSE_UNITS,
  rotatedOrdinatesOf,
  ROTD,
  type Ordinates,
  type Oscillators,
  type RotD,
} from './ordinates.js';
export { PERIOD_LISTS, periodTag } from './periods.js';
export {
  areaOf,
  faultCoordinates,
  faultCorners,
  faultDistances,
  nearestSegment,
  ruptureDistances,
  styleOfFaulting,
  type FaultDistances,
} from './rupture.js';
export { align, secondsAfter, slice } from './windows.js';

// For writers
export { sha256 } from '../core/trail/digest.js';
export { findingsFor, lowered } from './event-findings.js';
export { classByVs30, ESM_MEASURES } from './esm-names.js';
export {
  derivedSensor,
  distinctNames,
  fileStem,
  productsOf,
  seedCodes,
  SERIES_UNITS,
  seriesOf,
  startOrPlaceholder,
  underscored,
  type Product,
  type SeedCodes,
  type Series,
} from './naming.js';
export { rowsOf, type Row } from './rows.js';
export { csvLine, escapeMarkup, type Cell } from './text.js';
