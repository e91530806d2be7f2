export type Position = readonly [longitude_deg: number, latitude_deg: number];

/**
 * A line or a closed ring, whose longitudes run on past ±180°, as one part on each side of the antimeridian
 * (RFC 7946, section 3.1.9). A ring must be convex.
 */
export function cutAtAntimeridian(path: readonly Position[], isRing: boolean): Position[][] {
  const beyond = path.find(([longitude_deg]) => Math.abs(longitude_deg) > 180);
  if (!beyond) return [[...path]];
  const sign = Math.sign(beyond[0]);
  const edge_deg = 180 * sign;
  return [-sign, sign].flatMap((side) => {
    const depth = ([longitude_deg]: Position) => side * (longitude_deg - edge_deg);
    if (!path.some((point) => depth(point) > 0)) return [];
    const part = path.flatMap((point, i): Position[] => {
      const next = path[i + 1] ?? point;
      const share = depth(point) / (depth(point) - depth(next));
      const crossing: Position[] =
        depth(point) * depth(next) < 0 ? [[edge_deg, point[1] + share * (next[1] - point[1])]] : [];
      return depth(point) >= 0 ? [point, ...crossing] : crossing;
    });
    if (isRing && depth(path[0]) < 0) part.push(part[0]);
    const shift_deg = side === sign ? 2 * edge_deg : 0;
    return [part.map(([longitude_deg, latitude_deg]): Position => [longitude_deg - shift_deg, latitude_deg])];
  });
}
