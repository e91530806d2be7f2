import { attach, defineStage } from '../../core/api.js';
import { azimuthOf } from '../../signal/index.js';
import { offsetOf } from './directions.js';

export const offsetVector = defineStage({
  name: 'offset-vector',
  version: '1',
  summary: 'The permanent displacement to the east, north and up; its RotD50, its RotD100 and its azimuth.',
  requires: ['pd_cm'],
  measures: ['pd_east_cm', 'pd_north_cm', 'pd_up_cm', 'rotd*_pd_cm', 'pd_azimuth_deg'],
  describes: true,
  create: () => ({
    recording(recording) {
      const { east = NaN, north = NaN, up } = offsetOf(recording);
      const length_cm = Math.hypot(east, north);
      return attach(recording, {
        measures: {
          pd_east_cm: [east, 'cm'],
          pd_north_cm: [north, 'cm'],
          pd_up_cm: [up, 'cm'],
          rotd100_pd_cm: [length_cm, 'cm'],
          // Half of all directions lie within 45° of the vector's axis.
          rotd50_pd_cm: [length_cm * Math.SQRT1_2, 'cm'],
          pd_azimuth_deg: [length_cm > 0 ? azimuthOf(east, north) : undefined, 'deg'],
        },
      });
    },
  }),
});
