import { attach, defineStage, Rejection, type Component } from '../../core/api.js';
import { secondsAfter, slice } from '../../toolkit/index.js';
import { hasSecondEvent, isMovingAt, isNoise, shakingOf } from './shaking.js';

export const cutEnergy = defineStage({
  name: 'cut-energy',
  version: '1',
  summary: "eBASCO's window: the strong shaking with a margin on each side, the same for all components.",
  operation: 'cut',
  doubts: {
    'noise-channel': 'bad',
    'stretched-window': 'doubtful',
    'moving-at-start': 'doubtful',
    'window-cuts-shaking': 'doubtful',
  },
  options: {
    type: 'object',
    properties: {
      mfst: {
        type: 'number',
        minimum: 0,
        default: 1.5,
        description: 'The margin before 5% of the energy, in units of the 5-95% duration.',
      },
      mfnd: {
        type: 'number',
        minimum: 0,
        default: 2,
        description: 'The margin after 95% of the energy, in units of the 5-95% duration.',
      },
      ca: {
        type: 'number',
        minimum: 0,
        default: 0,
        description: "If not 0, the seconds to cut from the record's start instead.",
      },
      cz: {
        type: 'number',
        minimum: 0,
        default: 0,
        description: "If not 0, the seconds to cut from the record's end instead.",
      },
    },
  },
  create: () => ({
    recording(recording, { optionsFor, each }) {
      const { components } = recording;
      const shaking = new Map(components.map((component) => [component, shakingOf(component)]));
      const all = [...shaking];
      // A channel of noise would stretch the window, and so move the other components' offsets.
      const live = all.filter(([, own]) => !all.some(([, sibling]) => isNoise(own, sibling)));
      const timeOf = (component: Component, sample: number) =>
        secondsAfter(components[0], component) + sample * component.dt_s;

      const wanted = live.map(([component, { first, last }]) => {
        const { mfst, mfnd } = optionsFor(component);
        const duration = last - first;
        return [
          timeOf(component, Math.floor(first - mfst * duration)),
          timeOf(component, Math.ceil(last + mfnd * duration)),
        ];
      });
      const sharedFrom_s = Math.max(...live.map(([component]) => timeOf(component, 0)));
      const sharedTo_s = Math.min(...live.map(([component]) => timeOf(component, component.acc.length - 1)));

      return each(recording, (component, { options: { ca, cz }, note }) => {
        const from_s = ca ? sharedFrom_s + ca : Math.max(sharedFrom_s, Math.min(...wanted.map(([start]) => start)));
        const to_s = cz ? sharedTo_s - cz : Math.min(sharedTo_s, Math.max(...wanted.map(([, end]) => end)));
        const sampleAt = (time_s: number) => Math.round((time_s - timeOf(component, 0)) / component.dt_s);
        const [first, last] = [Math.max(0, sampleAt(from_s)), Math.min(component.acc.length - 1, sampleAt(to_s))];
        if (last <= first)
          throw new Rejection(
            ca || cz
              ? `ca = ${ca} s and cz = ${cz} s leave nothing of the record`
              : 'the components share no time that holds the shaking',
          );
        note({ first_sample: first, last_sample: last });

        const own = live.find(([other]) => other === component)?.[1];
        const warn = {
          'noise-channel': !own && 'this channel holds only noise, so it had no say in the window',
          'stretched-window':
            own &&
            hasSecondEvent(own) &&
            'a second earthquake seems to have stretched the window; consider cutting by hand',
          'moving-at-start':
            own &&
            isMovingAt(own, first) &&
            'the window has no quiet lead-in: the ground is already moving at its start',
          'window-cuts-shaking': own && last < own.last && 'the window ends before the strong shaking does',
        };
        return attach({ ...slice(component, first, last), manual: component.manual || ca > 0 || cz > 0 }, { warn });
      });
    },
  }),
});
