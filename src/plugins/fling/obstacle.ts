import type { Component } from '../../core/api.js';
import { hasLeadIn, hasTail } from '../../signal/index.js';
import { endsAtZero, isClipped } from './model/obstacles.js';
import type { Scene } from './model/scene.js';

/** Why a record cannot give its offset, by the value of the label `offset_reason`. */
export const OBSTACLES = {
  'already filtered': 'the record was already processed, and a high-pass filter removes the offset',
  clipping: 'the record is clipped, so part of the motion is missing',
  'no quiet lead-in': 'the record does not begin with a quiet second, so the ground may already be moving',
  'too short a tail': 'the record ends before the ground is at rest',
};

export type Obstacle = keyof typeof OBSTACLES;

export function obstacleOf({ history, method, acc, labels }: Component, scene: Scene): Obstacle | undefined {
  if (history === 'processed' || method === 'P' || (history === 'unknown' && endsAtZero(acc)))
    return 'already filtered';
  // check-quality sees the counts, and so a digitiser at its limit, which the calibrated samples may not show.
  if (labels.check_clipping === 'failed' || isClipped(acc)) return 'clipping';
  if (!hasLeadIn(scene.timing)) return 'no quiet lead-in';
  return hasTail(scene.timing) ? undefined : 'too short a tail';
}
