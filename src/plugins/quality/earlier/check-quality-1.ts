// Frozen: stored trails and locks name this version.
import { defineStage } from '../../../core/api.js';
import { checklist, FIRST_CHECKS, firstFaults } from '../checklist.js';
import { extentOf } from '../sample-faults.js';

export const checkQuality = defineStage(
  checklist('1', FIRST_CHECKS, (component, limits) => firstFaults(component, extentOf(component.acc), limits)),
);
