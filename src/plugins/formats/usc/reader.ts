import { defineReader, type Trace } from '../../../core/api.js';
import { channelOf, Lines, numberAfter, openingLines, positionIn, titleAsCode } from '../../../toolkit/index.js';
import { Volume } from '../shared/caltech.js';
import { heldTo, unread } from '../shared/claims.js';
import { floorIn } from '../shared/place.js';

const VOLUME_1 = /^[\s"]*FILE +\d+ OF UNCORRECTED ACCELEROGRAM DATA/im;
const VOLUME_2 = /^[\s"]*CORRECTED ACCELEROGRAM/im;
const STATION = /^STATION +(?:USC *#|NO\.?)? *(\w+)/i;
/** A line ends with its own length, and in some collections with the number of its volume. */
const MARGIN = /\s{2,}\d+$|\s+(?:\d+ *)?VOL[12]$/i;

export const uscReader = defineReader({
  name: 'usc',
  version: '2',
  summary: "Volumes I and II of the University of Southern California's network.",
  richness: 2,
  create: () => ({
    detect: (file) => VOLUME_1.test(openingLines(file, 3)),
    read(file) {
      if (/SPECTR/i.test(openingLines(file, 0).split(VOLUME_1)[0])) return { skipped: 'response and Fourier spectra' };
      const sections = Lines.of(file.text()).sections(VOLUME_2.test(openingLines(file, 1)) ? VOLUME_2 : VOLUME_1);
      return { traces: sections.flatMap((section) => describe(new Volume(section, MARGIN))) };
    },
  }),
});

function describe(volume: Volume): Trace[] {
  const line = (pattern: RegExp, below?: number) => volume.line(pattern, below);
  const component = /^COMP +(.+)/i.exec(line(/^COMP /i))?.[1];
  if (!component) throw new Error('its header has no line such as "COMP N90E"');
  const name = line(VOLUME_1, 1);
  const common = {
    network: '',
    station: STATION.exec(line(STATION))?.[1] ?? '',
    location: '',
    ...channelOf(component),
    site: { name: line(STATION, 1), ...positionIn(line(STATION)), ...floorIn(line(STATION, 1)) },
    event: {
      id: titleAsCode(`${name.replace(/ EARTHQUAKE/i, '')} ${line(VOLUME_1, 2)}`),
      name,
      ...positionIn(line(/^EPICENTER/i)),
      magnitude: numberAfter('MAGNITUDE', volume.text),
    },
    ...volume.describe(),
    // USC closes a channel with no mark.
    warn: unread(['direction', component, channelOf(component).dip_deg]),
  };
  return volume.series().map((series) => heldTo(volume.claims(series.quantity), { ...common, ...series }));
}
