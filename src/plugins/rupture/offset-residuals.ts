import { attach, defineStage, type Findings } from '../../core/api.js';
import { SMALL_OFFSET_OPTION } from '../../toolkit/index.js';
import { along, offsetOf } from './directions.js';

const valueOf = ({ measures }: Findings, name: string): number | undefined => measures[name]?.value;
const logRatio = (observed = NaN, predicted = NaN) => Math.log(Math.abs(observed / predicted));

export const offsetResiduals = defineStage({
  name: 'offset-residuals',
  version: '1',
  summary: 'ln(observed / predicted) of the offsets, against the predictions that an earlier step attached.',
  requires: ['pd_cm', 'offset_model'],
  consults: ['tf_s'],
  measures: ['predicted_pd_cm', 'predicted_horizontal_cm', '*_residual_ln'],
  describes: true,
  labels: { pd_size: ['small', 'large'], pd_sense: ['as-predicted', 'opposite'] },
  options: { type: 'object', properties: { small: SMALL_OFFSET_OPTION } },
  create: () => ({
    recording(given, { options, each }) {
      const [east, north, up, amplitude] = ['east', 'north', 'up', 'horizontal'].map((direction) =>
        valueOf(given, `predicted_${direction}_cm`),
      );
      const recording = each(given, (component, { options: { small } }) => {
        const pd_cm = valueOf(component, 'pd_cm');
        if (pd_cm === undefined) return component;
        const predicted_cm = along(component, { east, north, up });
        const known = attach(component, { measures: { predicted_pd_cm: [predicted_cm, 'cm'] } });
        if (Math.abs(pd_cm) <= small) return attach(known, { labels: { pd_size: 'small' } });
        return attach(known, {
          measures: {
            // A model without direction is set against FN and FP, as in Schiappapietra et al. (2021).
            pd_residual_ln: [logRatio(pd_cm, predicted_cm ?? (component.derived ? amplitude : undefined)), ''],
            tf_residual_ln: [logRatio(valueOf(component, 'tf_s'), valueOf(given, 'predicted_tf_s')), ''],
          },
          labels: {
            pd_size: 'large',
            ...(predicted_cm ? { pd_sense: pd_cm * predicted_cm > 0 ? 'as-predicted' : 'opposite' } : {}),
          },
        });
      });

      const observed = offsetOf(recording);
      const observed_cm = Math.hypot(observed.east ?? NaN, observed.north ?? NaN);
      const predicted_cm = amplitude ?? Math.hypot(east ?? NaN, north ?? NaN);
      return attach(recording, {
        measures: {
          predicted_horizontal_cm: [predicted_cm, 'cm'],
          horizontal_residual_ln: [observed_cm > options.small ? logRatio(observed_cm, predicted_cm) : undefined, ''],
        },
      });
    },
  }),
});
