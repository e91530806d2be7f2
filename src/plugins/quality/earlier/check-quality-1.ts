// Frozen: stored trails and locks name this version.
import { checklist, FIRST_CHECKS, firstFaults } from '../checklist.js';
import { extentOf } from '../sample-faults.js';

export const checkQuality = checklist('1', FIRST_CHECKS, (component, limits) =>
  firstFaults(component, extentOf(component.acc), limits),
);
