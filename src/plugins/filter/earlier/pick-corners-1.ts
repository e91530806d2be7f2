// Frozen: stored trails and locks name this version.
import { attach, defineStage, isVertical, type Component, type Recording } from '../../../core/api.js';
import { peak } from '../../../signal/index.js';
import { firstArrival } from '../../../toolkit/index.js';
import { DOUBTED } from '../corners.js';
import {
  commonBand,
  customaryHighpassHz,
  findBand,
  nothing,
  PICK_OPTIONS,
  PICK_TRAITS,
  STRONG,
  twoDigits,
  withPicks,
  type Finding,
  type Settings,
} from '../find-band.js';
import { highestHz, type Range } from '../usable-band.js';

export const pickCorners = defineStage({
  ...PICK_TRAITS,
  version: '1',
  options: { type: 'object', properties: PICK_OPTIONS },
  create: () => ({
    recording(recording, { each, optionsFor }) {
      const own = new Map<string, Range>();
      const examined = each(recording, (component, { options, note }) => {
        const { by, band, ...found } = withinLimits(
          findBand(component, recording, options, firstArrival),
          component,
          recording,
          options,
        );
        if (band) own.set(component.channel, band);
        note({ by, own_band_hz: band && [...band] });
        return attach(component, { ...found, labels: { corners: by } });
      });
      const sharing = examined.components.filter((one) => own.has(one.channel) && optionsFor(one).common);
      for (const group of [sharing, sharing.filter((one) => !isVertical(one))]) {
        const common = commonBand(group.map(({ channel }) => own.get(channel)!));
        if (!common) continue;
        for (const { channel } of group) own.set(channel, common);
        break;
      }
      return each(examined, (component, { note }) => {
        const [highpass, lowpass] = own.get(component.channel) ?? [];
        note({ highpass_hz: highpass, lowpass_hz: lowpass });
        return withPicks(component, own.get(component.channel));
      });
    },
  }),
});

/**
 * Tilt and baseline shifts come with the shaking, so the noise before it does not show them, and a floor is needed.
 * It falls with magnitude as a source's corner frequency does (Brune 1970).
 */
function withinLimits(found: Finding, { dt_s }: Component, recording: Recording, settings: Settings): Finding {
  if (!found.band) return found;
  const { min_highpass = customaryHighpassHz(recording), max_lowpass } = settings;
  const low = Math.max(
    twoDigits(found.band[0], Math.ceil),
    settings.min_highpass ?? twoDigits(min_highpass, Math.ceil),
  );
  const high = Math.min(twoDigits(Math.min(found.band[1], highestHz(dt_s)), Math.floor), max_lowpass);
  const fas = found.spectra?.fas;
  const atCorner =
    fas && low > found.band[0] ? fas.values[fas.abscissae.findIndex((hz) => hz >= low)] / peak(fas.values) : 0;
  const warn = {
    ...found.warn,
    'strong-at-corner':
      atCorner > STRONG &&
      `${DOUBTED}the signal is still strong at the lowest corner allowed, ${low} Hz; see min_highpass`,
  };
  if (low > 0 && low < high) return { ...found, band: [low, high], warn };
  return {
    ...found,
    band: undefined,
    ...nothing(`the limits leave no band: it would run from ${low} Hz to ${high} Hz`),
  };
}
