// Groups things that lie near one another, so that one height map serves each group.

/** Names the square of `side` metres that holds a place. The squares are centred on the origin, where most scenes are. */
export const squareKeyOf = (x: number, z: number, side: number): string =>
  String([Math.round(x / side), Math.round(z / side)]);

/** The items that share each key, in the order in which the keys first appear. */
export function groupedBy<Item>(items: Item[], keyOf: (item: Item) => string | number): Iterable<Item[]> {
  const groups = new Map<string | number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups.values();
}
