import { parseUnit, type Quantity, type Response } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { gainAt, type Complex } from '../signal/transfer.js';

const ORDER = { displacement: 0, velocity: 1, acceleration: 2 };
const SI_UNITS = { displacement: 'M', velocity: 'M/S', acceleration: 'M/S**2' };
/** Within the band of every strong-motion sensor, and of every broadband seismometer. */
const REFERENCE_HZ = 1;

/** Whether a pole or zero lies at 0. */
export const isOrigin = ([re, im]: Complex) => re === 0 && im === 0;

/** Whether a response has any pole or zero. */
export function hasRoots({ poles_rad_s = [], zeros_rad_s = [] }: Response): boolean {
  return poles_rad_s.length + zeros_rad_s.length > 0;
}

/** The same response, to another kind of ground motion in SI units, and stated at another frequency. */
export function restate(response: Response, quantity: Quantity, frequency_hz = REFERENCE_HZ): Response {
  expect.oneOf({ quantity }, ...Object.keys(ORDER));
  expect.positive({ frequency_hz });
  const unit = parseUnit(response.input_unit);
  if (!unit) throw new Error(`its response is to "${response.input_unit}", which is not a unit of ground motion`);
  const [zeros, poles] = [[...(response.zeros_rad_s ?? [])], [...(response.poles_rad_s ?? [])]];
  const constant = response.sensitivity / gainAt(zeros, poles, response.frequency_hz ?? REFERENCE_HZ);
  const steps = ORDER[quantity] - ORDER[unit.quantity];
  // Each derivative divides the response by s.
  const [shorter, longer] = steps > 0 ? [zeros, poles] : [poles, zeros];
  for (let i = 0; i < Math.abs(steps); i++) {
    if (shorter.some(isOrigin)) shorter.splice(shorter.findIndex(isOrigin), 1);
    else longer.push([0, 0]);
  }
  const sensitivity = (constant * gainAt(zeros, poles, frequency_hz) * 100) / unit.factor;
  if (!Number.isFinite(sensitivity) || sensitivity === 0)
    throw new Error(`its poles and zeros have no gain at ${response.frequency_hz} Hz, where its sensitivity is stated`);
  const input_unit = SI_UNITS[quantity];
  return { ...response, input_unit, sensitivity, frequency_hz, zeros_rad_s: zeros, poles_rad_s: poles };
}

/** Whether the gain to this kind of motion stays within 5% from 0.3 to 3 Hz. */
export function isFlatTo(response: Response, quantity: Quantity): boolean {
  const [low, middle, high] = [0.3, 1, 3].map((hz) => restate(response, quantity, hz).sensitivity);
  return Math.abs(low / middle - 1) < 0.05 && Math.abs(high / middle - 1) < 0.05;
}
