import { attach, defineStage, isVertical, Rejection, type Component, type Recording } from '../../core/api.js';
import { distanceAndAzimuth, pointOf } from '../../signal/index.js';
import { angleBetween, directionOf, opposite, project, turn, type Axis } from './axes.js';
import { CARRIED } from './carry.js';

/** SEED keeps the letters N, E and Z for axes within this of their direction. */
const LETTER_DEG = 5;
/** Finer than any survey of a sensor. */
const SAME_DEG = 0.01;

/** What becomes of each component: others in its place, or the reason that it cannot be rotated. */
type Fates = Map<Component, Component[] | Rejection>;

export const rotate = defineStage({
  name: 'rotate',
  version: '2',
  earlier: { '1': { defaults: { keep_offset: false } } },
  summary: 'Rotates to north, east and up, or to another azimuth, from the true azimuths and dips.',
  operation: 'rotate',
  // The offset's vector is the same along any axes.
  keeps: ({ keep_offset }) =>
    keep_offset ? [...CARRIED, 'pd_east_cm', 'pd_north_cm', 'pd_up_cm', 'pd_azimuth_deg', 'rotd*_pd_cm'] : [],
  doubts: { askew: 'doubtful', 'skewed-axes': 'doubtful', 'samples-apart': 'doubtful' },
  options: {
    type: 'object',
    properties: {
      azimuth_deg: {
        type: 'number',
        minimum: 0,
        maximum: 360,
        description:
          'Of the first horizontal, in degrees clockwise from north; the second lies 90° on. Default: north.',
      },
      radial: {
        type: 'boolean',
        default: false,
        description: 'Rotate to radial (R, away from the epicentre) and transverse (T, 90° clockwise from it).',
      },
      channels: {
        type: 'string',
        enum: ['all', 'mislabelled'],
        default: 'all',
        description: 'mislabelled turns only an N or E over 5° from its letter and a vertical that points down.',
      },
      keep_offset: {
        type: 'boolean',
        default: true,
        earlier: false,
        description: 'Rotates a permanent displacement and its interval too, and keeps the corners and usable periods.',
      },
    },
  },
  check: ({ azimuth_deg, radial, channels }) =>
    [azimuth_deg !== undefined, radial, channels === 'mislabelled'].filter(Boolean).length > 1
      ? 'give only one of azimuth_deg, radial and channels: mislabelled'
      : undefined,
  create: () => ({
    recording(recording, { options, note, each }) {
      const recorded = recording.components.filter(({ derived }) => !derived);
      const fates =
        options.channels === 'mislabelled'
          ? mendLabels(recorded, options.keep_offset)
          : rotateAll(
              recorded,
              axesOf(recording, options.radial ? undefined : (options.azimuth_deg ?? 0)),
              options.keep_offset,
            );
      if (fates.size === 0) return recording;
      const describe = (components: Component[]) =>
        components.map(({ channel, azimuth_deg = null, dip_deg = null }) => ({ channel, azimuth_deg, dip_deg }));
      const made = [...fates.values()].flatMap((fate) => (Array.isArray(fate) ? fate : []));
      note({ from: describe([...fates.keys()]), to: describe(made) });
      const left = recording.components.filter((component) => !Array.isArray(fates.get(component)));
      const { components } = each({ ...recording, components: left }, (component) => {
        const fate = fates.get(component);
        if (fate instanceof Rejection) throw fate;
        return component;
      });
      return { ...recording, components: [...components, ...made] };
    },
  }),
});

/** Two horizontals and up. Without an azimuth, radial and transverse. */
function axesOf({ station, event }: Recording, given_deg: number | undefined): Axis[] {
  const [site, epicentre] = [pointOf(station), pointOf(event)];
  const first_deg = given_deg ?? (site && epicentre && distanceAndAzimuth(site, epicentre).azimuth_deg + 180);
  if (first_deg === undefined)
    throw new Rejection("radial needs the station's and the epicentre's coordinates; give the event with --event");
  const [first, second] = given_deg === undefined ? 'RT' : given_deg % 360 === 0 ? 'NE' : '12';
  return [
    { channel: station.sensor + first, azimuth_deg: first_deg % 360, dip_deg: 0 },
    { channel: station.sensor + second, azimuth_deg: (first_deg + 90) % 360, dip_deg: 0 },
    { channel: `${station.sensor}Z`, azimuth_deg: 0, dip_deg: -90 },
  ];
}

function rotateAll(components: Component[], axes: Axis[], carries: boolean): Fates {
  const fates: Fates = new Map();
  const known = components.filter(directionOf);
  const settle = (group: Component[], onto: Axis[]) => {
    const lines = group.map((one) => onto.find((axis) => Math.abs(angleBetween(one, axis) - 90) > 90 - SAME_DEG));
    const fate = attempt(() => {
      if (lines.every((axis) => axis !== undefined) && new Set(lines).size === group.length)
        return group.map((one, i) => turn(one, lines[i], carries));
      if (group.length === onto.length) return project(group, onto, carries);
      throw new Rejection(`it takes ${onto.length} components of known orientation to rotate it, not ${group.length}`);
    });
    group.forEach((one, i) => fates.set(one, i > 0 && Array.isArray(fate) ? [] : fate));
  };
  for (const one of components.filter((component) => !known.includes(component)))
    fates.set(one, new Rejection('its azimuth or dip is not known; add its StationXML to the inputs'));
  const level = known.filter(({ dip_deg }) => dip_deg === 0);
  const steep = known.filter(({ dip_deg }) => dip_deg !== 0);
  const plumb = steep.filter(({ dip_deg = 0 }) => Math.abs(dip_deg) === 90);
  if (plumb.length < steep.length && known.length === 3) settle(known, axes);
  else {
    settle(level, axes.slice(0, 2));
    settle(plumb, axes.slice(2));
    settle(
      steep.filter((one) => !plumb.includes(one)),
      axes,
    );
  }
  return fates;
}

/** Makes a signed value mean what the channel's letter says. What cannot be mended stays, with a warning. */
function mendLabels(components: Component[], carries: boolean): Fates {
  const fates: Fates = new Map();
  const named = (one: Component): Axis | undefined => {
    if (isVertical(one)) return { channel: one.channel, azimuth_deg: 0, dip_deg: -90 };
    const letter = /^(?:[A-Z]{2})?([NE])$/.exec(one.channel)?.[1];
    return letter ? { channel: one.channel, azimuth_deg: letter === 'N' ? 0 : 90, dip_deg: 0 } : undefined;
  };
  const error_deg = (one: Component) => angleBetween(one, named(one) ?? {});
  const isAskew = (one: Component) => !isVertical(one) && Math.abs(error_deg(one) - 90) < 90 - LETTER_DEG;
  const pointed = (one: Component) => `${one.channel} points ${isVertical(one) ? 'down' : `to ${one.azimuth_deg}°`}`;

  const pair = components.filter((one) => !isVertical(one) && one.dip_deg === 0 && error_deg(one) >= 0);
  if (pair.length === 2 && pair.some(isAskew)) {
    const turned = attempt(() =>
      project(
        pair,
        pair.flatMap((one) => named(one) ?? []),
        carries,
      ),
    );
    const warn = { rotated: `${pair.map(pointed).join(' and ')} in the input; they were rotated to north and east` };
    if (Array.isArray(turned)) pair.forEach((one, i) => fates.set(one, [attach(turned[i], { warn })]));
  }
  for (const one of components.filter((component) => !fates.has(component))) {
    if (isAskew(one))
      fates.set(one, [
        attach(one, { warn: { askew: `${pointed(one)}, and has no partner that it can be rotated with` } }),
      ]);
    else if (error_deg(one) > 90)
      fates.set(one, [
        attach(turn(one, opposite(one), carries), {
          warn: { reversed: `${pointed(one)} in the input; it was reversed` },
        }),
      ]);
  }
  return fates;
}

function attempt(action: () => Component[]): Component[] | Rejection {
  try {
    return action();
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}
