/** Japan's standard time is this far ahead of UTC. */
export const JST_H = 9;
/** KiK-net numbers its channels: the borehole's first, then the surface's. */
export const KIK_NET = ['NS', 'EW', 'UD', 'NS', 'EW', 'UD'];
