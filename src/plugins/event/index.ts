import type { Plugin } from '../../core/api.js';
import { amplitudeOutliers } from './amplitude-outliers.js';
import { colocatedSensors } from './colocated-sensors.js';

export const EVENT: Plugin[] = [amplitudeOutliers, colocatedSensors];
