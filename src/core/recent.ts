/**
 * A few things that were prepared lately. A program uses few, and a short search by identity beats building a key
 * for a Map. What is found moves toward the front, and what is added pushes the last one out.
 */
export class Recent<Item> {
  readonly items: Item[] = [];

  /** The item at `place`, which the caller found in `items`. */
  use(place: number): Item {
    const { items } = this;
    const item = items[place];
    if (place > 0) {
      items[place] = items[place >> 1];
      items[place >> 1] = item;
    }
    return item;
  }

  add(item: Item): Item {
    if (this.items.unshift(item) > MOST_ITEMS) this.items.pop();
    return item;
  }
}

const MOST_ITEMS = 32;
