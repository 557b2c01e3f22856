/** The latest windows or filters, since making one takes longer than using it on a short clip. */
export class Recent<T> {
  readonly #items = new Map<string, T>();

  /** `sizeOf` counts an item's numbers. */
  constructor(readonly sizeOf: (item: T) => number) {}

  /** `make` runs if there is none under the key, or if the one that is does not fit. */
  get(key: string, make: () => T, fits?: (item: T) => boolean): T {
    const known = this.#items.get(key);
    const item = known && (fits?.(known) ?? true) ? known : make();
    this.#items.delete(key);
    this.#items.set(key, item);
    if (item !== known) this.#trim();
    return item;
  }

  #trim(): void {
    let size = 0;
    [...this.#items].reverse().forEach(([key, item], age) => {
      size += this.sizeOf(item);
      if (age >= MAX_ITEMS || size > MAX_NUMBERS) this.#items.delete(key);
    });
  }
}

const MAX_ITEMS = 16;
const MAX_NUMBERS = 2 ** 21;
