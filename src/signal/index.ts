// `groundline/signal`: general numerics on Float64Array. Each function checks its arguments, and changes none of them.

export { applyBiquads, type Biquad } from './biquad.js';
export { butterworth } from './butterworth.js';
export { energyIndexer } from './energy.js';
export { blockOf, envelopeOf, quantile } from './envelope.js';
export {
  amplitudesOf,
  fftSize,
  filterInFrequency,
  integrateInFrequency,
  inverseRealFft,
  realFft,
  type HalfSpectrum,
} from './fft.js';
export { azimuthOf, destination, distanceAndAzimuth, pointOf, RADIANS, swapped, type Point } from './geodesy.js';
export { absoluteIntegral, husid, rotatedAbsoluteIntegral, rotatedHusid, type Husid } from './husid.js';
export { backwardDifference, motionOf, runningSum, trapezoids } from './integrate.js';
export { smoothKonnoOhmachi } from './konno-ohmachi.js';
export { pickOnset, type Onset } from './onset.js';
export { responseSpectrum, type ResponseSpectrum } from './oscillator.js';
export { Profile } from './profile.js';
export { seededRandom, type Random } from './random.js';
export { ANGLES, interleave, percentiles, rotatedPeaks } from './rotated-peaks.js';
export { rotatedSpectrum } from './rotated-spectrum.js';
export { fitLine, mean, minus, peak, peakIndex, removeLine } from './statistics.js';
export { taper } from './taper.js';
export { findTiming, hasLeadIn, hasTail, type Timing } from './timing.js';
export { gainAt, polarityOf, transferAt, type Complex } from './transfer.js';
